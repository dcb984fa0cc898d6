import { parseInt32, parseInt64 } from '../../runtime/index.ts';
import { CellError } from '../csv-error.ts';
import { type FormatHints, inferDecimalMark } from './format-inference.ts';
import { type DecimalMark, ambiguousMark, plainNumber } from './numbers.ts';

const notNumber = new CellError('is not a number', {
  remedy: 'Write digits, with no unit or currency, or leave the cell empty.',
});
const notWhole = new CellError('is not a whole number', {
  remedy: 'Write digits, with no fraction or unit, or leave the cell empty.',
});
const rounded = new CellError('is in scientific notation, which may have lost digits', {
  remedy: 'Format the column as a number without decimals, and save the file again.',
});
const outOfRange = (type: string) => new CellError(`is outside the range of ${type}`);
const [beyondInt, beyondBigint, beyondDecimal] = [
  outOfRange('an int, -2147483648 to 2147483647'),
  outOfRange('a bigint'),
  outOfRange('a decimal'),
];

/** Gives a cell in JavaScript's notation, or nothing if it is no number. */
function notation(hints: FormatHints, column: number) {
  const settled: Partial<Record<DecimalMark, DecimalMark | CellError>> = {};
  return (cell: string): string | CellError | undefined => {
    const written = ambiguousMark(cell);
    if (!written) return plainNumber(cell, '.') ?? plainNumber(cell, ',');
    const mark = (settled[written] ??= inferDecimalMark(hints, column, written));
    return mark instanceof CellError ? mark : plainNumber(cell, mark);
  };
}

/** What most cells hold, and what reads the same everywhere. */
const usualDecimal = /^-?\d{1,15}(?:\.(?:\d\d?|\d{4,20}))?$/;
const usualInt = /^-?\d{1,9}$/;

export function decimalReader(hints: FormatHints, column: number) {
  const respell = notation(hints, column);
  return (cell: string): number | CellError => {
    if (usualDecimal.test(cell)) return Number(cell);
    const plain = respell(cell) ?? notNumber;
    if (plain instanceof CellError) return plain;
    return Number.isFinite(Number(plain)) ? Number(plain) : beyondDecimal;
  };
}

function wholeDigits(hints: FormatHints, column: number) {
  const respell = notation(hints, column);
  return (cell: string): string | CellError => {
    const plain = respell(cell) ?? notWhole;
    if (plain instanceof CellError) return plain;
    if (/e/i.test(plain)) return rounded;
    // 5.0 is five, but nobody writes 5.000 for five in a column of whole numbers.
    const digits = ambiguousMark(cell) ? plain : plain.replace(/(?<=\d)\.0+$/, '');
    return digits.includes('.') ? notWhole : digits;
  };
}

export function intReader(hints: FormatHints, column: number) {
  const digitsOf = wholeDigits(hints, column);
  return (cell: string): number | CellError => {
    if (usualInt.test(cell)) return Number(cell) | 0;
    const digits = digitsOf(cell);
    return digits instanceof CellError ? digits : (parseInt32(digits) ?? beyondInt);
  };
}

export function bigintReader(hints: FormatHints, column: number) {
  const digitsOf = wholeDigits(hints, column);
  return (cell: string): bigint | CellError => {
    const digits = /^-?\d+$/.test(cell) ? cell : digitsOf(cell);
    return digits instanceof CellError ? digits : (parseInt64(digits) ?? beyondBigint);
  };
}
