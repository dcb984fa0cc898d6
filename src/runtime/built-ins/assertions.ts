import type { assertionBuiltIns } from '../../model/index.ts';
import { Entity } from '../entities/entity.ts';
import { toText } from '../entities/to-text.ts';
import type { Typed, Value } from '../entities/value.ts';
import { AssertionFailure } from '../program-error.ts';
import { Blob, sameBlob } from '../values/blob.ts';
import { jsonEqual, type JsonValue } from '../values/json.ts';
import { compareValues } from '../values/ordering.ts';
import type { BuiltInContext } from './context.ts';
import type { Implementations } from './implementations.ts';

function show(context: BuiltInContext, { type, value }: Typed): string {
  if (type === null || value === null) return 'null';
  if (value instanceof Entity) return `${value.shape.name} ${value.id}`;
  if (value instanceof Blob) return `a blob of ${value.content.size} bytes`;
  if (type.kind === 'datetime') return new Date(value as number).toISOString();
  return type.kind === 'string' ? JSON.stringify(value) : toText(context, value, type);
}

function equal(a: Value, b: Value): boolean {
  if (a instanceof Entity && b instanceof Entity) return a.id === b.id;
  if (a instanceof Blob && b instanceof Blob) return sameBlob(a, b);
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((element, index) => equal(element, b[index] ?? null));
  }
  return typeof a === 'object' && typeof b === 'object'
    ? jsonEqual(a as JsonValue, b as JsonValue)
    : a === b;
}

/** Types that have no common one, such as an int and a date, are never equal. */
function alike(a: Typed, b: Typed): boolean {
  return (
    (a.value === null || b.value === null || a.type?.kind === b.type?.kind) &&
    equal(a.value, b.value)
  );
}

function fail(message: string | null, expected: string, actual: string): never {
  throw new AssertionFailure(message ?? 'Assertion failed', expected, actual);
}

function ordering(relation: string, holds: (order: number) => boolean) {
  return (context: BuiltInContext, limit: Typed, actual: Typed, message: string | null) => {
    const comparable =
      limit.value !== null &&
      actual.value !== null &&
      typeof actual.value !== 'object' &&
      limit.type?.kind === actual.type?.kind;
    if (comparable && holds(compareValues(actual.value, limit.value))) return;
    fail(message, `${relation} ${show(context, limit)}`, show(context, actual));
  };
}

export const assertions: Implementations<typeof assertionBuiltIns> = {
  'Assert:isEqual': (context, expected, actual, message) =>
    alike(expected, actual) || fail(message, show(context, expected), show(context, actual)),
  'Assert:isNotEqual': (context, unexpected, actual, message) =>
    !alike(unexpected, actual) ||
    fail(message, `anything but ${show(context, unexpected)}`, show(context, actual)),
  'Assert:isTrue': (context, actual, message) =>
    actual.value === true || fail(message, 'true', show(context, actual)),
  'Assert:isFalse': (context, actual, message) =>
    actual.value === false || fail(message, 'false', show(context, actual)),
  'Assert:isNull': (context, actual, message) =>
    actual.value === null || fail(message, 'null', show(context, actual)),
  'Assert:isNotNull': (_, actual, message) =>
    actual.value !== null || fail(message, 'a value', 'null'),
  'Assert:isBoth': (context, first, second, message) =>
    (first.value === true && second.value === true) ||
    fail(message, 'both true', `${show(context, first)} and ${show(context, second)}`),
  'Assert:isEither': (context, first, second, message) =>
    first.value === true ||
    second.value === true ||
    fail(message, 'either true', `${show(context, first)} and ${show(context, second)}`),
  'Assert:isGreater': ordering('more than', (order) => order > 0),
  'Assert:isGreaterOrEqual': ordering('at least', (order) => order >= 0),
  'Assert:isLess': ordering('less than', (order) => order < 0),
  'Assert:isLessOrEqual': ordering('at most', (order) => order <= 0),
};
