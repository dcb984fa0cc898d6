import { describe, expect, it } from 'vitest';
import { historyOf } from '../../../src/services/payments/index.ts';
import { platformSql } from '../../support/jobs.ts';
import { eventually } from '../../support/provider.ts';
import { ending, marketFiles, routed, serveMarket } from './market.ts';
import { collectionNotice, mpesa, payoutNotice, statusNotice, type Fault } from './providers.ts';

const provider = await mpesa();
const { accounts, environment } = provider;
const app = await serveMarket({ accounts }, { mode: 'production', environment });

let phones = 254_700_000_000;
async function start(how: 'payOut' | 'charge', faults: Fault[], status = 'Instructed') {
  const number = String(++phones);
  provider.script(number, ...faults);
  const id = await app.call(how, number, 'KES', 50);
  const payment = await app.reaches(id, status);
  const transfers = provider.transfersTo(number);
  const sent = () => provider.requests.filter(({ body }) => body.includes(number)).length;
  return { id, number, payment, transfers, sent, body: transfers[0]?.body ?? {} };
}
const statusOf = async (id: string) => (await app.payment(id)).status;
const lastTo = (path: string, id: string) =>
  eventually(() => {
    const found = provider.requests.findLast(
      (each) => each.path.includes(path) && each.body.includes(id),
    );
    return JSON.parse(found!.body);
  });

