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
import { type CellDoubt, CellError } from '../csv-error.ts';
import { booleanReader } from './booleans.ts';
import type { ColumnFormat } from './column-format.ts';
import { maxValueLength } from './column-profile.ts';
import { dateReader, datetimeReader } from './date-cells.ts';
import { textReader } from './markers.ts';
import { bigintReader, decimalReader, intReader } from './number-cells.ts';

/** It is not given an empty cell, which is null whatever the type. */
export type CellReader = (cell: string) => Value | CellDoubt<Value> | CellError;

export function cellReader(context: Context, type: ScalarType, format: ColumnFormat): CellReader {
  const { header } = format.subject;
  switch (type.kind) {
    case 'string':
      return textReader(header);
    case 'int':
      return trimmed(intReader(format));
    case 'bigint':
      return trimmed(bigintReader(format));
    case 'decimal':
      return trimmed(decimalReader(format));
    case 'date':
      return trimmed(dateReader(format));
    case 'datetime':
      return trimmed(datetimeReader(format));
    case 'bool':
      return trimmed(booleanReader(format.file.locale, header));
    case 'uuid':
      return trimmed((cell) => parseUuid(cell) ?? parseUuid(bareUuid(cell)) ?? notUuid);
    case 'enum':
      return trimmed(memberReader(context, type.name, header));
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

/** ODK puts `uuid:` before an id, and SQL Server's tools may put braces around it. */
function bareUuid(cell: string): string {
  return cell.replace(/^(?:urn:)?uuid:|^\{(.*)\}$/i, '$1');
}

const notUuid = new CellError('is not an id', {
  remedy: 'An id looks like 3f2b8c1e-7a4d-4e6b-9c0f-5d1e2a3b4c5d.',
});

function memberReader(context: Context, enumName: string, header: string): CellReader {
  const members = context.enumMembers(enumName);
  const exact = new Map(members.map((member) => [member, member]));
  const spellings = members.map((member) => [member, translateMember(context, enumName, member)]);
  const remedy = `Write one of: ${members.join(', ')}.`;
  const withFlag = `${remedy} Or say what a code means with --value "${header}:CODE=MEMBER".`;
  const unknown = new CellError(`is not a member of ${enumName}`, { remedy, withFlag });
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
