/** Places in a sheet, such as `C7`. Here columns count from 0, and rows from 1. */

export const maxSheetRows = 1_048_576;
export const maxSheetColumns = 16_384;

export interface CellRange {
  readonly firstRow: number;
  readonly lastRow: number;
  readonly firstColumn: number;
  readonly lastColumn: number;
}

export function columnLetters(column: number): string {
  const last = String.fromCharCode(65 + (column % 26));
  return column < 26 ? last : columnLetters(Math.floor(column / 26) - 1) + last;
}

/** It is -1 if the reference does not start with a letter. */
export function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) {
    column = column * 26 + (reference.charCodeAt(at) & 31);
  }
  return column - 1;
}

export function rangeText({ firstRow, lastRow, firstColumn, lastColumn }: CellRange): string {
  return `${columnLetters(firstColumn)}${firstRow}:${columnLetters(lastColumn)}${lastRow}`;
}

export function parseRange(text: string): CellRange | undefined {
  const [, from, firstRow, to, lastRow] = /^([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+)$/i.exec(text) ?? [];
  if (from === undefined || to === undefined) return undefined;
  return {
    firstRow: Number(firstRow),
    lastRow: Number(lastRow),
    firstColumn: columnOf(from),
    lastColumn: columnOf(to),
  };
}
