import { parseInt32, parseInt64 } from '../../runtime/index.ts';
import { CellDoubt, CellError } from '../csv-error.ts';
import type { ColumnFormat } from './column-format.ts';
import { localeFormats } from './locale.ts';
import { type DecimalMark, ambiguousMark, markShownBy, plainNumber } from './numbers.ts';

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

const markNames = { '.': 'point', ',': 'comma' };

/** Gives a cell in JavaScript's notation, or nothing if it is no number. */
function notation(format: ColumnFormat) {
  const { decimalMark: stated } = format.settings;
  const { locale, localeIsStated } = format.file;
  const settled: Partial<Record<DecimalMark, DecimalMark | CellError>> = {};
  const misfits: Partial<Record<DecimalMark, CellError | null>> = {};

  /** A mark cannot be a decimal one where a flag has made it set apart thousands. */
  function misfit(mark: DecimalMark): CellError | null {
    const isMisfit = stated
      ? mark !== stated
      : localeIsStated && localeFormats(locale).decimalMark !== mark && format.groupsWith(mark);
    if (!isMisfit) return null;
    return new CellError(
      `is not a number, as the ${markNames[mark]} sets apart thousands in this column`,
      {
        withFlag: `Correct it or, if the whole column is written so, add --decimal ${markNames[mark]}.`,
      },
    );
  }

  return (cell: string): string | CellDoubt<string> | CellError | undefined => {
    const written = ambiguousMark(cell);
    if (written) {
      const mark = (settled[written] ??= format.decimalMark(written));
      return mark instanceof CellError ? mark : plainNumber(cell, mark);
    }
    const mark = markShownBy(cell);
    const plain = plainNumber(cell, mark ?? '.');
    if (!mark || plain === undefined) return plain;
    const error = misfits[mark] === undefined ? (misfits[mark] = misfit(mark)) : misfits[mark];
    if (error) return error;
    const earlier = (format.markSeen ??= mark);
    if (earlier === mark) return plain;
    const predicate = `is read as ${plain}, though the column starts with a decimal ${markNames[earlier]}`;
    return new CellDoubt(plain, 'mixed marks', predicate, {
      remedy: 'Write the whole column in one way.',
      withFlag: `To refuse such cells, add --decimal ${markNames[earlier]}.`,
    });
  };
}

/** Reads a cell by way of its plain notation, and keeps any doubt about that. */
function viaNotation<T>(
  format: ColumnFormat,
  otherwise: CellError,
  convert: (plain: string, cell: string) => T | CellError,
) {
  const respell = notation(format);
  return (cell: string): T | CellDoubt<T> | CellError => {
    const plain = respell(cell) ?? otherwise;
    if (plain instanceof CellError) return plain;
    if (typeof plain === 'string') return convert(plain, cell);
    const value = convert(plain.value, cell);
    return value instanceof CellError
      ? value
      : new CellDoubt(value, plain.kind, plain.predicate, plain.advice);
  };
}

/** What most cells hold, and what reads the same everywhere. */
const usualDecimal = /^-?\d{1,15}(?:\.(?:\d\d?|\d{4,20}))?$/;
const usualInt = /^-?\d{1,9}$/;

export function decimalReader(format: ColumnFormat) {
  const read = viaNotation(format, notNumber, (plain) =>
    Number.isFinite(Number(plain)) ? Number(plain) : beyondDecimal,
  );
  return (cell: string) =>
    (format.markSeen === '.' ? usualDecimal : usualInt).test(cell) ? Number(cell) : read(cell);
}

/** R writes 100000 as 1e+05, and only where that is shorter and loses nothing. */
const exactPower = /^-?[1-9](?:[.,]\d{1,3})?e\+(?:0[5-9]|1[0-5])$/;

function wholeDigits(plain: string, cell: string): string | CellError {
  if (/e/i.test(plain)) return exactPower.test(cell) ? String(Number(plain)) : rounded;
  // 5.0 is five, but nobody writes 5.000 for five in a column of whole numbers.
  const digits = ambiguousMark(cell) ? plain : plain.replace(/(?<=\d)\.0+$/, '');
  return digits.includes('.') ? notWhole : digits;
}

export function intReader(format: ColumnFormat) {
  const read = viaNotation(format, notWhole, (plain, cell) => {
    const digits = wholeDigits(plain, cell);
    return digits instanceof CellError ? digits : (parseInt32(digits) ?? beyondInt);
  });
  return (cell: string) => (usualInt.test(cell) ? Number(cell) | 0 : read(cell));
}

export function bigintReader(format: ColumnFormat) {
  const read = viaNotation(format, notWhole, (plain, cell) => {
    const digits = wholeDigits(plain, cell);
    return digits instanceof CellError ? digits : (parseInt64(digits) ?? beyondBigint);
  });
  return (cell: string) => (/^-?\d+$/.test(cell) ? (parseInt64(cell) ?? beyondBigint) : read(cell));
}
