/** What an app's queries need of indexes. Migrations decide from this which indexes to build. */

export interface IndexKey {
  readonly column: string;
  /** The attribute or relationship, as the app names it. */
  readonly member: string;
  /** For a text column: whether it is compared as it is, or in lower case. */
  readonly text?: 'exact' | 'lower';
  readonly descending?: boolean;
  /** A bool or an enum, whose few values set few rows apart. */
  readonly flag?: boolean;
}

/** One query's access path: keys that it fixes, then a key that it bounds or keys that it sorts by. */
export interface IndexNeed {
  readonly equal: readonly IndexKey[];
  readonly range?: IndexKey;
  /** Empty if there is a `range`. */
  readonly order: readonly IndexKey[];
  /** Whether the rows are then wanted in the order in which they were saved. */
  readonly naturalOrder: boolean;
  readonly file: string;
  readonly line: number;
}

export function keysOf({ equal, range, order }: IndexNeed): IndexKey[] {
  return [...equal, ...(range ? [range] : []), ...order];
}

/**
 * A b-tree refuses an entry of more than 2,704 bytes, so an index holds only the first characters of
 * a text. This many keys of that length fit, at four bytes to a character.
 */
export const indexedTextLength = 200;
export const maxIndexKeys = 3;

/** What an index holds of a text. PostgreSQL uses the index only for a query that spells the same. */
export function indexedText(value: string): string {
  return `left(${value}, ${indexedTextLength}) COLLATE "C"`;
}
