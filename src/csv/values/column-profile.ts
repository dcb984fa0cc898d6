/** What the cells of each column show about how it is written. It does not grow with the file. */
import type { Row } from '../parser/row.ts';
import { numericDate, orderShownBy, readsTwoWays } from './dates.ts';
import type { DateOrder } from './locale.ts';
import { ambiguousMark, type DecimalMark, markShownBy } from './numbers.ts';

/** A way of writing that some cells show, and that others need to be read. */
export type Convention = DecimalMark | DateOrder;

/** Cells that read two ways: those like `1.250`, like `1,250`, or like `03/04/2021`. */
export type Ambiguity = DecimalMark | 'order';

export interface Example {
  readonly cell: string;
  readonly line: number;
}

/** The number of some kind of cell, and the first of them. */
export interface Tally extends Example {
  count: number;
}

export interface ColumnProfile {
  readonly kind: 'number' | 'date';
  /** The cells that can have been written in only one convention. */
  readonly shown: Map<Convention, Tally>;
  readonly ambiguous: Map<Ambiguity, Tally>;
  /** Whether any ambiguous number is negative, and whether all could be degrees. */
  hasNegative: boolean;
  fitsDegrees: boolean;
  /** The first number like `1 250`, whose writer would not also write `1,250` for that. */
  spaced?: Example;
}

export interface ProfiledColumn {
  readonly position: number;
  readonly kind: ColumnProfile['kind'];
  /** Cells that stand for something else, and so show nothing. */
  readonly replacements: ReadonlyMap<string, string>;
}

export type ColumnProfiles = ReadonlyMap<number, ColumnProfile>;

/** No number or date is longer, and a longer text is not worth trying patterns on. */
export const maxValueLength = 400;

export function emptyProfile(kind: ColumnProfile['kind']): ColumnProfile {
  return { kind, shown: new Map(), ambiguous: new Map(), hasNegative: false, fitsDegrees: true };
}

/** The rows must fit the header: a cell that has slipped from another column proves nothing. */
export function profileColumns(
  rows: Iterable<Row>,
  columns: readonly ProfiledColumn[],
): ColumnProfiles {
  const all = columns.map((column) => ({ column, profile: emptyProfile(column.kind) }));
  for (const { cells, line, typed } of rows) {
    for (const { column, profile } of all) {
      const text = cells[column.position];
      if (!text || text.length > maxValueLength) continue;
      // A workbook's number does not show how the text beside it was written.
      if (typed?.[column.position] !== undefined) continue;
      const cell = text.trim();
      if (column.replacements.size > 0 && column.replacements.has(cell)) continue;
      if (column.kind === 'number') noteNumber(profile, cell, line);
      else noteDate(profile, cell, line);
    }
  }
  return new Map(all.map(({ column, profile }) => [column.position, profile]));
}

function noteNumber(profile: ColumnProfile, cell: string, line: number): void {
  const written = ambiguousMark(cell);
  if (written) {
    tally(profile.ambiguous, written, cell, line);
    profile.hasNegative ||= cell.startsWith('-');
    profile.fitsDegrees &&= Math.abs(parseInt(cell)) <= 180;
    return;
  }
  const mark = markShownBy(cell);
  if (mark) tally(profile.shown, mark, cell, line);
  else if (!profile.spaced && /^-?\d{1,3}(?:\s\d{3})+$/.test(cell)) profile.spaced = { cell, line };
}

function noteDate(profile: ColumnProfile, cell: string, line: number): void {
  const date = numericDate(cell);
  if (!date) return;
  const order = orderShownBy(date);
  if (order) tally(profile.shown, order, cell, line);
  else if (readsTwoWays(date)) tally(profile.ambiguous, 'order', cell, line);
}

function tally<Key>(tallies: Map<Key, Tally>, key: Key, cell: string, line: number): void {
  const found = tallies.get(key);
  if (found) found.count++;
  else tallies.set(key, { cell, line, count: 1 });
}

/** What several columns show together. */
export function pooled(profiles: readonly ColumnProfile[]): Map<Convention, Tally> {
  const all = new Map<Convention, Tally>();
  for (const [convention, each] of profiles.flatMap(({ shown }) => [...shown])) {
    const before = all.get(convention);
    all.set(convention, before ? { ...before, count: before.count + each.count } : each);
  }
  return all;
}
