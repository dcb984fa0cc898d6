import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { type Database, platformName, type Store } from '../../database/index.ts';

/**
 * graphile-worker's migrations, as a step of ours. Its own runner commits after each one, so it
 * could not be part of an atomic migration. We fill its table of applied migrations as it would.
 */
function graphileMigrations(first: number, last: number) {
  return (platform: string): string => {
    const { resolve } = createRequire(import.meta.url);
    const numbers = Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
    const migrations = numbers.map((number) => {
      const file = resolve(`graphile-worker/sql/${String(number).padStart(6, '0')}.sql`);
      const sql = readFileSync(file, 'utf8').replaceAll(':GRAPHILE_WORKER_SCHEMA', platform);
      return `${sql}\nINSERT INTO migrations (id, breaking) VALUES (${number}, ${String(sql.startsWith('--! breaking'))});`;
    });
    return migrations.join('\n');
  };
}

/** The queue lives in the platform schema, so whatever drops that drops the queue. */
export const queueStore: Store = {
  name: 'queue',
  steps: [
    `CREATE TABLE migrations (
  id integer PRIMARY KEY,
  ts timestamptz NOT NULL DEFAULT now(),
  breaking boolean NOT NULL DEFAULT false
);
CREATE TABLE queue_workers (
  id text PRIMARY KEY,
  machine text NOT NULL,
  pid integer NOT NULL,
  birth_mark text,
  seen_at timestamptz NOT NULL DEFAULT now()
)`,
    graphileMigrations(1, 19),
    // Without the trigger, each job of a lane would wait for the next poll.
    `CREATE TABLE claimed_jobs (id bigint PRIMARY KEY, claimed_at timestamptz NOT NULL DEFAULT now());
CREATE FUNCTION announce_free_lane() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM pg_notify('jobs:insert', '{"count":1}');
  RETURN NULL;
END $$;
CREATE TRIGGER announce_free_lane AFTER UPDATE ON _private_job_queues
FOR EACH ROW WHEN (NEW.locked_by IS NULL) EXECUTE FUNCTION announce_free_lane()`,
  ],
};

/**
 * Row security with no policy hid every job from all but the owner. Grants guard our other tables.
 * This is a store of its own, since a further step of the queue's would stop older servers.
 */
export const queueAccessStore: Store = {
  name: 'queue-access',
  steps: [
    ['_private_jobs', '_private_job_queues', '_private_tasks', '_private_known_crontabs']
      .map((table) => `ALTER TABLE ${table} DISABLE ROW LEVEL SECURITY`)
      .join(';\n'),
  ],
};

export async function countJobs({ pool, schema }: Database) {
  const { rows } = await pool.query<{ state: string; count: number }>(
    `SELECT CASE WHEN locked_at IS NOT NULL THEN 'running' WHEN attempts >= max_attempts THEN 'failed'
       WHEN run_at <= now() THEN 'due' ELSE 'later' END AS state, count(*)::int
     FROM ${platformName(schema, 'jobs')} GROUP BY 1`,
  );
  const counts = Object.fromEntries(rows.map(({ state, count }) => [state, count]));
  return { due: 0, later: 0, running: 0, failed: 0, ...counts };
}

const keepFailedDays = 30;

/** A job that succeeds is deleted at once. This removes what it leaves, and jobs that have given up. */
export async function sweepQueue({ pool, schema }: Database): Promise<void> {
  const jobs = platformName(schema, 'jobs');
  await pool.query(
    `SELECT FROM ${platformName(schema, 'complete_jobs')}(ARRAY(
       SELECT id FROM ${jobs}
       WHERE attempts >= max_attempts AND run_at < now() - make_interval(days => $1)))`,
    [keepFailedDays],
  );
  // A worker that was taken for dead may still be running a job that another has since finished.
  await pool.query(
    `DELETE FROM ${platformName(schema, 'claimed_jobs')} claimed
     WHERE claimed_at < now() - interval '1 day'
       AND NOT EXISTS (SELECT FROM ${jobs} job WHERE job.id = claimed.id)`,
  );
}
