import type { Selector, SortKey } from '../../model/index.ts';
import type { Entity } from './entity.ts';
import type { End, Shape } from './shape.ts';
import type { Typed } from './value.ts';

export interface List {
  readonly kind: 'list';
  readonly items: (Entity | null)[];
}

/** A selector's live result. */
export interface Selection {
  readonly kind: 'selection';
  readonly selector: Selector;
  readonly order: readonly SortKey[];
}

/** A to-many end of an object. Changing it changes the links. */
export interface Related {
  readonly kind: 'related';
  readonly owner: Entity;
  readonly end: End;
}

/** What `sql:query` returns. It runs on first use, and is a list from then on. */
export interface Query {
  readonly kind: 'query';
  readonly statement: string;
  readonly arguments: readonly Typed[];
}

export type Source = List | Selection | Related | Query;

/** A collection of objects. Variables share it, so it changes its source in place. */
export class Collection {
  constructor(
    readonly shape: Shape,
    public source: Source,
  ) {}
}

export function listOf(shape: Shape, items: (Entity | null)[] = []): Collection {
  return new Collection(shape, { kind: 'list', items });
}

export function selectionOf(
  shape: Shape,
  selector: Selector,
  order: readonly SortKey[] = [],
): Collection {
  return new Collection(shape, { kind: 'selection', selector, order });
}

export function relatedTo(owner: Entity, end: End): Collection {
  return new Collection(end.target, { kind: 'related', owner, end });
}
