/** Carries out what the machine asks for: jobs in the step's transaction, and faults after it. */
import type { Database } from '../../database/index.ts';
import type { Context } from '../../runtime/index.ts';
import { dismissFaults, type FaultLog } from '../providers/index.ts';
import { addJob, backoffSeconds, holdSeconds } from '../queue/index.ts';
import type { Concern, Step } from './machine/index.ts';
import { isFinal, type Payment } from './payment.ts';
import type { PaymentSettings } from './settings.ts';
import { checkPayment, submitPayment } from './tasks.ts';

/** A payment has at most one waiting job of each kind, however often an event is repeated. */
const keyOf = (concern: Concern | 'check', id: string) => `${concern} ${id}`;

export async function addJobs(
  context: Context,
  { payment: { id, route }, effects }: Step,
  { retrySeconds, checkSeconds, sandbox }: PaymentSettings,
): Promise<void> {
  for (const effect of effects) {
    if (effect.kind === 'submit') {
      const { attempt, held, isHeld } = effect;
      const spent = attempt - 1 - held;
      const pause = spent === 0 ? 0 : backoffSeconds(retrySeconds, spent);
      const delaySeconds = isHeld ? holdSeconds(retrySeconds, held) : pause;
      const key = keyOf('instruct', id);
      await addJob(context, submitPayment, { id, attempt, held }, { delaySeconds, key });
    } else if (effect.kind === 'poll') {
      const { round, isHeld } = effect;
      const isSandboxResult = round === 1 && route?.driver === 'sandbox';
      const pause = (isHeld ? holdSeconds : backoffSeconds)(checkSeconds, round);
      const delaySeconds = isSandboxResult ? sandbox.delaySeconds : pause;
      await addJob(context, checkPayment, { id, round }, { delaySeconds, key: keyOf('poll', id) });
    } else if (effect.kind === 'check') {
      await addJob(context, checkPayment, { id }, { key: keyOf('check', id) });
    }
  }
}

export async function logFaults(faults: FaultLog, { payment, effects }: Step): Promise<void> {
  const { id, route } = payment;
  for (const effect of effects) {
    if (effect.kind === 'mended') await faults.mended(keyOf(effect.concern, id));
    if (effect.kind !== 'fault') continue;
    await faults.raise({
      service: 'payments',
      subject: keyOf(effect.concern, id),
      problem: `Payment ${id}, of the account "${route?.account ?? ''}": ${effect.problem}`,
      remedy: effect.remedy,
    });
  }
}

/** A payment that has ended no longer waits for anything. */
export async function dismissHolds(database: Database, payment: Payment): Promise<void> {
  if (!isFinal(payment)) return;
  const concerns = ['instruct', 'poll', 'unclear-result'] as const;
  await dismissFaults(
    database,
    concerns.map((concern) => keyOf(concern, payment.id)),
  );
}
