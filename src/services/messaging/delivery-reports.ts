/** What a provider says, some time after it has taken an SMS, of whether that reached the phone. */
import { type Database, platformName } from '../../database/index.ts';
import { type Context, type Runtime, scheduler } from '../../runtime/index.ts';
import { addJob, claimJob, handle, type Handler, backoffSeconds, task } from '../queue/index.ts';
import { recordSmsResult } from './delivery.ts';
import { lockSentMessage, type OutboxMessage } from './outbox.ts';

export interface DeliveryReport {
  readonly driver: 'africas-talking' | 'twilio';
  readonly providerId: string;
  /** Why the message was not delivered. Null if it was. */
  readonly error: string | null;
}

const recordReport = task<DeliveryReport & { round: number }>('record-delivery-report');

/**
 * A report can arrive before the reply that gives us the message's id, so it is retried for a
 * minute.
 */
const rounds = 7;

export function receiveReport({ pool: client, schema }: Database, report: DeliveryReport) {
  return addJob({ client, schema }, recordReport, { ...report, round: 1 });
}

export function deliveryReports(
  runtime: Runtime,
  onChange: (message: OutboxMessage) => void,
): Handler {
  return handle(recordReport, async ({ round, ...report }, job) => {
    const changed = await runtime.transaction({ actor: scheduler }, async (context) => {
      const message = await lockSentMessage(
        await context.session.begin(),
        runtime.database.schema,
        report,
      );
      if (message) return apply(context, message, report);
      if (round < rounds && (await claimJob(context, job))) {
        const delaySeconds = backoffSeconds(1, round);
        await addJob(context, recordReport, { ...report, round: round + 1 }, { delaySeconds });
      }
      return undefined;
    });
    if (changed) onChange(changed);
  });
}

/** Reports may be repeated, and come in any order. Only the status `delivered` is final. */
async function apply(context: Context, before: OutboxMessage, { error }: DeliveryReport) {
  const status = error === null ? 'delivered' : 'undelivered';
  if (before.status === 'delivered' || before.status === status) return undefined;
  const message: OutboxMessage = { ...before, status, error };
  const client = await context.session.begin();
  await client.query(
    `UPDATE ${platformName(context.runtime.database.schema, 'outbox')} SET status = $2, error = $3 WHERE id = $1`,
    [message.id, status, error],
  );
  // The app already has a result that says the message was sent, and must not count it twice.
  const isAsExpected = before.status === 'sent' && status === 'delivered';
  if (!isAsExpected) await recordSmsResult(context, message, Date.now());
  return message;
}
