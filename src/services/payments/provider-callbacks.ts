/** What providers send to the URL that they were given with a payment. */
import { parseUuid, type Runtime } from '../../runtime/index.ts';
import { isSameSecret } from '../providers/index.ts';
import { addJob } from '../queue/index.ts';
import { resultInCallback } from './drivers/mpesa-results.ts';
import { withLockedPayment } from './locked-payment.ts';
import { isFinal, type Payment } from './payment.ts';
import { recordLateResult, settle } from './settlement.ts';
import { findPayment } from './store.ts';
import { checkPayment } from './tasks.ts';

export interface ProviderCallback {
  readonly id: string;
  readonly secret: string;
  readonly topic: string;
  readonly body: unknown;
}

/** Returns the payment if the callback has changed it. */
export async function receiveProviderCallback(
  runtime: Runtime,
  { id, secret, topic, body }: ProviderCallback,
): Promise<Payment | 'noted' | 'forged'> {
  const payment = parseUuid(id) ? await findPayment(runtime.database, id) : undefined;
  if (!payment || !isSecretOf(payment, secret)) return 'forged';

  const changed = await withLockedPayment(runtime, id, async (locked) => {
    // MTN answers a status query at once, so its callback only prompts one and is not itself
    // trusted.
    const result =
      payment.route?.driver === 'm-pesa'
        ? resultInCallback(locked.payment, topic, body)
        : undefined;
    if (isFinal(locked.payment)) return result && recordLateResult(locked, result);
    if (result) {
      await settle(locked, result);
      return locked.payment;
    }
    // Any other topic is the reply to a status query, and querying again would loop for ever.
    if (topic === 'result' || topic === 'timeout')
      await addJob(
        locked.context,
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
