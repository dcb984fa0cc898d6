/** Fills an app's tables with plausible, valid, made-up rows, in one transaction. */
import pg from 'pg';
import { type Database, isUnavailable, migrateStores, withTransaction } from '../database/index.ts';
import { Failure, type Model, tableName } from '../model/index.ts';
import { madeUpContactsStore, recordMadeUp } from '../services/messaging/made-up-contacts.ts';
import { type Batch, subjectsOf } from './column.ts';
import { inOrderOfWriting, planTables, type SeedOptions, type TablePlan } from './plan.ts';
import { insertManyToMany, insertRows, makeBatch } from './write.ts';

export { madeUpValue } from './attribute-column.ts';
export { madeUpIds, type SeedOptions } from './plan.ts';

export interface SeedResult {
  /** `kept` counts the rows that an earlier run with the same seed had stored. */
  readonly objects: readonly { name: string; added: number; kept: number }[];
  /** What was left empty, and why. */
  readonly warnings: readonly string[];
}

const rowsInBatch = 5000;

/** The database must already have been migrated. None of the app's code is run. */
export async function seedDatabase(
  database: Database,
  model: Model,
  options: SeedOptions,
  onProgress: (share: number) => void = () => undefined,
): Promise<SeedResult> {
  const { schema } = database;
  await migrateStores(database, [madeUpContactsStore]);
  return withTransaction(database, async (client) => {
    // A second run waits, and then finds the rows of the first.
    await client.query('SELECT pg_advisory_xact_lock(hashtext($1))', [`helium seed ${schema}`]);
    const warnings: string[] = [];
    const tables = await planTables(client, schema, model, options, (text) => warnings.push(text));
    const added = await fill(client, schema, tables, onProgress).catch((error: unknown) => {
      throw error instanceof pg.DatabaseError && !isUnavailable(error)
        ? refusal(error, tables)
        : error;
    });
    const objects = tables.map((table) => {
      const count = added.get(table) ?? 0;
      return { name: table.object.name, added: count, kept: table.count - count };
    });
    return { objects, warnings };
  });
}

async function fill(
  client: pg.ClientBase,
  schema: string,
  tables: readonly TablePlan[],
  onProgress: (share: number) => void,
): Promise<Map<TablePlan, number>> {
  const added = new Map<TablePlan, number>();
  const groups = inOrderOfWriting(tables);
  const most = Math.max(0, ...tables.map(({ count }) => count));
  for (let start = 0; start < most; start += rowsInBatch) {
    onProgress(start / most);
    const written = new Map<TablePlan, Batch['rows']>();
    for (const group of groups) {
      const batches = new Map<TablePlan, Batch>();
      for (const table of group)
        batches.set(table, await makeBatch(client, table, start, start + rowsInBatch));
      await insertRows(client, batches);
      for (const [table, { rows, cells }] of batches) {
        for (const [{ mayBeContact }, values] of cells)
          if (mayBeContact) await recordMadeUp(client, schema, values);
        written.set(table, rows);
      }
    }
    for (const [table, rows] of written) {
      await insertManyToMany(client, table, rows);
      added.set(table, (added.get(table) ?? 0) + rows.length);
    }
  }
  for (const { name } of tables) await client.query(`ANALYZE ${name}`);
  return added;
}

/** For what a script has added that cannot be foreseen, such as a trigger or a column of its own. */
function refusal(error: pg.DatabaseError, tables: readonly TablePlan[]): Failure {
  const table = tables.find(({ object }) => tableName(object.name) === error.table);
  const constraint = table?.constraints.find(({ name }) => name === error.constraint);
  const names = constraint?.columns ?? [error.column];
  const columns = table?.columns.filter(({ name }) => names.includes(name)) ?? [];
  const subject = subjectsOf(columns) || table?.object.name;
  return new Failure(
    `The database refused a made-up ${subject ?? 'row'}: ${error.message}. Nothing was stored.`,
    {
      remedy: 'A script has added this rule. Relax it, or seed before you add it.',
      cause: error,
    },
  );
}
