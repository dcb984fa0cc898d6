/** Makes one attempt at a message, and records how it went. */
import { platformName } from '../../database/index.ts';
import { Failure } from '../../model/index.ts';
import { type Context, type Runtime, scheduler } from '../../runtime/index.ts';
import { dismissFaults, type FaultLog, ProviderError, remedyOf } from '../providers/index.ts';
import {
  addJob,
  handle,
  type Handler,
  backoffSeconds,
  holdSeconds,
  recordResult,
} from '../queue/index.ts';
import { dispatch, type DispatchOptions, driverOf } from './dispatch.ts';
import { findOutboxMessage, type OutboxMessage } from './outbox.ts';
import { deliverMessage } from './enqueue.ts';

export interface DeliveryOptions extends DispatchOptions {
  readonly faults: FaultLog;
  /** Called after each attempt. The message still has its body, even if that is secret. */
  readonly onAttempt: (message: OutboxMessage) => void;
}

type Outcome = Pick<OutboxMessage, 'status' | 'providerId' | 'error'> & {
  readonly remedy?: string | undefined;
};

const dayMilliseconds = 86_400_000;

export function messageDelivery(runtime: Runtime, options: DeliveryOptions): Handler {
  return handle(deliverMessage, async ({ id, attempt, held = 0 }) => {
    const before = await findOutboxMessage(runtime.database, id);
    if (before?.attempts !== attempt - 1) return;
    const settings = options[before.channel];
    const driver = driverOf(settings, options.production) ?? null;
    if (before.madeInProduction && !options.production && driver === 'outbox')
      throw new Failure(`Message ${id} is real, and is left for "helium serve --production".`);
    const started = Date.now();
    const { remedy, ...outcome } = await tryToSend(before, options, runtime);
    const isHeld = remedy !== undefined;
    const isLast = isHeld
      ? started - before.createdAt.getTime() > settings.keepDays * dayMilliseconds
      : attempt - held >= settings.attempts;
    const message: OutboxMessage = {
      ...before,
      ...outcome,
      status: outcome.status === 'queued' && isLast ? 'failed' : outcome.status,
      attempts: attempt,
      driver,
    };

    const subject = `deliver ${id}`;
    const recorded = await runtime.transaction({ actor: scheduler }, async (context) => {
      if (!(await recordAttempt(context, message))) return false;
      if (message.channel === 'sms') await recordSmsResult(context, message, started);
      if (message.status === 'queued') {
        const next = { id, attempt: attempt + 1, held: isHeld ? held + 1 : held };
        const when = isHeld
          ? { delaySeconds: holdSeconds(settings.retrySeconds, next.held), key: subject }
          : { delaySeconds: backoffSeconds(settings.retrySeconds, attempt - held) };
        await addJob(context, deliverMessage, next, when);
      }
      return true;
    });
    if (!recorded) return;
    options.onAttempt(message);
    if (isHeld && !isLast) {
      const problem = `Message ${id} is held: ${message.error ?? ''}`;
      await options.faults.raise({ service: message.channel, subject, problem, remedy });
    } else if (held > 0 && message.status === 'sent') await options.faults.mended(subject);
    else if (held > 0) await dismissFaults(runtime.database, [subject]);
  });
}

/**
 * No provider detects a repeat. So when the outcome is unknown we retry, and risk a duplicate
 * rather than a lost message.
 */
async function tryToSend(
  message: OutboxMessage,
  options: DispatchOptions,
  { database }: Runtime,
): Promise<Outcome> {
  if (message.status === 'failed')
    return { status: 'failed', providerId: null, error: message.error };
  try {
    return { status: 'sent', providerId: await dispatch(message, options, database), error: null };
  } catch (error) {
    if (!(error instanceof ProviderError || error instanceof Failure)) throw error;
    const isFinal = error instanceof ProviderError && error.verdict === 'refused';
    const status = isFinal ? 'failed' : 'queued';
    return { status, providerId: null, error: error.message, remedy: remedyOf(error) };
  }
}

/** False if another worker has recorded this attempt meanwhile. */
async function recordAttempt(context: Context, message: OutboxMessage): Promise<boolean> {
  const { id, attempts, status, driver, providerId, error, secret } = message;
  const isFinished = status !== 'queued';
  const forget = secret && isFinished && driver !== 'outbox';
  const client = await context.session.begin();
  const { rowCount } = await client.query(
    `UPDATE ${platformName(context.runtime.database.schema, 'outbox')}
     SET attempts = $2, status = $3, driver = $4, provider_id = $5, error = $6,
       finished_at = CASE WHEN $7 THEN now() END, body = CASE WHEN NOT $8 THEN body END
     WHERE id = $1 AND attempts = $2 - 1`,
    [id, attempts, status, driver, providerId?.replaceAll('\0', ''), error, isFinished, forget],
  );
  return rowCount === 1;
}

export function recordSmsResult(
  context: Context,
  message: OutboxMessage,
  started: number,
): Promise<void> {
  return recordResult(context, 'sms-result', {
    datetimestampStarted: started,
    datetimestampFinished: Date.now(),
    destination: message.recipient,
    attempt: message.attempts,
    success: message.status === 'sent' || message.status === 'delivered',
    error: message.error,
    doneProcessing: message.status !== 'queued',
    smsOutboundConfigurationName: message.driver,
    smsId: message.id,
  });
}
