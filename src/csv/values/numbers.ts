/** Numbers as people write them: with either decimal mark, and with their thousands grouped. */

export type DecimalMark = '.' | ',';

export function otherMark(mark: DecimalMark): DecimalMark {
  return mark === '.' ? ',' : '.';
}

/** A number with one mark and three digits after it: a fraction to some, and thousands to others. */
const ambiguousNumber = /^[1-9]\d{0,2}[.,]\d{3}$/;

/** Groups are of three digits, or of two as in India, and are all set apart in the same way. */
const wholePart = (separators: string) =>
  `(\\d*|[1-9]\\d{0,2}([${separators} '’\u00a0\u2009\u202f])(?:(?:\\d{3}\\2)*|(?:\\d\\d\\2)+)\\d{3})`;
const exponent = '([eE][+-]?\\d{1,3})?';
const shapes = {
  '.': new RegExp(`^${wholePart(',')}(?:\\.(\\d*))?${exponent}$`),
  ',': new RegExp(`^${wholePart('.')}(?:,(\\d*))?${exponent}$`),
};

/** Takes off a sign, or an accountant's brackets or trailing minus. */
function unsigned(cell: string): [sign: string, digits: string] {
  if (cell.startsWith('(') && cell.endsWith(')')) return ['-', cell.slice(1, -1)];
  if (cell.endsWith('-')) return ['-', cell.slice(0, -1)];
  if (cell.startsWith('+')) return ['', cell.slice(1)];
  return cell.startsWith('-') || cell.startsWith('−') ? ['-', cell.slice(1)] : ['', cell];
}

/** The mark in a number that reads two ways. Any other number reads in one way at most. */
export function ambiguousMark(cell: string): DecimalMark | undefined {
  const [, digits] = unsigned(cell);
  return ambiguousNumber.test(digits) ? (digits.at(-4) as DecimalMark) : undefined;
}

/** The number in JavaScript's notation, if it is one when read with that decimal mark. */
export function plainNumber(cell: string, mark: DecimalMark): string | undefined {
  const [sign, digits] = unsigned(cell);
  const parts = shapes[mark].exec(digits);
  if (!parts) return undefined;
  const [, whole = '', , fraction = '', power = ''] = parts;
  if (whole === '' && fraction === '') return undefined;
  return sign + whole.replace(/\D/g, '') + (fraction && `.${fraction}`) + power;
}

/** The decimal mark that the cell's writer must have been using, if the cell shows it. */
export function markShownBy(cell: string): DecimalMark | undefined {
  if (!cell.includes('.') && !cell.includes(',')) return undefined;
  const [, digits] = unsigned(cell);
  const withPoint = shapes['.'].test(digits);
  if (withPoint === shapes[','].test(digits) || digits.length < 2) return undefined;
  return withPoint ? '.' : ',';
}
