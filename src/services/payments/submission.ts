/**
 * Submits a payment to its provider. Two rules keep the money safe. First, the intent to send is
 * committed before the request, so a crash cannot hide it. Second, once the provider may have
 * accepted a request, we never mark the payment as failed ourselves, and never send it again unless
 * the provider would detect the duplicate.
 */
import { ProviderError } from '../providers/index.ts';
import { addJob, handle, type Handler, backoffSeconds } from '../queue/index.ts';
import type { PaymentService } from './service.ts';
import type { Driver } from './drivers/driver.ts';
import type { LockedPayment } from './locked-payment.ts';
import { awaitsInstruction, type Payment } from './payment.ts';
import { checkPayment, submitPayment } from './tasks.ts';

interface Accepted {
  readonly commId: string;
  readonly checkSeconds: number;
}

export function submissionHandler(service: PaymentService): Handler {
  return handle(submitPayment, async ({ id, attempt }) => {
    const isDue = (payment: Payment) =>
      awaitsInstruction(payment) && payment.attempts === attempt - 1;
    const payment = await service.find(id);
    if (!payment || !isDue(payment)) return;

    let driver: Driver | undefined;
    let sentAt: Date | undefined;
    let outcome: Accepted | ProviderError;
    try {
      driver = service.driverOf(payment);
      if (!mayRepeat(driver, payment.inDoubtSince)) throw tooLate();
      if (payment.sendingSince) throw interruption();
      const send = await driver.prepare(payment);
      sentAt = await service.change(id, async (locked) => {
        if (!isDue(locked.payment) || locked.payment.sendingSince) return undefined;
        const sendingSince = new Date();
        await locked.update({ sendingSince });
        return sendingSince;
      });
      outcome = sentAt
        ? { commId: await send(), checkSeconds: driver.checkSeconds }
        : interruption();
    } catch (error) {
      if (!(error instanceof ProviderError)) throw error;
      outcome = error;
    }

    await service.change(id, async (locked) => {
      if (!(outcome instanceof ProviderError)) return accept(locked, outcome);
      if (!isDue(locked.payment)) return;
      const { sendingSince, inDoubtSince } = locked.payment;
      // If another run of this job sent the request, its outcome is unknown here, whatever error
      // this run had.
      const isUnknown = outcome.verdict === 'unknown' || !sentAt;
      await locked.update({
        attempts: attempt,
        sendingSince: null,
        inDoubtSince: inDoubtSince ?? (isUnknown ? sendingSince : null),
      });
      await postpone(service, locked, driver, outcome);
    });
  });
}

const interruption = () =>
  new ProviderError('unknown', 'The server stopped while it was instructing the provider.');

const tooLate = () => new ProviderError('refused', 'It is too late to repeat the request safely.');

function mayRepeat({ deduplicationSeconds }: Driver, inDoubtSince: Date | null): boolean {
  if (inDoubtSince === null) return true;
  return (
    deduplicationSeconds > 0 && Date.now() - inDoubtSince.getTime() < deduplicationSeconds * 1000
  );
}

/** The provider's callback may have come first, and the payment then has its result already. */
async function accept(locked: LockedPayment, { commId, checkSeconds }: Accepted): Promise<void> {
  const { id, attempts, commId: known } = locked.payment;
  await locked.update({ commId: known ?? commId, attempts: attempts + 1, sendingSince: null });
  if (!awaitsInstruction(locked.payment)) return;
  await locked.transition('Instructed', 'The provider has accepted the request.');
  await addJob(locked.context, checkPayment, { id, round: 1 }, { delaySeconds: checkSeconds });
}

async function postpone(
  { settings }: PaymentService,
  locked: LockedPayment,
  driver: Driver | undefined,
  { verdict, message }: ProviderError,
): Promise<void> {
  const { id, status, attempts, inDoubtSince } = locked.payment;
  const defer = (why: string) =>
    status === 'DEFERRED' ? locked.update({ message: why }) : locked.transition('DEFERRED', why);
  const isSafe = !driver || mayRepeat(driver, inDoubtSince);

  if (verdict !== 'refused' && attempts < settings.attempts && isSafe) {
    await defer(`${message} It will be tried again.`);
    const delaySeconds = backoffSeconds(settings.retrySeconds, attempts);
    await addJob(locked.context, submitPayment, { id, attempt: attempts + 1 }, { delaySeconds });
  } else if (inDoubtSince) {
    await defer(`${message} The payment may have been made, so it is not sent again.`);
    await addJob(
      locked.context,
      checkPayment,
      { id, round: 1 },
      { delaySeconds: settings.checkSeconds },
    );
  } else {
    await locked.transition('Manual', `${message} Nothing was paid.`);
  }
}
