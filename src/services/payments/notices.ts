/** What providers send to the URL that they were given with a payment. */
import { parseUuid, type Runtime } from '../../runtime/index.ts';
import { isSameSecret } from '../providers/index.ts';
import { addJob } from '../queue/index.ts';
import { resultInNotice } from './drivers/mpesa-results.ts';
import { withLedger } from './ledger.ts';
import { isFinal, type Payment } from './payment.ts';
import { noteLateResult, settle } from './settling.ts';
import { findPayment } from './store.ts';
import { checkPayment } from './tasks.ts';

export interface Notice {
  readonly id: string;
  readonly secret: string;
  readonly topic: string;
  readonly body: unknown;
}

/** Gives the payment if the notice has changed it. */
export async function receiveNotice(
  runtime: Runtime,
  { id, secret, topic, body }: Notice,
): Promise<Payment | 'noted' | 'forged'> {
  const payment = parseUuid(id) ? await findPayment(runtime.database, id) : undefined;
  if (!payment || !isSecretOf(payment, secret)) return 'forged';

  const changed = await withLedger(runtime, id, async (ledger) => {
    // MTN answers a question at once, so nothing is taken on the word of its callback.
    const result =
      payment.route?.driver === 'm-pesa' ? resultInNotice(ledger.payment, topic, body) : undefined;
    if (isFinal(ledger.payment)) return result && noteLateResult(ledger, result);
    if (result) {
      await settle(ledger, result);
      return ledger.payment;
    }
    // Any other topic is the answer to a question, and asking again would never end.
    if (topic === 'result' || topic === 'timeout')
      await addJob(
        ledger.context,
        checkPayment,
        { id: payment.id },
        { key: `check ${payment.id}` },
      );
    return undefined;
  });
  return changed ?? 'noted';
}

function isSecretOf({ secret, route }: Payment, given: string): boolean {
  return route !== null && route.driver !== 'sandbox' && isSameSecret(given, secret);
}
