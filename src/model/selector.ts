import type { ScalarType } from './types.ts';

/** A value that a selector compares with, in the runtime's representation. */
export type Comparand = string | number | bigint | boolean;

export type Ordering = '<' | '<=' | '>' | '>=';

/**
 * A condition on objects, as plain data: the same tree becomes SQL or is evaluated in memory. The
 * logic has two values, so `not` is the exact complement, and a test of a null attribute is false.
 * `_id` counts as an attribute.
 */
export type Selector =
  | { readonly kind: 'and' | 'or'; readonly operands: readonly Selector[] }
  | { readonly kind: 'not'; readonly operand: Selector }
  | { readonly kind: 'empty'; readonly attribute: string }
  | {
      /** `=` with null means `empty`; an ordering with null matches nothing. */
      readonly kind: 'compare';
      readonly attribute: string;
      readonly operator: '=' | Ordering;
      readonly value: Comparand | null;
      /** The attribute's own type, or a wider kind of number. */
      readonly type: ScalarType;
    }
  | {
      /** A null among the values matches a null attribute. */
      readonly kind: 'in';
      readonly attribute: string;
      readonly values: readonly (Comparand | null)[];
      readonly type: ScalarType;
    }
  | {
      readonly kind: 'text';
      readonly attribute: string;
      readonly position: 'start' | 'anywhere' | 'end' | 'whole';
      readonly value: string | null;
      readonly ignoreCase?: boolean;
    }
  | {
      /** Linked to an object with one of these ids or, with `any`, to whatever object. */
      readonly kind: 'related';
      readonly relationship: string;
      readonly ids: readonly string[] | 'any';
    }
  /** The partner at a to-one end matches. Programs cannot write this; a table's search does. */
  | { readonly kind: 'through'; readonly relationship: string; readonly operand: Selector };

export const everything: Selector = { kind: 'and', operands: [] };

/** Nulls sort after every value, as in PostgreSQL. Text sorts by code point. */
export interface SortKey {
  readonly attribute: string;
  readonly descending: boolean;
}
