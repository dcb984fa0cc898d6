/** What providers send to the URL that they were given with a payment. */
import { timingSafeEqual } from 'node:crypto';
import { parseUuid, type Runtime } from '../../runtime/index.ts';
import { addJob } from '../queue/index.ts';
import { resultInNotice } from './drivers/mpesa-results.ts';
import { withLedger } from './ledger.ts';
import { isFinal, type Payment } from './payment.ts';
import { settle } from './settling.ts';
import { findPayment } from './store.ts';
import { checkPayment } from './tasks.ts';

export interface Notice {
  readonly id: string;
  readonly secret: string;
  readonly topic: string;
  readonly body: unknown;
}

/** Gives the payment if the notice has ended it. */
export async function receiveNotice(
  runtime: Runtime,
  { id, secret, topic, body }: Notice,
): Promise<Payment | 'noted' | 'forged'> {
  const payment = parseUuid(id) ? await findPayment(runtime.database, id) : undefined;
  if (!payment || !isSecretOf(payment, secret)) return 'forged';

  const ended = await withLedger(runtime, id, async (ledger) => {
    if (isFinal(ledger.payment)) return undefined;
    // MTN answers a question at once, so nothing is taken on the word of its callback.
    const result =
      payment.route?.driver === 'm-pesa' ? resultInNotice(ledger.payment, topic, body) : undefined;
    if (result) {
      await settle(ledger, result);
      return ledger.payment;
    }
    // Any other topic is the answer to a question, and asking again would never end.
    if (topic === 'result' || topic === 'timeout')
      await addJob(ledger.x, checkPayment, { id: payment.id }, { key: `check ${payment.id}` });
    return undefined;
  });
  return ended ?? 'noted';
}

function isSecretOf({ secret, route }: Payment, given: string): boolean {
  const [right, offered] = [Buffer.from(secret), Buffer.from(given)];
  const hasLeft = route !== null && route.driver !== 'sandbox';
  return hasLeft && right.length === offered.length && timingSafeEqual(right, offered);
}
