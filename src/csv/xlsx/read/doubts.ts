/** Where a sheet's cells may not hold what their writer saw or meant. Each is told once a column. */
import { quoted } from '../../quoted.ts';
import { type Column, typeOf } from '../../columns.ts';
import type { Problem } from '../../csv-error.ts';
import type { Warnings } from '../../warnings.ts';
import { cellText, numberIn, type SheetCell } from './cells.ts';
import type { MergedRow } from './merges.ts';

type Doubt = Pick<Problem, 'message' | 'remedy'>;

/** Sees each cell of one column in turn. */
type Check = (cell: SheetCell, row: MergedRow) => Doubt | undefined;

export function reportDoubts(
  rows: Iterable<MergedRow>,
  columns: readonly Column[],
  warnings: Warnings,
): void {
  const pending = new Set(
    columns.flatMap((column) => checksFor(column).map((check) => ({ column, check }))),
  );
  for (const row of rows) {
    const { line } = row;
    if (row.isHidden) {
      warnings.add('hidden row', {
        line,
        message: 'The row is hidden or filtered out, and is read like any other.',
        remedy: 'To leave such rows out, copy the visible ones to a new sheet.',
      });
    }
    for (const each of pending) {
      const cell = row.cells[each.column.position] ?? '';
      const doubt = cell === '' ? undefined : each.check(cell, row);
      if (!doubt) continue;
      warnings.add(doubt.message, { line, column: each.column.header, ...doubt });
      pending.delete(each);
    }
  }
}

function checksFor(column: Column): Check[] {
  const merged = mergedOverRows(column.position);
  switch (typeOf(column).kind) {
    case 'int':
    case 'bigint':
    case 'decimal':
      return [merged, percentage];
    case 'string':
      return [merged, longNumber, lostFormat];
    case 'date':
    case 'datetime':
      return [merged, swappedDates()];
    default:
      return [merged];
  }
}

function mergedOverRows(position: number): Check {
  return (cell, { merges, line }) => {
    const range = merges.find((each) => each.firstColumn === position && each.firstRow < line);
    return (
      range && {
        message: `${quoted(cellText(cell))} is merged over rows ${range.firstRow} to ${range.lastRow}. Such cells are read for each of their rows.`,
        remedy: 'If it belongs to one row only, unmerge it.',
      }
    );
  };
}

const percentage: Check = (cell) =>
  typeof cell === 'object' && cell.kind === 'percent' && cell.value !== 0
    ? {
        message: `${cell.text} is read as ${cell.value}, which is what the cell holds.`,
        remedy: 'If the attribute counts in percent, multiply the column by 100.',
      }
    : undefined;

const lostFormat: Check = (cell) =>
  typeof cell === 'object' && cell.kind === 'unformatted'
    ? {
        message: `${cell.text} is read without its format, which may show more, such as leading zeros.`,
        remedy: 'If that matters, enter such values as text.',
      }
    : undefined;

const longNumber: Check = (cell) =>
  Math.abs(numberIn(cell) ?? 0) >= 1e15
    ? {
        message: `${cellText(cell)} is stored as a number, of which a spreadsheet keeps only 15 digits.`,
        remedy: 'Format the column as text, and enter such values again.',
      }
    : undefined;

/**
 * A spreadsheet that expects the month first makes 4 March of 03/04/2024, and leaves 25/04/2024 as
 * text. So a column that has both kinds is suspect, until a date's day is too large for a month.
 */
function swappedDates(): Check {
  let [date, text] = ['', ''];
  let isCleared = false;
  return (cell) => {
    if (typeof cell === 'string' && /^\d\d?([-/.])\d\d?\1\d\d/.test(cell)) text ||= cell;
    else if (typeof cell === 'object' && cell.kind === 'date') {
      const [month, day] = [cell.text.slice(5, 7), cell.text.slice(8, 10)];
      if (day > '12') isCleared = true;
      else if (day !== month) date ||= cell.text;
    }
    if (isCleared || date === '' || text === '') return undefined;
    return {
      message: `The column has dates such as ${date}, and text such as ${quoted(text)}. The spreadsheet may have swapped the day and the month of the dates.`,
      remedy: 'Compare them with their source.',
    };
  };
}
