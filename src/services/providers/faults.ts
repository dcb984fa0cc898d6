/**
 * The faults that an operator must mend, as every server sees them. They are kept for the metrics,
 * and to find the work that they hold. That work is in the queue, and is tried again whether or not
 * it is recorded here, so none of this needs to be in its transaction.
 */
import { type Database, platformName, type Store } from '../../database/index.ts';

export const faultsStore: Store = {
  name: 'provider-faults',
  steps: [
    `CREATE TABLE provider_faults (
  subject text PRIMARY KEY,
  service text NOT NULL,
  problem text NOT NULL,
  remedy text NOT NULL,
  seen_at timestamptz NOT NULL DEFAULT now()
)`,
  ],
};

export interface Fault {
  readonly service: 'payments' | 'sms' | 'email';
  /** What it affects. If it holds a job, this is the key of that job. */
  readonly subject: string;
  readonly problem: string;
  readonly remedy: string;
}

export interface FaultLog {
  raise(fault: Fault): Promise<void>;
  /** The subject works again, so all the work that awaited the same remedy is tried at once. */
  mended(subject: string): Promise<void>;
}

const tableOf = (schema: string) => platformName(schema, 'provider_faults');

export function faultLog(database: Database, onFault: (fault: Fault) => void): FaultLog {
  const faults = tableOf(database.schema);
  return {
    async raise(fault) {
      onFault(fault);
      await database.pool.query(
        `INSERT INTO ${faults} (subject, service, problem, remedy) VALUES ($1, $2, $3, $4)
         ON CONFLICT (subject) DO UPDATE SET problem = $3, remedy = $4, seen_at = now()`,
        [fault.subject, fault.service, fault.problem, fault.remedy],
      );
    },
    async mended(subject) {
      const { rows } = await database.pool.query<Pick<Fault, 'subject'>>(
        `DELETE FROM ${faults} WHERE subject IN (
           SELECT subject FROM ${faults}
           WHERE (service, remedy) = (SELECT service, remedy FROM ${faults} WHERE subject = $1)
           FOR UPDATE SKIP LOCKED)
         RETURNING subject`,
        [subject],
      );
      await resume(database, rows);
    },
  };
}

/** For work that has ended without showing that its fault is mended. */
export async function dismissFaults({ pool, schema }: Database, subjects: readonly string[]) {
  await pool.query(`DELETE FROM ${tableOf(schema)} WHERE subject = ANY ($1)`, [subjects]);
}

/** Most remedies end with a restart, so a server that starts tries all the held work at once. */
export async function resumeHeldWork(database: Database): Promise<void> {
  const text = `SELECT subject FROM ${tableOf(database.schema)}`;
  await resume(database, (await database.pool.query<Pick<Fault, 'subject'>>(text)).rows);
}

async function resume({ pool, schema }: Database, faults: readonly Pick<Fault, 'subject'>[]) {
  if (faults.length === 0) return;
  await pool.query(
    `SELECT FROM ${platformName(schema, 'reschedule_jobs')}(ARRAY(
       SELECT id FROM ${platformName(schema, 'jobs')} WHERE key = ANY ($1) AND run_at > now()
     ), run_at => now())`,
    [faults.map(({ subject }) => subject)],
  );
}

export async function countFaults({ pool, schema }: Database) {
  const { rows } = await pool.query<{ service: string; count: number }>(
    `SELECT service, count(*)::int FROM ${tableOf(schema)} GROUP BY 1`,
  );
  const counts = Object.fromEntries(rows.map(({ service, count }) => [service, count]));
  return { payments: 0, sms: 0, email: 0, ...counts };
}

/** Held work is tried at least once an hour, so a fault that is unseen for a day holds none. */
export async function sweepFaults({ pool, schema }: Database): Promise<void> {
  await pool.query(`DELETE FROM ${tableOf(schema)} WHERE seen_at < now() - interval '1 day'`);
}
