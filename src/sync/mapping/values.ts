/** Converts values between Journey's JSON and the text that PostgreSQL reads and writes. */
import { hash } from 'node:crypto';
import type { ScalarType } from '../../model/index.ts';
import { isObject, parseJson, toJson, type JourneyField } from '../journey/index.ts';

/** A column's value as text, spelt in one way only, so that equal values have equal digests. */
export type Value = string | null;

export type ValueKind = Exclude<ScalarType['kind'], 'blob'>;

export interface ValueType {
  readonly kind: ValueKind;
  readonly members?: readonly string[] | undefined;
}

/** A value that the other side cannot hold. The message is to follow the field's name. */
export class ConversionError extends Error {}

const uuid = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
const numeral = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const isoMoment =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d(?::?\d\d)?)?)?$/;

export function asUuid(value: unknown): string | undefined {
  return typeof value === 'string' && uuid.test(value) ? value.toLowerCase() : undefined;
}

export function toHelium(type: ValueType, given: unknown, implicit: boolean): Value {
  const value = Array.isArray(given) ? given.map(keyOf) : keyOf(given);
  if (value === undefined || value === null) return null;
  const text = exactly(type, value) ?? (implicit ? implicitly(type, value, given) : undefined);
  if (text !== undefined) return text;
  const wanted = type.members ? `one of ${type.members.join(', ')}` : `a valid ${type.kind}`;
  throw new ConversionError(`is ${toJson(value).slice(0, 100)}, which is not ${wanted}`);
}

/** Where the types do not match, the text is sent as it is, and Journey accepts or refuses it. */
export function toJourney(kind: ValueKind, { type, options }: JourneyField, text: Value): unknown {
  if (text === null) return null;
  if (kind === 'decimal' && !Number.isFinite(Number(text))) {
    throw new ConversionError(`is ${text}, which JSON cannot hold`);
  }
  const value = kind === 'datetime' ? toSecond(text) : text;
  switch (type) {
    case 'integer':
    case 'number':
      return asNumber(value) ?? value;
    case 'boolean':
      return asBoolean(value) ?? value;
    case 'date':
      return kind === 'datetime' ? value.slice(0, 10) : value;
    case 'datetime':
      return kind === 'date' ? `${value}T00:00:00Z` : value;
    case 'single-choice':
    case 'single-choice-integer': {
      const option =
        options?.find(({ key }) => String(key) === value) ??
        options?.find(({ key, display }) => alike(String(key), value) || alike(display, value));
      return option?.key ?? (type === 'single-choice' ? value : (asNumber(value) ?? value));
    }
    case 'multiple-choice':
    case 'multiple-choice-integer':
    case 'location':
      return asJson(value) ?? value;
    default:
      return value;
  }
}

/**
 * Stands for the values of the given columns. Nulls are left out, so that a new attribute changes no
 * digest, and so are fractions of a second, which Journey does not keep.
 */
export function digestOf(
  columns: readonly { readonly column: string; readonly kind: ValueKind }[],
  values: Readonly<Record<string, Value>>,
): string {
  let text = '';
  for (const { column, kind } of columns) {
    const value = values[column];
    if (value === null || value === undefined) continue;
    text += `${column}\0${kind === 'datetime' ? toSecond(value) : value}\0`;
  }
  return hash('sha256', text, 'base64url').slice(0, 22);
}

/** Names and choices are matched without regard to case or to what separates their words. */
export function alike(a: string | undefined, b: string): boolean {
  const plain = (name: string) => name.replace(/[_ -]/g, '').toLowerCase();
  return a !== undefined && plain(a) === plain(b);
}

/** A choice's key, or any other value as it is. */
export function keyOf(value: unknown): unknown {
  return isObject(value) && 'key' in value ? value.key : value;
}

function exactly({ kind, members }: ValueType, value: unknown): string | undefined {
  const isNumber = typeof value === 'number' || typeof value === 'bigint';
  switch (kind) {
    case 'string':
      return typeof value === 'string' && !value.includes('\0') ? value : undefined;
    case 'enum':
      return members?.find((member) => member === value);
    case 'uuid':
      return asUuid(value);
    case 'bool':
      return typeof value === 'boolean' ? String(value) : undefined;
    case 'int':
    case 'bigint': {
      if (!isNumber || !Number.isInteger(Number(value))) return undefined;
      const whole = BigInt(value);
      return BigInt.asIntN(kind === 'int' ? 32 : 64, whole) === whole ? String(whole) : undefined;
    }
    case 'decimal':
      return isNumber && Number.isFinite(Number(value)) ? String(Number(value)) : undefined;
    case 'date':
      return typeof value === 'string' && value.length === 10 && asMoment(value)
        ? value
        : undefined;
    case 'datetime':
      return typeof value === 'string' && value.length > 10 ? asMoment(value) : undefined;
    case 'json':
      return isObject(value) ? toJson(value) : undefined;
    case 'jsonarray':
      return Array.isArray(value) ? toJson(value) : undefined;
  }
}

function implicitly(type: ValueType, value: unknown, given: unknown): Value | undefined {
  const text = typeof value === 'string' ? value : toJson(value);
  // PostgreSQL's text cannot hold this one character.
  if (type.kind === 'string') return text.replaceAll('\0', '');
  const trimmed = text.trim();
  if (trimmed === '') return null;
  switch (type.kind) {
    case 'enum': {
      const display = isObject(given) && typeof given.display === 'string' ? given.display : '';
      return (
        type.members?.find((member) => alike(member, trimmed)) ??
        type.members?.find((member) => alike(member, display))
      );
    }
    case 'uuid':
      return asUuid(trimmed);
    case 'bool':
      return exactly(type, asBoolean(trimmed));
    case 'int':
    case 'bigint':
    case 'decimal':
      return exactly(type, typeof value === 'boolean' ? Number(value) : asNumber(trimmed));
    case 'date':
      return asMoment(trimmed)?.slice(0, 10);
    case 'datetime':
      return asMoment(trimmed);
    case 'json':
    case 'jsonarray':
      return exactly(type, asJson(trimmed));
  }
}

function asNumber(text: string): number | bigint | undefined {
  const number = Number(text);
  if (!numeral.test(text) || !Number.isFinite(number)) return undefined;
  return /^-?\d+$/.test(text) && !Number.isSafeInteger(number) ? BigInt(text) : number;
}

function asBoolean(text: string): boolean | undefined {
  if (/^(?:true|t|yes|y|1)$/i.test(text)) return true;
  return /^(?:false|f|no|n|0)$/i.test(text) ? false : undefined;
}

function asJson(text: string): unknown {
  try {
    return parseJson(text);
  } catch {
    return undefined;
  }
}

/** In UTC, to the millisecond. A time without a zone is in UTC already. */
function asMoment(text: string): string | undefined {
  const [, day, time = '00:00', zone = 'Z'] = isoMoment.exec(text) ?? [];
  if (day === undefined) return undefined;
  const moment = new Date(`${day}T${time}${zone.length === 3 ? `${zone}:00` : zone}`);
  const year = moment.getUTCFullYear();
  // Date takes 30 February for a day in March.
  const exists = year >= 1 && year <= 9999 && new Date(day).getUTCDate() === Number(day.slice(8));
  return exists ? moment.toISOString() : undefined;
}

function toSecond(moment: string): string {
  return `${moment.slice(0, 19)}Z`;
}
