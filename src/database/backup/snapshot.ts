/** One moment of some schemas, which stays readable while the app goes on. */
import { setTimeout as sleep } from 'node:timers/promises';
import type pg from 'pg';
import type { Database } from '../connection.ts';
import { errorCode } from '../error-code.ts';
import { migrationLockKey } from '../migration/lock.ts';
import { scope } from './definitions/index.ts';
import { withBackupTransaction } from './transaction.ts';

/** A lock was not had in time, or a table or its schema has gone. */
const overtaken = ['55P03', '42P01', '3F000'];

/** Less than the server's wait before it looks for a deadlock, of which a migration could be the victim. */
const lockTimeout = '500ms';

/**
 * TRUNCATE and ALTER TABLE can empty a table even for an older snapshot, so the tables are locked
 * before it is taken. The locks hold up no reader or writer, and a migration waits for its turn.
 */
export async function withSnapshot<T>(
  database: Database,
  schemas: readonly string[],
  onWait: () => void,
  work: (client: pg.PoolClient, server: number) => Promise<T>,
): Promise<T> {
  const key = migrationLockKey(database.schema);
  for (;;) {
    const tables = await listTables(database.pool, schemas);
    const done = await withBackupTransaction(
      database,
      'REPEATABLE READ, READ ONLY',
      async (client, server) => {
        if (!(await lockTables(client, tables))) return undefined;
        const { rowCount } = await client.query(
          'SELECT WHERE pg_try_advisory_xact_lock_shared($1)',
          [key],
        );
        if (!rowCount || (await listTables(client, schemas)) !== tables) return undefined;
        return { result: await work(client, server) };
      },
    );
    if (done) return done.result;
    onWait();
    // A statement that waited would hold a snapshot, for which a concurrent index build waits.
    const isFree = 'SELECT WHERE pg_try_advisory_xact_lock_shared($1)';
    while (!(await database.pool.query(isFree, [key])).rowCount) await sleep(200);
  }
}

async function listTables(client: Pick<pg.ClientBase, 'query'>, schemas: readonly string[]) {
  const { rows } = await client.query<{ name: string }>(
    `${scope} SELECT format('%s.%I', relnamespace::regnamespace, relname) AS name
     FROM relation WHERE relkind IN ('r', 'p') ORDER BY oid`,
    [schemas],
  );
  return rows.map(({ name }) => name).join(', ');
}

async function lockTables(client: pg.ClientBase, tables: string): Promise<boolean> {
  if (tables === '') return true;
  try {
    await client.query(
      `SET LOCAL lock_timeout = '${lockTimeout}'; LOCK ${tables} IN ACCESS SHARE MODE; SET LOCAL lock_timeout = 0`,
    );
    return true;
  } catch (error) {
    if (overtaken.includes(errorCode(error) ?? '')) return false;
    throw error;
  }
}
