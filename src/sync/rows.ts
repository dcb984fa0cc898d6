/** Inserts or updates many of the app's rows in one statement. */
import { idColumn, quoteName } from '../model/index.ts';
import type { Transaction } from './state/index.ts';
import type { AppColumn, AppTable, Value } from './mapping/index.ts';

export interface Values {
  readonly id: string;
  /** By column. */
  readonly values: Record<string, Value>;
}

type Column = Pick<AppColumn, 'column' | 'sqlType'>;

export function insertRows(
  transaction: Transaction,
  table: AppTable,
  columns: readonly Column[],
  rows: readonly Values[],
): Promise<string[]> {
  const names = [idColumn, ...columns.map(({ column }) => quoteName(column))];
  return run(
    transaction,
    `INSERT INTO ${table.sql} AS t (${names.join(', ')})
     SELECT ${['given.id', ...castsOf(columns)].join(', ')} FROM ${given(columns)}`,
    columns,
    rows,
  );
}

/** Leaves alone a row that has these values already. Gives the ids of the others. */
export async function updateRows(
  transaction: Transaction,
  table: AppTable,
  columns: readonly Column[],
  rows: readonly Values[],
): Promise<string[]> {
  if (columns.length === 0) return [];
  const names = columns.map(({ column }) => quoteName(column));
  const wanted = `ROW(${castsOf(columns).join(', ')})`;
  return run(
    transaction,
    `UPDATE ${table.sql} t SET (${names.join(', ')}) = ${wanted} FROM ${given(columns)}
     WHERE t.${idColumn} = ANY ($1) AND t.${idColumn} = given.id
       AND ROW(${names.map((name) => `t.${name}`).join(', ')}) IS DISTINCT FROM ${wanted}`,
    columns,
    rows,
  );
}

function given(columns: readonly Column[]): string {
  const arrays = ['$1::uuid[]', ...columns.map((_, i) => `$${i + 2}::text[]`)];
  const names = ['id', ...columns.map((_, i) => `value${i}`)];
  return `unnest(${arrays.join(', ')}) AS given (${names.join(', ')})`;
}

function castsOf(columns: readonly Column[]): string[] {
  return columns.map(({ sqlType }, i) => `given.value${i}::${sqlType}`);
}

async function run(
  transaction: Transaction,
  statement: string,
  columns: readonly Column[],
  rows: readonly Values[],
): Promise<string[]> {
  if (rows.length === 0) return [];
  const written = await transaction.query<{ id: string }>(
    `${statement} RETURNING t.${idColumn} AS id`,
    [
      rows.map(({ id }) => id),
      ...columns.map(({ column }) => rows.map(({ values }) => values[column])),
    ],
  );
  return written.map(({ id }) => id);
}
