import type { IndexNeed } from './indexes.ts';
import type { ScalarType } from './types.ts';

/** Everything an app declares about its data, built-in objects and enums included. Plain JSON. */
export interface Model {
  readonly objects: readonly ObjectType[];
  readonly enums: readonly EnumType[];
}

export interface EnumType {
  readonly name: string;
  readonly members: readonly string[];
}

export interface ObjectType {
  readonly name: string;
  readonly persistent: boolean;
  /** Whether changes are recorded for the sync engine: persistent, and without `@NotTracked`. */
  readonly tracked: boolean;
  readonly builtIn: boolean;
  /** The name given in `@Role`. */
  readonly role?: string;
  readonly rolesAllowed: readonly RoleAccess[];
  /**
   * Without `_id`. A role object starts with the attributes of `Identity`, and each blob is
   * followed by its file name, media type and size.
   */
  readonly attributes: readonly Attribute[];
  /** The ends that this object declares, then the ends that other objects' declarations give it. */
  readonly relationships: readonly Relationship[];
  /** In the model that a runtime is given, only those that are left to derived indexes. */
  readonly indexNeeds?: readonly IndexNeed[];
}

export interface RoleAccess {
  readonly role: string;
  readonly access: 'r' | 'rw';
}

export interface Attribute {
  readonly name: string;
  readonly type: ScalarType;
  /** `identity` attributes are read-only. `blob` ones describe the blob before them. */
  readonly origin: 'declared' | 'identity' | 'blob';
  readonly validations: readonly Validation[];
}

/** A validator as applied to one attribute. It holds only the rules that suit the type. */
export interface Validation {
  readonly validator: string;
  readonly messageKey: string;
  readonly rules: readonly Rule[];
}

/**
 * Only `notnull` refuses null. Lengths count code points. A `regex` is in Java's dialect, and
 * passes when it is found anywhere in the text.
 */
export type Rule =
  | { readonly kind: 'notnull' }
  | { readonly kind: 'minlen' | 'maxlen' | 'minval' | 'maxval'; readonly limit: number }
  | { readonly kind: 'regex'; readonly pattern: string };

export type Multiplicity = 'OneToOne' | 'ManyToOne' | 'OneToMany' | 'ManyToMany';

/** One end of a relationship. Every relationship has two, each listed on its own object. */
export interface Relationship {
  readonly owner: string;
  readonly name: string;
  readonly target: string;
  /** As seen from this end. */
  readonly multiplicity: Multiplicity;
  /** The name of the other end, among the target's relationships. */
  readonly inverse: string;
  /** An `unnamed` end belongs to a declaration without `via`: programs cannot refer to it. */
  readonly origin: 'declared' | 'via' | 'unnamed';
  /** Whether the database holds the links, which takes a persistent object at both ends. */
  readonly stored: boolean;
}

export function isToMany({ multiplicity }: Relationship): boolean {
  return multiplicity === 'OneToMany' || multiplicity === 'ManyToMany';
}

export const blobSuffixes = { name: '_fname__', mediaType: '_mtype__', size: '_size__' } as const;
