import type { objectCollectionBuiltIns, valueCollectionBuiltIns } from '../../model/index.ts';
import { clear, insert, sort, take } from '../collections/modify.ts';
import { itemAt, lengthOf, narrow, firstOrLast } from '../collections/read.ts';
import { elementAt, insertAt, removeAt } from '../values/arrays.ts';
import { compareValues } from '../values/ordering.ts';
import type { Implementations } from './implementations.ts';

export const valueCollections: Implementations<typeof valueCollectionBuiltIns> = {
  'values.length': (_, values) => values.length,
  'values.first': (_, values) => values[0] ?? null,
  'values.last': (_, values) => values.at(-1) ?? null,
  'values.get': (_, values, index) => elementAt(values, index),
  'values.append': (context, values, element) =>
    insertAt(context.undo, values, values.length, element),
  'values.prepend': (context, values, element) => insertAt(context.undo, values, 0, element),
  'values.add': (context, values, index, element) => insertAt(context.undo, values, index, element),
  'values.remove': (context, values, index) => removeAt(context.undo, values, index),
  'values.clear': (context, values) => {
    context.undo.keepContents(values);
    values.length = 0;
  },
  'values.pop': (context, values) => context.undo.removeAt(values, 0) ?? null,
  'values.drop': (context, values) => context.undo.removeAt(values, values.length - 1) ?? null,
  'values.sortAsc': (context, values) => {
    context.undo.keepContents(values);
    values.sort(compareValues);
  },
  'values.sortDesc': (context, values) => {
    context.undo.keepContents(values);
    values.sort((a, b) => compareValues(b, a));
  },
};

export const objectCollections: Implementations<typeof objectCollectionBuiltIns> = {
  'objects.length': lengthOf,
  'objects.first': (context, collection) => firstOrLast(context, collection, 'first'),
  'objects.last': (context, collection) => firstOrLast(context, collection, 'last'),
  'objects.get': itemAt,
  'objects.append': (context, collection, element) => insert(context, collection, element),
  'objects.prepend': (context, collection, element) => insert(context, collection, element, 0),
  'objects.add': (context, collection, index, element) =>
    insert(context, collection, element, index),
  'objects.remove': take,
  'objects.clear': clear,
  'objects.pop': (context, collection) => take(context, collection, 'first'),
  'objects.drop': (context, collection) => take(context, collection, 'last'),
  'objects.sortAsc': (context, collection, attribute) =>
    sort(context, collection, { attribute, descending: false }),
  'objects.sortDesc': (context, collection, attribute) =>
    sort(context, collection, { attribute, descending: true }),
  'objects.select': narrow,
};
