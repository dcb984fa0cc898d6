/** Compares the derived indexes that an app should have with those that are there. */
import type { ClientBase } from 'pg';
import { type IndexNeed, keysOf, type ObjectType, tableName } from '../../model/index.ts';
import type { Deployment } from '../migration/deployment.ts';
import { isDerived } from '../schema/derived-indexes.ts';
import { type DerivedIndex, indexesFor, maxIndexesPerTable } from './choose.ts';
import { type LiveTable, readTables } from './existing.ts';
import { isServed } from './served.ts';

export interface PlannedIndex extends DerivedIndex {
  readonly object: string;
  readonly table: string;
}

export interface IndexPlan {
  readonly wanted: readonly PlannedIndex[];
  /** Those past the limit for their table. */
  readonly omitted: readonly PlannedIndex[];
  readonly missing: readonly PlannedIndex[];
  readonly unwanted: readonly { readonly table: string; readonly name: string }[];
}

export function hasWork({ missing, unwanted }: IndexPlan): boolean {
  return missing.length + unwanted.length > 0;
}

/** With `beforeMigration`, the tables and columns that are not there are taken to be on their way. */
export async function planIndexes(
  client: Pick<ClientBase, 'query'>,
  schema: string,
  { model, derivedIndexes, preventSchemaGeneration }: Deployment,
  { beforeMigration = false } = {},
): Promise<IndexPlan> {
  if (preventSchemaGeneration) return { wanted: [], omitted: [], missing: [], unwanted: [] };
  const objects = derivedIndexes ? model.objects.filter(({ indexNeeds }) => indexNeeds) : [];
  const names = objects.map(({ name }) => tableName(name));
  const tables = await readTables(client, schema, names);
  const byTable = objects.map((object) => {
    const table = tableName(object.name);
    const needs = unmetNeeds(object, tables.get(table), beforeMigration);
    return indexesFor(table, needs).map((index) => ({ object: object.name, table, ...index }));
  });
  const wanted = byTable.flatMap((indexes) => indexes.slice(0, maxIndexesPerTable));
  const tableOf = new Map(wanted.map(({ name, table }) => [name, table]));
  return {
    wanted,
    omitted: byTable.flatMap((indexes) => indexes.slice(maxIndexesPerTable)),
    missing: wanted.filter(
      ({ table, name }) => !tables.get(table)?.indexes.some((it) => it.name === name && it.valid),
    ),
    unwanted: [...tables].flatMap(([table, { indexes }]) =>
      indexes
        .filter((index) => isDerived(index) && tableOf.get(index.name) !== table)
        .map(({ name }) => ({ table, name })),
    ),
  };
}

function unmetNeeds(
  { indexNeeds = [] }: ObjectType,
  live: LiveTable | undefined,
  beforeMigration: boolean,
): readonly IndexNeed[] {
  if (!live) return beforeMigration ? indexNeeds : [];
  if (!live.plain) return [];
  const kinds = new Map(Object.entries(live.columns));
  const canBeMet = (need: IndexNeed) =>
    keysOf(need).every(({ column, text }) =>
      kinds.has(column) ? kinds.get(column) === (text ? 'text' : 'fixed-length') : beforeMigration,
    );
  return indexNeeds.filter((need) => canBeMet(need) && !isServed(need, live.indexes));
}
