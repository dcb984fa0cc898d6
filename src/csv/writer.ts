import { guardFormula } from './formulas.ts';
import { labelOfTotal } from './totals.ts';

export const csvMediaType = 'text/csv; charset=utf-8';

/** Starts a file. Without it Excel takes UTF-8 for the computer's own code page. */
export const byteOrderMark = '\ufeff';

/** Every usual separator counts, since a spreadsheet may split at another than the one written. */
const needsQuotes = /[",;|\t\r\n]|^\s|\s$/;

/** One row with its line end. A cell that a spreadsheet would run as a formula stays text. */
export function csvRow(cells: readonly (string | null)[], separator = ','): string {
  // Quotes tell the reader that a row is data, although it looks like a total.
  const total = labelOfTotal(cells);
  const written = cells.map((cell) =>
    cell === total ? textCell(cell) : csvCell(cell ?? '', separator),
  );
  // Tells a row of empty cells from an empty line, which readers pass over.
  if (!written.some(Boolean)) written[0] = '""';
  return `${written.join(separator)}\r\n`;
}

/** With quotes only if it needs them. */
export function csvCell(cell: string, separator = ','): string {
  const text = guardFormula(cell);
  return needsQuotes.test(text) || text.includes(separator) ? inQuotes(text) : text;
}

/** A cell that is text whatever it spells, and even if it is empty. */
export function textCell(text: string): string {
  return inQuotes(guardFormula(text));
}

/** Where points group thousands, 1.234 would be a thousand times too much, so it gets a zero. */
export function decimalText(plain: string): string {
  return /^-?[1-9]\d{0,2}\.\d{3}$/.test(plain) ? `${plain}0` : plain;
}

function inQuotes(text: string): string {
  return `"${text.includes('"') ? text.replaceAll('"', '""') : text}"`;
}
