import type { ScalarType } from '../../model/index.ts';
import type { Value } from '../entities/value.ts';
import { ProgramError } from '../program-error.ts';
import { dateText } from '../values/dates.ts';
import { type JsonValue, parseJson, writeJson } from '../values/json.ts';
import { quoted } from '../values/text.ts';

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
