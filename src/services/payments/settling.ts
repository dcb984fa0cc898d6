/** Ends a payment with its result. */
import { Failure } from '../../model/index.ts';
import type { Runtime } from '../../runtime/index.ts';
import { sandboxResult } from './drivers/sandbox.ts';
import { type Ledger, withLedger } from './ledger.ts';
import { awaitsInstruction, isFinal, type Payment, type Result } from './payment.ts';

/** The first result stands: any that follows changes nothing. */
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
