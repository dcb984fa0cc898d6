import { expect } from 'vitest';
import type { Database } from '../../../src/database/index.ts';
import { findPayment } from '../../../src/services/payments/index.ts';
import { countFaults } from '../../../src/services/providers/faults.ts';
import { callOn, platformSql } from '../../support/jobs.ts';
import { eventually } from '../../support/provider.ts';
import { serveApp, type ServeOptions } from '../../support/server.ts';

/** A market that pays weavers and charges them rent, and notes each status that it hears of. */
export const market = `
  unit Till;
  persistent object Market { string mobileNumber; }
  persistent object Weaver { string mobileNumber; }
  @Role("Porter") persistent object Porter { string name; }
  persistent object Heard { uuid payment; PAYMENT_STATUS status; string reference; int position; }
  persistent object Jinx { uuid payment; PAYMENT_STATUS status; }
  persistent object Asked { uuid payment; bool success; bool done; string description; }

  Weaver weaver(string number) { Weaver w = Weaver:new(); w.mobileNumber = number; return w; }
  Market market() { return Market:new(); }

  uuid payOut(string number, string currency, int amount) {
    Market m = market();
    return m.pay(weaver(number), currency, amount);
  }
  uuid charge(string number, string currency, int amount) {
    Weaver w = weaver(number);
    return w.payWithRef(market(), currency, amount, "Stall 12", "Zoë's rent");
  }
  uuid tip() {
    Porter p = Porter:new();
    p.invite("256770000009");
    Market m = market();
    return m.pay(p, "UGX", 5);
  }
  void regret() { payOut("256770000001", "UGX", 5); throw "Changed my mind"; }
  void ask(uuid id) { Mez:requestPaymentStatus(id); }

  void hear(uuid id, string reference, PAYMENT_STATUS status) {
    Heard[] before = Heard:equals(payment, id);
    Heard heard = Heard:new();
    heard.position = before.length();
    heard.payment = id;
    heard.status = status;
    heard.reference = reference;
    heard.save();
    foreach (Jinx jinx: Jinx:equals(payment, id)) {
      if (jinx.status == status) { throw "Jinxed"; }
    }
  }
  @OnPaymentUpdate
  void plain(uuid id, PAYMENT_STATUS status, string message) { hear(id, null, status); }
  @OnPaymentUpdate
  void referenced(uuid id, string reference, PAYMENT_STATUS status, string message) {
    hear(id, reference, status);
  }
  @OnPaymentStatusRequestResultUpdate
  void asked(__payment_status_request_result__ result) {
    Asked asked = Asked:new();
    asked.payment = result.paymentId;
    asked.success = result.success;
    asked.done = result.doneProcessing;
    asked.description = result.description;
    asked.save();
  }
  uuid payJinxed(PAYMENT_STATUS status) {
    Jinx jinx = Jinx:new();
    jinx.payment = payOut("256770000001", "UGX", 5);
    jinx.status = status;
    jinx.save();
    return jinx.payment;
  }`;

export const publicUrl = 'https://market.invalid';

export function marketFiles(payments: object) {
  const quick = { retrySeconds: 0, checkSeconds: 3600, sandbox: { delaySeconds: 0 } };
  return {
    'Till.mez': market,
    'helium.json': JSON.stringify({ publicUrl, payments: { ...quick, ...payments } }),
  };
}

export const routed = ['Pending', 'Registered', 'Promise_To_Pay'];
export const ending = (last: string) => ['Instructed', 'Result_Received', last];

export function observe(database: Database) {
  const heard = async (id: string) =>
    (
      await platformSql(database, 'SELECT status FROM heard WHERE payment = $1 ORDER BY position', [
        id,
      ])
    ).map(({ status }) => status);
  const payment = async (id: string) => (await findPayment(database, id))!;
  return {
    heard,
    payment,
    faults: async () => (await countFaults(database)).payments,
    /** Waits until the app has heard of a status, and gives the payment. */
    reaches: (id: string, status: string, message = /./) =>
      eventually(async () => {
        expect((await heard(id)).at(-1)).toBe(status);
        const found = await payment(id);
        expect(found.message).toMatch(message);
        return found;
      }),
    /** Brings a payment's waiting jobs of one kind forward, and optionally changes them. */
    hasten: (id: string, task: string, set = 'attempts = attempts') =>
      eventually(async () => {
        const rows = await platformSql(
          database,
          `UPDATE @_private_jobs SET run_at = now(), ${set}
           WHERE payload->>'id' = $1 AND locked_by IS NULL AND attempts < max_attempts
             AND task_id = (SELECT id FROM @_private_tasks WHERE identifier = $2)
           RETURNING pg_notify('jobs:insert', '{"count":1}')`,
          [id, task],
        );
        expect(rows).not.toEqual([]);
      }),
  };
}

export async function serveMarket(payments: object, options?: ServeOptions) {
  const server = await serveApp(marketFiles(payments), options);
  const watching = observe(server.database);
  const call = (name: string, ...given: (string | number)[]) =>
    callOn(server, `Till:${name}`, ...given) as Promise<string>;
  return {
    ...server,
    ...watching,
    call,
    /** Asks for a payment's status, and gives what the app hears of the request. */
    async ask(id: string) {
      await server.rows('DELETE FROM asked');
      await call('ask', id);
      return eventually(async () => {
        const rows = await server.rows('SELECT success, done, description FROM asked');
        expect(rows.some(({ done }) => done)).toBe(true);
        return rows;
      });
    },
    /** Sends a provider's callback to the server that the public URL stands for. */
    callBack: (url: string, body: unknown, method = 'POST') =>
      fetch(server.url + new URL(url).pathname, {
        method,
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify(body),
      }),
  };
}
