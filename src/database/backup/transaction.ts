/** The one long transaction of a dump or a restore. */
import type pg from 'pg';
import { expected } from '../../model/index.ts';
import { beginTransaction, type Database } from '../connection.ts';

/** Values must be written and read in one way, whatever each server is set to, and no limit may end the work. */
const settings = [
  'statement_timeout = 0',
  'lock_timeout = 0',
  'idle_in_transaction_session_timeout = 0',
  'standard_conforming_strings = on',
  'IntervalStyle = postgres',
  'bytea_output = hex',
  'lc_monetary = "C"',
  'xmloption = content',
  'array_nulls = on',
  // With this, a policy that would hide rows is an error.
  'row_security = off',
  'synchronize_seqscans = off',
  'check_function_bodies = off',
  'jit = off',
]
  .map((setting) => `SET LOCAL ${setting}`)
  .join('; ');

/**
 * `work` must commit for itself. The connection is closed afterwards, which is the only way to roll
 * back in the middle of a COPY. No statement before `work` takes a snapshot.
 */
export async function withBackupTransaction<T>(
  { pool, schema }: Database,
  mode: string,
  work: (client: pg.PoolClient, server: number) => Promise<T>,
): Promise<T> {
  const client = await pool.connect();
  try {
    const { rows } = await client.query<{ server_version_num: string }>('SHOW server_version_num');
    const server = Math.floor(Number(expected(rows[0], 'a version').server_version_num) / 10_000);
    const unlimited = server >= 17 ? 'SET LOCAL transaction_timeout = 0' : '';
    await client.query(`${beginTransaction(schema, mode)}; ${settings}; ${unlimited}`);
    return await work(client, server);
  } finally {
    client.release(true);
  }
}
