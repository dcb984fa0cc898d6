/** Asks the provider what became of a payment: unprompted, since callbacks get lost, or for the app. */
import { ProviderError } from '../providers/index.ts';
import {
  addJob,
  claimJob,
  handle,
  type Handler,
  pauseSeconds,
  recordResult,
} from '../queue/index.ts';
import type { PaymentService } from './service.ts';
import type { StatusAnswer } from './drivers/driver.ts';
import { isFinal, type Payment } from './payment.ts';
import { settle } from './settlement.ts';
import { checkPayment, requestStatus } from './tasks.ts';

const rounds = 30;
const requestAttempts = 3;

async function ask(
  service: PaymentService,
  payment: Payment,
): Promise<StatusAnswer | ProviderError> {
  const { attempts, sendingSince, commId, inDoubtSince } = payment;
  if (!(commId ?? inDoubtSince ?? sendingSince)) {
    const why = attempts > 0 || isFinal(payment) ? 'has not reached' : 'has yet to go to';
    return new ProviderError('refused', `The payment ${why} the provider.`);
  }
  try {
    return await service.driverOf(payment).query(payment);
  } catch (error) {
    if (error instanceof ProviderError) return error;
    throw error;
  }
}

export function statusCheckHandler(service: PaymentService): Handler {
  return handle(checkPayment, async ({ id, round }, job) => {
    const payment = await service.find(id);
    if (!payment || isFinal(payment)) return;
    const finding = await ask(service, payment);
    await service.change(id, async (locked) => {
      if (typeof finding === 'object' && 'paid' in finding) return settle(locked, finding);
      if (round === undefined || isFinal(locked.payment) || !(await claimJob(locked.context, job)))
        return;
      if (round < rounds) {
        const delaySeconds = pauseSeconds(service.settings.checkSeconds, round + 1);
        await addJob(locked.context, checkPayment, { id, round: round + 1 }, { delaySeconds });
      } else if (finding === 'missing' && locked.payment.status === 'DEFERRED') {
        // Only now, when no request of ours can still be on its way.
        await locked.move('Manual', 'The provider never received the request. Nothing was paid.');
      } else {
        const message = 'The provider has given no result. Look for the payment in its statement.';
        await locked.update({ message });
      }
    });
  });
}

export function statusRequestHandler(service: PaymentService): Handler {
  return handle(requestStatus, async ({ id, attempt }, job) => {
    const payment = await service.find(id);
    if (!payment) return;
    const started = Date.now();
    const finding = await ask(service, payment);
    const failed = finding instanceof ProviderError;
    const tryAgain = failed && finding.verdict !== 'refused' && attempt < requestAttempts;

    await service.change(id, async (locked) => {
      const { context } = locked;
      if (!(await claimJob(context, job))) return;
      if (typeof finding === 'object' && 'paid' in finding) await settle(locked, finding);
      await recordResult(context, 'payment-status-result', {
        datetimestampStarted: started,
        datetimestampFinished: Date.now(),
        attempt,
        success: !failed,
        description: typeof finding === 'string' ? descriptions[finding] : finding.message,
        doneProcessing: !tryAgain,
        paymentId: id,
        commId: locked.payment.commId,
      });
      const delaySeconds = pauseSeconds(service.settings.retrySeconds, attempt);
      if (tryAgain)
        await addJob(context, requestStatus, { id, attempt: attempt + 1 }, { delaySeconds });
    });
  });
}

const descriptions = {
  pending: 'The provider has no result yet.',
  promised: 'The provider has accepted the question, and will call back.',
  missing: 'The provider has no record of the payment.',
};
