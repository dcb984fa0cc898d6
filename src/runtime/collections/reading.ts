import type { Selector } from '../../model/index.ts';
import { after, type Eventually } from '../eventually.ts';
import type { Context } from '../execution/context.ts';
import type { Entity } from '../objects/entity.ts';
import { loadSide } from '../persistence/navigation.ts';
import { runQuery } from '../sql/query.ts';
import { elementAt } from './bounds.ts';
import { type Collection, listOf, selectionOf } from './collection.ts';
import { outermostSelected, selectedAt, selectedCount, selectedItems } from './live.ts';
import { filterMatching } from './matching.ts';

/** The elements as they are now. The array is the collection's own: copy it before keeping it. */
export function itemsOf(
  context: Context,
  collection: Collection,
): Eventually<readonly (Entity | null)[]> {
  const { shape, source } = collection;
  switch (source.kind) {
    case 'list':
      return source.items;
    case 'selection':
      return selectedItems(context, shape, source);
    case 'related':
      return after(loadSide(context, source.owner.actual, source.end), ({ members }) => members);
    case 'query':
      return runQuery(context, shape, source).then((items) => {
        context.undo.assign(collection, 'source', { kind: 'list', items });
        return items;
      });
  }
}

/** A copy of the elements, without any nulls that a program has put among them. */
export function entitiesIn(context: Context, collection: Collection): Eventually<Entity[]> {
  return after(itemsOf(context, collection), (items) => items.filter((item) => item !== null));
}

export function lengthOf(context: Context, collection: Collection): Eventually<number> {
  const { shape, source } = collection;
  if (source.kind === 'selection') return selectedCount(context, shape, source);
  return after(itemsOf(context, collection), ({ length }) => length);
}

export function outermostOf(
  context: Context,
  collection: Collection,
  side: 'first' | 'last',
): Eventually<Entity | null> {
  const { shape, source } = collection;
  if (source.kind === 'selection') return outermostSelected(context, shape, source, side);
  return after(itemsOf(context, collection), (items) => items.at(side === 'last' ? -1 : 0) ?? null);
}

export function itemAt(
  context: Context,
  collection: Collection,
  index: number,
): Eventually<Entity | null> {
  const { shape, source } = collection;
  if (source.kind === 'selection') return selectedAt(context, shape, source, index);
  return after(itemsOf(context, collection), (items) => elementAt(items, index));
}

/** A selection narrows to another live one. Anything else gives a plain list. */
export function narrow(
  context: Context,
  collection: Collection,
  selector: Selector,
): Eventually<Collection> {
  const { shape, source } = collection;
  if (source.kind === 'selection') {
    return selectionOf(shape, { kind: 'and', operands: [source.selector, selector] }, source.order);
  }
  const matching = after(entitiesIn(context, collection), (entities) =>
    filterMatching(context, shape, selector, entities),
  );
  return after(matching, (items) => listOf(shape, items));
}
