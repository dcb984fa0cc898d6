/** What the last migration left for the next one to read. */
import type { ClientBase } from 'pg';
import { qualifiedName } from '../../model/index.ts';
import type { Snapshot } from '../schema/drift.ts';
import type { ManagedSchema } from '../schema/managed.ts';
import { versionTable } from '../schema/layout.ts';
import { platformSchema } from '../target.ts';
import type { Store } from './stores.ts';

export interface MigrationRecord {
  readonly hash: string;
  /** A digest of each script, by its path. */
  readonly scripts: Readonly<Record<string, string>>;
  readonly history: ManagedSchema;
  readonly snapshot: Snapshot;
}

/** Its version is also that of the JSON: a change to either needs a new step, unless it is a field that may be absent. */
export const recordStore: Store = {
  name: 'migration',
  steps: [
    `CREATE TABLE last_migration (
  only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
  migrated_at timestamptz NOT NULL,
  hash text NOT NULL,
  scripts json NOT NULL,
  history json NOT NULL,
  snapshot json NOT NULL
)`,
  ],
};

export function recordTable(schema: string): string {
  return qualifiedName(platformSchema(schema), 'last_migration');
}

export async function readRecord(
  client: Pick<ClientBase, 'query'>,
  schema: string,
  versions: ReadonlyMap<string, number> | undefined,
): Promise<MigrationRecord | undefined> {
  if (!versions?.has(recordStore.name)) return undefined;
  const { rows } = await client.query<MigrationRecord>(
    `SELECT hash, scripts, history, snapshot FROM ${recordTable(schema)}`,
  );
  return rows[0];
}

export async function writeRecord(client: ClientBase, schema: string, record: MigrationRecord) {
  const { hash, scripts, history, snapshot } = record;
  await client.query(`DELETE FROM ${recordTable(schema)}`);
  await client.query(
    `INSERT INTO ${recordTable(schema)} (migrated_at, hash, scripts, history, snapshot)
     VALUES (now(), $1, $2, $3, $4)`,
    [hash, ...[scripts, history, snapshot].map((value) => JSON.stringify(value))],
  );
}

/** The hash is in the app's schema too, so that it travels with a dump of that schema alone. */
export async function readDataVersion(
  client: Pick<ClientBase, 'query'>,
  schema: string,
): Promise<string | undefined> {
  const table = qualifiedName(schema, versionTable);
  const { rowCount } = await client.query(
    "SELECT FROM pg_attribute WHERE attrelid = to_regclass($1) AND attname = 'hash'",
    [table],
  );
  if (!rowCount) return undefined;
  const { rows } = await client.query<{ hash: string }>(`SELECT hash FROM ${table}`);
  return rows[0]?.hash;
}

/** A table without a key cannot be updated while a publication has it, unless it is known by all its columns. */
export async function allowReplication(client: ClientBase, schema: string): Promise<void> {
  const { rows } = await client.query<{ name: string }>(
    `SELECT format('%I.%I', nspname, relname) AS name
     FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
     WHERE (nspname = $1 OR nspname = $2 AND relname = $3) AND relkind = 'r' AND relreplident = 'd'
       AND pg_has_role(relowner, 'USAGE')
       AND NOT EXISTS (SELECT FROM pg_index WHERE indrelid = c.oid AND indisprimary)`,
    [platformSchema(schema), schema, versionTable],
  );
  for (const { name } of rows) await client.query(`ALTER TABLE ${name} REPLICA IDENTITY FULL`);
}

/** Updates first, since a table made by Helium has columns that we could not fill in a new row. */
export async function writeDataVersion(client: ClientBase, schema: string, hash: string) {
  const table = qualifiedName(schema, versionTable);
  const { rowCount } = await client.query(`UPDATE ${table} SET hash = $1, _tstamp_ = DEFAULT`, [
    hash,
  ]);
  if (!rowCount) await client.query(`INSERT INTO ${table} (hash) VALUES ($1)`, [hash]);
}
