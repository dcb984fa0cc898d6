/** Matches a file's headers with an object's attributes and relationships. */
import type { Shape } from '../runtime/index.ts';
import { quoted } from './quoted.ts';
import {
  type Column,
  type Destination,
  destinationsOf,
  fillable,
  looseName,
  pathOf,
  typeOf,
} from './columns.ts';
import { CsvError } from './csv-error.ts';
import { checkBoxOf, exporterOf, type Spelling, spellingsOf } from './exporters.ts';
import { groupWarning, isMostlyGrouped } from './groups.ts';
import type { Table } from './parser/table.ts';
import type { Warnings } from './warnings.ts';

export interface MatchOptions {
  /** A header, and the attribute that it stands for, or nothing if it is to be ignored. */
  readonly renames?: readonly (readonly [header: string, attribute: string])[];
  /** Whether to pass over the relationships that the database does not hold. */
  readonly storedOnly?: boolean;
  readonly warnings?: Warnings;
}

interface Candidate {
  readonly position: number;
  readonly header: string;
  readonly meanings: readonly [Destination, ...Destination[]];
  readonly rank: number;
  /** The groups whose names are passed over, other than one that is named for the object itself. */
  readonly groups: readonly string[];
  /** Set if it is one of several check boxes that together fill the attribute. */
  readonly code: string | undefined;
}

/** Whether a name in a flag means this header. An exact spelling means no other. */
export function namesHeader(name: string, header: string, headers: readonly string[]): boolean {
  if (headers.includes(name)) return name === header;
  const loose = looseName(name);
  return loose === looseName(header) || loose === looseName(checkBoxOf(header)?.question ?? header);
}

interface Grouping extends Pick<Table, 'headings'> {
  readonly alwaysGrouped?: boolean;
}

function candidatesOf(
  shape: Shape,
  headers: readonly string[],
  { renames = [], storedOnly }: MatchOptions,
  { alwaysGrouped = false, headings = [] }: Grouping = {},
): Candidate[] {
  const exporter = exporterOf(headers);
  const isForeign = (group: string) => looseName(group) !== looseName(shape.name);
  return headers.flatMap((header, position) => {
    const box = checkBoxOf(header);
    const rename = renames.findLast(([name]) => namesHeader(name, header, headers));
    const spellings: Spelling[] = rename
      ? [{ path: rename[1], rank: 0 }]
      : spellingsOf(header, headers, exporter, alwaysGrouped || exporter !== undefined);
    for (const spelling of spellings) {
      const [first, ...others] = destinationsOf(shape, spelling.path, storedOnly);
      if (!first || !fits(first, spelling)) continue;
      const isQuestion = looseName(rename?.[0] ?? spelling.path) === looseName(box?.question ?? '');
      const code = isQuestion && typeOf(first).kind !== 'bool' ? box?.code : undefined;
      const above = rename ? [] : (headings[position] ?? []).filter(isForeign);
      const groups = [...above, ...(spelling.groups ?? []).filter(isForeign)];
      const rank = spelling.rank + (above.length > 0 ? 2 : 0);
      return [{ position, header, meanings: [first, ...others], rank, groups, code }];
    }
    return [];
  });
}

function fits(destination: Destination, { only }: Spelling): boolean {
  if (only === 'link') return destination.kind === 'link';
  return only === undefined || (only === 'bool') === (typeOf(destination).kind === 'bool');
}

/** How many different things the cells would fill, were they the headers. */
export function countMatches(shape: Shape, cells: readonly string[], options: MatchOptions = {}) {
  return new Set(candidatesOf(shape, cells, options).map(({ meanings }) => pathOf(meanings[0])))
    .size;
}