describe('an M-Pesa payout', () => {
  it('ends with its first result, whatever is forged before or repeated after', async () => {
    const { id, number, body, payment } = await start('payOut', []);
    expect(body).toMatchObject({
      OriginatorConversationID: id,
      InitiatorName: 'clerk',
      SecurityCredential: 'sealed',
      CommandID: 'BusinessPayment',
      Amount: '50',
      PartyA: '600100',
      PartyB: number,
    });
    const url = body.ResultURL!;
    expect(url).not.toMatch(/m-?pesa|safaricom|exe|cmd|sql|query/i);

    const forged = await app.callBack(
      url.replace(payment.secret, 'f'.repeat(40)),
      payoutNotice(id, 0),
    );
    expect(forged.status).toBe(404);
    const unfit = [
      payoutNotice('another', 0),
      payoutNotice(id, 0, 49),
      payoutNotice(id, 15),
      {},
      null,
    ];
    for (const notice of unfit) await app.callBack(url, notice);
    await app.callBack(body.QueueTimeOutURL!, payoutNotice(id, 1037));
    expect(await app.payment(id)).toEqual(payment);

    await Promise.all([1, 2, 3].map(() => app.callBack(url, payoutNotice(id, 0))));
    const confirmed = await app.reaches(id, 'Confirmed');
    expect(confirmed).toMatchObject({ receipt: 'TL1', commId: payment.commId });
    expect((await app.callBack(url, payoutNotice(id, 1))).status).toBe(200);
    expect(await app.payment(id)).toEqual(confirmed);
    expect(await historyOf(app.database, id)).toHaveLength(6);
  });

  it("fails with M-Pesa's reason", async () => {
    const { id, body } = await start('payOut', []);
    await app.callBack(body.ResultURL!, payoutNotice(id, 'SFC_IC0003'));
    await app.reaches(id, 'Manual', /SFC_IC0003.*As it went/);
  });

  it('is made once when the reply is lost, and with a new token when that has lapsed', async () => {
    provider.revokeToken();
    const { transfers } = await start('payOut', [{ after: 'drop' }]);
    expect(transfers).toHaveLength(1);
  });

  it("takes a result under M-Pesa's own ids when the reply that gave them was lost", async () => {
    const { id, body } = await start('payOut', [{ after: 'drop' }]);
    await app.callBack(body.ResultURL!, payoutNotice('of-the-proxy', 0));
    expect((await app.reaches(id, 'Confirmed')).receipt).toBe('TL1');
  });

  it.each([26, 1, 2001])(
    'stays open when a resend fails with %i, as the first request may succeed',
    async (code) => {
      const acknowledged: Fault = [200, { ResponseCode: '0', ConversationID: 'AG_2' }];
      const { id, body, sent } = await start('payOut', [{ after: [504, ''] }, acknowledged]);
      await app.callBack(body.ResultURL!, payoutNotice(id, code, 50, 'AG_2'));
      expect(await statusOf(id)).toBe('Instructed');
      await lastTo('transactionstatus', id);
      await app.callBack(body.ResultURL!, payoutNotice(id, 0));
      await app.reaches(id, 'Confirmed');
      expect(await app.heard(id)).toEqual([...routed, 'DEFERRED', ...ending('Confirmed')]);
      expect(sent()).toBe(2);
    },
  );

  it('fails when the one request that M-Pesa took has failed', async () => {
    const { id, body } = await start('payOut', [{ after: 'drop' }]);
    await app.callBack(body.ResultURL!, payoutNotice(id, 1));
    await app.reaches(id, 'Manual');
  });

  it('tells the app and the operator that a status query lacks its role, and asks again', async () => {
    const { id } = await start('payOut', []);
    expect(await app.ask(id)).toMatchObject([{ success: true }]);
    const question = await lastTo('transactionstatus', id);
    expect(question.OriginalConversationID).toBe(id);
    await app.callBack(question.ResultURL, statusNotice(21));
    expect([await statusOf(id), await app.faults()]).toEqual(['Instructed', 1]);
    expect(app.log.join('\n')).toMatch(/^error.*\(21\).*"Transaction Status query ORG API"/m);
    await eventually(async () =>
      expect(await app.rows('SELECT description FROM asked WHERE NOT success')).toEqual([
        { description: expect.stringContaining('(21)') },
      ]),
    );

    provider.requests.length = 0;
    await app.reload(marketFiles({ accounts }));
    await app.callBack(
      (await lastTo('transactionstatus', id)).ResultURL,
      statusNotice('Completed'),
    );
    expect((await app.reaches(id, 'Confirmed')).receipt).toBe('TL3');
    expect(await app.faults()).toBe(0);
  });

  it("waits while the initiator's password is wrong, and is then made once under a new id", async () => {
    const { id, number, body } = await start('payOut', []);
    await app.callBack(body.ResultURL!, payoutNotice(id, 2001));
    expect(await app.faults()).toBe(1);
    expect(app.log.join('\n')).toMatch(/^error.*\(2001\).*SECURITY_CREDENTIAL/m);
    await eventually(async () =>
      expect(await app.heard(id)).toEqual([...routed, 'Instructed', 'DEFERRED', 'Instructed']),
    );
    // The first rejection, repeated, is not one of the second request.
    await app.callBack(body.ResultURL!, payoutNotice(id, 2001));
    expect(await statusOf(id)).toBe('Instructed');

    const [, second, ...others] = provider.transfersTo(number);
    await app.callBack(
      second!.body.ResultURL!,
      payoutNotice(second!.body.OriginatorConversationID!, 0),
    );
    await app.reaches(id, 'Confirmed');
    expect([others, await app.faults()]).toEqual([[], 0]);
  });

  it('waits, and does not turn to an older API, if the short code may not use B2C v3', async () => {
    const refusal = provider.error(401, '401.002.01', 'no apiproduct match found');
    const { id, transfers } = await start('payOut', [refusal, refusal, refusal]);
    expect(await app.heard(id)).toEqual([...routed, 'DEFERRED', 'Instructed']);
    expect(app.log.join('\n')).toMatch(/^error.*apiproduct.*B2C v3/m);
    expect(transfers).toHaveLength(1);
  });

  it('takes a result that overtakes the reply to the request', async () => {
    const overtake: Fault = (response) => {
      const { ResultURL, OriginatorConversationID: id } = JSON.parse(
        provider.requests.at(-1)!.body,
      );
      void app.callBack(ResultURL, payoutNotice(id, 0)).then(() => response.destroy());
    };
    const { id, sent } = await start('payOut', [overtake], 'Confirmed');
    expect(await app.heard(id)).toEqual([...routed, ...ending('Confirmed')]);
    expect(sent()).toBe(1);
  });
});

