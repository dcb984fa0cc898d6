import { after, type Eventually } from '../eventually.ts';
import type { Context } from '../execution/context.ts';
import type { Entity } from '../objects/entity.ts';
import type { Shape } from '../objects/shape.ts';
import { settle } from '../persistence/flush.ts';
import { countMatching, findMatching } from '../persistence/queries.ts';
import { type Comparison, comparisonOf, shapesFollowed } from '../selectors/memory.ts';
import type { UnitOfWork } from '../store/unit-of-work.ts';
import type { Selection } from './collection.ts';
import { filterMatching } from './matching.ts';

/** What has been read of a selection, and how far the transaction had got by then. */
interface Reading {
  readonly work: UnitOfWork;
  /** Moves with every change that cannot be followed in memory. */
  readonly horizon: number;
  /** In the journal of the selection's own type. */
  mark: number;
  readonly result: number | { readonly items: Entity[]; readonly members: Set<Entity> };
}

const readings = new WeakMap<Selection, Reading>();

function horizonOf({ work, runtime }: Context, shape: Shape, { selector }: Selection): number {
  const others = shapesFollowed(selector, shape);
  if ([shape, ...others].some((each) => runtime.table(each).isView))
    return work.rawCount + work.changeCount;
  return others.reduce((sum, other) => sum + work.journal(other).mark(), work.rawCount);
}

function recall(x: Context, shape: Shape, selection: Selection): Reading | undefined {
  const reading = readings.get(selection);
  return reading?.work === x.work && reading.horizon === horizonOf(x, shape, selection)
    ? reading
    : undefined;
}

function remember(x: Context, shape: Shape, selection: Selection, result: Reading['result']): void {
  const { work } = x;
  readings.set(selection, {
    work,
    horizon: horizonOf(x, shape, selection),
    mark: work.journal(shape).mark(),
    result,
  });
}

/**
 * The objects that match now. They are read once; after that, each object that the program has
 * changed is tested again in memory, so a loop that changes them makes no further query.
 */
export function selectedItems(
  x: Context,
  shape: Shape,
  selection: Selection,
): Eventually<Entity[]> {
  return after(settle(x), () => {
    const reading = recall(x, shape, selection);
    if (!reading || typeof reading.result === 'number') return load(x, shape, selection);
    const { items, members } = reading.result;
    const journal = x.work.journal(shape);
    if (reading.mark === journal.mark()) return items;
    const changed = journal.since(reading.mark);
    reading.mark = journal.mark();

    const stored = changed.filter((entity) => entity.stored);
    return after(filterMatching(x, shape, selection.selector, stored), (matching) => {
      const staying = new Set(selection.order.length === 0 ? matching : []);
      for (const entity of changed) {
        if (!staying.has(entity) && members.delete(entity)) items.splice(items.indexOf(entity), 1);
      }
      const comparison = comparisonOf(shape, selection.order);
      for (const entity of matching) {
        if (!members.has(entity)) items.splice(positionOf(entity, items, comparison), 0, entity);
        members.add(entity);
      }
      return items;
    });
  });
}

async function load(x: Context, shape: Shape, selection: Selection): Promise<Entity[]> {
  const items = await findMatching(x, shape, selection.selector, selection);
  remember(x, shape, selection, { items, members: new Set(items) });
  return items;
}

function positionOf(entity: Entity, items: readonly Entity[], comparison: Comparison): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (comparison(items[middle] as Entity, entity) <= 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

function isLoaded(x: Context, shape: Shape, selection: Selection): boolean {
  return typeof recall(x, shape, selection)?.result === 'object';
}

/** Counts in the database, unless the objects have been read anyway. */
export async function selectedCount(
  x: Context,
  shape: Shape,
  selection: Selection,
): Promise<number> {
  await settle(x);
  if (isLoaded(x, shape, selection)) return (await selectedItems(x, shape, selection)).length;
  const reading = recall(x, shape, selection);
  if (typeof reading?.result === 'number' && reading.mark === x.work.journal(shape).mark())
    return reading.result;
  const count = await countMatching(x, shape, selection.selector);
  remember(x, shape, selection, count);
  return count;
}

/** Asking twice for the first object suggests a loop that works through them, so that reads all. */
const glancedAt = new WeakSet<Selection>();

export async function firstSelected(
  x: Context,
  shape: Shape,
  selection: Selection,
): Promise<Entity | null> {
  if (glancedAt.has(selection) || isLoaded(x, shape, selection)) {
    return (await selectedItems(x, shape, selection))[0] ?? null;
  }
  glancedAt.add(selection);
  return (
    (await findMatching(x, shape, selection.selector, { order: selection.order, limit: 1 }))[0] ??
    null
  );
}
