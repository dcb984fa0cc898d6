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
import type { Desk } from './desk.ts';
import type { Finding } from './drivers/driver.ts';
import { isFinal, type Payment } from './payment.ts';
import { settle } from './settling.ts';
import { checkPayment, requestStatus } from './tasks.ts';

const rounds = 30;
const requestAttempts = 3;

async function ask(desk: Desk, payment: Payment): Promise<Finding | ProviderError> {
  const { attempts, sendingSince, commId, inDoubtSince } = payment;
  if (!(commId ?? inDoubtSince ?? sendingSince)) {
    const why = attempts > 0 || isFinal(payment) ? 'has not reached' : 'has yet to go to';
    return new ProviderError('refused', `The payment ${why} the provider.`);
  }
  try {
    return await desk.driverOf(payment).query(payment);
  } catch (error) {
    if (error instanceof ProviderError) return error;
    throw error;
  }
}

export function checks(desk: Desk): Handler {
  return handle(checkPayment, async ({ id, round }, job) => {
    const payment = await desk.find(id);
    if (!payment || isFinal(payment)) return;
    const finding = await ask(desk, payment);
    await desk.change(id, async (ledger) => {
      if (typeof finding === 'object' && 'paid' in finding) return settle(ledger, finding);
      if (round === undefined || isFinal(ledger.payment) || !(await claimJob(ledger.context, job)))
        return;
      if (round < rounds) {
        const delaySeconds = pauseSeconds(desk.settings.checkSeconds, round + 1);
        await addJob(ledger.context, checkPayment, { id, round: round + 1 }, { delaySeconds });
      } else if (finding === 'missing' && ledger.payment.status === 'DEFERRED') {
        // Only now, when no request of ours can still be on its way.
        await ledger.move('Manual', 'The provider never received the request. Nothing was paid.');
      } else {
        const message = 'The provider has given no result. Look for the payment in its statement.';
        await ledger.amend({ message });
      }
    });
  });
}

export function statusRequests(desk: Desk): Handler {
  return handle(requestStatus, async ({ id, attempt }, job) => {
    const payment = await desk.find(id);
    if (!payment) return;
    const started = Date.now();
    const finding = await ask(desk, payment);
    const failed = finding instanceof ProviderError;
    const tryAgain = failed && finding.verdict !== 'refused' && attempt < requestAttempts;

    await desk.change(id, async (ledger) => {
      const { context } = ledger;
      if (!(await claimJob(context, job))) return;
      if (typeof finding === 'object' && 'paid' in finding) await settle(ledger, finding);
      await recordResult(context, 'payment-status-result', {
        datetimestampStarted: started,
        datetimestampFinished: Date.now(),
        attempt,
        success: !failed,
        description: typeof finding === 'string' ? descriptions[finding] : finding.message,
        doneProcessing: !tryAgain,
        paymentId: id,
        commId: ledger.payment.commId,
      });
      const delaySeconds = pauseSeconds(desk.settings.retrySeconds, attempt);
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
