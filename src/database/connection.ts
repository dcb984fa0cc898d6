import type pg from 'pg';
import { quoteName } from '../model/index.ts';
import { isUnavailable } from './availability.ts';
import { type ConnectionPool, createPool } from './connection-pool.ts';
import { Blocked } from './lock-waits.ts';
import { checkSchemaName, type DatabaseTarget } from './target.ts';

export interface Database extends DatabaseTarget {
  readonly pool: ConnectionPool;
  /** Waits for the connections in use to be released. It may be called more than once. */
  close(): Promise<void>;
}

export interface DatabaseOptions {
  readonly maxConnections?: number;
  /** How long to wait when all are in use. Without it, for as long as it takes. */
  readonly waitSeconds?: number;
}

/** Statements rather than start-up options, which PgBouncer refuses. */
export function settingStatements(scope: 'SESSION' | 'LOCAL', schema: string): string {
  return [
    `search_path = ${quoteName(schema)}, public`,
    `TimeZone = 'UTC'`,
    `DateStyle = 'ISO, MDY'`,
    'extra_float_digits = 3',
  ]
    .map((setting) => `SET ${scope} ${setting}`)
    .join('; ');
}

/** Connects only when first used. The schema need not exist yet. */
export function openDatabase(
  { url, schema }: DatabaseTarget,
  { maxConnections = 10, waitSeconds }: DatabaseOptions = {},
): Database {
  checkSchemaName(schema);
  const pool = createPool(url, maxConnections, settingStatements('SESSION', schema), waitSeconds);
  let closing: Promise<void> | undefined;
  return { url, schema, pool, close: () => (closing ??= pool.end()) };
}

/**
 * The statements that start a transaction, in one round trip. They repeat the session's settings,
 * because a transaction pooler may give each transaction another session.
 */
export function beginTransaction(schema: string, isolationLevel?: string): string {
  const mode = isolationLevel ? ` ISOLATION LEVEL ${isolationLevel}` : '';
  return `BEGIN${mode}; ${settingStatements('LOCAL', schema)}`;
}

/**
 * Runs one statement outside any transaction. If it is blocked, it waits without its connection.
 * The pool's own `query` would keep that, and close it after any error, even a duplicate key.
 */
export async function queryAlone<Result>(
  pool: ConnectionPool,
  text: string,
  send: (client: pg.PoolClient) => Promise<Result>,
): Promise<Result> {
  for (;;) {
    const client = await pool.connect();
    try {
      const result = await pool.lockWaits.run(client, text, () => send(client));
      client.release();
      return result;
    } catch (error) {
      client.release(isUnavailable(error) && !(error instanceof Blocked));
      if (!(error instanceof Blocked)) throw error;
      await error.wait();
    }
  }
}

/** Commits if `work` resolves, and rolls back if it rejects. */
export async function withTransaction<T>(
  { pool, schema }: Pick<Database, 'pool' | 'schema'>,
  work: (client: pg.PoolClient) => Promise<T>,
): Promise<T> {
  const client = await pool.connect();
  let broken = false;
  try {
    await client.query(beginTransaction(schema));
    const result = await work(client);
    const { command } = await client.query('COMMIT');
    // PostgreSQL answers so, with no error, when `work` has swallowed the error of a statement.
    if (command === 'ROLLBACK') throw new Error('The transaction had failed and was rolled back');
    return result;
  } catch (error) {
    await client.query('ROLLBACK').catch(() => (broken = true));
    throw error;
  } finally {
    client.release(broken);
  }
}

/**
 * A transaction beside one that is open. It never waits for the pool, whose connections may all be
 * held by others that want a second one too.
 */
export async function withSideTransaction<T>(
  database: Database,
  work: (client: pg.PoolClient) => Promise<T>,
): Promise<T> {
  const { totalCount, idleCount, waitingCount, options } = database.pool;
  if (totalCount - idleCount + waitingCount < options.max) return withTransaction(database, work);
  const extra = openDatabase(database, { maxConnections: 1 });
  return withTransaction(extra, work).finally(() => extra.close());
}
