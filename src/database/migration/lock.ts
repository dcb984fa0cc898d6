/** The settings under which a migration runs, and the lock that makes runs take turns. */
import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ClientBase } from 'pg';
import { withSideTransaction, type Database } from '../connection.ts';
import { lockTimeoutSecondsOf, type MigrationOptions } from './options.ts';

/** The server ends the session of a process that has frozen, and so frees its locks. */
export const idleLimitSeconds = 15;

const pollMilliseconds = 100;

/**
 * Without the connection check, a server whose client was killed would finish its statement, however
 * long, before it let go of its locks. A server on Windows refuses that setting, one before version
 * 17 has no `transaction_timeout`, and one that is too old must get as far as being told so.
 */
export const optionalSettings = { client_connection_check_interval: 100, transaction_timeout: 0 };

export function setIfKnown(scope: 'LOCAL' | 'SESSION'): string {
  const attempts = Object.entries(optionalSettings).map(
    ([name, value]) =>
      `BEGIN SET ${scope} ${name} = ${value}; EXCEPTION WHEN invalid_parameter_value OR undefined_object THEN END;`,
  );
  return `DO $$ BEGIN ${attempts.join(' ')} END $$`;
}

export function migrationSettings(options: MigrationOptions): string {
  return `SET LOCAL lock_timeout = ${Math.ceil(lockTimeoutSecondsOf(options) * 1000)};
    SET LOCAL statement_timeout = 0;
    SET LOCAL idle_in_transaction_session_timeout = '${idleLimitSeconds}s';
    SET LOCAL standard_conforming_strings = on; SET LOCAL jit = off; ${setIfKnown('LOCAL')}`;
}

export function migrationLockKey(schema: string): bigint {
  return createHash('sha256').update(`helium migration ${schema}`).digest().readBigInt64BE();
}

/**
 * The lock ends with the transaction, so that neither a kill nor a pooler can strand it. It is
 * polled for: a statement that waited would hold a snapshot, and a concurrent index build by the
 * lock's holder would wait for that in turn.
 */
export async function takeMigrationLock(
  client: ClientBase,
  schema: string,
  { onProgress }: MigrationOptions,
): Promise<void> {
  const sql = `SELECT WHERE pg_try_advisory_xact_lock('${migrationLockKey(schema).toString()}')`;
  if ((await client.query(sql)).rowCount) return;
  onProgress?.({ phase: 'waiting', detail: 'Waiting for another migration of this schema' });
  do await sleep(pollMilliseconds);
  while (!(await client.query(sql)).rowCount);
}

/** Holds the lock in a transaction that can only read. */
export function withMigrationLock<T>(
  database: Database,
  options: MigrationOptions,
  work: (client: ClientBase) => Promise<T>,
): Promise<T> {
  return withSideTransaction(database, async (client) => {
    // At any stricter level, this run would not see what the one before it has just committed.
    await client.query(
      `SET TRANSACTION ISOLATION LEVEL READ COMMITTED, READ ONLY; ${migrationSettings(options)}`,
    );
    await takeMigrationLock(client, database.schema, options);
    return work(client);
  });
}
