import type { Selector } from '../../model/index.ts';
import { type Collection, listOf, type Related, selectionOf } from '../entities/collection.ts';
import type { Entity } from '../entities/entity.ts';
import { loadPartnerList } from '../lifecycle/lazy-loading.ts';
import { andThen, type MaybePromise } from '../maybe-promise.ts';
import { runQuery } from '../raw-sql/query.ts';
import { filterMatching } from '../selectors/filter.ts';
import {
  firstOrLastSelected,
  readsInPart,
  selectedAt,
  selectedCount,
  selectedItems,
} from '../selectors/live.ts';
import { mayScan, type ScannedObject, type ScanPlan, scanSelection } from '../selectors/scan.ts';
import { elementAt } from '../values/arrays.ts';
import type { CollectionContext } from './context.ts';

/** The elements as they are now. The array is the collection's own: copy it before keeping it. */
export function itemsOf(
  context: CollectionContext,
  collection: Collection,
): MaybePromise<readonly (Entity | null)[]> {
  const { shape, source } = collection;
  switch (source.kind) {
    case 'list':
      return source.items;
    case 'selection':
      return selectedItems(context, shape, source);
    case 'related':
      return andThen(
        loadPartnerList(context, source.owner.actual, source.end),
        ({ members }) => members,
      );
    case 'query':
      return runQuery(context, shape, source).then((items) => {
        context.undo.assign(collection, 'source', { kind: 'list', items });
        return items;
      });
  }
}

/** A copy of the elements, without any nulls that a program has put among them. */
export function entitiesIn(
  context: CollectionContext,
  collection: Collection,
): MaybePromise<Entity[]> {
  return andThen(itemsOf(context, collection), (items) => items.filter((item) => item !== null));
}

export function lengthOf(context: CollectionContext, collection: Collection): MaybePromise<number> {
  const { shape, source } = collection;
  if (source.kind === 'selection') return selectedCount(context, shape, source);
  const counting = source.kind === 'related' ? countInDatabase(context, source) : undefined;
  return counting ?? andThen(itemsOf(context, collection), ({ length }) => length);
}

/** A list that is counted again and again is probably being changed, and is better loaded. */
const maxTimesCounted = 4;

/** Gives undefined if the partners are in memory, or should be. */
function countInDatabase(
  context: CollectionContext,
  { owner: { actual: owner }, end }: Related,
): Promise<number> | undefined {
  const { inverse, target } = end;
  const list = owner.partnerList(end);
  if (list.complete || !inverse.refers || !context.mayReorder) return undefined;
  if (target.accessOf(context.actor.role) === 'none') return undefined;
  const selector: Selector = { kind: 'related', relationship: inverse.name, ids: [owner.id] };
  const entry = (list.counted ??= {
    selection: { kind: 'selection', selector, order: [] },
    times: 0,
  });
  if (++entry.times > maxTimesCounted) return undefined;
  return selectedCount(context, target, entry.selection).then(
    (count) => count + list.members.filter(({ stored }) => !stored).length,
  );
}

/**
 * The elements for a loop that does no more with them, or with the database, than the plan says.
 * A selection that is not in memory is read without making objects.
 */
export async function* scan(
  context: CollectionContext,
  collection: Collection,
  plan: ScanPlan,
): AsyncGenerator<Iterable<ScannedObject | null>> {
  const { shape, source } = collection;
  if (
    source.kind === 'selection' &&
    mayScan(context, shape, plan) &&
    (await readsInPart(context, shape, source, 'all'))
  )
    yield* scanSelection(context, shape, source, plan);
  else yield [...(await itemsOf(context, collection))];
}

export function firstOrLast(
  context: CollectionContext,
  collection: Collection,
  side: 'first' | 'last',
): MaybePromise<Entity | null> {
  const { shape, source } = collection;
  if (source.kind === 'selection') return firstOrLastSelected(context, shape, source, side);
  return andThen(
    itemsOf(context, collection),
    (items) => items.at(side === 'last' ? -1 : 0) ?? null,
  );
}

export function itemAt(
  context: CollectionContext,
  collection: Collection,
  index: number,
): MaybePromise<Entity | null> {
  const { shape, source } = collection;
  if (source.kind === 'selection') return selectedAt(context, shape, source, index);
  return andThen(itemsOf(context, collection), (items) => elementAt(items, index));
}

/** A selection narrows to another live one. Anything else gives a plain list. */
export function narrow(
  context: CollectionContext,
  collection: Collection,
  selector: Selector,
): MaybePromise<Collection> {
  const { shape, source } = collection;
  if (source.kind === 'selection') {
    return selectionOf(shape, { kind: 'and', operands: [source.selector, selector] }, source.order);
  }
  const matching = andThen(entitiesIn(context, collection), (entities) =>
    filterMatching(context, shape, selector, entities),
  );
  return andThen(matching, (items) => listOf(shape, items));
}
