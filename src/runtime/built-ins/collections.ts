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
  'values.append': (x, values, element) => insertAt(x.undo, values, values.length, element),
  'values.prepend': (x, values, element) => insertAt(x.undo, values, 0, element),
  'values.add': (x, values, index, element) => insertAt(x.undo, values, index, element),
  'values.remove': (x, values, index) => removeAt(x.undo, values, index),
  'values.clear': (x, values) => {
    x.undo.keepContents(values);
    values.length = 0;
  },
  'values.pop': (x, values) => x.undo.removeAt(values, 0) ?? null,
  'values.drop': (x, values) => x.undo.removeAt(values, values.length - 1) ?? null,
  'values.sortAsc': (x, values) => {
    x.undo.keepContents(values);
    values.sort(compareValues);
  },
  'values.sortDesc': (x, values) => {
    x.undo.keepContents(values);
    values.sort((a, b) => compareValues(b, a));
  },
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
