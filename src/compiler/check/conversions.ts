import type { Symbols } from '../bind/symbols.ts';
import {
  type CheckedType,
  describeType,
  isJson,
  isNumber,
  isScalar,
  objectIn,
  sameType,
  types,
} from '../bind/types.ts';
import type { Span } from '../source.ts';
import type { Expression } from '../syntax/tree.ts';
import type { Value } from './typed-tree.ts';
import type { Checker } from './checker.ts';
import { checkResultColumns } from './sql.ts';
import { constant, unknown, userSelector } from './values.ts';

const isTime = ({ kind }: CheckedType) => kind === 'date' || kind === 'datetime';
const fitsInJson = (type: CheckedType) => isScalar(type) && type.kind !== 'blob';
const isJsonList = (type: CheckedType) => type.kind === 'collection' && fitsInJson(type.element);

/** The cost of an implicit conversion, for overload resolution, or undefined if there is none. */
export function conversionCost(from: CheckedType, to: CheckedType, { objects }: Symbols) {
  if (from.kind === 'void') return undefined;
  if (sameType(from, to) || from.kind === 'null' || from.kind === 'unknown') return 0;
  switch (to.kind) {
    case 'unknown':
      return 0;
    case 'string':
      return from.kind === 'rows' || from.kind === 'attachment' ? undefined : 2;
    case 'json':
    case 'jsonarray':
      return isJson(from) || from.kind === 'string' || isJsonList(from) ? 1 : undefined;
    case 'jsonvalue':
      return fitsInJson(from) || isJsonList(from) ? 1 : undefined;
    case 'collection':
      return (isJsonList(to) ? isJson(from) : from.kind === 'rows' && objectIn(to)) ? 1 : undefined;
    case 'object': {
      const isRole = from.kind === 'object' && objects.get(from.name)?.role !== undefined;
      return isRole && to.name === 'Identity' ? 1 : undefined;
    }
    default: {
      const sameFamily = (isNumber(from) && isNumber(to)) || (isTime(from) && isTime(to));
      return sameFamily || (from.kind === 'jsonvalue' && fitsInJson(to)) ? 1 : undefined;
    }
  }
}

/** `COLOUR{Red}` and `Role:user()` each stand for one value or a collection, whichever is wanted. */
export function asWanted(value: Value, wanted: CheckedType): Value {
  const object = value.kind === 'built-in' && value.key === 'T:user' && objectIn(value.type);
  if (object && wanted.kind === 'collection' && objectIn(wanted) === object) {
    const selector = userSelector(object);
    return { kind: 'select', object, selector, watches: new Set(), type: wanted };
  }
  const [only] = value.kind === 'list' && value.elements.length === 1 ? value.elements : [];
  return only && sameType(only.type, wanted) ? only : value;
}

export function convert(checker: Checker, given: Value, to: CheckedType, span: Span): Value {
  const value = asWanted(given, to);
  const from = value.type;
  if (conversionCost(from, to, checker.symbols) === undefined) {
    checker.report(span, 'type-mismatch', describeType(from), describeType(to));
    return unknown;
  }
  // A call of an unsupported built-in has an unknown type, and must be kept so that it throws.
  if (sameType(from, to) || from.kind === 'unknown') return value;
  if (from.kind === 'null') return constant(null, to);
  if (value.kind === 'constant' && from.kind === 'int' && isNumber(to)) {
    return constant(to.kind === 'bigint' ? BigInt(Number(value.value)) : value.value, to);
  }
  if (from.kind === 'object' && to.kind === 'string') {
    checker.report(span, 'object-as-string', from.name);
  }
  if (value.kind === 'built-in' && value.key === 'String:regexFind')
    checker.report(span, 'match-as-string');
  if (from.kind === 'rows') {
    const object = objectIn(to) ?? '';
    checker.summary.queried.add(object);
    checkResultColumns(checker, value, object, span);
  }
  return { kind: 'convert', operand: value, type: to };
}

export function checkAs(checker: Checker, expression: Expression, type: CheckedType): Value {
  return convert(checker, checker.check(expression), type, expression);
}

export function widerNumber(a: CheckedType, b: CheckedType): CheckedType {
  if (a.kind === 'decimal' || b.kind === 'decimal') return types.decimal;
  return a.kind === 'bigint' || b.kind === 'bigint' ? types.bigint : types.int;
}

/** The type in which two values are compared, if there is one. */
export function commonType(a: CheckedType, b: CheckedType, symbols: Symbols) {
  if (a.kind === 'void' || b.kind === 'void') return undefined;
  if (isNumber(a) && isNumber(b)) return widerNumber(a, b);
  if (sameType(a, b)) return a;
  if (isTime(a) && isTime(b)) return types.datetime;
  return adapted(a, b, symbols) ?? adapted(b, a, symbols);
}

function adapted(from: CheckedType, to: CheckedType, symbols: Symbols): CheckedType | undefined {
  if (from.kind === 'null' || from.kind === 'unknown') return to;
  // A JSON number that is compared with an int may be 2.5, which would not convert to an int.
  if (from.kind === 'jsonvalue' && to.kind === 'int') return types.decimal;
  if (to.kind === 'jsonvalue' || (to.kind === 'string' && objectIn(from))) return undefined;
  return conversionCost(from, to, symbols) === undefined ? undefined : to;
}
