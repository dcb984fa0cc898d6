/** Ends a payment with its result. */
import { Failure } from '../../model/index.ts';
import type { Runtime } from '../../runtime/index.ts';
import { sandboxResult } from './drivers/sandbox.ts';
import { type Ledger, withLedger } from './ledger.ts';
import { awaitsInstruction, isFinal, type Payment, type Result } from './payment.ts';

/** The first result stands. */
export async function settle(ledger: Ledger, result: Result): Promise<void> {
  if (isFinal(ledger.payment)) return;
  await ledger.amend({
    commId: ledger.payment.commId ?? result.commId ?? null,
    receipt: result.receipt ?? null,
  });
  if (awaitsInstruction(ledger.payment))
    await ledger.move('Instructed', 'The provider has accepted the request.');
  await ledger.move('Result_Received', 'The provider has sent its result.');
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

/** Chooses the outcome of a sandbox payment that has none yet, and gives the payment as it then is. */
export async function settleSandboxPayment(
  runtime: Runtime,
  id: string,
  outcome: 'Confirmed' | 'Manual',
): Promise<Payment> {
  const settled = await withLedger(runtime, id, async (ledger) => {
    const { payment } = ledger;
    if (isFinal(payment)) throw new Failure(`The payment has already ended as ${payment.status}.`);
    if (payment.route?.driver !== 'sandbox')
      throw new Failure('Only a payment that is with the sandbox can be settled by hand.');
    await settle(ledger, sandboxResult(payment, outcome));
    return ledger.payment;
  });
  if (settled) return settled;
  throw new Failure(`There is no payment with the id ${id}.`);
}
