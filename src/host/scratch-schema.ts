import { randomBytes } from 'node:crypto';
import { type Database, openDatabase, platformSchema } from '../database/index.ts';
import { quoteName } from '../model/index.ts';

const prefix = 'helium_scratch_';
const abandonedAfterSeconds = 86_400;

/** Runs `work` on a schema of its own, beside the app's, and drops that afterwards. */
export async function withScratchSchema<T>(
  beside: Database,
  work: (database: Database) => Promise<T>,
): Promise<T> {
  const now = Math.floor(Date.now() / 1000);
  await dropAbandoned(beside, now);
  const schema = `${prefix}${now}_${randomBytes(4).toString('hex')}`;
  const database = openDatabase({ url: beside.url, schema });
  try {
    return await work(database);
  } finally {
    await database.close();
    await drop(beside, [schema, platformSchema(schema)]);
  }
}

/** A run that was killed could not drop its own. */
async function dropAbandoned(database: Database, now: number): Promise<void> {
  const { rows } = await database.pool.query<{ name: string }>(
    `SELECT nspname AS name FROM pg_namespace
     WHERE pg_has_role(nspowner, 'USAGE') AND substring(nspname FROM $1)::bigint < $2`,
    [`^${prefix}(\\d{10})_[0-9a-f]{8}`, now - abandonedAfterSeconds],
  );
  if (rows.length > 0)
    await drop(
      database,
      rows.map(({ name }) => name),
    );
}

async function drop({ pool }: Database, schemas: readonly string[]): Promise<void> {
  await pool.query(`DROP SCHEMA IF EXISTS ${schemas.map(quoteName).join(', ')} CASCADE`);
}
