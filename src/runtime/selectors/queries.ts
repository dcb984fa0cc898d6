import { idColumn, type Selector } from '../../model/index.ts';
import { andThen, type MaybePromise } from '../maybe-promise.ts';
import type { Context } from '../execution/context.ts';
import { assertMayRead } from '../entities/access.ts';
import type { Entity } from '../entities/entity.ts';
import type { Shape } from '../entities/shape.ts';
import { conditionOf, type RowOrder, selectMatching } from './to-sql.ts';
import { hydrate } from '../unit-of-work/hydration.ts';
import { Parameters, type Row, type Statement } from '../sql/statement.ts';
import { selectByIds } from '../sql/tables.ts';
import { flush } from '../lifecycle/flush.ts';
import { runDeferredWork } from '../lifecycle/deferred-work.ts';

/** Runs a query that sees everything the program has done. */
export async function query(context: Context, statement: Statement): Promise<Row[]> {
  await flush(context);
  return (await context.session.run(statement)).rows;
}

export interface Window {
  readonly order?: readonly RowOrder[];
  /** The exact reverse of the order, ties included. */
  readonly backwards?: boolean;
  readonly offset?: number;
  readonly limit?: number;
}

export async function findMatching(
  context: Context,
  shape: Shape,
  selector: Selector,
  { order = [], backwards, offset, limit }: Window = {},
): Promise<Entity[]> {
  assertMayRead(context, shape);
  const { runtime } = context;
  const parameters = new Parameters();
  const text =
    selectMatching(selector, order, { runtime, shape, parameters }, backwards) +
    (limit === undefined ? '' : ` LIMIT ${parameters.add(limit, 'bigint')}`) +
    (offset === undefined ? '' : ` OFFSET ${parameters.add(offset, 'bigint')}`);
  return hydrate(context, shape, await query(context, parameters.statement(text)));
}

const batchSize = 2_000;

/**
 * The matching objects a batch at a time, in flat memory: the transaction forgets every object
 * after each. So the caller may only look, and may have one such stream open.
 */
export async function* streamMatching(
  context: Context,
  shape: Shape,
  selector: Selector,
  order: readonly RowOrder[],
): AsyncGenerator<Entity[]> {
  assertMayRead(context, shape);
  const parameters = new Parameters();
  const select = selectMatching(selector, order, { runtime: context.runtime, shape, parameters });
  const run = (text: string, values: unknown[] = []) =>
    query(context, { text, values, unprepared: true });
  await context.session.begin();
  await run(`DECLARE stream NO SCROLL CURSOR FOR ${select}`, parameters.values);
  for (let more = true; more;) {
    const rows = await run(`FETCH ${batchSize} FROM stream`);
    more = rows.length === batchSize;
    yield hydrate(context, shape, rows);
    context.forgetObjects();
    context.renewDeadline();
  }
  await run('CLOSE stream');
}

export async function countMatching(
  context: Context,
  shape: Shape,
  selector: Selector,
): Promise<number> {
  assertMayRead(context, shape);
  const { runtime } = context;
  const parameters = new Parameters();
  const condition = conditionOf(selector, { runtime, shape, parameters });
  const text = `SELECT count(*) FROM ${runtime.table(shape).source} t WHERE ${condition}`;
  return Number((await query(context, parameters.statement(text)))[0]?.[0]);
}

export function findById(context: Context, shape: Shape, id: string): MaybePromise<Entity | null> {
  const known = () => context.work.identityMap(shape).get(id);
  return andThen(runDeferredWork(context), () => known() ?? loadById(context, shape, id));
}

async function loadById(context: Context, shape: Shape, id: string): Promise<Entity | null> {
  const mayShare = !context.work.hasPending && context.session.readsWithoutTransaction;
  const found = mayShare ? await context.runtime.sharedStatements(shape)?.read(id) : undefined;
  if (found) context.session.statementCount++;
  const row = found ? found.get(id) : await rowById(context, shape, id);
  return row ? (hydrate(context, shape, [row])[0] ?? null) : null;
}

async function rowById(context: Context, shape: Shape, id: string): Promise<Row | undefined> {
  const { selectList, source } = context.runtime.table(shape);
  const text = `SELECT ${selectList} FROM ${source} t WHERE t.${idColumn} = $1::uuid`;
  return (await query(context, { text, values: [id] }))[0];
}

/** The stored objects with these ids, by id, in one statement at most. */
export async function findByIds(
  context: Context,
  shape: Shape,
  ids: Iterable<string>,
): Promise<Map<string, Entity>> {
  const found = new Map<string, Entity>();
  const missing: string[] = [];
  for (const id of new Set(ids)) {
    const known = context.work.identityMap(shape).get(id);
    if (known) found.set(id, known);
    else missing.push(id);
  }
  if (missing.length > 0) {
    for (const entity of hydrate(context, shape, await rowsByIds(context, shape, missing)))
      found.set(entity.id, entity);
  }
  return found;
}

export function rowsByIds(context: Context, shape: Shape, ids: readonly string[]): Promise<Row[]> {
  return query(context, selectByIds(context.runtime.table(shape), ids));
}
