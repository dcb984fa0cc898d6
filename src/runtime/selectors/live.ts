import type { Selection } from '../entities/collection.ts';
import type { Entity } from '../entities/entity.ts';
import type { Shape } from '../entities/shape.ts';
import { runDeferredWork } from '../lifecycle/deferred-work.ts';
import { andThen, type MaybePromise } from '../maybe-promise.ts';
import type { UnitOfWork } from '../unit-of-work/unit-of-work.ts';
import { elementAt } from '../values/arrays.ts';
import type { SelectorContext } from './context.ts';
import { countUntrackedChanges } from './dependencies.ts';
import { filterMatching } from './filter.ts';
import { type Comparison, comparisonOf } from './in-memory.ts';
import { type Answer, type Need, prefetched } from './prefetch/index.ts';
import { countMatching, findMatching } from './queries.ts';

/** What has been read of a selection, and how far the transaction had got by then. */
interface CachedResult {
  readonly work: UnitOfWork;
  /** Increases with every change that cannot be followed in memory. */
  readonly untrackedChanges: number;
  /** In the journal of the selection's own type. */
  mark: number;
  readonly result: number | { readonly items: Entity[]; members?: Set<Entity> };
}

const cache = new WeakMap<Selection, CachedResult>();

function findCached(
  context: SelectorContext,
  shape: Shape,
  selection: Selection,
): CachedResult | undefined {
  const cached = cache.get(selection);
  return cached?.work === context.work &&
    cached.untrackedChanges === countUntrackedChanges(context, shape, selection.selector)
    ? cached
    : undefined;
}

function addToCache(
  context: SelectorContext,
  shape: Shape,
  selection: Selection,
  result: CachedResult['result'],
): void {
  const { work } = context;
  context.undo.steps?.push(() => cache.delete(selection));
  cache.set(selection, {
    work,
    untrackedChanges: countUntrackedChanges(context, shape, selection.selector),
    mark: work.journal(shape).mark(),
    result,
  });
}

/**
 * The objects that match now. They are read once; after that, each object that the program has
 * changed is tested again in memory, so a loop that changes them makes no further query.
 */
export function selectedItems(
  context: SelectorContext,
  shape: Shape,
  selection: Selection,
): MaybePromise<Entity[]> {
  return andThen(runDeferredWork(context), () => {
    const cached = findCached(context, shape, selection);
    if (!cached || typeof cached.result === 'number') return load(context, shape, selection);
    const { items } = cached.result;
    const journal = context.work.journal(shape);
    if (cached.mark === journal.mark()) return items;
    const members = (cached.result.members ??= new Set(items));
    const changed = journal.since(cached.mark);
    cached.mark = journal.mark();
    context.undo.steps?.push(() => cache.delete(selection));

    const stored = changed.filter((entity) => entity.stored);
    return andThen(filterMatching(context, shape, selection.selector, stored), (matching) => {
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

async function load(
  context: SelectorContext,
  shape: Shape,
  selection: Selection,
): Promise<Entity[]> {
  const found = await prefetchIntoCache(context, shape, selection, 'all');
  if (Array.isArray(found)) return found;
  const items = await findMatching(context, shape, selection.selector, selection);
  addToCache(context, shape, selection, { items });
  return items;
}

function prefetchIntoCache(
  context: SelectorContext,
  shape: Shape,
  selection: Selection,
  need: Need,
): MaybePromise<Answer> {
  return andThen(prefetched(context, shape, selection, need), (found) => {
    // A count is as quickly had from its batch again.
    if (Array.isArray(found)) addToCache(context, shape, selection, { items: found });
    return found;
  });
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

function isLoaded(context: SelectorContext, shape: Shape, selection: Selection): boolean {
  return typeof findCached(context, shape, selection)?.result === 'object';
}

/** Counts in the database, unless the objects have been read anyway. */
export async function selectedCount(
  context: SelectorContext,
  shape: Shape,
  selection: Selection,
): Promise<number> {
  await runDeferredWork(context);
  if (isLoaded(context, shape, selection))
    return (await selectedItems(context, shape, selection)).length;
  const cached = findCached(context, shape, selection);
  if (typeof cached?.result === 'number' && cached.mark === context.work.journal(shape).mark())
    return cached.result;
  const found = await prefetchIntoCache(context, shape, selection, 'count');
  if (found !== undefined) return Array.isArray(found) ? found.length : found;
  const count = await countMatching(context, shape, selection.selector);
  addToCache(context, shape, selection, count);
  return count;
}

/** A second request for one element suggests a loop over them all, so it reads the whole result. */
const accessed = new WeakSet<Selection>();

/** Whether to make a query for only the part that is wanted now, and not to read the whole result. */
export async function readsInPart(
  context: SelectorContext,
  shape: Shape,
  selection: Selection,
  need: Need,
): Promise<boolean> {
  if (accessed.has(selection) || isLoaded(context, shape, selection)) return false;
  accessed.add(selection);
  await runDeferredWork(context);
  return (await prefetchIntoCache(context, shape, selection, need)) === undefined;
}

export async function firstOrLastSelected(
  context: SelectorContext,
  shape: Shape,
  selection: Selection,
  side: 'first' | 'last',
): Promise<Entity | null> {
  const backwards = side === 'last';
  const { selector, order } = selection;
  const items = (await readsInPart(context, shape, selection, 'one'))
    ? await findMatching(context, shape, selector, { order, backwards, limit: 1 })
    : await selectedItems(context, shape, selection);
  return items.at(backwards ? -1 : 0) ?? null;
}

/** Enough that a loop over a usual selection needs no second statement. */
const firstPageLength = 100;

/** `get(0)` may begin a loop, or be all that is wanted of a million rows. */
export async function selectedAt(
  context: SelectorContext,
  shape: Shape,
  selection: Selection,
  index: number,
): Promise<Entity> {
  if (index !== 0 || !(await readsInPart(context, shape, selection, 'one'))) {
    return elementAt(await selectedItems(context, shape, selection), index);
  }
  const { selector, order } = selection;
  const items = await findMatching(context, shape, selector, { order, limit: firstPageLength });
  if (items.length < firstPageLength) {
    addToCache(context, shape, selection, { items });
  }
  return elementAt(items, index);
}
