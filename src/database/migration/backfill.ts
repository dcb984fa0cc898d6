/** Runs a script's UPDATE or DELETE on some of its rows at a time. */
import type { ClientBase, QueryResult } from 'pg';
import { expected, idColumn, qualifiedName, quoteName } from '../../model/index.ts';
import type { PlannedCheck } from '../schema/plan.ts';
import type { Runner } from '../schema/query-runner.ts';
import { literal } from '../schema/sql.ts';
import {
  restricted,
  runStatement,
  scriptFailure,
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

export interface BatchResult {
  /** The key of its last row, or nothing at the end of the table. */
  readonly last: Key | undefined;
  /** What the server spent on it, whatever the network added. */
  readonly milliseconds: number;
}

/** Gives the milliseconds from when the server received the statement until it had run it. */
export async function runTimed(client: ClientBase, sql: string): Promise<number> {
  const elapsed = 'extract(epoch FROM clock_timestamp() - statement_timestamp())::float8 * 1000';
  // The driver gives a result for each statement of a message, which its types do not say.
  const results: unknown = await client.query(`${sql}\n;SELECT ${elapsed} AS elapsed`);
  const [, timing] = results as QueryResult<{ elapsed: number }>[];
  return expected(timing?.rows[0], 'the time of a batch').elapsed;
}

/** Without a `size`, it runs on all the rows that follow `after`. */
export async function runBatch(
  client: ClientBase,
  backfill: ScriptStatement,
  key: readonly string[],
  after: Key | undefined,
  size?: number,
): Promise<BatchResult> {
  const { sql, writes } = backfill.statement;
  const table = { ...expected(writes, 'the table of a backfill'), key };
  const { condition, last } = await nextRange(client, table, after, size);
  const batch = await restricted(sql, condition);
  const milliseconds = await runTimed(client, batch).catch((error: unknown) => {
    throw scriptFailure(error, backfill, batch);
  });
  return { last, milliseconds };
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
