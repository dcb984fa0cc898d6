/** Java's `DecimalFormat`, which rounds a half to the even digit. */
import { quoted } from '../../../runtime/values/text.ts';
import { Decimal } from '../decimal.ts';
import { JavaException } from '../errors.ts';
import { decimalValue, isFloating } from '../numbers.ts';
import type { JavaNumber, NumberSymbols } from '../values.ts';
import { affixText, type NumberPattern, parseNumberPattern } from './number-pattern.ts';

type Rounding = (scale: number) => Decimal;

export function formatNumber(number: JavaNumber, text: string, symbols: NumberSymbols): string {
  const pattern = parseNumberPattern(text);
  const binary = isFloating(number) ? number.value * 10 ** pattern.shift : undefined;
  if (Number.isNaN(binary)) return 'NaN';
  const isNegative =
    binary === undefined ? decimalValue(number).sign < 0 : binary < 0 || Object.is(binary, -0);
  const [prefix, suffix] = isNegative ? pattern.negative : pattern.positive;
  let digits = '∞';
  if (binary === undefined || Number.isFinite(binary)) {
    const size = (
      binary === undefined
        ? decimalValue(number).shift(pattern.shift)
        : Decimal.parse(String(binary))
    ).abs();
    // A double that prints as a tie is seldom one: 0.15 lies just below it.
    const round: Rounding = (scale) => {
      const mayTie = binary !== undefined && size.scale === scale + 1;
      return (mayTie ? Decimal.exactly(Math.abs(binary)) : size).setScale(scale, 'HALF_EVEN');
    };
    digits =
      pattern.exponentDigits > 0
        ? scientific(size, round, pattern, symbols)
        : fixed(
            size.scale > pattern.mostFraction ? round(pattern.mostFraction) : size,
            pattern,
            symbols,
          );
  }
  return affixText(prefix, symbols) + digits + affixText(suffix, symbols);
}

function fixed(size: Decimal, pattern: NumberPattern, symbols: NumberSymbols): string {
  const [before = '', after = ''] = size.stripZeros().toPlainString().split('.');
  const fraction = after.padEnd(pattern.leastFraction, '0');
  const whole = (before === '0' ? '' : before).padStart(pattern.leastWhole, '0');
  const point = fraction !== '' || pattern.alwaysShowsPoint ? symbols.decimal : '';
  return (
    grouped(whole + fraction === '' ? '0' : whole, pattern.groupSize, symbols) + point + fraction
  );
}

export function grouped(digits: string, size: number, symbols: NumberSymbols): string {
  if (size === 0) return digits;
  let text = digits.slice(0, digits.length % size || size);
  for (let at = text.length; at < digits.length; at += size) {
    text += symbols.group + digits.slice(at, at + size);
  }
  return text;
}

function scientific(
  size: Decimal,
  round: Rounding,
  pattern: NumberPattern,
  symbols: NumberSymbols,
): string {
  const { leastWhole, mostWhole, leastFraction, mostFraction } = pattern;
  const wholeDigits = (value: Decimal) => value.digits.length - value.scale;
  const scale = Math.max(1, mostWhole + mostFraction) - wholeDigits(size);
  const rounded = scale < size.scale ? round(scale) : size;
  // A pattern such as ##0.0E0 asks for exponents that are multiples of its width.
  const isEngineering = mostWhole > 1 && mostWhole > leastWhole;
  let exponent = isEngineering
    ? Math.floor((wholeDigits(rounded) - 1) / mostWhole) * mostWhole
    : wholeDigits(rounded) - leastWhole;
  const width = isEngineering ? 1 : leastWhole;
  const whole = size.sign === 0 ? width : wholeDigits(rounded) - exponent;
  if (size.sign === 0) exponent = 0;
  const significant = size.sign === 0 ? '' : rounded.stripZeros().digits;
  const digits = significant.padEnd(Math.max(whole, leastWhole + leastFraction), '0');
  const point = digits.length > whole || pattern.alwaysShowsPoint ? symbols.decimal : '';
  const power = String(Math.abs(exponent)).padStart(pattern.exponentDigits, '0');
  return `${digits.slice(0, whole)}${point}${digits.slice(whole)}E${exponent < 0 ? symbols.minus : ''}${power}`;
}

/** Reads the start of the text. The result is a Long if it is whole and fits, or else a Double. */
export function parseNumber(text: string, written: string, symbols: NumberSymbols): JavaNumber {
  const pattern = parseNumberPattern(written);
  const escape = (plain: string) => plain.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const group = pattern.groupSize > 0 ? `|${escape(symbols.group)}(?=\\d)` : '';
  const digits = `((?:\\d${group})*)(?:${escape(symbols.decimal)}(\\d*))?(?:E(-?\\d+))?`;
  for (const sign of ['-', '']) {
    const [prefix, suffix] = (sign === '-' ? pattern.negative : pattern.positive).map((affix) =>
      escape(affixText(affix, symbols)),
    );
    const [, whole = '', fraction = '', exponent = '0'] =
      new RegExp(`^${prefix ?? ''}${digits}${suffix ?? ''}`).exec(text) ?? [];
    if (whole + fraction === '') continue;
    const plain = `${sign}0${whole.replace(/\D/g, '')}.${fraction}e${exponent}`;
    const exact = Decimal.parse(plain).shift(-pattern.shift).stripZeros();
    const value = Number(plain) / 10 ** pattern.shift;
    const isLong = exact.scale <= 0 && Math.abs(value) < 2 ** 63 && !Object.is(value, -0);
    return isLong ? exact.toBigInt() : { type: 'Double', value };
  }
  throw new JavaException('ParseException', `${quoted(text)} does not fit ${quoted(written)}`);
}
