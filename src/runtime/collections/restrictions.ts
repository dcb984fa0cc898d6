import { everything, type Selector } from '../../model/index.ts';
import { type Collection, listOf } from '../entities/collection.ts';
import type { Entity } from '../entities/entity.ts';
import type { Shape } from '../entities/shape.ts';
import { filterMatching } from '../selectors/filter.ts';
import type { CollectionContext } from './context.ts';
import { entitiesIn, narrow } from './read.ts';

/** What `@Restrict` lets the acting role be shown of a type. Any one of several is enough. */
export async function restrictionOf(
  context: CollectionContext,
  shape: Shape,
): Promise<Selector | undefined> {
  const functions = shape.restrictions.get(context.actor.role);
  if (!functions) return undefined;
  const operands: Selector[] = [];
  for (const selecting of functions) {
    const collection = (await context.call(selecting)) as Collection | null;
    if (collection) operands.push(await selectorOf(context, collection));
  }
  return { kind: 'or', operands };
}

async function selectorOf(context: CollectionContext, collection: Collection): Promise<Selector> {
  if (collection.source.kind === 'selection') return collection.source.selector;
  const values = (await entitiesIn(context, collection)).map(({ id }) => id);
  return { kind: 'in', attribute: '_id', values, type: { kind: 'uuid' } };
}

/** The part of a collection that the acting role may be shown. A selection stays one. */
export async function restrict(
  context: CollectionContext,
  collection: Collection,
): Promise<Collection> {
  const { shape, source } = collection;
  if (!shape.restrictions.has(context.actor.role)) return collection;
  if (source.kind !== 'selection')
    return listOf(shape, [
      ...(await permitted(context, shape, await entitiesIn(context, collection))),
    ]);
  return narrow(context, collection, (await restrictionOf(context, shape)) ?? everything);
}

/** Those of the objects that the acting role may be shown. An unsaved one is the user's own. */
export async function permitted(
  context: CollectionContext,
  shape: Shape,
  entities: readonly Entity[],
): Promise<readonly Entity[]> {
  const selector = await restrictionOf(context, shape);
  if (!selector) return entities;
  const matching = new Set(await filterMatching(context, shape, selector, entities));
  return entities.filter((entity) => matching.has(entity) || !(entity.stored || entity.copied));
}
