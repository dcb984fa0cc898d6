/** Runs a script's UPDATE or DELETE on some of its rows at a time. */
import type { ClientBase } from 'pg';
import { expected, Failure, idColumn, qualifiedName, quoteName } from '../../model/index.ts';
import type { PlannedCheck } from '../schema/plan.ts';
import type { Runner } from '../schema/query-runner.ts';
import { literal } from '../schema/sql.ts';
import {
  placeAt,
  restricted,
  runStatement,
  statementsOf,
  type ParsedScript,
  type ScriptStatement,
} from '../scripts/index.ts';

/** The values of a row's primary key, as text. */
export type Key = readonly string[];

/** A condition for the `size` rows that follow `after` in order of key, or for all that do. */
export async function nextRange(
  client: ClientBase,
  {
    relation,
    alias,
    key,
  }: { readonly relation: string; readonly alias: string; readonly key: readonly string[] },
  after: Key | undefined,
  size: number | undefined,
): Promise<{ condition: string; last: Key | undefined }> {
  const columns = key.map((name) => qualifiedName(alias, name));
  const list = columns.join(', ');
  const compared = (operator: string, values: Key | undefined) =>
    values ? `(${list}) ${operator} (${values.map(literal).join(', ')})` : 'true';
  let last: Key | undefined;
  if (size !== undefined) {
    const { rows } = await client.query<{ key: Key }>(
      `SELECT ARRAY[${columns.map((column) => `${column}::text`).join(', ')}] AS key
       FROM (SELECT ${list} FROM ${relation} AS ${quoteName(alias)} WHERE ${compared('>', after)}
             ORDER BY ${list} OFFSET ${size - 1} LIMIT 1) AS ${quoteName(alias)}`,
    );
    last = rows[0]?.key;
  }
  return { condition: `${compared('>', after)} AND ${compared('<=', last)}`, last };
}

/** Gives the key of the last row of the batch, or nothing at the end of the table. */
export async function runBatch(
  runner: Runner,
  backfill: ScriptStatement,
  after: Key | undefined,
  size?: number,
): Promise<Key | undefined> {
  const { sql, writes } = backfill.statement;
  const key = await keyColumns(runner.client, backfill);
  const table = { ...expected(writes, 'the table of a backfill'), key };
  const { condition, last } = await nextRange(runner.client, table, after, size);
  await runStatement(runner, backfill, await restricted(sql, condition));
  return last;
}

async function keyColumns(client: ClientBase, { script, statement }: ScriptStatement) {
  const { relation, table, columns } = expected(statement.writes, 'the table of a backfill');
  const { rows } = await client.query<{ name: string }>(
    `SELECT attname AS name
     FROM pg_index, unnest(indkey[0:indnkeyatts - 1]) WITH ORDINALITY AS key (number, place), pg_attribute
     WHERE indrelid = to_regclass($1) AND indisprimary AND attrelid = indrelid AND attnum = number
     ORDER BY place`,
    [relation],
  );
  const key = rows.map(({ name }) => name);
  if (key.length > 0 && !key.some((name) => columns.includes(name))) return key;
  const problem =
    key.length > 0
      ? `it changes the key of ${table}`
      : `there is no table ${table} with a primary key`;
  throw new Failure(`This statement cannot be run in batches, because ${problem}.`, {
    place: placeAt(script, statement.offset),
    remedy: 'Correct it, or remove the line "-- helium: online" before it.',
  });
}

/** The scripts' statements that give a value to the column of a new `notnull()`. */
export function fillersOf(scripts: readonly ParsedScript[], { table, check }: PlannedCheck) {
  if (check.rule !== 'notnull()') return [];
  return statementsOf(scripts).filter(
    ({ statement: { writes } }) =>
      writes?.table === table.name && writes.columns.includes(check.column),
  );
}

export const lateRowsAtOnce = 1000;

/**
 * The running release goes on inserting rows without the new value. This runs the `fillers` on some
 * rows that have none. It gives how many those were, and how many of them still have none.
 */
export async function fillLateRows(
  runner: Runner,
  schema: string,
  { table, check }: PlannedCheck,
  fillers: readonly ScriptStatement[],
): Promise<{ found: number; left: number }> {
  const empty = `SELECT ${idColumn} AS id FROM ${qualifiedName(schema, table.name)} WHERE ${quoteName(check.column)} IS NULL`;
  const { rows } = await runner.client.query<{ id: string }>(`${empty} LIMIT ${lateRowsAtOnce}`);
  if (rows.length === 0) return { found: 0, left: 0 };
  const among = `${idColumn} = ANY ('{${rows.map(({ id }) => id).join()}}')`;
  for (const filler of fillers) {
    const { sql, writes } = filler.statement;
    const alias = quoteName(expected(writes, 'the table of an UPDATE').alias);
    await runStatement(runner, filler, await restricted(sql, `${alias}.${among}`));
  }
  const left = await runner.client.query(`${empty} AND ${among}`);
  return { found: rows.length, left: left.rows.length };
}
