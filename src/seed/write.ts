/** Makes and stores one range of rows. */
import type { ClientBase } from 'pg';
import { createdColumn, idColumn, quoteName } from '../model/index.ts';
import { type Batch, selectCells } from './column.ts';
import { satisfyConstraints } from './constraints.ts';
import type { TablePlan } from './plan.ts';

export type Batches = ReadonlyMap<TablePlan, Batch>;

/** The rows from `start` to before `end`, without those that an earlier run has stored. */
export async function makeBatch(
  client: ClientBase,
  table: TablePlan,
  start: number,
  end: number,
): Promise<Batch> {
  const { name, idOf, count, columns } = table;
  const { rows: stored } = await client.query<{ id: string }>(
    `SELECT ${idColumn} AS id FROM ${name} WHERE ${idColumn} BETWEEN $1 AND $2`,
    [idOf(start), idOf(end - 1)],
  );
  const ids = new Set(stored.map(({ id }) => id));
  const rows: number[] = [];
  for (let row = start; row < Math.min(end, count); row++)
    if (ids.size === 0 || !ids.has(idOf(row))) rows.push(row);
  const cells = new Map(columns.map((column) => [column, rows.map((row) => column.draw(row, 0))]));
  const batch = { rows, cells };
  if (rows.length > 0) await satisfyConstraints(client, table, batch);
  return batch;
}

/** Foreign keys are checked at the end of a statement, so one statement can store any cycle. */
export async function insertRows(client: ClientBase, batches: Batches): Promise<void> {
  const values: unknown[] = [];
  const inserts = [...batches].map(([{ name, columns }, { cells }], index) => {
    const select = selectCells(columns, values.length + 1);
    values.push(...cells.values());
    const names = columns.map((column) => quoteName(column.name));
    return `__insert${index} AS (INSERT INTO ${name} (${names.join()}) ${select})`;
  });
  await client.query(`WITH ${inserts.join()} SELECT`, values);
}

/** A link that a script's unique index refuses is left out. */
export async function insertManyToMany(
  client: ClientBase,
  { manyToMany, idOf, stampOf }: TablePlan,
  rows: readonly number[],
): Promise<void> {
  for (const { name, columns, partnersOf } of manyToMany) {
    const links = rows.flatMap((row) => partnersOf(row).map((id) => [idOf(row), id, stampOf(row)]));
    await client.query(
      `INSERT INTO ${name} (${columns.map(quoteName).join()}, ${createdColumn})
       SELECT * FROM unnest($1::uuid[], $2::uuid[], $3::timestamp[]) ON CONFLICT DO NOTHING`,
      [0, 1, 2].map((column) => links.map((link) => link[column])),
    );
  }
}
