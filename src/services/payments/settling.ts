/** Ends a payment with its result. */
import type { Ledger } from './ledger.ts';
import { awaitsInstruction, isFinal, type Result } from './payment.ts';

/** The first result stands. `why` explains the statuses on the way, if the provider has not spoken. */
export async function settle(ledger: Ledger, result: Result, why?: string): Promise<void> {
  if (isFinal(ledger.payment)) return;
  await ledger.amend({
    commId: ledger.payment.commId ?? result.commId ?? null,
    receipt: result.receipt ?? null,
  });
  if (awaitsInstruction(ledger.payment))
    await ledger.move('Instructed', why ?? 'The provider has accepted the request.');
  await ledger.move('Result_Received', why ?? 'The provider has sent its result.');
  await ledger.move(result.paid ? 'Confirmed' : 'Manual', result.message.slice(0, 1000));
}

/**
 * The app has acted on the status, so that stands. But a receipt is kept, since the answer to a
 * question has none, and money that moved after all is never passed over in silence.
 */
export async function noteLateResult(ledger: Ledger, { paid, receipt }: Result) {
  const { payment } = ledger;
  const message = payment.status === 'Manual' ? contradiction : payment.message;
  const isNews = message !== payment.message || (payment.receipt === null && receipt !== undefined);
  if (!paid || !isNews) return undefined;
  await ledger.amend({ message, receipt: payment.receipt ?? receipt ?? null });
  return ledger.payment;
}

const contradiction =
  'The provider has since said that the payment WAS made. Look for it in its statement.';
