/** The connection that holds the engine's lock, and the transactions that run on it. */
import { createHash } from 'node:crypto';
import pg from 'pg';
import {
  beginTransaction,
  errorCode,
  migrateStores,
  withTransaction,
  type Database,
} from '../../database/index.ts';
import { Failure } from '../../model/index.ts';
import type { SyncConfig } from '../config/index.ts';
import { createMutex } from '../pipeline.ts';
import type { Report } from '../working-directory.ts';
import { ownTables, syncStore, type OwnTables } from './store.ts';

export interface Transaction {
  readonly schema: string;
  readonly own: OwnTables;
  query<Row extends object>(text: string, values?: unknown[]): Promise<Row[]>;
  /** Reports are written just before the commit, so a crash may repeat one but cannot lose one. */
  report(report: Report): void;
}

type Work<T> = (transaction: Transaction) => Promise<T>;

export interface StateConnection {
  /**
   * Writes run one at a time on the connection that holds the lock, so an engine that loses the
   * lock cannot write.
   */
  write<T>(work: Work<T>, clientId?: string): Promise<T>;
  /** For work that decides nothing about a record, and so may run beside a write if allowed to. */
  inParallel<T>(work: Work<T>): Promise<T>;
  close(): Promise<void>;
}

const deadlock = '40P01';
const lockNotAvailable = '55P03';
const attempts = 5;

/**
 * Our tables can grow a thousandfold before they are analysed, and a plan that scans one for each
 * batch makes a backlog take quadratic time. Every statement here has an index to use.
 */
const settings = `SET TRANSACTION ISOLATION LEVEL READ COMMITTED; SET CONSTRAINTS ALL IMMEDIATE;
  SET LOCAL enable_seqscan = off; SET LOCAL jit = off; SET LOCAL lock_timeout = '1min'`;

export async function openStateConnection(
  database: Database,
  { clientId, allowParallelBatchRequests }: SyncConfig['helium'],
  signal: AbortSignal,
  publish: (reports: readonly Report[]) => Promise<void>,
): Promise<StateConnection> {
  const { schema } = database;
  const own = ownTables(schema);
  const client = await database.pool.connect();
  try {
    await takeLock(client, schema);
    await migrateStores(database, [syncStore]);
  } catch (error) {
    client.release(true);
    throw error;
  }

  async function run<T>(on: pg.ClientBase, work: Work<T>): Promise<T> {
    const reports: Report[] = [];
    const result = await work({
      schema,
      own,
      query: async <Row extends object>(text: string, values?: unknown[]) =>
        (await on.query<Row>(text, values).catch(explain)).rows,
      report: (report) => reports.push(report),
    });
    await publish(reports);
    return result;
  }

  const exclusively = createMutex();
  const write: StateConnection['write'] = (work, id = clientId) =>
    exclusively(async () => {
      const begin = `${beginTransaction(schema)}; ${settings}; SET LOCAL helium.client_id = ${pg.escapeLiteral(id)}`;
      for (let attempt = 1; ; attempt++) {
        signal.throwIfAborted();
        try {
          await client.query(begin).catch(explain);
          const result = await run(client, work);
          await client.query('COMMIT').catch(explain);
          return result;
        } catch (error) {
          await client.query('ROLLBACK').catch(() => undefined);
          const code = error instanceof DatabaseFailure ? error.code : undefined;
          if (attempt === attempts || (code !== deadlock && code !== lockNotAvailable)) throw error;
        }
      }
    });

  return {
    write,
    inParallel: (work) =>
      allowParallelBatchRequests
        ? withTransaction(database, async (other) => {
            await other.query(settings).catch(explain);
            return run(other, work);
          })
        : write(work),
    close: () =>
      exclusively(async () => {
        await client.query('SELECT pg_advisory_unlock_all()').catch(() => undefined);
        client.release(true);
      }),
  };
}

export class DatabaseFailure extends Failure {
  /** The SQLSTATE, if PostgreSQL answered at all. */
  readonly code: string | undefined;
  readonly reason: string;

  constructor(cause: Error) {
    super(`PostgreSQL failed: ${cause.message}.`, { cause });
    this.code = cause instanceof pg.DatabaseError ? cause.code : undefined;
    this.reason = cause.message;
  }
}

function explain(error: unknown): never {
  throw error instanceof Error ? new DatabaseFailure(error) : error;
}

/**
 * The short wait is for the server to notice that an engine has been killed. The keepalives are for
 * it to notice that an engine's machine has gone. A server on Windows refuses the first setting.
 */
async function takeLock(client: pg.ClientBase, schema: string): Promise<void> {
  const key = createHash('sha256').update(`helium sync ${schema}`).digest().readBigInt64BE();
  try {
    await client.query(
      `DO $$ BEGIN SET client_connection_check_interval = 500;
       EXCEPTION WHEN invalid_parameter_value THEN END $$;
       SET tcp_keepalives_idle = 60; SET tcp_keepalives_interval = 10; SET idle_session_timeout = 0;
       SET application_name = 'helium sync';
       SET LOCAL lock_timeout = '3s'; SELECT pg_advisory_lock('${String(key)}')`,
    );
  } catch (error) {
    if (errorCode(error) !== lockNotAvailable) explain(error);
    throw new Failure(`Another sync engine is running on the schema ${schema}.`, {
      remedy: 'Stop it first. PostgreSQL lists it in pg_stat_activity as "helium sync".',
    });
  }
}
