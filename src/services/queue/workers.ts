import { EventEmitter, once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import type { Task as GraphileTask, WorkerEvents, WorkerPool } from 'graphile-worker';
import pg from 'pg';
import { type DatabaseTarget, openDatabase, platformSchema } from '../../database/index.ts';
import { expected } from '../../model/index.ts';
import { heartbeatSeconds, type Heartbeat, createHeartbeat } from './heartbeat.ts';
import type { Handler, Job } from './tasks.ts';

export interface WorkerOptions {
  readonly database: DatabaseTarget;
  /** Asked for each job, so that a reload takes effect at once. The names must stay the same. */
  readonly handlers: () => readonly Handler[];
  /** Called for each job that throws and, with no job, for an error of the queue itself. */
  readonly onError: (error: unknown, job?: Job & { readonly name: string }) => void;
}

export interface Workers {
  /** Drops the queue's connections, which are then made again. */
  sever(): void;
  /** Takes no more jobs, and waits for those that are running. */
  stop(): Promise<void>;
}

const concurrency = 6;

const settings = {
  concurrency,
  pollInterval: 1000,
  noHandleSignals: true,
  noPreparedStatements: true,
  // Unbatched, a failure to record a job's end is an unhandled rejection, which ends the process.
  preset: { worker: { completeJobBatchDelay: 0, failJobBatchDelay: 0 } },
};

/** Works the queue until stopped, through any outage of the database. */
export function startWorkers(options: WorkerOptions): Workers {
  // One connection is always listening, and the queue must not wait behind the app's requests.
  const database = openDatabase(options.database, { maxConnections: 3 });
  // graphile-worker puts ids in JSON, where a bigint cannot go.
  database.pool.on('connect', (client) => client.setTypeParser(pg.types.builtins.INT8, String));
  const heartbeat = createHeartbeat(database, options.onError);
  const stopping = new AbortController();
  const heartbeatLoops = new Set<Promise<void>>();

  /**
   * After any database error, a worker pool may hold a lock that it does not know of, or never
   * recover. So it is shut down gracefully: it finishes its current jobs, while a new pool takes
   * the rest.
   */
  async function workUntilRetired(): Promise<void> {
    const { runTaskList, Logger } = await import('graphile-worker');
    if (stopping.signal.aborted) return;
    const events = new EventEmitter() as WorkerEvents;
    const logger = new Logger(() => () => undefined);
    const schema = platformSchema(database.schema);
    const tasks = taskList(options, () => registered);
    const pool = runTaskList({ ...settings, schema, events, logger }, tasks, database.pool);
    const registered = beat(pool, heartbeat);
    const heartbeatLoop = registered
      .then(() => keepHeartbeat(pool, heartbeat))
      .finally(() => heartbeatLoops.delete(heartbeatLoop));
    heartbeatLoops.add(heartbeatLoop);

    const retiring = new AbortController();
    const retire = () => retiring.abort();
    events.on('pool:gracefulShutdown', retire);
    afterFailedFetch(events, retire);
    stopping.signal.addEventListener('abort', retire, { signal: retiring.signal });
    await once(retiring.signal, 'abort');
    void Promise.resolve(pool.gracefulShutdown()).catch(options.onError);
  }

  async function supervise(): Promise<void> {
    while (!stopping.signal.aborted) {
      if (await heartbeat.isReachable()) await workUntilRetired();
      await pause(1, stopping.signal);
    }
    await Promise.all(heartbeatLoops);
  }

  const supervising = supervise().catch(options.onError);
  return {
    sever: () => database.pool.sever(),
    async stop() {
      stopping.abort();
      await supervising;
      await database.close();
    },
  };
}

/** Waits for the other fetches under way, since a pool prints the stack of one that fails as it stops. */
function afterFailedFetch(events: WorkerEvents, act: () => void): void {
  let fetching = 0;
  let hasFailed = false;
  events.on('worker:getJob:start', () => fetching++);
  events.on('worker:getJob:error', () => (hasFailed = true));
  for (const end of ['worker:getJob:error', 'worker:getJob:empty', 'job:start'] as const) {
    events.on(end, () => {
      if (--fetching === 0 && hasFailed) act();
    });
  }
}

/**
 * No job starts before its worker has a heartbeat, or a crash would leave the job locked for
 * longer.
 */
function taskList({ handlers, onError }: WorkerOptions, registered: () => Promise<void>) {
  const run: GraphileTask = async (payload, { job: row }) => {
    await registered();
    const name = row.task_identifier;
    const job = {
      id: row.id,
      attempt: row.attempts,
      isLastAttempt: row.attempts >= row.max_attempts,
    };
    try {
      const handler = handlers().find((candidate) => candidate.name === name);
      await expected(handler, `a handler of ${name}`).run(payload, job);
    } catch (error) {
      onError(error, { ...job, name });
      throw error;
    }
  };
  return Object.fromEntries(handlers().map(({ name }) => [name, run]));
}

async function beat(pool: WorkerPool, heartbeat: Heartbeat): Promise<void> {
  if (await heartbeat.beat(pool.id)) pool.nudge(concurrency);
}

/** Keeps a pool's heartbeat going until the pool has ended, which it does after its last job. */
async function keepHeartbeat(pool: WorkerPool, heartbeat: Heartbeat): Promise<void> {
  const ended = new AbortController();
  const end = () => ended.abort();
  pool.promise.then(end, end);
  while (await pause(heartbeatSeconds, ended.signal)) await beat(pool, heartbeat);
  await heartbeat.leave(pool.id);
}

/** False if it was cut short. */
function pause(seconds: number, signal: AbortSignal): Promise<boolean> {
  return delay(seconds * 1000, true, { signal }).catch(() => false);
}
