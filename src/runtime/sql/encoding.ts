import type { ScalarType } from '../../model/index.ts';
import { ProgramError } from '../program-error.ts';
import { dateText } from '../values/dates.ts';
import { type JsonValue, parseJson, writeJson } from '../values/json.ts';
import { quoted } from '../values/text.ts';
import type { Value } from '../entities/value.ts';

/** A value as a statement's parameter. A blob's value here is its bytes. */
export function encode(value: unknown, { kind }: ScalarType): string | Buffer | null {
  if (value === null) return null;
  switch (kind) {
    case 'date':
      return dateText(value as number);
    case 'datetime':
      return new Date(value as number).toISOString();
    case 'json':
    case 'jsonarray':
      return writeJson(value as JsonValue);
    case 'blob':
      return value as Buffer;
    default:
      return (value as string | number | bigint | boolean).toString();
  }
}

/** Reads the text of a column of the type's own SQL type. Blobs are not read this way. */
export function decode(text: string, { kind }: ScalarType): Value {
  switch (kind) {
    case 'int':
    case 'decimal':
      return Number(text);
    case 'bigint':
      return BigInt(text);
    case 'bool':
      return text === 't';
    case 'date':
      return time(text, text);
    case 'datetime':
      return time(text, `${text.slice(0, 10)}T${text.slice(11, 23)}Z`);
    case 'json':
    case 'jsonarray':
      return parseJson(text);
    default:
      return text;
  }
}

function time(text: string, iso: string): number {
  const milliseconds = text.endsWith('BC') ? NaN : Date.parse(iso);
  if (!Number.isNaN(milliseconds)) return milliseconds;
  throw new ProgramError(
    `The database holds ${quoted(text)}, which is not in the years 1 to 9999.`,
  );
}

let lastMicrosecond = 0;

/** The first of that many microseconds since 1970, each later than any that this process has given. */
export function reserveStamps(count: number): number {
  const first = Math.max(lastMicrosecond + 1, Date.now() * 1000);
  lastMicrosecond = first + count - 1;
  return first;
}

/** A stamp further ahead than this was written by hand, and not by another process's clock. */
const greatestSkewMicroseconds = 5_000_000;

/**
 * A `_tstamp_` later than any before it, so that rows keep the order of saving. `seen` is the
 * latest that the transaction has read, which another process may have given in this millisecond.
 */
export function nextStamp(seen = ''): string {
  const stamp = stampAt(reserveStamps(1));
  if (stamp > seen) return stamp;
  const fraction = Number(seen.slice(20).padEnd(6, '0'));
  const microsecond = Date.parse(`${seen.slice(0, 10)}T${seen.slice(11, 19)}Z`) * 1000 + fraction;
  if (!(microsecond < Date.now() * 1000 + greatestSkewMicroseconds)) return stamp;
  lastMicrosecond = Math.max(lastMicrosecond, microsecond);
  return stampAt(reserveStamps(1));
}

function stampAt(microsecond: number): string {
  const iso = new Date(Math.floor(microsecond / 1000)).toISOString();
  return `${iso.slice(0, 10)} ${iso.slice(11, 23)}${String(microsecond % 1000).padStart(3, '0')}`;
}
