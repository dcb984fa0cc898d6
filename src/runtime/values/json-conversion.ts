import { typeName, type ScalarType } from '../../model/index.ts';
import { ProgramError } from '../program-error.ts';
import { parseDate, parseDatetime } from './date-parsing.ts';
import { dayFrom, instantFrom } from './epoch-milliseconds.ts';
import { JsonNumber, writeJson, type JsonValue } from './json.ts';
import { decimalText, parseDecimal, parseInt32, parseInt64, wholeNumberText } from './numbers.ts';
import { excerpt, parseUuid, quoted } from './text.ts';

/** A value of any scalar type but `blob`. */
export type Scalar = number | bigint | JsonValue;

export interface ConversionContext {
  readonly timeZone: string;
  enumMembers(name: string): readonly string[];
}

/** The value must be of the type. A `json` or `jsonarray` is passed on, and not copied. */
export function scalarToJson(value: unknown, type: ScalarType): JsonValue {
  if (value === null) return null;
  if (type.kind === 'blob') throw new ProgramError('JSON cannot hold a blob. Use Blob:toString.');
  if (typeof value === 'number' && type.kind === 'decimal') {
    if (Number.isFinite(value)) return new JsonNumber(decimalText(value));
    throw new ProgramError(`JSON cannot hold the decimal ${value}.`);
  }
  if (typeof value === 'number' || typeof value === 'bigint') return new JsonNumber(String(value));
  return value as JsonValue;
}

/** Converts wherever nothing is lost: `"12"` and `12.0` are both an `int`, and `12.5` is not. */
export function scalarFromJson(
  json: JsonValue,
  type: ScalarType,
  context: ConversionContext,
): Scalar {
  if (json === null) return null;
  const value = convert(json, type, context);
  if (value !== null) return value;
  throw new ProgramError(
    `Expected ${expectation(type, context)}, but found ${describeJson(json)}.`,
  );
}

/** A value as an error message shows it. */
export function describeJson(json: JsonValue): string {
  if (typeof json === 'string') return `the text ${quoted(json)}`;
  if (json instanceof JsonNumber) return `the number ${excerpt(json.text)}`;
  if (json instanceof Map) return 'an object';
  return Array.isArray(json) ? 'an array' : String(json);
}

/** Gives null for a value that does not convert. */
function convert(
  json: NonNullable<JsonValue>,
  type: ScalarType,
  context: ConversionContext,
): Scalar {
  if (type.kind === 'json') return json;
  if (type.kind === 'string') return typeof json === 'string' ? json : writeJson(json);
  if (Array.isArray(json)) return type.kind === 'jsonarray' ? json : null;
  if (json instanceof Map) return null;
  const text = json instanceof JsonNumber ? json.text : String(json).trim();
  switch (type.kind) {
    case 'int':
      return parseInt32(text) ?? parseInt32(wholeNumberText(text) ?? '');
    case 'bigint':
      return parseInt64(text) ?? parseInt64(wholeNumberText(text) ?? '');
    case 'decimal':
      return parseDecimal(text);
    case 'bool':
      return /^(?:true|false)$/i.test(text) ? text.toLowerCase() === 'true' : null;
    case 'uuid':
      return parseUuid(text);
    case 'enum':
      return context.enumMembers(type.name).includes(text) ? text : null;
    case 'date':
      return json instanceof JsonNumber
        ? dayFrom(json, context.timeZone)
        : (parseDate(text) ?? dayFrom(text, context.timeZone));
    case 'datetime':
      return json instanceof JsonNumber
        ? instantFrom(json, context.timeZone)
        : (parseDatetime(text, context.timeZone) ?? instantFrom(text, context.timeZone));
    case 'jsonarray':
    case 'blob':
      return null;
  }
}

function expectation(type: ScalarType, context: ConversionContext): string {
  switch (type.kind) {
    case 'int':
      return 'an int (a whole number from -2147483648 to 2147483647)';
    case 'bigint':
      return 'a bigint (a whole number that fits in 64 bits)';
    case 'bool':
      return 'a bool (true or false)';
    case 'date':
      return 'a date (text like "2024-03-09", or epoch milliseconds like 1709942400000)';
    case 'datetime':
      return 'a datetime (text like "2024-03-09T14:05:00Z", or epoch milliseconds like 1709993100000)';
    case 'enum':
      return `a member of ${type.name} (${context.enumMembers(type.name).join(', ')})`;
    case 'jsonarray':
      return 'an array';
    default:
      return `a ${typeName(type)}`;
  }
}
