import type { ClientBase } from 'pg';
import { type Database, platformName } from '../../database/index.ts';
import type { Context } from '../../runtime/index.ts';

/** A kind of job. Its name and the JSON of its payload are stored, so later releases must know both. */
export interface Task<Payload> {
  readonly name: string;
  /** How often a job whose handler throws is run in all. The pauses grow from 3 seconds to 6 hours. */
  readonly attempts: number;
  /** Of the jobs that are due, those with the lowest number are started first. */
  readonly priority: number;
  /** Never set: it only carries the type. */
  readonly payload?: Payload;
}

export function task<Payload extends object>(
  name: string,
  { attempts = 25, priority = 0 } = {},
): Task<Payload> {
  return { name, attempts, priority };
}

/** The transaction that a job belongs to: a run of the app's code, or a connection of our own. */
export type Caller =
  Context | { readonly client: Pick<ClientBase, 'query'>; readonly schema: string };

export interface JobOptions {
  readonly delaySeconds?: number;
  /** A job that is still waiting with the same key is replaced. */
  readonly key?: string;
  /**
   * Jobs of one lane run one at a time, though one that has failed holds up no others. A lane is a
   * named queue of graphile-worker. Its row is never removed and slows the queue a little, so use a
   * few fixed names, never an id.
   */
  readonly lane?: string;
}

/** The job exists only if the caller's transaction commits. */
export async function addJob<Payload>(
  caller: Caller,
  { name, attempts, priority }: Task<Payload>,
  payload: NoInfer<Payload>,
  { delaySeconds = 0, key, lane }: JobOptions = {},
): Promise<void> {
  const { client, schema } =
    'client' in caller
      ? caller
      : { client: await caller.session.begin(), schema: caller.runtime.database.schema };
  const add = async () => {
    const { rowCount } = await client.query(
      `SELECT FROM ${platformName(schema, 'add_job')}($1, $2, queue_name => $3, job_key => $4,
         run_at => clock_timestamp() + make_interval(secs => $5), max_attempts => $6, priority => $7)
       WHERE id IS NOT NULL`,
      [name, JSON.stringify(payload), lane, key, delaySeconds, attempts, priority],
    );
    return rowCount === 1;
  };
  // If a worker takes the job with this key in the middle of the call, graphile-worker adds nothing
  // and raises no error. The next call finds that job running, and adds a new one.
  while (!(await add()));
}

export async function removeJob({ pool, schema }: Database, key: string): Promise<void> {
  await pool.query(`SELECT FROM ${platformName(schema, 'remove_job')}($1)`, [key]);
}

/** The exponential backoff after a step, counted from 1. It doubles each time, up to an hour. */
export function backoffSeconds(first: number, step: number): number {
  return Math.min(first * 2 ** (step - 1), 3600);
}

/** Held work has no last attempt, so it must never be tried again at once. */
export function holdSeconds(first: number, step: number): number {
  return backoffSeconds(Math.max(first, 1), step);
}

export interface Job {
  readonly id: string;
  /** From 1. A run that was cut short by the death of its process counts too. */
  readonly attempt: number;
  readonly isLastAttempt: boolean;
}

export interface Handler {
  readonly name: string;
  readonly run: (payload: unknown, job: Job) => Promise<void>;
}

/** A job is run at least once: after a crash it is run again, even if its work had been committed. */
export function handle<Payload>(
  { name }: Task<Payload>,
  run: (payload: Payload, job: Job) => Promise<void>,
): Handler {
  return { name, run: (payload, job) => run(payload as Payload, job) };
}

/**
 * Makes a transaction happen exactly once for a job, however often that is run. Call it first: it
 * is false if a transaction that claimed the job has committed before.
 */
export async function claimJob(context: Context, { id }: Job): Promise<boolean> {
  const client = await context.session.begin();
  const { rowCount } = await client.query(
    `INSERT INTO ${platformName(context.runtime.database.schema, 'claimed_jobs')} (id) VALUES ($1)
     ON CONFLICT DO NOTHING`,
    [id],
  );
  return rowCount === 1;
}
