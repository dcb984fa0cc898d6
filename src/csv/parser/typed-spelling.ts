/**
 * How a workbook's rejected rows keep, as CSV, the cells that are not text. A number is written with a
 * decimal point and an error by its name, both without quotes. Text that looks like either has quotes.
 */
import { CellError } from '../csv-error.ts';
import { isFormulaError } from '../values/markers.ts';
import { ambiguousMark } from '../values/numbers.ts';
import { errorCell, uncalculated } from '../values/typed-cells.ts';
import { csvCell, decimalText, textCell } from '../writer.ts';
import type { Row } from './row.ts';
import { writtenCells } from './rows.ts';

const uncalculatedMarker = '#UNCALCULATED!';
/** Whole numbers are left out, since they read the same as text. */
const typedNumber = /^-?\d+(?:\.\d+|(?:\.\d+)?e[+-]\d{1,3})$/;

function typedOf(written: string): number | CellError | undefined {
  if (written === uncalculatedMarker) return uncalculated;
  if (written === '#N/A' || isFormulaError(written)) return errorCell;
  // A spreadsheet that saves the file drops the quotes, so `1.250` is text even without them.
  const isNumber = typedNumber.test(written) && !ambiguousMark(written);
  return isNumber && Number.isFinite(Number(written)) ? Number(written) : undefined;
}

export function withTypedCells(row: Row, separator: string): Row {
  return { ...row, typed: writtenCells(row, separator).map((cell) => typedOf(cell.trim())) };
}

/** Gives nothing for text that needs no care. `isNumeric` is whether its attribute is a number. */
export function typedSpelling(row: Row, position: number, isNumeric: boolean): string | undefined {
  const [text = '', typed] = [row.cells[position], row.typed?.[position]];
  if (typed === undefined) return typedOf(text) === undefined ? undefined : textCell(text);
  if (typed === uncalculated) return uncalculatedMarker;
  if (typed instanceof CellError) return typedOf(text) === errorCell ? text : '#VALUE!';
  if (!isNumeric) return csvCell(text);
  // The exponent keeps a number that has lost digits from passing for an exact one.
  return Math.abs(typed) < 1e15 ? decimalText(String(typed)) : typed.toExponential();
}
