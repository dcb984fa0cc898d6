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
import { Unreadable } from '../csv-error.ts';
import type { Conventions } from './conventions.ts';
import { dateReader, datetimeReader } from './date-cells.ts';
import { bigintReader, decimalReader, intReader } from './number-cells.ts';
import { maxValueLength } from './survey.ts';

/** It is not given an empty cell, which is null whatever the type. */
export type CellReader = (cell: string) => Value | Unreadable;

export function cellReader(
  x: Context,
  type: ScalarType,
  conventions: Conventions,
  column: number,
): CellReader {
  switch (type.kind) {
    case 'string':
      return (cell) => cell;
    case 'int':
      return trimming(intReader(conventions, column));
    case 'bigint':
      return trimming(bigintReader(conventions, column));
    case 'decimal':
      return trimming(decimalReader(conventions, column));
    case 'date':
      return trimming(dateReader(conventions, column));
    case 'datetime':
      return trimming(datetimeReader(conventions, column, x.timeZone));
    case 'bool':
      return trimming((cell) => truths.get(cell) ?? truths.get(cell.toLowerCase()) ?? notBool);
    case 'uuid':
      return trimming((cell) => parseUuid(cell) ?? notUuid);
    case 'enum':
      return trimming(memberReader(x, type.name));
    case 'json':
    case 'jsonarray':
      return readJson;
    case 'blob':
      throw new Error('No column is matched with a blob');
  }
}

const tooLong = new Unreadable('is too long for a value of this column');

/** Space inside quotes matters only to a string. */
function trimming(read: CellReader): CellReader {
  return (cell) => {
    const text = cell.trim();
    return text === '' ? null : text.length > maxValueLength ? tooLong : read(text);
  };
}

const truths = new Map([
  ...['true', 'yes', 'y', 't', '1'].map((word) => [word, true] as const),
  ...['false', 'no', 'n', 'f', '0'].map((word) => [word, false] as const),
]);

const notBool = new Unreadable('is neither true nor false', {
  remedy: 'Write true or false, yes or no, y or n, or 1 or 0.',
});

const notUuid = new Unreadable('is not an id', {
  remedy: 'An id looks like 3f2b8c1e-7a4d-4e6b-9c0f-5d1e2a3b4c5d.',
});

function memberReader(x: Context, enumName: string): CellReader {
  const members = x.enumMembers(enumName);
  const exact = new Map(members.map((member) => [member, member]));
  const spellings = members.map((member) => [member, translateMember(x, enumName, member)]);
  const remedy = `Write one of: ${members.join(', ')}.`;
  const unknown = new Unreadable(`is not a member of ${enumName}`, { remedy });
  const several = new Unreadable(`could be more than one member of ${enumName}`, { remedy });
  const index = (key: (text: string) => string) => {
    const byKey = new Map<string, string | Unreadable>();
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

function readJson(cell: string): Value | Unreadable {
  try {
    return parseJson(cell);
  } catch (error) {
    if (!(error instanceof ProgramError)) throw error;
    return new Unreadable('is not JSON', { remedy: error.message });
  }
}
