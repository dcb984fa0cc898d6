import type { CellRange } from '../references.ts';
import type { SheetCell } from './cells.ts';
import type { SheetRow } from './sheet.ts';

export interface MergedRow extends SheetRow {
  /** The merged ranges that it crosses. */
  readonly merges: readonly CellRange[];
}

/**
 * Gives each row the value that is seen in it. That of a merged range is in its first cell, and
 * stands in its first column for all its rows. A row with nothing else to show is left out, since
 * it is only the lower part of the one above. The ranges must be in the order of their first rows.
 */
export function* applyMerges(
  rows: Iterable<SheetRow>,
  ranges: readonly CellRange[],
): Generator<MergedRow> {
  const open = new Map<CellRange, SheetCell>();
  let next = 0;
  for (const row of rows) {
    const { line, cells } = row;
    for (let range = ranges[next]; range && range.firstRow <= line; range = ranges[++next]) {
      open.set(range, range.firstRow === line ? (cells[range.firstColumn] ?? '') : '');
    }
    let hasOwnValue = false;
    for (const [range, value] of open) {
      if (range.lastRow < line) open.delete(range);
      // Some programs keep what a cell held before it was covered.
      else cells.fill('', range.firstColumn, range.lastColumn + 1);
      hasOwnValue ||= range.firstRow === line && value !== '';
    }
    if (!hasOwnValue && cells.every((cell) => cell === '')) continue;
    for (const [{ firstColumn }, value] of open) {
      while (cells.length < firstColumn) cells.push('');
      cells[firstColumn] = value;
    }
    yield { merges: open.size === 0 ? none : [...open.keys()], ...row };
  }
}

const none: readonly CellRange[] = [];
