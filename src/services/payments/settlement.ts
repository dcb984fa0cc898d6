/** Ends a payment with its result. */
import type { LockedPayment } from './locked-payment.ts';
import { awaitsInstruction, isFinal, type Result } from './payment.ts';

/** The first result stands. `why` explains the statuses on the way, if the provider has not spoken. */
export async function settle(locked: LockedPayment, result: Result, why?: string): Promise<void> {
  if (isFinal(locked.payment)) return;
  await locked.update({
    commId: locked.payment.commId ?? result.commId ?? null,
    receipt: result.receipt ?? null,
  });
  if (awaitsInstruction(locked.payment))
    await locked.move('Instructed', why ?? 'The provider has accepted the request.');
  await locked.move('Result_Received', why ?? 'The provider has sent its result.');
  await locked.move(result.paid ? 'Confirmed' : 'Manual', result.message.slice(0, 1000));
}

/**
 * The app has acted on the status, so that stands. But a receipt is kept, since the answer to a
 * question has none, and money that moved after all is never passed over in silence.
 */
export async function recordLateResult(locked: LockedPayment, { paid, receipt }: Result) {
  const { payment } = locked;
  const message = payment.status === 'Manual' ? contradiction : payment.message;
  const isNews = message !== payment.message || (payment.receipt === null && receipt !== undefined);
  if (!paid || !isNews) return undefined;
  await locked.update({ message, receipt: payment.receipt ?? receipt ?? null });
  return locked.payment;
}

const contradiction =
  'The provider has since said that the payment WAS made. Look for it in its statement.';
