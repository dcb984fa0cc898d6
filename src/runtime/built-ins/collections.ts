import type { objectCollectionBuiltIns, valueCollectionBuiltIns } from '../../model/index.ts';
import { elementAt, insertAt, removeAt } from '../collections/bounds.ts';
import { clear, insert, sort, take } from '../collections/changing.ts';
import { itemAt, lengthOf, narrow, outermostOf } from '../collections/reading.ts';
import { compareValues } from '../values/ordering.ts';
import type { Implementations } from './implementations.ts';

export const valueCollections: Implementations<typeof valueCollectionBuiltIns> = {
  'values.length': (_, values) => values.length,
  'values.first': (_, values) => values[0] ?? null,
  'values.last': (_, values) => values.at(-1) ?? null,
  'values.get': (_, values, index) => elementAt(values, index),
  'values.append': (_, values, element) => insertAt(values, values.length, element),
  'values.prepend': (_, values, element) => insertAt(values, 0, element),
  'values.add': (_, values, index, element) => insertAt(values, index, element),
  'values.remove': (_, values, index) => removeAt(values, index),
  'values.clear': (_, values) => (values.length = 0),
  'values.pop': (_, values) => values.shift() ?? null,
  'values.drop': (_, values) => values.pop() ?? null,
  'values.sortAsc': (_, values) => values.sort(compareValues),
  'values.sortDesc': (_, values) => values.sort((a, b) => compareValues(b, a)),
};

export const objectCollections: Implementations<typeof objectCollectionBuiltIns> = {
  'objects.length': lengthOf,
  'objects.first': (x, collection) => outermostOf(x, collection, 'first'),
  'objects.last': (x, collection) => outermostOf(x, collection, 'last'),
  'objects.get': itemAt,
  'objects.append': (x, collection, element) => insert(x, collection, element),
  'objects.prepend': (x, collection, element) => insert(x, collection, element, 0),
  'objects.add': (x, collection, index, element) => insert(x, collection, element, index),
  'objects.remove': take,
  'objects.clear': clear,
  'objects.pop': (x, collection) => take(x, collection, 'first'),
  'objects.drop': (x, collection) => take(x, collection, 'last'),
  'objects.sortAsc': (x, collection, attribute) =>
    sort(x, collection, { attribute, descending: false }),
  'objects.sortDesc': (x, collection, attribute) =>
    sort(x, collection, { attribute, descending: true }),
  'objects.select': narrow,
};
