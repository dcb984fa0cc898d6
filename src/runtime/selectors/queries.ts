import type { Selector } from '../../model/index.ts';
import { assertMayRead } from '../entities/access.ts';
import type { Entity } from '../entities/entity.ts';
import type { Shape } from '../entities/shape.ts';
import { query } from '../lifecycle/flush.ts';
import { Parameters } from '../sql/statement.ts';
import { hydrate } from '../unit-of-work/hydration.ts';
import type { SelectorContext } from './context.ts';
import { conditionOf, type RowOrder, selectMatching } from './to-sql.ts';

export interface Window {
  readonly order?: readonly RowOrder[];
  /** The exact reverse of the order, ties included. */
  readonly backwards?: boolean;
  readonly offset?: number;
  readonly limit?: number;
}

export async function findMatching(
  context: SelectorContext,
  shape: Shape,
  selector: Selector,
  { order = [], backwards, offset, limit }: Window = {},
): Promise<Entity[]> {
  assertMayRead(context.actor, shape);
  const { tables } = context;
  const parameters = new Parameters();
  const text =
    selectMatching(selector, order, { tables, shape, parameters }, backwards) +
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
  context: SelectorContext,
  shape: Shape,
  selector: Selector,
  order: readonly RowOrder[],
): AsyncGenerator<Entity[]> {
  assertMayRead(context.actor, shape);
  const parameters = new Parameters();
  const select = selectMatching(selector, order, { tables: context.tables, shape, parameters });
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
  context: SelectorContext,
  shape: Shape,
  selector: Selector,
): Promise<number> {
  assertMayRead(context.actor, shape);
  const { tables } = context;
  const parameters = new Parameters();
  const condition = conditionOf(selector, { tables, shape, parameters });
  const text = `SELECT count(*) FROM ${tables.of(shape).source} t WHERE ${condition}`;
  return Number((await query(context, parameters.statement(text)))[0]?.[0]);
}
