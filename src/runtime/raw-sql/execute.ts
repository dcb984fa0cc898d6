import { splitStatements } from '../../model/index.ts';
import { type Entity, PartnerList } from '../entities/entity.ts';
import type { Shape } from '../entities/shape.ts';
import type { Typed } from '../entities/value.ts';
import { flush } from '../lifecycle/flush.ts';
import { forgetLinks } from '../lifecycle/links.ts';
import { rowsByIds } from '../lifecycle/load-by-id.ts';
import { ProgramError } from '../program-error.ts';
import type { Row, Statement } from '../sql/statement.ts';
import { preloadForRawSql } from '../unit-of-work/blob-preloading.ts';
import { firstColumn, readColumn } from '../unit-of-work/hydration.ts';
import { jsonEqual, type JsonValue } from '../values/json.ts';
import { bind } from './binding.ts';
import { runReturningIds } from './changed-rows.ts';
import type { RawSqlContext } from './context.ts';

const transactionWords = ['begin', 'start', 'commit', 'end', 'rollback', 'abort', 'prepare'];

/** Returns the number of rows that the statements changed. */
export async function execute(
  context: RawSqlContext,
  sql: string,
  given: readonly Typed[],
): Promise<number> {
  const statements = splitStatements(sql);
  const control = statements.find(({ firstWord }) => transactionWords.includes(firstWord));
  if (control) {
    throw new ProgramError(
      `sql:execute cannot run ${control.firstWord.toUpperCase()}: the whole call is already one transaction.`,
    );
  }
  const bound = await bind(context, statements, given);
  context.session.willWrite();
  await flush(context);
  await preloadForRawSql(context);
  await context.session.begin();

  const shapes = context.work.loadedShapes();
  const before = await changeCounts(context, shapes);
  const counted = shapes.filter((_, position) => before[position] !== null);
  const [only] = bound;
  const returned =
    only && bound.length === 1 ? await runReturningIds(context, only, counted) : undefined;
  const changed = returned?.changed ?? (await runAll(context, bound));
  const counts = await changeCounts(context, shapes);
  const truncates = statements.some(({ firstWord }) => firstWord === 'truncate');
  context.work.rawCount++;
  for (const [position, shape] of shapes.entries()) {
    expirePartnerLists(context, shape);
    const count = truncates ? NaN : (counts[position] ?? NaN) - (before[position] ?? NaN);
    if (count === 0) continue;
    // If the counts differ, a trigger or a foreign key has changed further rows.
    const hasAllIds =
      returned?.shape === shape && returned.ids.length === count && changed === count;
    await reread(
      context,
      shape,
      hasAllIds ? returned.ids : [...context.work.identityMap(shape).keys()],
    );
  }
  return changed;
}

async function runAll(context: RawSqlContext, statements: readonly Statement[]): Promise<number> {
  let changed = 0;
  for (const statement of statements) {
    const { command, rowCount } = await context.session.run(statement);
    if (command !== 'SELECT') changed += rowCount ?? 0;
  }
  return changed;
}

/**
 * How many rows of each table this transaction has updated or deleted, or null where PostgreSQL
 * does not count them. It spares reading every known object again after each statement.
 */
async function changeCounts(
  context: RawSqlContext,
  shapes: readonly Shape[],
): Promise<(number | null)[]> {
  if (shapes.length === 0) return [];
  const { rows } = await context.session.run({
    text: `SELECT CASE WHEN c.relkind = 'r' AND NOT c.relhasrules AND current_setting('track_counts')::bool
             THEN pg_stat_get_xact_tuples_updated(c.oid) + pg_stat_get_xact_tuples_deleted(c.oid) END
           FROM unnest($1::text[]) WITH ORDINALITY n (name, position)
           LEFT JOIN pg_class c ON c.oid = to_regclass(n.name) ORDER BY n.position`,
    values: [shapes.map((shape) => context.tables.of(shape).name)],
  });
  return rows.map(([count = null]) => (count === null ? null : Number(count)));
}

function expirePartnerLists(context: RawSqlContext, shape: Shape): void {
  const listing = shape.ends.filter((end) => end.stored && !end.refers);
  if (listing.length === 0) return;
  for (const entity of context.work.identityMap(shape).values()) {
    for (const end of listing) {
      const list = entity.slot(end);
      if (list instanceof PartnerList) list.expire(context.undo);
    }
  }
}

/** Versions stay as first read, so that a change by someone else is still noticed. */
async function reread(context: RawSqlContext, shape: Shape, ids: readonly string[]): Promise<void> {
  const identityMap = context.work.identityMap(shape);
  const rows = new Map((await rowsByIds(context, shape, ids)).map((row) => [row[0], row]));
  for (const entity of ids.flatMap((id) => identityMap.get(id) ?? [])) {
    const row = rows.get(entity.id);
    if (row) {
      refresh(context, entity, row);
      context.work.referrers.add(entity);
    } else {
      forgetLinks(context, entity);
      context.work.forget(entity);
    }
  }
}

function refresh(context: RawSqlContext, entity: Entity, row: Row): void {
  context.tables.of(entity.shape).columns.forEach((column, position) => {
    const { slot, type } = column;
    const value = readColumn(entity, column, row[firstColumn + position]);
    const isJson = type.kind === 'json';
    // The program may hold the old value, and expect `jsonPut` on it to be stored.
    if (isJson && jsonEqual(value as JsonValue, entity.values[slot] as JsonValue)) return;
    context.undo.assign(entity.values, slot, value);
    if (isJson) context.work.jsonHolders.add(value, { entity, slot });
  });
}
