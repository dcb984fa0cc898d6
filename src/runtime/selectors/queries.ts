import type { Selector } from '../../model/index.ts';
import { assertMayRead } from '../entities/access.ts';
import type { Entity } from '../entities/entity.ts';
import type { Shape } from '../entities/shape.ts';
import { flush, query } from '../lifecycle/flush.ts';
import { fetchInBatches } from '../sql/cursor.ts';
import { Parameters } from '../sql/statement.ts';
import { hydrate } from '../unit-of-work/hydration.ts';
import type { SelectorContext } from './context.ts';
import { shapesRead } from './dependencies.ts';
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
  const read = shapesRead(shape, selector, order);
  return hydrate(context, shape, await query(context, read, parameters.statement(text)));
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
  await flush(context);
  const options = { size: batchSize, readsAhead: false };
  for await (const rows of fetchInBatches(context.session, parameters.statement(select), options)) {
    yield hydrate(context, shape, rows);
    context.forgetObjects();
    context.renewDeadline();
  }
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
  const [row] = await query(context, shapesRead(shape, selector), parameters.statement(text));
  return Number(row?.[0]);
}
