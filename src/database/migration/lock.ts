/** The one transaction in which a migration runs, and the lock that makes runs take turns. */
import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ClientBase } from 'pg';
import { withTransaction, type Database } from '../connection.ts';
import { explain, sqlState } from './explain.ts';
import type { MigrationOptions } from './options.ts';

type LockOptions = Pick<MigrationOptions, 'lockTimeoutSeconds' | 'onProgress'> & {
  readonly readOnly?: boolean;
};

export const defaultLockTimeoutSeconds = 10;

const deadlock = '40P01';
const attempts = 3;

/**
 * Without the check, a server whose client was killed would finish its statement, however long,
 * before it let go of the lock. A server on Windows refuses the setting, and one that is too
 * old must get as far as being told so.
 */
const watchClient = `DO $$ BEGIN
  SET LOCAL client_connection_check_interval = 500;
EXCEPTION WHEN invalid_parameter_value OR undefined_object THEN END $$`;

export function migrationSettings({
  lockTimeoutSeconds = defaultLockTimeoutSeconds,
}: LockOptions): string {
  return `SET LOCAL lock_timeout = ${Math.ceil(lockTimeoutSeconds * 1000)};
    SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0;
    SET LOCAL standard_conforming_strings = on; SET LOCAL jit = off; ${watchClient}`;
}

export function migrationLockKey(schema: string): bigint {
  return createHash('sha256').update(`helium migration ${schema}`).digest().readBigInt64BE();
}

/** The lock ends with the transaction, so that neither a kill nor a pooler can strand it. */
export async function withMigrationLock<T>(
  database: Database,
  options: LockOptions,
  work: (client: ClientBase) => Promise<T>,
): Promise<T> {
  const key = migrationLockKey(database.schema);
  const locked = async (client: ClientBase) => {
    // At any stricter level, this run would not see what the one before it has just committed.
    await client.query(
      `SET TRANSACTION ISOLATION LEVEL READ COMMITTED${options.readOnly ? ', READ ONLY' : ''};
       ${migrationSettings(options)}`,
    );
    const { rows } = await client.query<{ taken: boolean }>(
      'SELECT pg_try_advisory_xact_lock($1) AS taken',
      [key],
    );
    if (!rows[0]?.taken) {
      options.onProgress?.({
        phase: 'waiting',
        detail: 'Waiting for another migration of this schema',
      });
      await client.query(
        `SET LOCAL lock_timeout = 0; SELECT pg_advisory_xact_lock('${key.toString()}'); ${migrationSettings(options)}`,
      );
    }
    return work(client);
  };
  for (let attempt = 1; ; attempt++) {
    try {
      return await withTransaction(database, locked);
    } catch (error) {
      // A request that takes two tables in the other order is not the migration's fault.
      if (sqlState(error) !== deadlock || attempt === attempts)
        throw await explain(error, database);
      await sleep(100 * attempt);
    }
  }
}
