/**
 * Filters, sorts and paginates the objects of a widget's source, in PostgreSQL if they are stored
 * there.
 */
import {
  type AttributePath,
  everything,
  type ObjectSource,
  type Selector,
} from '../../../model/index.ts';
import {
  type Collection,
  compareValues,
  type Context,
  countMatching,
  entitiesIn,
  type Entity,
  findMatching,
  lengthOf,
  listOf,
  narrow,
  restrictionOf,
  type RowOrder,
  selectionOf,
  streamMatching,
  simpleLowerCase,
} from '../../../runtime/index.ts';
import { shownAt, shownBinding } from '../bindings.ts';
import { sortedRange } from './sorted-range.ts';

export interface Sort {
  readonly paths: readonly AttributePath[];
  readonly descending: boolean;
}

export const unsorted: Sort = { paths: [], descending: false };

export async function collectionOf(
  context: Context,
  { source, object }: ObjectSource,
): Promise<Collection> {
  const collection = (await shownBinding(context, source)) as Collection | null;
  if (!collection) return listOf(context.runtime.shapes.get(object));
  if (collection.source.kind !== 'related') return collection;
  // A relationship that is all in the database need not be loaded whole.
  const { owner, end } = collection.source;
  const { complete, arranged, members } = owner.actual.partnerList(end);
  if (complete || arranged || members.some(({ stored }) => !stored)) return collection;
  return selectionOf(end.target, {
    kind: 'related',
    relationship: end.inverse.name,
    ids: [owner.id],
  });
}

/** Whether rows can be searched and sorted by it. The database cannot follow a link that it does not hold. */
export function isComparable(context: Context, { steps, type }: AttributePath): boolean {
  if (['blob', 'json', 'jsonarray', 'object', 'collection'].includes(type.kind)) return false;
  const isPersistent = context.runtime.shapes.find(steps[0]?.object ?? '')?.persistent;
  return (
    !isPersistent || steps.every((step) => step.kind !== 'relationship' || step.relationship.stored)
  );
}

/** A path's attribute, and the way to it. What `@Restrict` hides on the way counts as absent. */
export async function joinPathOf(context: Context, { steps }: AttributePath) {
  const via: { relationship: string; selector: Selector }[] = [];
  for (const step of steps) {
    if (step.kind !== 'relationship') continue;
    const selector = await restrictionOf(
      context,
      context.runtime.shapes.get(step.relationship.target),
    );
    via.push({ relationship: step.name, selector: selector ?? everything });
  }
  return { via, attribute: steps.at(-1)?.name ?? '_id' };
}

export async function matching(
  context: Context,
  collection: Collection,
  selector: Selector | undefined,
) {
  return selector ? narrow(context, collection, selector) : collection;
}

export async function countOf(context: Context, collection: Collection): Promise<number> {
  const { shape, source } = collection;
  if (source.kind === 'selection') return countMatching(context, shape, source.selector);
  return source.kind === 'related'
    ? lengthOf(context, collection)
    : (await entitiesIn(context, collection)).length;
}

const isText = ({ type }: AttributePath) => type.kind === 'string' || type.kind === 'enum';

async function orderOf(context: Context, { paths, descending }: Sort): Promise<RowOrder[]> {
  const order: RowOrder[] = [];
  for (const path of paths)
    order.push({ ...(await joinPathOf(context, path)), descending, ignoreCase: isText(path) });
  return order;
}

/** A part of a list, as it would be if the whole were sorted. Ties keep the list's order. */
async function sorted(
  context: Context,
  collection: Collection,
  { paths, descending }: Sort,
  { offset, limit } = { offset: 0, limit: Infinity },
): Promise<Entity[]> {
  const entities = await entitiesIn(context, collection);
  if (paths.length === 0) return entities.slice(offset, offset + limit);
  const keys: unknown[][] = [];
  for (const { steps } of paths) {
    const values = await shownAt(context, entities, steps);
    keys.push(values.map((value) => (typeof value === 'string' ? simpleLowerCase(value) : value)));
  }
  const direction = descending ? -1 : 1;
  const compare = (a: number, b: number) => {
    for (const key of keys) {
      const order = compareValues(key[a], key[b]);
      if (order !== 0) return order * direction;
    }
    return a - b;
  };
  const positions = sortedRange(entities.length, compare, offset, offset + limit);
  return positions.flatMap((position) => entities[position] ?? []);
}

export interface Page {
  /** From 1, and never past the last. */
  readonly page: number;
  readonly pageSize: number;
  readonly total: number;
  readonly objects: readonly Entity[];
}

export async function pageOf(
  context: Context,
  collection: Collection,
  sort: Sort,
  wanted: Pick<Page, 'page' | 'pageSize'>,
): Promise<Page> {
  const { shape, source } = collection;
  const { pageSize } = wanted;
  const total = await countOf(context, collection);
  const page = Math.max(1, Math.min(wanted.page, Math.ceil(total / pageSize)));
  const offset = (page - 1) * pageSize;
  if (source.kind !== 'selection') {
    return {
      page,
      pageSize,
      total,
      objects: await sorted(context, collection, sort, { offset, limit: pageSize }),
    };
  }
  const window = {
    order: [...(await orderOf(context, sort)), ...source.order],
    offset,
    limit: pageSize,
  };
  return {
    page,
    pageSize,
    total,
    objects: total === 0 ? [] : await findMatching(context, shape, source.selector, window),
  };
}

export async function* batchesOf(
  context: Context,
  collection: Collection,
  sort: Sort,
): AsyncGenerator<Entity[]> {
  const { shape, source } = collection;
  if (source.kind !== 'selection') yield await sorted(context, collection, sort);
  else
    yield* streamMatching(context, shape, source.selector, [
      ...(await orderOf(context, sort)),
      ...source.order,
    ]);
}
