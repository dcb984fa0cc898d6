/** Chooses the fewest indexes that meet the needs of one table's queries. */
import {
  createdColumn,
  idColumn,
  indexedText,
  type IndexKey,
  type IndexNeed,
  keysOf,
  quoteName,
} from '../../model/index.ts';
import { derivedPrefix } from '../schema/derived-indexes.ts';
import { nameFor } from '../schema/sql.ts';

/** Each index slows every insert and update of its table. */
export const maxIndexesPerTable = 5;

export interface DerivedIndex {
  /** It changes whenever the definition does. */
  readonly name: string;
  readonly keys: readonly IndexKey[];
  /** Whether the keys are followed by the natural order. */
  readonly naturalOrder: boolean;
  /** The list of keys in SQL. */
  readonly definition: string;
  /** The first is the one that gave it its form. */
  readonly needs: IndexNeed[];
}

/** The most valuable come first, for the limit to cut the others. */
export function indexesFor(table: string, needs: readonly IndexNeed[]): DerivedIndex[] {
  const indexes: DerivedIndex[] = [];
  const length = (need: IndexNeed) => keysOf(need).length + (need.naturalOrder ? 0.5 : 0);
  for (const need of needs.toSorted((a, b) => length(b) - length(a))) {
    const index = indexes.find((each) => covers(each, need));
    if (index) index.needs.push(need);
    else indexes.push(indexOf(table, need, needs));
  }
  return indexes.sort(
    (a, b) => rank(a) - rank(b) || b.needs.length - a.needs.length || (a.name < b.name ? -1 : 1),
  );
}

/** A lookup gains the most: without an index it reads every row, and conflicts with every writer. */
function rank({ keys, needs }: DerivedIndex): number {
  if (needs.some(({ equal }) => equal.some(({ flag }) => !flag))) return 0;
  return keys.length > 0 ? 1 : 2;
}

function covers({ keys }: DerivedIndex, need: IndexNeed): boolean {
  const { equal, range, order } = need;
  if (keysOf(need).length === 0) return keys.length === 0;
  const [leading, rest] = [keys.slice(0, equal.length), keys.slice(equal.length)];
  return (
    equal.every((key) => leading.some((each) => isSame(key, each))) &&
    (!range || isSame(range, rest[0])) &&
    order.every((key, at) => isSame(key, rest[at]) && !key.descending === !rest[at]?.descending)
  );
}

function isSame(key: IndexKey, other: IndexKey | undefined): boolean {
  return key.column === other?.column && key.text === other.text;
}

function indexOf(table: string, need: IndexNeed, all: readonly IndexNeed[]): DerivedIndex {
  // A key that another query uses by itself goes first, so that the two can share the index.
  const isUsedAlone = (key: IndexKey) =>
    all.some((other) => keysOf(other).length === 1 && isSame(key, keysOf(other)[0]));
  const equal = need.equal.toSorted((a, b) => Number(isUsedAlone(b)) - Number(isUsedAlone(a)));
  const keys = keysOf({ ...need, equal });
  const { naturalOrder } = need;
  const definition = [...keys.map(keySql), ...(naturalOrder ? [createdColumn, idColumn] : [])].join(
    ', ',
  );
  const stem = [table, ...keys.map(({ column }) => column)].join('_');
  const name = nameFor(derivedPrefix + stem, [table, definition]);
  return { name, keys, naturalOrder, definition, needs: [need] };
}

function keySql({ column, text, descending }: IndexKey): string {
  const value = text === 'lower' ? `lower(${quoteName(column)})` : quoteName(column);
  return `${text ? indexedText(value) : value}${descending ? ' DESC' : ''}`;
}
