import { type ScalarType, type Type, typeName, type ValueType } from '../model/index.ts';
import { Collection, type Query } from './collections/collection.ts';
import type { Context } from './execution/context.ts';
import type { Entity } from './objects/entity.ts';
import { ProgramError } from './program-error.ts';
import type { Blob } from './values/blob.ts';
import { dateText, datetimeText, dayOf, startOfDay } from './values/dates.ts';
import { describeJson, scalarFromJson, scalarToJson } from './values/json-conversion.ts';
import { type JsonValue, parseJson, writeJson } from './values/json.ts';
import { decimalText, decimalToBigint, decimalToInt } from './values/numbers.ts';
import { quoted } from './values/text.ts';
import type { Value } from './values/value.ts';

type Conversion = (x: Context, value: never) => Value;

const unchanged: Conversion = (_, value: Value) => value;

/** One of the implicit conversions that the compiler allows. Null converts to null. */
export function conversion(from: ValueType, to: ValueType): (x: Context, value: Value) => Value {
  const convert = choose(from, to);
  return (x, value) => (value === null ? null : convert(x, value as never));
}

function choose(from: ValueType, to: ValueType): Conversion {
  switch (to.kind) {
    case 'json':
    case 'jsonarray':
    case 'jsonvalue':
      return intoJson(from, to.kind);
    case 'collection': {
      const { element } = to;
      return element.kind === 'object'
        ? (x, query: Query) => new Collection(x.runtime.shapes.get(element.name), query)
        : (x, json: JsonValue) => listFromJson(x, json, element);
    }
    case 'object':
    case 'rows':
    case 'exception':
      return unchanged;
    default:
      return intoScalar(from, to);
  }
}

function intoScalar(from: ValueType, to: ScalarType): Conversion {
  switch (from.kind) {
    case 'jsonvalue':
      return (x, json: JsonValue) =>
        to.kind === 'string' && (json instanceof Map || Array.isArray(json))
          ? writeJson(json)
          : scalarFromJson(json, to, x);
    case 'exception':
      return (_, error: never) => (error as Error).message;
    case 'rows':
      return unchanged;
    default:
      return to.kind === 'string'
        ? (x, value: Value) => toText(x, value, from)
        : between(from.kind, to.kind);
  }
}

function between(from: Type['kind'], to: Type['kind']): Conversion {
  if (from === to) return unchanged;
  switch (to) {
    case 'int':
      return from === 'bigint'
        ? (_, value: bigint) => Number(BigInt.asIntN(32, value))
        : (_, value: number) => decimalToInt(value);
    case 'bigint':
      return (_, value: number) => decimalToBigint(value);
    case 'decimal':
      return (_, value: bigint) => Number(value);
    case 'date':
      return (x, instant: number) => dayOf(instant, x.timeZone);
    case 'datetime':
      return (x, day: number) => startOfDay(day, x.timeZone);
    default:
      return unchanged;
  }
}

function intoJson(from: ValueType, to: 'json' | 'jsonarray' | 'jsonvalue'): Conversion {
  switch (from.kind) {
    case 'collection':
      return (_, list: Value[]) =>
        list.map((value) => scalarToJson(value, from.element as ScalarType));
    case 'jsonvalue':
    case 'object':
    case 'rows':
    case 'exception':
      return unchanged;
    default:
      return from.kind === 'string' && to !== 'jsonvalue'
        ? (x, text: string) => parseOrLog(x, text, to)
        : (_, value: Value) => scalarToJson(value, from);
  }
}

function parseOrLog(x: Context, text: string, to: 'json' | 'jsonarray'): JsonValue {
  let problem = 'It is not an array.';
  try {
    const json = parseJson(text);
    if (to === 'json' || Array.isArray(json)) return json;
  } catch (error) {
    if (!(error instanceof ProgramError)) throw error;
    problem = error.message;
  }
  x.log.add('SEVERE', `${quoted(text)} could not be converted to ${to}. ${problem}`);
  return null;
}

function listFromJson(x: Context, json: JsonValue, element: ScalarType): Value[] {
  if (Array.isArray(json)) return json.map((item) => scalarFromJson(item, element, x));
  throw new ProgramError(
    `Expected a JSON array to make ${typeName(element)}[] from, but found ${describeJson(json)}.`,
  );
}

/** A value as a string shows it. */
export function toText(x: { readonly timeZone: string }, value: Value, type: Type): string {
  if (value === null) return 'null';
  switch (type.kind) {
    case 'decimal':
      return decimalText(value as number);
    case 'date':
      return dateText(value as number);
    case 'datetime':
      return datetimeText(value as number, x.timeZone);
    case 'json':
    case 'jsonarray':
      return writeJson(value as JsonValue);
    case 'blob':
      return (value as Blob).name ?? '';
    case 'object':
      return (value as Entity).id;
    case 'collection':
      // Listing objects could take a query, which a conversion cannot wait for.
      return Array.isArray(value)
        ? `[${value.map((element) => toText(x, element, type.element)).join(', ')}]`
        : typeName(type);
    default:
      return (value as string | number | bigint | boolean).toString();
  }
}
