/** Ends a payment with its result. */
import type { LockedPayment } from './locked-payment.ts';
import { awaitsInstruction, isFinal, type Result } from './payment.ts';

/**
 * Only the first result counts. `why` is the message of the intermediate statuses, if the result is
 * not the provider's.
 */
export async function settle(locked: LockedPayment, result: Result, why?: string): Promise<void> {
  if (isFinal(locked.payment)) return;
  await locked.update({
    commId: locked.payment.commId ?? result.commId ?? null,
    receipt: result.receipt ?? null,
  });
  if (awaitsInstruction(locked.payment))
    await locked.transition('Instructed', why ?? 'The provider has accepted the request.');
  await locked.transition('Result_Received', why ?? 'The provider has sent its result.');
  await locked.transition(result.paid ? 'Confirmed' : 'Manual', result.message.slice(0, 1000));
}

/**
 * Records a result that arrives after the payment has ended. The status stays, since the app has
 * acted on it. A receipt is kept, since the reply to a status query has none, and the message says
 * so if a failed payment was made after all.
 */
export async function recordLateResult(locked: LockedPayment, { paid, receipt }: Result) {
  const { payment } = locked;
  const message = payment.status === 'Manual' ? contradiction : payment.message;
  const addsInformation =
    message !== payment.message || (payment.receipt === null && receipt !== undefined);
  if (!paid || !addsInformation) return undefined;
  await locked.update({ message, receipt: payment.receipt ?? receipt ?? null });
  return locked.payment;
}

const contradiction =
  'The provider has since said that the payment WAS made. Look for it in its statement.';
