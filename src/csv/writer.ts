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
  const written = cells.map((cell) => {
    const text = guardFormula(cell ?? '');
    return needsQuotes.test(text) || text.includes(separator) || text === total
      ? `"${text.replaceAll('"', '""')}"`
      : text;
  });
  // Tells a row of empty cells from an empty line, which readers pass over.
  if (!written.some(Boolean)) written[0] = '""';
  return `${written.join(separator)}\r\n`;
}
