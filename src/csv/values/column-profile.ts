import type { Row } from '../parser/rows.ts';
import { orderShownBy } from './dates.ts';
import type { DateOrder } from './locale.ts';
import { type DecimalMark, markShownBy } from './numbers.ts';

export interface Example {
  readonly cell: string;
  readonly line: number;
}

/** The first cell of a column to show each way of writing. Its size does not grow with the file. */
export interface ColumnProfile {
  readonly marks: Map<DecimalMark, Example>;
  readonly orders: Map<DateOrder, Example>;
}

/** The positions of the columns that hold numbers, and of those that hold dates. */
export interface ProfiledColumns {
  readonly numbers: readonly number[];
  readonly dates: readonly number[];
}

export type ColumnProfiles = ReadonlyMap<number, ColumnProfile>;

/** The rows must fit the header: a cell that has slipped from another column proves nothing. */
export function profileColumns(
  rows: Iterable<Row>,
  { numbers, dates }: ProfiledColumns,
): ColumnProfiles {
  const found = new Map<number, ColumnProfile>();
  for (const column of [...numbers, ...dates]) {
    found.set(column, { marks: new Map(), orders: new Map() });
  }
  for (const { cells, line, typed } of rows) {
    for (const column of numbers) {
      // A workbook's number does not show how the text beside it was written.
      if (typed?.[column] !== undefined) continue;
      note(found.get(column)?.marks, markShownBy, cells[column], line);
    }
    for (const column of dates) note(found.get(column)?.orders, orderShownBy, cells[column], line);
  }
  return found;
}

function note<Way>(
  examples: Map<Way, Example> | undefined,
  shownBy: (cell: string) => Way | undefined,
  text: string | undefined,
  line: number,
): void {
  if (!text || text.length > maxValueLength) return;
  const cell = text.trim();
  const way = shownBy(cell);
  if (way !== undefined && examples?.has(way) === false) examples.set(way, { cell, line });
}

/** No number or date is longer, and a longer text is not worth trying patterns on. */
export const maxValueLength = 400;
