import { type ScalarType, type Type, typeName, type ValueType } from '../../model/index.ts';
import { Collection, type Query } from '../entities/collection.ts';
import { toText } from '../entities/to-text.ts';
import type { Value } from '../entities/value.ts';
import { ProgramError } from '../program-error.ts';
import { dayOf, startOfDay } from '../values/dates.ts';
import { describeJson, scalarFromJson, scalarToJson } from '../values/json-conversion.ts';
import { type JsonValue, parseJson, writeJson } from '../values/json.ts';
import { decimalText } from '../values/numbers.ts';
import { quoted } from '../values/text.ts';
import type { BuiltInContext } from './context.ts';

type Conversion = (context: BuiltInContext, value: never) => Value;

const unchanged: Conversion = (_, value: Value) => value;

/** One of the implicit conversions that the compiler allows. Null converts to null. */
export function conversion(
  from: ValueType,
  to: ValueType,
): (context: BuiltInContext, value: Value) => Value {
  const convert = choose(from, to);
  return (context, value) => (value === null ? null : convert(context, value as never));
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
        ? (context, query: Query) => new Collection(context.shapes.get(element.name), query)
        : (context, json: JsonValue) => listFromJson(context, json, element);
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
      return (context, json: JsonValue) =>
        to.kind === 'string' && (json instanceof Map || Array.isArray(json))
          ? writeJson(json)
          : scalarFromJson(json, to, context);
    case 'exception':
      return (_, error: never) => (error as Error).message;
    case 'rows':
      return unchanged;
    default:
      return to.kind === 'string'
        ? (context, value: Value) => toText(context, value, from)
        : between(from.kind, to.kind);
  }
}

function between(from: Type['kind'], to: Type['kind']): Conversion {
  if (from === to) return unchanged;
  switch (to) {
    case 'int':
      return (_, value: number | bigint) => narrowToInt(value);
    case 'bigint':
      return (_, value: number) => narrowToBigint(value);
    case 'decimal':
      return (_, value: bigint) => Number(value);
    case 'date':
      return (context, instant: number) => dayOf(instant, context.timeZone);
    case 'datetime':
      return (context, day: number) => startOfDay(day, context.timeZone);
    default:
      return unchanged;
  }
}

/**
 * Java's casts would wrap around or stop at the limit, and the wrong number would be stored. NaN is 0,
 * as it is there, because apps rely on that for a percentage or an average of nothing.
 */
function narrowToInt(value: number | bigint): number {
  if (Number.isNaN(value)) return 0;
  const whole = Math.trunc(Number(value));
  if ((whole | 0) !== whole) throw overflow(value, 'an int (from -2147483648 to 2147483647)');
  return whole | 0;
}

function narrowToBigint(value: number): bigint {
  if (Number.isNaN(value)) return 0n;
  if (value >= -(2 ** 63) && value < 2 ** 63) return BigInt(Math.trunc(value));
  throw overflow(value, 'a bigint (64 bits)');
}

function overflow(value: number | bigint, type: string): ProgramError {
  const text = typeof value === 'bigint' ? String(value) : decimalText(value);
  return new ProgramError(`${text} does not fit in ${type}.`);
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
        ? (context, text: string) => parseOrLog(context, text, to)
        : (_, value: Value) => scalarToJson(value, from);
  }
}

function parseOrLog(context: BuiltInContext, text: string, to: 'json' | 'jsonarray'): JsonValue {
  let problem = 'It is not an array.';
  try {
    const json = parseJson(text);
    if (to === 'json' || Array.isArray(json)) return json;
  } catch (error) {
    if (!(error instanceof ProgramError)) throw error;
    problem = error.message;
  }
  context.log.add('SEVERE', `${quoted(text)} could not be converted to ${to}. ${problem}`);
  return null;
}

function listFromJson(context: BuiltInContext, json: JsonValue, element: ScalarType): Value[] {
  if (Array.isArray(json)) return json.map((item) => scalarFromJson(item, element, context));
  throw new ProgramError(
    `Expected a JSON array to make ${typeName(element)}[] from, but found ${describeJson(json)}.`,
  );
}
