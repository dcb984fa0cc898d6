/**
 * Settles a payment by hand: a developer does so for the sandbox, and an operator from the
 * provider's statement.
 */
import { Failure } from '../../model/index.ts';
import { parseUuid, type Runtime } from '../../runtime/index.ts';
import { faultLog } from '../providers/index.ts';
import { sandboxAnswer } from './drivers/sandbox.ts';
import { dismissHolds, logFaults } from './effects.ts';
import { withLockedPayment } from './locked-payment.ts';
import type { PaymentEvent } from './machine/index.ts';
import { isFinal, type Payment, unsettledStatuses } from './payment.ts';
import { findPayment } from './store.ts';

/** Chooses the outcome of a sandbox payment that has none yet, and gives the payment as it then is. */
export function settleSandboxPayment(
  runtime: Runtime,
  id: string,
  outcome: 'Confirmed' | 'Manual',
): Promise<Payment> {
  return changed(runtime, id, (payment) => {
    if (isFinal(payment)) throw ended(payment);
    if (payment.route?.driver !== 'sandbox')
      throw new Failure('Only a payment that is with the sandbox can be settled here.');
    return { kind: 'settled', answer: sandboxAnswer(payment, outcome) };
  });
}

/** The payment, if `settleManually` would take it now. */
export async function paymentToSettle(
  { database }: Runtime,
  id: string,
  paid: boolean,
): Promise<Payment> {
  const uuid = parseUuid(id);
  const payment = uuid === null ? undefined : await findPayment(database, uuid);
  if (!payment) throw unknown(id);
  assertSettleable(payment, paid);
  return payment;
}

export function settleManually(runtime: Runtime, id: string, paid: boolean, receipt?: string) {
  const message = `An operator has recorded that the payment was ${paid ? 'made' : 'not made'}.`;
  return changed(runtime, id, (payment) => {
    assertSettleable(payment, paid);
    return { kind: 'settled', answer: { kind: paid ? 'paid' : 'unpaid', message, receipt } };
  });
}

function assertSettleable(payment: Payment, paid: boolean): void {
  if (paid && payment.status === 'Manual') return;
  if (isFinal(payment)) throw ended(payment);
  if (unsettledStatuses.includes(payment.status) && !payment.sendingSince) return;
  throw new Failure('The payment is still on its way to the provider.', {
    remedy: 'Let a server finish sending it, and try again.',
  });
}

async function changed(runtime: Runtime, id: string, eventFor: (payment: Payment) => PaymentEvent) {
  const step = await withLockedPayment(runtime, id, (locked) =>
    locked.apply(eventFor(locked.payment)),
  );
  if (!step) throw unknown(id);
  // Whoever settles it is at hand, so a fault is kept for the metrics and needs no log.
  await logFaults(
    faultLog(runtime.database, () => undefined),
    step,
  );
  await dismissHolds(runtime.database, step.payment);
  return step.payment;
}

const ended = ({ status }: Payment) => new Failure(`The payment has already ended as ${status}.`);

const unknown = (id: string) =>
  new Failure(`There is no payment with the id ${id}.`, {
    remedy: 'Run "helium payments list" to see those that can be settled.',
  });
