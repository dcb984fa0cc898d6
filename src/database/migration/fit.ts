/** Whether a release can run on a schema that was last migrated for another. */
import { qualifiedName } from '../../model/index.ts';
import { withTransaction, type Database } from '../connection.ts';
import { isValid, liveTable, readCatalogue } from '../schema/catalogue.ts';
import { holdsInt } from '../schema/columns.ts';
import { columnSubject, type Layout } from '../schema/layout.ts';
import { byName, nothingManaged, widerTypes, type ManagedSchema } from '../schema/managed.ts';
import { renameText } from '../schema/former-names.ts';
import { renamesMember } from '../schema/enum-renames.ts';
import { positionOf, reverseRenames, takenNamesRefusal } from '../schema/reverse-renames.ts';
import {
  desiredStateOf,
  isUpToDate,
  scriptDigests,
  type Deployment,
  type DesiredState,
} from './deployment.ts';
import { unfinishedMigration, wasMigratedTo } from './history.ts';
import { readRecord, type MigrationRecord } from './record.ts';
import { outdatedStores, storeVersions } from './stores.ts';

/**
 * Whether code that started on this deployment can go on. A migration for the next release usually
 * only adds, and must not take every running server out of service at once.
 */
export async function canServe(database: Database, deployment: Deployment): Promise<boolean> {
  if (await isUpToDate(database, deployment)) return true;
  const { pool, schema } = database;
  const versions = await storeVersions(pool, schema);
  if (outdatedStores(deployment.stores, versions).length > 0) return false;
  const { layout, hash, model, preventSchemaGeneration } = desiredStateOf(deployment, schema);
  const columns = await neededColumns(database, layout);
  if (columns.some(({ present }) => present === undefined)) return false;
  const record = await readRecord(pool, schema, versions);
  if (!record || preventSchemaGeneration) return true;
  const wasApplied = await wasMigratedTo(pool, schema, versions, hash);
  // A column of the right name may be another column. What it writes as an old member is converted.
  return reverseRenames(record.history, model, positionOf(record.history, hash, wasApplied)).every(
    (reversal) => renamesMember(model, reversal) && reversal.taken.length === 0,
  );
}

/** Why the release cannot start without a migration, or nothing if it can. */
export async function reasonNotToStart(
  database: Database,
  deployment: Deployment,
): Promise<string | undefined> {
  const { pool, schema } = database;
  const desired = desiredStateOf(deployment, schema);
  const versions = await storeVersions(pool, schema);
  const record = await readRecord(pool, schema, versions);
  if (!record) return 'It has never been migrated.';
  if (outdatedStores(deployment.stores, versions).length > 0)
    return "The toolchain's own tables are those of an older release.";
  const managed = desired.preventSchemaGeneration ? nothingManaged : record.history;
  const wasApplied =
    record.hash === desired.hash || (await wasMigratedTo(pool, schema, versions, desired.hash));
  const position = positionOf(managed, desired.hash, wasApplied);
  const reversals = reverseRenames(managed, desired.model, position);
  if (reversals.some(({ taken }) => taken.length > 0)) return takenNamesRefusal(reversals).problem;
  const [reversed] = reversals;
  if (reversed)
    return `${reversed.to} has been renamed to ${reversed.from}, which "helium migrate ${renameText(reversed)}" reverses.`;
  const misfit = await misfitColumn(database, desired.layout, managed);
  if (misfit) return misfit;
  if (wasApplied) return undefined;
  if ((await unfinishedMigration(pool, schema, versions))?.hash === desired.hash)
    return 'The migration to this release has not finished.';
  return unappliedPart(database, desired, record);
}

/** It reads no definitions, for which it would have to wait while a migration holds a table. */
async function neededColumns({ pool, schema }: Database, { tables }: Layout) {
  const { rows } = await pool.query<{ name: string; view: boolean; types: Record<string, string> }>(
    `SELECT relname AS name, relkind IN ('v', 'm', 'f') AS view,
       json_object_agg(attname, format_type(atttypid, atttypmod)) AS types
     FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace JOIN pg_attribute ON attrelid = c.oid
     WHERE nspname = $1 AND relname = ANY ($2) GROUP BY 1, 2`,
    [schema, tables.map(({ name }) => name)],
  );
  const relations = byName(rows);
  return tables.flatMap((table) => {
    const relation = relations.get(table.name);
    // A script may put a view, with fewer columns, in the place of a table.
    if (relation?.view) return [];
    const types = new Map(Object.entries(relation?.types ?? {}));
    return table.columns.map((column) => ({ table, column, present: types.get(column.name) }));
  });
}

async function misfitColumn(database: Database, layout: Layout, managed: ManagedSchema) {
  const known = byName(managed.tables);
  for (const { table, column, present } of await neededColumns(database, layout)) {
    const subject = columnSubject(table, column.name);
    if (present === undefined) {
      if (managed === nothingManaged && table.kind === 'platform') continue;
      return `It has no column for ${subject}.`;
    }
    if (column.type === 'integer' && widerTypes.includes(present)) {
      const { rowCount } = await database.pool.query(
        `SELECT FROM ${qualifiedName(database.schema, table.name)} WHERE NOT (${holdsInt(column.name)}) LIMIT 1`,
      );
      if (rowCount) return `${subject} has been widened, and holds a value that is not an int.`;
      continue;
    }
    // Where the last model has this type too, a script has chosen the column's.
    const last = known.get(table.name)?.columns.find(({ name }) => name === column.name);
    if (present !== column.type && last && last.type !== column.type)
      return `${subject} is ${present} there, and the app needs ${column.type}.`;
  }
  return undefined;
}

/** A release that was never migrated to fits only if its migration would add nothing. */
async function unappliedPart(database: Database, desired: DesiredState, record: MigrationRecord) {
  const ran = new Map(Object.entries(record.scripts));
  for (const [path, digest] of Object.entries(scriptDigests(desired.scripts)))
    if (ran.get(path) !== digest) return `${path} has not been run.`;
  if (desired.preventSchemaGeneration) return undefined;
  const { relations } = await withTransaction(database, (client) =>
    readCatalogue(client, database.schema),
  );
  for (const table of desired.layout.tables) {
    const live = liveTable(relations, table.name);
    for (const element of live ? table.elements : []) {
      if (element.kind === 'foreign key' && !liveTable(relations, element.target)) continue;
      const present = live?.elements.get(element.name);
      if (!present || !isValid(present))
        return `${table.subject} lacks the ${element.kind} ${element.name}.`;
    }
  }
  return undefined;
}