export function matchColumns(shape: Shape, table: Table, options: MatchOptions = {}): Column[] {
  const { headers, headings, row } = table;
  const plain = candidatesOf(shape, headers, options, { headings });
  const grouped = candidatesOf(shape, headers, options, { headings, alwaysGrouped: true });
  // Outside a form's export, `mother-name` is not `name`, unless the file has no other headers.
  const alwaysGrouped = plain.every(({ header }) => /\w[/-]\w/.test(header));
  // Renames are left out of this, so that settling one column does not change how another is read.
  const unaided = candidatesOf(
    shape,
    headers,
    { ...options, renames: [] },
    { headings, alwaysGrouped },
  );
  const readsGroups = isMostlyGrouped(unaided);
  const taken = (alwaysGrouped ? grouped : plain).filter(
    ({ groups }) => readsGroups || groups.length === 0,
  );
  const byPath = new Map<string, Candidate[]>();
  for (const candidate of taken.toSorted((a, b) => a.rank - b.rank)) {
    const path = pathOf(candidate.meanings[0]);
    const rivals = byPath.get(path) ?? [];
    const isOutranked = rivals.some(({ rank }) => rank < candidate.rank);
    if (!isOutranked) byPath.set(path, [...rivals, candidate]);
  }
  if (byPath.size === 0) throw noColumnMatches(shape, headers, row.line);

  const columns = [...byPath.values()].flatMap((rivals) => columnOf(shape, rivals, row.line));
  for (const { header, position, meanings, groups } of grouped) {
    const path = pathOf(meanings[0]);
    const isAt = (each: Candidate) => each.position === position;
    const isRead = byPath.get(path)?.some(isAt);
    if (isRead ? groups.length === 0 : byPath.has(path) || taken.some(isAt)) continue;
    const warning = groupWarning({ shape, path, header, groups }, isRead === true);
    options.warnings?.add('group', { line: row.line, ...warning });
  }
  // A foreign key gives way to the columns that describe the related object.
  const isSuperseded = (column: Column) =>
    column.kind === 'link' &&
    /_fk$/i.test(column.header) &&
    columns.some(({ through }) => through.includes(column.end));
  return columns.filter((each) => !isSuperseded(each)).sort((a, b) => a.position - b.position);
}

function columnOf(shape: Shape, [first, ...rivals]: readonly Candidate[], line: number): Column[] {
  if (!first) return [];
  const { position, header, meanings } = first;
  const refuse = (message: string, flag: string) =>
    new CsvError({
      line,
      message,
      remedy: 'Rename or remove a column.',
      withFlag: `Rename or remove a column, or ${flag}.`,
    });
  if (meanings.length > 1) {
    const message = `The column ${quoted(header)} could be ${meanings.map(pathOf).join(' or ')}.`;
    throw refuse(message, 'say which with --map COLUMN=ATTRIBUTE');
  }
  const boxes = [first, ...rivals].flatMap(({ position, code }) =>
    code === undefined ? [] : { position, code },
  );
  if (boxes.length > rivals.length) {
    return [{ ...meanings[0], position, header: checkBoxOf(header)?.question ?? header, boxes }];
  }
  const [rival] = rivals;
  if (!rival) return [{ ...meanings[0], position, header }];
  const message = `The columns ${quoted(header)} and ${quoted(rival.header)} both match ${shape.name}.${pathOf(meanings[0])}.`;
  throw refuse(message, 'leave one out with --map COLUMN=');
}

function noColumnMatches(shape: Shape, headers: readonly string[], line: number): CsvError {
  const list = (names: readonly string[]) =>
    names.slice(0, 12).join(', ') + (names.length > 12 ? ', …' : '');
  const remedy = `The header row must name some of: ${list(fillable(shape).map(({ name }) => name))}.`;
  return new CsvError({
    line,
    message: `No column matches an attribute of ${shape.name}. The headers are ${list(headers.map(quoted))}.`,
    remedy,
    withFlag: `${remedy} Give other names with --map COLUMN=ATTRIBUTE, an unusual separator with --delimiter, and the names for a file that has no header with --header.`,
  });
}
