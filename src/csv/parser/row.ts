/** A row as every reader gives it, and the limits that the parsers of text keep. */
import { type CellError, CsvError, type Problem } from '../csv-error.ts';

export interface Row {
  /** The physical line on which it starts. */
  readonly line: number;
  /** Without the space around them, unless that was inside quotes. */
  readonly cells: string[];
  /** As written, without its line end. A row of another quoting is respelt as standard CSV. */
  readonly text: string;
  /** The first cell that has text after its closing quote, or -1. Such a cell is left as written. */
  readonly malformed: number;
  readonly hasLineEnd: boolean;
  /** Set on a row that has a line break inside quotes. */
  readonly spansLines?: true;
  /** Set by the table, on a last row that seems to have lost its end. */
  readonly isCutOff?: true;
  /** In a workbook: the number that a cell holds, whatever its text, or why it holds no value. */
  readonly typed?: readonly (number | CellError | undefined)[];
  /** In a workbook: what its layout or its formulas show to be wrong with the row. */
  readonly problem?: Problem | undefined;
  /** In a workbook: whether its formulas add up the rows above it. */
  readonly isTotal?: boolean;
}

export const maxRowLength = 10_000_000;
export const maxColumns = 16_384;

export function lineBreaksIn(text: string): number {
  return text.match(/\r\n?|\n/g)?.length ?? 0;
}

/** `""` alone is how writers tell a row of empty cells from an empty line. */
export function isBlank({ cells, text }: Row): boolean {
  for (const cell of cells) if (cell !== '') return false;
  return !/^""[^"]*$/.test(text);
}

export function tooLarge(line: number, limit = `${maxRowLength / 1e6} million characters`) {
  return new CsvError({
    line,
    message: `The row is too large: the limit is ${limit}.`,
    remedy: 'Look there for a quote that is never closed.',
  });
}

export function unclosedQuote(line: number): CsvError {
  const remedy = 'Close it, and write any quote inside a quoted cell twice.';
  return new CsvError({
    line,
    message: 'A quote is opened and never closed.',
    remedy,
    withFlag: `${remedy} If the file's quotes are ordinary characters, add --quoting none, and if it writes \\" for one, --quoting backslash.`,
  });
}

export function nulCharacter({ line, text }: Row): CsvError {
  return new CsvError({
    line: line + lineBreaksIn(text.slice(0, text.indexOf('\0'))),
    message: 'There is a NUL byte, so this is a binary or damaged file.',
    remedy: 'Save the file again as "CSV UTF-8".',
  });
}
