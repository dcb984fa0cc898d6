/** What has come from a provider and has not reached the app: SMS, and the results that reports make. */
import { type Database, platformName, withTransaction } from '../../database/index.ts';
import { Failure } from '../../model/index.ts';
import { dismissFaults } from '../providers/index.ts';
import { faultsStore } from '../providers/faults.ts';
import { queueStore } from '../queue/store.ts';
import { addJob } from '../queue/tasks.ts';
import { inboxKey, inboxStore, readInbox, retryInbound, removeInbound } from './inbox.ts';

export const backlogStores = [queueStore, faultsStore, inboxStore];

export interface BacklogEntry {
  readonly id: string;
  readonly kind: 'sms' | 'result';
  readonly received: Date;
  readonly status: 'waiting' | 'failed';
  readonly attempts: number;
  readonly error: string | null;
  /** The last three are only for an SMS. */
  readonly description?: string;
  readonly from?: string;
  readonly text?: string;
}

/** Oldest first. A result waits in the queue, as the job that calls `@OnSmsResultUpdate`. */
export async function readBacklog(database: Database): Promise<BacklogEntry[]> {
  const { pool, schema } = database;
  const messages = (await readInbox(database)).map(
    ({ id, receivedAt, status, attempts, error, sms: { description, from, text } }) =>
      ({
        id,
        kind: 'sms',
        received: receivedAt,
        status,
        attempts,
        error,
        description,
        from,
        text,
      }) as const,
  );
  const { rows: results } = await pool.query<BacklogEntry>(
    `SELECT id::text, 'result' AS kind, job.created_at AS received, job.attempts, job.last_error AS error,
       CASE WHEN job.attempts < job.max_attempts THEN 'waiting' ELSE 'failed' END AS status
     FROM ${platformName(schema, 'jobs')} job JOIN ${platformName(schema, '_private_jobs')} USING (id)
     WHERE job.last_error IS NOT NULL
       AND (payload->>'kind' = 'sms-result' OR task_identifier = 'record-delivery-report')`,
  );
  return [...messages, ...results].sort((a, b) => a.received.getTime() - b.received.getTime());
}

/** With no id, all of them. */
export async function chooseFromBacklog(database: Database, id: string | undefined) {
  const chosen = (await readBacklog(database)).filter(
    (entry) => id === undefined || entry.id === id,
  );
  if (id === undefined || chosen.length > 0) return chosen;
  throw new Failure(`Nothing in the inbox has the id ${id}.`, {
    remedy: 'Run "helium inbox list" to see what is there.',
  });
}

/** A running server then tries each at once. */
export async function replay(database: Database, entries: readonly BacklogEntry[]): Promise<void> {
  const { schema } = database;
  await withTransaction(database, async (client) => {
    for (const { id, kind } of entries) {
      if (kind === 'sms')
        await addJob({ client, schema }, retryInbound, { id }, { key: inboxKey(id) });
      else {
        const reschedule = platformName(schema, 'reschedule_jobs');
        await client.query(`SELECT FROM ${reschedule}($1, run_at => now(), attempts => 0)`, [[id]]);
      }
    }
  });
}

export async function discard(database: Database, { id, kind }: BacklogEntry): Promise<void> {
  const { pool, schema } = database;
  if (kind === 'result') {
    await pool.query(`SELECT FROM ${platformName(schema, 'complete_jobs')}($1)`, [[id]]);
    return;
  }
  await removeInbound({ client: pool, schema }, id);
  await dismissFaults(database, [inboxKey(id)]);
}
