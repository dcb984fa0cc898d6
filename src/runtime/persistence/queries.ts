import { idColumn, type Selector } from '../../model/index.ts';
import { after, type Eventually } from '../eventually.ts';
import type { Context } from '../execution/context.ts';
import { assertMayRead } from '../objects/access.ts';
import type { Entity } from '../objects/entity.ts';
import type { Shape } from '../objects/shape.ts';
import { conditionOf, type RowOrder, selectMatching } from '../selectors/sql.ts';
import { entitiesOf } from '../store/rows.ts';
import { Parameters, type Row, type Statement } from '../store/statement.ts';
import { selectByIds } from '../store/tables.ts';
import { flush } from './flush.ts';
import { settle } from './settling.ts';

/** Runs a query that sees everything the program has done. */
export async function query(x: Context, statement: Statement): Promise<Row[]> {
  await flush(x);
  return (await x.session.run(statement)).rows;
}

export interface Window {
  readonly order?: readonly RowOrder[];
  /** The exact reverse of the order, ties included. */
  readonly backwards?: boolean;
  readonly offset?: number;
  readonly limit?: number;
}

export async function findMatching(
  x: Context,
  shape: Shape,
  selector: Selector,
  { order = [], backwards, offset, limit }: Window = {},
): Promise<Entity[]> {
  assertMayRead(x, shape);
  const { runtime } = x;
  const parameters = new Parameters();
  const text =
    selectMatching(selector, order, { runtime, shape, parameters }, backwards) +
    (limit === undefined ? '' : ` LIMIT ${parameters.add(limit, 'bigint')}`) +
    (offset === undefined ? '' : ` OFFSET ${parameters.add(offset, 'bigint')}`);
  return entitiesOf(x, shape, await query(x, parameters.statement(text)));
}

const batchSize = 2_000;

/**
 * The matching objects a batch at a time, in flat memory: the transaction forgets every object
 * after each. So the caller may only look, and may have one such stream open.
 */
export async function* streamMatching(
  x: Context,
  shape: Shape,
  selector: Selector,
  order: readonly RowOrder[],
): AsyncGenerator<Entity[]> {
  assertMayRead(x, shape);
  const parameters = new Parameters();
  const select = selectMatching(selector, order, { runtime: x.runtime, shape, parameters });
  const run = (text: string, values: unknown[] = []) =>
    query(x, { text, values, unprepared: true });
  await x.session.begin();
  await run(`DECLARE stream NO SCROLL CURSOR FOR ${select}`, parameters.values);
  for (let more = true; more;) {
    const rows = await run(`FETCH ${batchSize} FROM stream`);
    more = rows.length === batchSize;
    yield entitiesOf(x, shape, rows);
    x.forgetObjects();
    x.renewDeadline();
  }
  await run('CLOSE stream');
}

export async function countMatching(x: Context, shape: Shape, selector: Selector): Promise<number> {
  assertMayRead(x, shape);
  const { runtime } = x;
  const parameters = new Parameters();
  const condition = conditionOf(selector, { runtime, shape, parameters });
  const text = `SELECT count(*) FROM ${runtime.table(shape).source} t WHERE ${condition}`;
  return Number((await query(x, parameters.statement(text)))[0]?.[0]);
}

export function findById(x: Context, shape: Shape, id: string): Eventually<Entity | null> {
  const known = () => x.work.known(shape).get(id);
  return after(settle(x), () => known() ?? loadById(x, shape, id));
}

async function loadById(x: Context, shape: Shape, id: string): Promise<Entity | null> {
  const mayShare = !x.work.hasPending && x.session.readsAlone;
  const found = mayShare ? await x.runtime.sharedStatements(shape)?.read(id) : undefined;
  if (found) x.session.statementCount++;
  const row = found ? found.get(id) : await rowById(x, shape, id);
  return row ? (entitiesOf(x, shape, [row])[0] ?? null) : null;
}

async function rowById(x: Context, shape: Shape, id: string): Promise<Row | undefined> {
  const { selectList, source } = x.runtime.table(shape);
  const text = `SELECT ${selectList} FROM ${source} t WHERE t.${idColumn} = $1::uuid`;
  return (await query(x, { text, values: [id] }))[0];
}

/** The stored objects with these ids, by id, in one statement at most. */
export async function findByIds(
  x: Context,
  shape: Shape,
  ids: Iterable<string>,
): Promise<Map<string, Entity>> {
  const found = new Map<string, Entity>();
  const missing: string[] = [];
  for (const id of new Set(ids)) {
    const known = x.work.known(shape).get(id);
    if (known) found.set(id, known);
    else missing.push(id);
  }
  if (missing.length > 0) {
    for (const entity of entitiesOf(x, shape, await rowsByIds(x, shape, missing)))
      found.set(entity.id, entity);
  }
  return found;
}

export function rowsByIds(x: Context, shape: Shape, ids: readonly string[]): Promise<Row[]> {
  return query(x, selectByIds(x.runtime.table(shape), ids));
}
