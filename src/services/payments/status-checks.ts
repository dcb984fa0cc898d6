/**
 * Asks the provider for a payment's status: by polling, since callbacks get lost, or when the app
 * requests it.
 */
import { ProviderError } from '../providers/index.ts';
import {
  addJob,
  claimJob,
  handle,
  type Handler,
  backoffSeconds,
  recordResult,
} from '../queue/index.ts';
import type { PaymentService } from './service.ts';
import type { StatusAnswer } from './drivers/driver.ts';
import { isFinal, type Payment } from './payment.ts';
import { settle } from './settlement.ts';
import { checkPayment, requestStatus } from './tasks.ts';

const maxRounds = 30;
const requestAttempts = 3;

async function queryStatus(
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
    const answer = await queryStatus(service, payment);
    await service.change(id, async (locked) => {
      if (typeof answer === 'object' && 'paid' in answer) return settle(locked, answer);
      if (round === undefined || isFinal(locked.payment) || !(await claimJob(locked.context, job)))
        return;
      if (round < maxRounds) {
        const delaySeconds = backoffSeconds(service.settings.checkSeconds, round + 1);
        await addJob(locked.context, checkPayment, { id, round: round + 1 }, { delaySeconds });
      } else if (answer === 'missing' && locked.payment.status === 'DEFERRED') {
        // Only now, when no request of ours can still be on its way.
        await locked.transition(
          'Manual',
          'The provider never received the request. Nothing was paid.',
        );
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
    const answer = await queryStatus(service, payment);
    const failed = answer instanceof ProviderError;
    const tryAgain = failed && answer.verdict !== 'refused' && attempt < requestAttempts;

    await service.change(id, async (locked) => {
      const { context } = locked;
      if (!(await claimJob(context, job))) return;
      if (typeof answer === 'object' && 'paid' in answer) await settle(locked, answer);
      await recordResult(context, 'payment-status-result', {
        datetimestampStarted: started,
        datetimestampFinished: Date.now(),
        attempt,
        success: !failed,
        description: typeof answer === 'string' ? descriptions[answer] : answer.message,
        doneProcessing: !tryAgain,
        paymentId: id,
        commId: locked.payment.commId,
      });
      const delaySeconds = backoffSeconds(service.settings.retrySeconds, attempt);
      if (tryAgain)
        await addJob(context, requestStatus, { id, attempt: attempt + 1 }, { delaySeconds });
    });
  });
}

const descriptions = {
  pending: 'The provider has no result yet.',
  promised: 'The provider has accepted the status query, and will call back.',
  missing: 'The provider has no record of the payment.',
};
