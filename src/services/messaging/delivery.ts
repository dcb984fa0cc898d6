/** Makes one attempt at a message, and records how it went. */
import { platformName } from '../../database/index.ts';
import { Failure } from '../../model/index.ts';
import { type Context, type Runtime, scheduler } from '../../runtime/index.ts';
import { ProviderError } from '../providers/index.ts';
import { addJob, handle, type Handler, backoffSeconds, recordResult } from '../queue/index.ts';
import { dispatch, type DispatchOptions, driverOf } from './dispatch.ts';
import { findOutboxMessage, type OutboxMessage } from './outbox.ts';
import { deliverMessage } from './enqueue.ts';

export interface DeliveryOptions extends DispatchOptions {
  /** Called after each attempt. The message still has its body, even if that is secret. */
  readonly onAttempt: (message: OutboxMessage) => void;
}

type Outcome = Pick<OutboxMessage, 'status' | 'providerId' | 'error'>;

export function messageDelivery(runtime: Runtime, options: DeliveryOptions): Handler {
  return handle(deliverMessage, async ({ id, attempt }) => {
    const before = await findOutboxMessage(runtime.database, id);
    if (before?.attempts !== attempt - 1) return;
    const settings = options[before.channel];
    const driver = driverOf(settings, options.production) ?? null;
    if (before.madeInProduction && !options.production && driver === 'outbox')
      throw new Failure(`Message ${id} is real, and is left for "helium serve --production".`);
    const started = Date.now();
    const outcome = await tryToSend(before, options, runtime);
    const message: OutboxMessage = {
      ...before,
      ...outcome,
      status:
        outcome.status === 'queued' && attempt >= settings.attempts ? 'failed' : outcome.status,
      attempts: attempt,
      driver,
    };

    const recorded = await runtime.transaction({ actor: scheduler }, async (context) => {
      if (!(await recordAttempt(context, message))) return false;
      if (message.channel === 'sms') await recordSmsResult(context, message, started);
      if (message.status === 'queued') {
        const delaySeconds = backoffSeconds(settings.retrySeconds, attempt);
        await addJob(context, deliverMessage, { id, attempt: attempt + 1 }, { delaySeconds });
      }
      return true;
    });
    if (recorded) options.onAttempt(message);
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
    return { status: isFinal ? 'failed' : 'queued', providerId: null, error: error.message };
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