describe('an M-Pesa collection', () => {
  it('prompts the payer, and ends with the callback of that prompt', async () => {
    const { id, number, body, payment } = await start('charge', []);
    expect(body).toMatchObject({
      TransactionType: 'CustomerPayBillOnline',
      PartyA: number,
      PartyB: '600100',
      AccountReference: 'Stall 12',
    });
    await app.callBack(body.CallBackURL!, collectionNotice('another', 0));
    await app.callBack(body.CallBackURL!, collectionNotice(payment.commId!, 0, 1));
    expect(await statusOf(id)).toBe('Instructed');
    await app.callBack(body.CallBackURL!, collectionNotice(payment.commId!, 0));
    expect((await app.reaches(id, 'Confirmed')).receipt).toBe('TL2');
  });

  it('waits while the prompt is open, and fails when it is cancelled', async () => {
    const { id, transfers } = await start('charge', []);
    for (const result of [undefined, { ResultCode: '4999' }, { ResultCode: '26' }]) {
      transfers[0]!.result = result;
      expect(await app.ask(id)).toMatchObject([{ description: 'The provider has no result yet.' }]);
    }
    transfers[0]!.result = { ResultCode: '2029' };
    await app.ask(id);
    await app.reaches(id, 'Instructed', /2029.*may still be made/);
    transfers[0]!.result = { ResultCode: '1032', ResultDesc: 'Request cancelled by user' };
    await app.ask(id);
    await app.reaches(id, 'Manual', /cancelled/);
  });

  it('gains the receipt of a callback that comes after the answer to a question', async () => {
    const { id, body, payment, transfers } = await start('charge', []);
    transfers[0]!.result = { ResultCode: '0' };
    await app.ask(id);
    const confirmed = await app.reaches(id, 'Confirmed');
    await app.callBack(body.CallBackURL!, collectionNotice(payment.commId!, 0));
    expect([confirmed.receipt, await app.payment(id)]).toEqual([
      null,
      { ...confirmed, receipt: 'TL2' },
    ]);
  });

  it('tells the app and the operator, once, of a success after a failure', async () => {
    const { id, body, payment } = await start('charge', []);
    for (const code of [1037, 0, 0, 1])
      await app.callBack(body.CallBackURL!, collectionNotice(payment.commId!, code));
    expect((await app.reaches(id, 'Confirmed', /WAS made/)).receipt).toBe('TL2');
    expect(await app.heard(id)).toEqual([...routed, ...ending('Manual'), 'Confirmed']);
    expect(app.log.filter((line) => /^error.*WAS made.*paid it again/.test(line))).toHaveLength(1);
    expect(await app.faults()).toBe(1);
  });

  it.each<[string, Fault]>([
    ['a lost reply', { after: 'drop' }],
    ["a proxy's 503", { after: [503, 'Unavailable'] }],
    ['a reply that makes no sense', { after: [200, '<html>'] }],
  ])('is never sent again after %s, and its callback still ends it', async (_, fault) => {
    const { id, body, payment, sent } = await start('charge', [fault], 'DEFERRED');
    expect(payment.message).toContain('not sent again');
    await app.callBack(body.CallBackURL!, collectionNotice('ws_1', 0));
    expect((await app.reaches(id, 'Confirmed')).commId).toBe('ws_1');
    expect(sent()).toBe(1);
  });

  it('is sent again when it is certain not to have been taken', async () => {
    provider.revokeToken();
    provider.state.signInFaults = ['drop'];
    const busy = provider.error(500, '500.001.1001', 'Unable to lock subscriber');
    const { transfers, payment } = await start('charge', [busy]);
    expect(transfers).toHaveLength(1);
    expect(payment).toMatchObject({ attempts: 3, inDoubtSince: null });
  });
});

it('spends no attempt when the token that it holds and the shared one have both lapsed', async () => {
  await start('payOut', []);
  provider.revokeToken();
  await start('charge', []);
  provider.revokeToken();
  expect((await start('payOut', [])).payment.attempts).toBe(1);
});

it('shares one token among servers and accounts, since each new one revokes the last', async () => {
  const { database } = app;
  const other = await serveMarket({ accounts }, { mode: 'production', environment, database });
  provider.revokeToken();
  const before = provider.state.tokens;
  const ids = await Promise.all(
    Array.from({ length: 24 }, (_, n) =>
      other.call(n % 2 ? 'charge' : 'payOut', String(++phones), 'KES', 50),
    ),
  );
  for (const id of ids) expect((await app.reaches(id, 'Instructed')).attempts).toBe(1);
  expect(provider.state.tokens).toBe(before + 1);
  const kept = await platformSql(database, 'SELECT sealed FROM @payment_tokens');
  expect(kept).toEqual([{ sealed: expect.stringMatching(/^v1(\.[\w-]+){3}$/) }]);
});

it('does not repeat a payout when M-Pesa may have forgotten the first request', async () => {
  await app.reload(marketFiles({ accounts, retrySeconds: 3600 }));
  const { id, sent } = await start('payOut', [{ after: 'drop' }], 'DEFERRED');
  const age = "UPDATE @payments SET in_doubt_since = now() - interval '2 hours' WHERE id = $1";
  await platformSql(app.database, age, [id]);
  await app.hasten(id, 'instruct-payment');
  await app.reaches(id, 'DEFERRED', /too late.*not sent again/);
  expect(sent()).toBe(1);
});
