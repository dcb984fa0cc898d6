import type { SortKey } from '../../model/index.ts';
import { type Collection, relatedTo } from '../entities/collection.ts';
import type { Entity } from '../entities/entity.ts';
import type { End } from '../entities/shape.ts';
import { disconnect } from '../lifecycle/links.ts';
import { relate, changeLinksAtomically, unrelateAll } from '../lifecycle/relate.ts';
import { andThen, type MaybePromise, forEachInOrder } from '../maybe-promise.ts';
import { ProgramError } from '../program-error.ts';
import { comparisonBy } from '../selectors/in-memory.ts';
import { checkInsertion, elementAt, insertAt, removeAt } from '../values/arrays.ts';
import { quoted } from '../values/text.ts';
import type { CollectionContext } from './context.ts';
import { entitiesIn, itemsOf } from './read.ts';

/** Changing a selection by hand turns it into a plain list, and touches no row. */
function asList(
  context: CollectionContext,
  collection: Collection,
): MaybePromise<(Entity | null)[]> {
  if (collection.source.kind === 'list') return collection.source.items;
  return andThen(itemsOf(context, collection), (current) => {
    const items = [...current];
    context.undo.assign(collection, 'source', { kind: 'list', items });
    return items;
  });
}

/** Without an index it appends, for which a relationship need not be loaded. */
export function insert(
  context: CollectionContext,
  collection: Collection,
  element: Entity | null,
  index?: number,
): MaybePromise<void> {
  const { source } = collection;
  if (source.kind !== 'related') {
    return andThen(asList(context, collection), (items) =>
      insertAt(context.undo, items, index ?? items.length, element),
    );
  }
  if (!element) return undefined;
  if (index === undefined) return relate(context, source.owner, source.end, element);
  return andThen(itemsOf(context, collection), (items) => {
    checkInsertion(items, index);
    context.undo.assign(source.owner.actual.partnerList(source.end), 'arranged', true);
    return relate(context, source.owner, source.end, element, index);
  });
}

/** Takes out an element and returns it. An empty collection has no first or last, and gives null. */
export function take(
  context: CollectionContext,
  collection: Collection,
  position: number | 'first' | 'last',
): MaybePromise<Entity | null> {
  const { source } = collection;
  return andThen(
    source.kind === 'related' ? itemsOf(context, collection) : asList(context, collection),
    (items) => {
      if (typeof position === 'string' && items.length === 0) return null;
      const index = position === 'first' ? 0 : position === 'last' ? items.length - 1 : position;
      if (source.kind !== 'related')
        return removeAt(context.undo, items as (Entity | null)[], index);
      const partner = elementAt(items, index);
      if (partner) disconnect(context, source.owner.actual, source.end, partner);
      return partner;
    },
  );
}

export function clear(context: CollectionContext, collection: Collection): MaybePromise<void> {
  const { source } = collection;
  if (source.kind === 'related') return unrelateAll(context, source.owner, source.end);
  context.undo.assign(collection, 'source', { kind: 'list', items: [] });
  return undefined;
}

/** Sorting is stable, so an earlier order decides ties. A selection stays live. */
export function sort(
  context: CollectionContext,
  collection: Collection,
  key: SortKey,
): MaybePromise<void> {
  const { shape, source } = collection;
  const kind = key.attribute === '_id' ? 'uuid' : shape.findField(key.attribute)?.type.kind;
  if (kind === undefined || kind === 'blob' || kind === 'json') {
    throw new ProgramError(`${shape.name} has no attribute ${quoted(key.attribute)} to sort by`);
  }
  if (source.kind === 'selection') {
    const earlier = source.order.filter(({ attribute }) => attribute !== key.attribute);
    context.undo.assign(collection, 'source', { ...source, order: [key, ...earlier] });
    return undefined;
  }
  if (source.kind === 'related')
    context.undo.assign(source.owner.actual.partnerList(source.end), 'arranged', true);
  const comparison = comparisonBy(shape, key);
  return andThen(itemsOf(context, collection), (items) => {
    context.undo.keepContents(items as (Entity | null)[]);
    (items as (Entity | null)[]).sort((a, b) =>
      a && b ? comparison(a, b) : Number(!a) - Number(!b),
    );
  });
}

/** Makes a to-many end hold these objects, in this order. Links that are already there are left alone. */
export function assignMany(
  context: CollectionContext,
  owner: Entity,
  end: End,
  partners: Collection | null,
  link: typeof relate = relate,
): MaybePromise<void> {
  return andThen(partners ? entitiesIn(context, partners) : [], (wanted) =>
    changeLinksAtomically(context, owner.actual, end, () =>
      replacePartners(context, owner.actual, end, wanted, link),
    ),
  );
}

function replacePartners(
  context: CollectionContext,
  owner: Entity,
  end: End,
  wanted: readonly Entity[],
  link: typeof relate,
): MaybePromise<void> {
  return andThen(entitiesIn(context, relatedTo(owner, end)), (current) => {
    const staying = new Set(wanted.map(({ actual }) => actual));
    for (const partner of current)
      if (!staying.has(partner)) disconnect(context, owner, end, partner);
    const list = owner.partnerList(end);
    context.undo.assign(list, 'arranged', true);
    const ids = wanted.map(({ id }) => id);
    return andThen(
      forEachInOrder(wanted, (partner) => link(context, owner, end, partner)),
      () => list.sortAs(context.undo, ids),
    );
  });
}
