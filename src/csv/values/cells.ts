/** The text of a cell to a value of an attribute's type. */
import type { ScalarType } from '../../model/index.ts';
import {
  type Context,
  parseJson,
  parseUuid,
  ProgramError,
  translateMember,
  type Value,
} from '../../runtime/index.ts';
import { CellError } from '../csv-error.ts';
import type { FormatHints } from './format-inference.ts';
import { dateReader, datetimeReader } from './date-cells.ts';
import { bigintReader, decimalReader, intReader } from './number-cells.ts';
import { maxValueLength } from './column-profile.ts';

/** It is not given an empty cell, which is null whatever the type. */
export type CellReader = (cell: string) => Value | CellError;

export function cellReader(
  context: Context,
  type: ScalarType,
  hints: FormatHints,
  column: number,
): CellReader {
  switch (type.kind) {
    case 'string':
      return (cell) => cell;
    case 'int':
      return trimmed(intReader(hints, column));
    case 'bigint':
      return trimmed(bigintReader(hints, column));
    case 'decimal':
      return trimmed(decimalReader(hints, column));
    case 'date':
      return trimmed(dateReader(hints, column));
    case 'datetime':
      return trimmed(datetimeReader(hints, column, context.timeZone));
    case 'bool':
      return trimmed(
        (cell) => booleanWords.get(cell) ?? booleanWords.get(cell.toLowerCase()) ?? notBool,
      );
    case 'uuid':
      return trimmed((cell) => parseUuid(cell) ?? notUuid);
    case 'enum':
      return trimmed(memberReader(context, type.name));
    case 'json':
    case 'jsonarray':
      return readJson;
    case 'blob':
      throw new Error('No column is matched with a blob');
  }
}

const tooLong = new CellError('is too long for a value of this column');

/** Space inside quotes matters only to a string. */
function trimmed(read: CellReader): CellReader {
  return (cell) => {
    const text = cell.trim();
    return text === '' ? null : text.length > maxValueLength ? tooLong : read(text);
  };
}

const booleanWords = new Map([
  ...['true', 'yes', 'y', 't', '1'].map((word) => [word, true] as const),
  ...['false', 'no', 'n', 'f', '0'].map((word) => [word, false] as const),
]);

const notBool = new CellError('is neither true nor false', {
  remedy: 'Write true or false, yes or no, y or n, or 1 or 0.',
});

const notUuid = new CellError('is not an id', {
  remedy: 'An id looks like 3f2b8c1e-7a4d-4e6b-9c0f-5d1e2a3b4c5d.',
});

function memberReader(context: Context, enumName: string): CellReader {
  const members = context.enumMembers(enumName);
  const exact = new Map(members.map((member) => [member, member]));
  const spellings = members.map((member) => [member, translateMember(context, enumName, member)]);
  const remedy = `Write one of: ${members.join(', ')}.`;
  const unknown = new CellError(`is not a member of ${enumName}`, { remedy });
  const several = new CellError(`could be more than one member of ${enumName}`, { remedy });
  const index = (key: (text: string) => string) => {
    const byKey = new Map<string, string | CellError>();
    for (const [member = '', translation = ''] of spellings) {
      for (const each of new Set([key(member), key(translation)])) {
        byKey.set(each, byKey.has(each) ? several : member);
      }
    }
    return byKey;
  };
  // The hyphen of "A-" matters, so only the one between two words is passed over.
  const fold = (text: string) => text.normalize('NFC').toLowerCase();
  const loosen = (text: string) => fold(text).replace(/[\s_]+|(?<=\p{L})-(?=\p{L})/gu, '');
  const [folded, loose] = [index(fold), index(loosen)];
  return (cell) => exact.get(cell) ?? folded.get(fold(cell)) ?? loose.get(loosen(cell)) ?? unknown;
}

function readJson(cell: string): Value | CellError {
  try {
    return parseJson(cell);
  } catch (error) {
    if (!(error instanceof ProgramError)) throw error;
    return new CellError('is not JSON', { remedy: error.message });
  }
}
