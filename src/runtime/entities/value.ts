/** Entities: the objects and collections of a program, and the metadata of their types. */
import type { Type } from '../../model/index.ts';
import type { Blob } from '../values/blob.ts';
import type { JsonValue } from '../values/json.ts';
import type { Collection } from './collection.ts';
import type { Entity } from './entity.ts';
import type { End } from './shape.ts';

/**
 * What a variable holds. Its static type says how to read it:
 *
 * - `int` and `decimal`: a number; `bigint`: a bigint
 * - `uuid`: a string in lower case; an enum: the member's name
 * - `datetime`: milliseconds since 1970; `date`: the same, for midnight UTC
 * - a collection of objects: a `Collection`; of anything else: an array
 */
export type Value = number | bigint | JsonValue | Blob | Entity | Collection | Value[];

/** The type is null for the literal `null`. */
export interface Typed {
  readonly type: Type | null;
  readonly value: Value;
}

/** A translation key, with the caller's locals that its message may show. */
export interface Phrase {
  readonly key: string | null;
  readonly locals: readonly (readonly [name: string, value: Typed])[];
  /** What was loaded for its placeholders. Without it, they follow the links that are in memory. */
  readonly partners?: Partners;
}

export type Partners = Map<Entity, Map<End, Entity | null>>;

export interface Attachment {
  readonly report: string | null;
  readonly fileName: string | null;
  /** The caller's locals, which are the report's parameters. */
  readonly locals: readonly (readonly [name: string, value: Typed, isConstant: boolean])[];
}
