/** Draws values again until a batch satisfies the checks and unique indexes of its table. */
import type { ClientBase } from 'pg';
import { errorCode } from '../database/index.ts';
import { expected, Failure, quoteName } from '../model/index.ts';
import type { Constraint } from './catalogue.ts';
import { type Batch, type Cell, type Column, selectCells, subjectsOf } from './column.ts';
import type { TablePlan } from './plan.ts';
import { Random } from './random.ts';

/** Of one row by one constraint. */
const maxRefusals = 200;

/** A value is better than none, so null is not tried at first. */
const refusalsBeforeNull = 12;

/** Text in quotes, or a number that is not part of a name. */
const constantPattern = /'((?:[^']|'')*)'|(?<![\w"])(\d+(?:\.\d+)?)/g;

/** One that reads a column which is not filled here is left for the database to enforce. */
export async function satisfyConstraints(
  client: ClientBase,
  table: TablePlan,
  batch: Batch,
): Promise<void> {
  const rules = table.constraints.flatMap((constraint) => {
    const columns = table.columns.filter(({ name }) => constraint.columns.includes(name));
    const isKnown = columns.length > 0 && columns.length === constraint.columns.length;
    const refusals = batch.rows.map(() => 0);
    return isKnown ? { constraint, columns, constants: constantsOf(constraint), refusals } : [];
  });
  const attempts = batch.rows.map(() => 0);
  const everyPosition = batch.rows.map((_, position) => position);
  // The positions that each rule has yet to be asked about. A rule is due again when it is set.
  const due = new Map(rules.map((rule) => [rule, new Set(everyPosition)]));
  for (const [rule, positions] of due) {
    due.delete(rule);
    const { constraint, columns, constants, refusals } = rule;
    const asked = constraint.keys.length > 0 ? everyPosition : [...positions];
    const refused = await refusedAmong(client, table, constraint, columns, batch, asked);
    if (refused.length === 0) continue;
    for (const position of refused) {
      const attempt = (attempts[position] = (attempts[position] ?? 0) + 1);
      const refusal = (refusals[position] = (refusals[position] ?? 0) + 1);
      if (refusal > maxRefusals) throw unsatisfied(constraint, columns);
      const row = expected(batch.rows[position], 'a row');
      for (const column of columns)
        cellsOf(batch, column)[position] = redraw(
          column,
          row,
          attempt,
          constants,
          refusal > refusalsBeforeNull,
        );
    }
    for (const other of rules) {
      if (other.columns.some((column) => columns.includes(column)))
        due.set(other, new Set([...(due.get(other) ?? []), ...refused]));
    }
  }
}

const cellsOf = (batch: Batch, column: Column) => expected(batch.cells.get(column), column.name);

function constantsOf({ keys, condition }: Constraint): string[] {
  if (keys.length > 0) return [];
  return Array.from(
    condition.matchAll(constantPattern),
    ([, text, number]) => text?.replaceAll("''", "'") ?? number ?? '',
  );
}

function redraw(
  column: Column,
  row: number,
  attempt: number,
  constants: string[],
  mayBeNull: boolean,
): Cell {
  const random = new Random(~column.stream, row, attempt);
  if (column.optional && mayBeNull && random.chance(0.25)) return null;
  const isSuggested = constants.length > 0 && random.chance(0.75);
  const suggested = isSuggested ? column.near?.(random.pick(constants), random) : undefined;
  return suggested ?? column.draw(row, attempt);
}

/** PostgreSQL evaluates the constraint's own SQL, on rows that are not stored. */
async function refusedAmong(
  client: ClientBase,
  table: TablePlan,
  { name, condition, keys }: Constraint,
  columns: readonly Column[],
  batch: Batch,
  positions: readonly number[],
): Promise<number[]> {
  const values = columns.map((column) => {
    const cells = cellsOf(batch, column);
    return positions.map((position) => cells[position]);
  });
  const candidates = `(${selectCells(columns, 1, '__place')}) candidates`;
  const aliases = keys.map((_, index) => quoteName(`__key${index}`));
  const text =
    keys.length === 0
      ? `SELECT __place::int AS place FROM ${candidates} WHERE NOT (${condition})`
      : `SELECT __place::int AS place FROM (
           SELECT *, row_number() OVER (PARTITION BY ${aliases.join()} ORDER BY __place) AS __rank
           FROM (SELECT __place, ${keys.join()} FROM ${candidates} WHERE ${condition})
             AS keyed (__place, ${aliases.join()})) ranked
         WHERE (${aliases.join()}) IS NOT NULL AND (__rank > 1 OR EXISTS (
           SELECT FROM ${table.name} WHERE (${condition}) AND (${keys.join()}) = (${aliases.join()}) OFFSET 0))`;
  const { rows } = await client.query<{ place: number }>(text, values).catch((cause: unknown) => {
    // Class 22 is that of data exceptions, such as a cast that fails.
    if (!(cause instanceof Error) || !errorCode(cause)?.startsWith('22')) throw cause;
    throw new Failure(
      `${name} cannot be worked out for a made-up ${subjectsOf(columns)}: ${cause.message}. Nothing was stored.`,
      { remedy: 'Give the attribute a validator that says which values it can have.', cause },
    );
  });
  return rows.map(({ place }) => expected(positions[place - 1], 'a position'));
}

function unsatisfied({ name, keys, condition }: Constraint, columns: readonly Column[]): Failure {
  const subjects = subjectsOf(columns);
  return keys.length > 0
    ? new Failure(
        `Too few different values were found for ${subjects}, which the index ${name} keeps unique. Nothing was stored.`,
        { remedy: 'Ask for fewer rows.' },
      )
    : new Failure(
        `No value was found for ${subjects} that passes the check ${name}: ${condition}. Nothing was stored.`,
        { remedy: 'Say the same with a validator if you can, or seed before you add the check.' },
      );
}
