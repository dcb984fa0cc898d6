import { setTimeout as delay } from 'node:timers/promises';
import type { Task as GraphileTask, WorkerPool } from 'graphile-worker';
import {
  type Database,
  type DatabaseTarget,
  openDatabase,
  platformSchema,
} from '../../database/index.ts';
import { expected } from '../../model/index.ts';
import { heartbeatSeconds, presenceOf } from './presence.ts';
import type { Handler, Job } from './tasks.ts';

export interface WorkerOptions {
  readonly database: DatabaseTarget;
  /** Asked for each job, so that a reload takes effect at once. The names must stay the same. */
  readonly handlers: () => readonly Handler[];
  /** Hears of each job that throws and, with no job, of trouble with the queue itself. */
  readonly onFault: (error: unknown, job?: Job & { readonly name: string }) => void;
}

export interface Workers {
  /** Takes no more jobs, and waits for those that are running. */
  stop(): Promise<void>;
}

const concurrency = 6;
const bigintType = 20;

/** Works the queue until stopped, through any outage of the database. */
export function startWorkers(options: WorkerOptions): Workers {
  // One connection listens for good, and the queue must not wait behind the app's requests.
  const database = openDatabase(options.database, { maxConnections: 3 });
  // graphile-worker puts ids in JSON, where a bigint cannot go.
  database.pool.on('connect', (client) => client.setTypeParser(bigintType, String));
  const stopping = new AbortController();

  const settings = {
    schema: platformSchema(database.schema),
    concurrency,
    pollInterval: 1000,
    noHandleSignals: true,
    noPreparedStatements: true,
  };

  // A pool of workers ends by itself when it cannot record that a job is done.
  async function supervise(): Promise<void> {
    const { runTaskList, Logger } = await import('graphile-worker');
    const logger = new Logger(() => () => undefined);
    while (!stopping.signal.aborted) {
      let register: () => void = () => undefined;
      const registered = new Promise<void>((resolve) => (register = resolve));
      const pool = runTaskList(
        { ...settings, logger },
        taskList(options, registered),
        database.pool,
      );
      await attend(pool, database, register, stopping.signal, options);
    }
  }

  const supervising = supervise().catch(options.onFault);
  return {
    async stop() {
      stopping.abort();
      await supervising;
      await database.close();
    },
  };
}

/** No job starts before its worker is on record, or a crash would leave it locked for longer. */
function taskList({ handlers, onFault }: WorkerOptions, registered: Promise<void>) {
  const run: GraphileTask = async (payload, { job: row }) => {
    await registered;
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
      onFault(error, { ...job, name });
      throw error;
    }
  };
  return Object.fromEntries(handlers().map(({ name }) => [name, run]));
}

/** Keeps a pool's heartbeat going until the pool has ended, which it does after its last job. */
async function attend(
  pool: WorkerPool,
  database: Database,
  register: () => void,
  stopping: AbortSignal,
  { onFault }: WorkerOptions,
): Promise<void> {
  const presence = presenceOf(database, pool.id);
  const ended = new AbortController();
  const end = () => ended.abort();
  const shutDown = () => void Promise.resolve(pool.gracefulShutdown()).catch(end);
  pool.promise.then(end, end);
  stopping.addEventListener('abort', shutDown);

  let failing = false;
  while (!ended.signal.aborted) {
    try {
      if (await presence.beat()) pool.nudge(concurrency);
      failing = false;
    } catch (error) {
      if (!failing) onFault(error);
      failing = true;
    }
    register();
    await delay(heartbeatSeconds * 1000, undefined, { signal: ended.signal }).catch(
      () => undefined,
    );
  }
  stopping.removeEventListener('abort', shutDown);
  // Should this fail too, the silence that follows has the same effect.
  await presence.leave().catch(() => undefined);
}
