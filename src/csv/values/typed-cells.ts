/** A workbook's cell that holds a number has no spelling, so no locale or flag bears on it. */
import type { ScalarType } from '../../model/index.ts';
import { parseInt32, type Value } from '../../runtime/index.ts';
import { CellError } from '../csv-error.ts';

export const errorCell = new CellError("is a spreadsheet's error, and not a value", {
  remedy: 'Mend the formula, or clear the cell.',
  withFlag: "Mend the formula or, if the error means no value, name it as in --null '#N/A'.",
});
export const uncalculated = new CellError('is a formula whose result is not in the file', {
  remedy: 'Open the workbook in a spreadsheet, have it calculate all formulas, and save it.',
});

const notWhole = new CellError('is not a whole number', {
  remedy: 'Round it in the cell itself: a format only hides the fraction.',
});
const beyondInt = new CellError('is outside the range of an int, -2147483648 to 2147483647');
const rounded = new CellError(
  'is stored as a number, of which a spreadsheet keeps only 15 digits',
  {
    remedy: 'Format the column as text, and enter such values again.',
  },
);

/** Gives nothing if the attribute is not a number, and then the cell's text is to be read. */
export function typedValue(
  typed: number | CellError,
  { kind }: ScalarType,
): Value | CellError | undefined {
  if (typed instanceof CellError || kind === 'decimal') return typed;
  if (kind !== 'int' && kind !== 'bigint') return undefined;
  // A formula may leave 2.9999999999999996 where the spreadsheet itself sees 3.
  const whole = Number.isInteger(typed) ? typed : Number(typed.toPrecision(15));
  if (!Number.isInteger(whole)) return notWhole;
  if (kind === 'int') return parseInt32(String(whole)) ?? beyondInt;
  return Math.abs(whole) < 1e15 ? BigInt(whole) : rounded;
}
