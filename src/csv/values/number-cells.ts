import { parseInt32, parseInt64 } from '../../runtime/index.ts';
import { Unreadable } from '../csv-error.ts';
import { type Conventions, settleMark } from './conventions.ts';
import { type DecimalMark, doubtfulMark, plainNumber } from './numbers.ts';

const notNumber = new Unreadable('is not a number', {
  remedy: 'Write digits, with no unit or currency, or leave the cell empty.',
});
const notWhole = new Unreadable('is not a whole number', {
  remedy: 'Write digits, with no fraction or unit, or leave the cell empty.',
});
const rounded = new Unreadable('is in scientific notation, which may have lost digits', {
  remedy: 'Format the column as a number without decimals, and save the file again.',
});
const outOfRange = (type: string) => new Unreadable(`is outside the range of ${type}`);
const [beyondInt, beyondBigint, beyondDecimal] = [
  outOfRange('an int, -2147483648 to 2147483647'),
  outOfRange('a bigint'),
  outOfRange('a decimal'),
];

/** Gives a cell in JavaScript's notation, or nothing if it is no number. */
function notation(conventions: Conventions, column: number) {
  const settled: Partial<Record<DecimalMark, DecimalMark | Unreadable>> = {};
  return (cell: string): string | Unreadable | undefined => {
    const written = doubtfulMark(cell);
    if (!written) return plainNumber(cell, '.') ?? plainNumber(cell, ',');
    const mark = (settled[written] ??= settleMark(conventions, column, written));
    return mark instanceof Unreadable ? mark : plainNumber(cell, mark);
  };
}

/** What most cells hold, and what reads the same everywhere. */
const usualDecimal = /^-?\d{1,15}(?:\.(?:\d\d?|\d{4,20}))?$/;
const usualInt = /^-?\d{1,9}$/;

export function decimalReader(conventions: Conventions, column: number) {
  const respell = notation(conventions, column);
  return (cell: string): number | Unreadable => {
    if (usualDecimal.test(cell)) return Number(cell);
    const plain = respell(cell) ?? notNumber;
    if (plain instanceof Unreadable) return plain;
    return Number.isFinite(Number(plain)) ? Number(plain) : beyondDecimal;
  };
}

function wholeDigits(conventions: Conventions, column: number) {
  const respell = notation(conventions, column);
  return (cell: string): string | Unreadable => {
    const plain = respell(cell) ?? notWhole;
    if (plain instanceof Unreadable) return plain;
    if (/e/i.test(plain)) return rounded;
    // 5.0 is five, but nobody writes 5.000 for five in a column of whole numbers.
    const digits = doubtfulMark(cell) ? plain : plain.replace(/(?<=\d)\.0+$/, '');
    return digits.includes('.') ? notWhole : digits;
  };
}

export function intReader(conventions: Conventions, column: number) {
  const digitsOf = wholeDigits(conventions, column);
  return (cell: string): number | Unreadable => {
    if (usualInt.test(cell)) return Number(cell) | 0;
    const digits = digitsOf(cell);
    return digits instanceof Unreadable ? digits : (parseInt32(digits) ?? beyondInt);
  };
}

export function bigintReader(conventions: Conventions, column: number) {
  const digitsOf = wholeDigits(conventions, column);
  return (cell: string): bigint | Unreadable => {
    const digits = /^-?\d+$/.test(cell) ? cell : digitsOf(cell);
    return digits instanceof Unreadable ? digits : (parseInt64(digits) ?? beyondBigint);
  };
}
