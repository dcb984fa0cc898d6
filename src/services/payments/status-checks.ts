/**
 * Asks the provider for a payment's status: by polling, since callbacks get lost, or when the app
 * requests it.
 */
import type { Context } from '../../runtime/index.ts';
import { ProviderError, remedyOf } from '../providers/index.ts';
import {
  addJob,
  backoffSeconds,
  claimJob,
  handle,
  type Handler,
  recordResult,
} from '../queue/index.ts';
import type { Asker } from './drivers/driver.ts';
import type { Answer } from './machine/index.ts';
import { isFinal, mayBeWithProvider, type Payment, reissuesOf } from './payment.ts';
import type { PaymentService } from './service.ts';
import { checkPayment, requestStatus } from './tasks.ts';

const requestAttempts = 3;

async function queryStatus(service: PaymentService, payment: Payment, asker: Asker) {
  try {
    if (!mayBeWithProvider(payment)) {
      const why = payment.attempts > 0 || isFinal(payment) ? 'has not reached' : 'has yet to go to';
      throw new ProviderError('refused', `The payment ${why} the provider.`);
    }
    return { answer: await service.driverOf(payment).query(payment, asker), mayRetry: false };
  } catch (error) {
    if (!(error instanceof ProviderError)) throw error;
    const answer: Answer = { kind: 'unanswered', message: error.message, remedy: remedyOf(error) };
    return { answer, mayRetry: error.verdict !== 'refused' };
  }
}

export function statusCheckHandler(service: PaymentService): Handler {
  return handle(checkPayment, async ({ id, round }) => {
    const payment = await service.find(id);
    // A callback about a payment that has failed may mean that it was made after all.
    const isPromptedAgain = payment?.status === 'Manual' && round === undefined;
    if (!payment || (isFinal(payment) && !isPromptedAgain)) return;
    const { answer } = await queryStatus(service, payment, 'poll');
    await service.apply(id, { kind: 'answered', answer, reissues: reissuesOf(payment), round });
  });
}

export function statusRequestHandler(service: PaymentService): Handler {
  return handle(requestStatus, async ({ id, attempt }, job) => {
    const before = await service.find(id);
    if (!before) return;
    const started = Date.now();
    const { answer, mayRetry } = await queryStatus(service, before, 'app');
    const isDone = !mayRetry || attempt >= requestAttempts;
    const event = { kind: 'answered', answer, reissues: reissuesOf(before) } as const;
    await service.apply(id, event, async (context, payment) => {
      if (!(await claimJob(context, job))) return;
      await recordStatusRequest(context, payment, answer, { started, attempt, isDone });
      if (isDone) return;
      const delaySeconds = backoffSeconds(service.settings.retrySeconds, attempt);
      await addJob(context, requestStatus, { id, attempt: attempt + 1 }, { delaySeconds });
    });
  });
}

/** Tells the app how its `Mez:requestPaymentStatus` went. */
export function recordStatusRequest(
  context: Context,
  { id, commId }: Payment,
  { kind, message }: Answer,
  { started = Date.now(), attempt = 1, isDone = true } = {},
): Promise<void> {
  return recordResult(context, 'payment-status-result', {
    datetimestampStarted: started,
    datetimestampFinished: Date.now(),
    attempt,
    success: kind !== 'unanswered',
    description: message,
    doneProcessing: isDone,
    paymentId: id,
    commId,
  });
}
