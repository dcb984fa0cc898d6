import type { Selector } from '../../model/index.ts';
import { after, type Eventually } from '../eventually.ts';
import type { Context } from '../execution/context.ts';
import type { Entity } from '../objects/entity.ts';
import type { Shape } from '../objects/shape.ts';
import { settle } from '../persistence/settling.ts';
import { countMatching, findMatching } from '../persistence/queries.ts';
import { type Comparison, comparisonOf } from '../selectors/memory.ts';
import type { UnitOfWork } from '../store/unit-of-work.ts';
import { elementAt } from './bounds.ts';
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

function horizonOf(context: Context, shape: Shape, { selector }: Selection): number {
  return context.work.rawCount + changesBeyond(context, shape, selector);
}

/** Counts the changes that can alter what a selector matches, and that its journal does not list. */
function changesBeyond(context: Context, shape: Shape, selector: Selector): number {
  const { work, runtime } = context;
  if (runtime.table(shape).isView) return work.changeCount;
  switch (selector.kind) {
    case 'and':
    case 'or':
      return selector.operands.reduce(
        (sum, operand) => sum + changesBeyond(context, shape, operand),
        0,
      );
    case 'not':
      return changesBeyond(context, shape, selector.operand);
    case 'related': {
      const { target, refers, storage } = shape.end(selector.relationship);
      if (!refers && runtime.table(target).isView) return work.changeCount;
      const { deletions, relinkings } = work.journal(target);
      return storage.kind === 'target-column' ? deletions + relinkings : deletions;
    }
    case 'through': {
      const { target } = shape.end(selector.relationship);
      return work.journal(target).mark() + changesBeyond(context, target, selector.operand);
    }
    default:
      return 0;
  }
}

function recall(context: Context, shape: Shape, selection: Selection): Reading | undefined {
  const reading = readings.get(selection);
  return reading?.work === context.work && reading.horizon === horizonOf(context, shape, selection)
    ? reading
    : undefined;
}

function remember(
  context: Context,
  shape: Shape,
  selection: Selection,
  result: Reading['result'],
): void {
  const { work } = context;
  context.undo.steps?.push(() => readings.delete(selection));
  readings.set(selection, {
    work,
    horizon: horizonOf(context, shape, selection),
    mark: work.journal(shape).mark(),
    result,
  });
}

/**
 * The objects that match now. They are read once; after that, each object that the program has
 * changed is tested again in memory, so a loop that changes them makes no further query.
 */
export function selectedItems(
  context: Context,
  shape: Shape,
  selection: Selection,
): Eventually<Entity[]> {
  return after(settle(context), () => {
    const reading = recall(context, shape, selection);
    if (!reading || typeof reading.result === 'number') return load(context, shape, selection);
    const { items, members } = reading.result;
    const journal = context.work.journal(shape);
    if (reading.mark === journal.mark()) return items;
    const changed = journal.since(reading.mark);
    reading.mark = journal.mark();
    context.undo.steps?.push(() => readings.delete(selection));

    const stored = changed.filter((entity) => entity.stored);
    return after(filterMatching(context, shape, selection.selector, stored), (matching) => {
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

async function load(context: Context, shape: Shape, selection: Selection): Promise<Entity[]> {
  const items = await findMatching(context, shape, selection.selector, selection);
  remember(context, shape, selection, { items, members: new Set(items) });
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

function isLoaded(context: Context, shape: Shape, selection: Selection): boolean {
  return typeof recall(context, shape, selection)?.result === 'object';
}

/** Counts in the database, unless the objects have been read anyway. */
export async function selectedCount(
  context: Context,
  shape: Shape,
  selection: Selection,
): Promise<number> {
  await settle(context);
  if (isLoaded(context, shape, selection))
    return (await selectedItems(context, shape, selection)).length;
  const reading = recall(context, shape, selection);
  if (typeof reading?.result === 'number' && reading.mark === context.work.journal(shape).mark())
    return reading.result;
  const count = await countMatching(context, shape, selection.selector);
  remember(context, shape, selection, count);
  return count;
}

/** Asking twice for an object suggests a loop that works through them, so that reads all. */
const glancedAt = new WeakSet<Selection>();

function takeGlance(context: Context, shape: Shape, selection: Selection): boolean {
  if (glancedAt.has(selection) || isLoaded(context, shape, selection)) return false;
  glancedAt.add(selection);
  return true;
}

export async function outermostSelected(
  context: Context,
  shape: Shape,
  selection: Selection,
  side: 'first' | 'last',
): Promise<Entity | null> {
  const backwards = side === 'last';
  const { selector, order } = selection;
  const items = takeGlance(context, shape, selection)
    ? await findMatching(context, shape, selector, { order, backwards, limit: 1 })
    : await selectedItems(context, shape, selection);
  return items.at(backwards ? -1 : 0) ?? null;
}

/** Enough that a loop over a usual selection needs no second statement. */
const openingLength = 100;

/** `get(0)` may begin a loop, or be all that is wanted of a million rows. */
export async function selectedAt(
  context: Context,
  shape: Shape,
  selection: Selection,
  index: number,
): Promise<Entity> {
  if (index !== 0 || !takeGlance(context, shape, selection)) {
    return elementAt(await selectedItems(context, shape, selection), index);
  }
  const { selector, order } = selection;
  const items = await findMatching(context, shape, selector, { order, limit: openingLength });
  if (items.length < openingLength) {
    remember(context, shape, selection, { items, members: new Set(items) });
  }
  return elementAt(items, index);
}
