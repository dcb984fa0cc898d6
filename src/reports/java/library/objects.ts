/** What all objects have, and the small classes: Boolean, UUID, lists, maps and arrays. */
import { parseUuid, quoted } from '../../../runtime/values/text.ts';
import { illegalArgument, JavaException } from '../errors.ts';
import { areEqual, compareValues, toText } from '../objects.ts';
import { constants, type Member, methods, statics } from './member.ts';

export function itemAt<Item>(items: ArrayLike<Item>, index: number): Item {
  const item = items[index];
  if (item !== undefined) return item;
  throw new JavaException('IndexOutOfBoundsException', `index ${index}, length ${items.length}`);
}

const isTrue = (text: string | null) => text?.toLowerCase() === 'true';

export const objectMembers = (): Member[] => [
  ...methods('Object', { 'toString(): String': toText, 'equals(Object): boolean': areEqual }),
  ...methods('Comparable', { 'compareTo(Comparable): int': compareValues }),
  ...statics('Objects', {
    'equals(Object, Object): boolean': areEqual,
    'isNull(Object): boolean': (value) => value === null,
    'nonNull(Object): boolean': (value) => value !== null,
    'toString(Object): String': toText,
    'toString(Object, String?): String?': (value, otherwise, region) =>
      value === null ? otherwise : toText(value, region),
  }),
  ...constants('Boolean', 'Boolean', { TRUE: true, FALSE: false }),
  ...statics('Boolean', {
    'new(boolean): Boolean': (value) => value,
    'new(String?): Boolean': isTrue,
    'valueOf(boolean): Boolean': (value) => value,
    'valueOf(String?): Boolean': isTrue,
    'parseBoolean(String?): boolean': isTrue,
    'toString(boolean): String': (value) => String(value),
  }),
  ...methods('Boolean', { 'booleanValue(): boolean': (value) => value }),
  ...statics('UUID', {
    'randomUUID(): UUID': () => crypto.randomUUID(),
    'fromString(String): UUID': (text) => {
      const uuid = parseUuid(text);
      if (uuid === null) throw illegalArgument(`${quoted(text)} is not a UUID`);
      return uuid;
    },
  }),
  ...statics('Arrays', {
    'asList(String[]): List': (items) => items,
    'asList(Object...): List': (items) => items,
    'toString(String[]): String': (items, region) => toText({ type: 'List', value: items }, region),
  }),
  ...statics('List', { 'new(): List': () => [], 'of(Object...): List': (items) => items }),
  ...methods('List', {
    'size(): int': (items) => items.length,
    'isEmpty(): boolean': (items) => items.length === 0,
    'get(int): Object': (items, index) => itemAt(items, index),
    'contains(Object): boolean': (items, wanted) => items.some((item) => areEqual(wanted, item)),
    'indexOf(Object): int': (items, wanted) => items.findIndex((item) => areEqual(wanted, item)),
  }),
  ...statics('Map', {
    'new(): Map': () => new Map(),
    'new(Map): Map': (entries) => entries,
  }),
  ...methods('Map', {
    'size(): int': (entries) => entries.size,
    'isEmpty(): boolean': (entries) => entries.size === 0,
    'get(Object): Object': (entries, key) =>
      typeof key === 'string' ? (entries.get(key) ?? null) : null,
    'containsKey(Object): boolean': (entries, key) => typeof key === 'string' && entries.has(key),
  }),
  ...methods('String[]', {
    'length: int': (items) => items.length,
    '[](int): String': (items, index) => itemAt(items, index),
  }),
  ...methods('byte[]', { 'length: int': (bytes) => bytes.length }),
];
