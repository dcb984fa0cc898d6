/** Our own tables, which live in the platform schema and each have a format version. */
import type { ClientBase } from 'pg';
import { Failure, qualifiedName, quoteName } from '../../model/index.ts';
import { change, type Change } from '../schema/change.ts';
import { createSchema } from '../schema/ddl.ts';
import { byName, type ManagedSchema } from '../schema/managed.ts';
import type { Layout } from '../schema/layout.ts';
import { literal } from '../schema/sql.ts';
import { platformName, platformSchema } from '../target.ts';

/**
 * Steps are SQL, run with the platform schema first on the search path. A released step is never
 * changed, only followed by another: the number applied is the store's format version. A step
 * that is a function is given the platform schema's quoted name, and is called only if it must run.
 */
export interface Store {
  readonly name: string;
  readonly steps: readonly (string | ((platform: string) => string))[];
  /** Columns that hold the name of one of the app's objects, and so must follow its renaming. */
  readonly objectNames?: readonly { readonly table: string; readonly column: string }[];
}

type Queryable = Pick<ClientBase, 'query'>;

const versionsTable = 'store_versions';

/** The version of each store in the database, or nothing if there has never been one. */
export async function storeVersions(
  client: Queryable,
  schema: string,
): Promise<Map<string, number> | undefined> {
  const platform = platformSchema(schema);
  const {
    rows: [table],
  } = await client.query<{ owner: string; readable: boolean }>(
    `SELECT pg_get_userbyid(relowner) AS owner,
       has_schema_privilege(n.oid, 'USAGE') AND has_table_privilege(c.oid, 'SELECT') AS readable
     FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace WHERE nspname = $1 AND relname = $2`,
    [platform, versionsTable],
  );
  if (!table) return undefined;
  if (!table.readable) {
    throw new Failure(
      `This database user may not read the toolchain's own tables, in ${platform}.`,
      {
        remedy: `Connect as their owner, ${table.owner}, or as a member of that role.`,
      },
    );
  }
  const { rows } = await client.query<{ name: string; version: number }>(
    `SELECT name, version FROM ${qualifiedName(platform, versionsTable)}`,
  );
  return new Map(rows.map(({ name, version }) => [name, version]));
}

/** The stores that have steps to run. One that a later release has written is refused. */
export function outdatedStores(
  stores: readonly Store[],
  versions: ReadonlyMap<string, number> | undefined,
): Store[] {
  return stores.filter(({ name, steps }) => {
    const version = versions?.get(name) ?? 0;
    if (version <= steps.length) return version < steps.length;
    throw new Failure(
      `This database was written by a newer release of helium-toolchain: its "${name}" tables are at version ${version}, and this release knows ${steps.length}.`,
      { remedy: 'Upgrade helium-toolchain. Nothing was changed.' },
    );
  });
}

/** Not IF NOT EXISTS, which needs the right to create schemas even when this one is there. */
export async function planSchemaCreation(
  client: Queryable,
  name: string,
  purpose: Change['purpose'],
): Promise<Change[]> {
  const { rowCount } = await client.query('SELECT FROM pg_namespace WHERE nspname = $1', [name]);
  return rowCount
    ? []
    : [change(`Create the schema ${name}`, await createSchema(name), { purpose })];
}

export async function planStores(
  client: Queryable,
  schema: string,
  stores: readonly Store[],
  versions: ReadonlyMap<string, number> | undefined,
): Promise<Change[]> {
  const outdated = outdatedStores(stores, versions);
  if (outdated.length === 0) return [];
  const platform = platformSchema(schema);
  const statements = [
    `SET LOCAL search_path = ${quoteName(platform)}, public`,
    ...(versions
      ? []
      : [`CREATE TABLE ${versionsTable} (name text PRIMARY KEY, version integer NOT NULL)`]),
    ...outdated.flatMap(({ name, steps }) => [
      ...steps
        .slice(versions?.get(name) ?? 0)
        .map((step) => (typeof step === 'string' ? step : step(quoteName(platform))))
        .map((sql) => sql.trim().replace(/;$/, '')),
      `INSERT INTO ${versionsTable} VALUES (${literal(name)}, ${steps.length}) ON CONFLICT (name) DO UPDATE SET version = excluded.version`,
    ]),
    `SET LOCAL search_path = ${quoteName(schema)}, public`,
  ];
  const isUpgrade = outdated.some(({ name }) => versions?.has(name));
  const names = outdated.map(({ name }) => name).join(', ');
  return [
    ...(await planSchemaCreation(client, platform, 'stores')),
    change(`Set up the toolchain's own tables (${names})`, statements, {
      purpose: 'stores',
      blocks: isUpgrade ? 'reads and writes' : 'nothing',
      breaks: isUpgrade
        ? 'Servers that run an older helium-toolchain will stop being ready, because its own tables change.'
        : undefined,
    }),
  ];
}

/** `managed` already has the tables' new names, but still has the objects' old ones. */
export function planObjectNames(
  schema: string,
  stores: readonly Store[],
  managed: ManagedSchema,
  layout: Layout,
): Change[] {
  const places = stores.flatMap(({ objectNames = [] }) => objectNames);
  const known = byName(managed.tables);
  return layout.tables.flatMap(({ name, kind, subject }) => {
    const former = known.get(name)?.subject ?? subject;
    if (kind !== 'object' || former === subject || places.length === 0) return [];
    return change(
      `Rename ${former} to ${subject} in the toolchain's own tables`,
      places.map(
        ({ table, column }) =>
          `UPDATE ${platformName(schema, table)} SET ${column} = ${literal(subject)} WHERE ${column} = ${literal(former)}`,
      ),
      { purpose: 'rename' },
    );
  });
}
