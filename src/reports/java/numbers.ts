/** What the subclasses of `Number` have in common. */
import { decimalText, decimalToBigint, decimalToInt } from '../../runtime/values/numbers.ts';
import { Decimal, notANumber } from './decimal.ts';
import type { ClassName } from './types.ts';
import { classOf, is, type JavaNumber, type JavaObject } from './values.ts';

export function isFloating(number: JavaNumber): number is JavaObject<'Float' | 'Double'> {
  return is(number, 'Double') || is(number, 'Float');
}

export function doubleValue(number: JavaNumber): number {
  if (typeof number !== 'object') return Number(number);
  return number.type === 'BigDecimal' ? number.value.toNumber() : Number(number.value);
}

export function longValue(number: JavaNumber): bigint {
  if (isFloating(number)) return decimalToBigint(number.value);
  return BigInt.asIntN(64, decimalValue(number).toBigInt());
}

export function intValue(number: JavaNumber): number {
  if (typeof number === 'number') return number;
  if (isFloating(number)) return decimalToInt(number.value);
  return Number(BigInt.asIntN(32, longValue(number)));
}

/** A float or a double gives the digits that it prints as. */
export function decimalValue(number: JavaNumber): Decimal {
  if (typeof number !== 'object') return new Decimal(BigInt(number));
  if (number.type === 'BigDecimal') return number.value;
  if (number.type === 'Double') return Decimal.parse(decimalText(number.value));
  if (number.type === 'Float') return Decimal.parse(floatText(number.value));
  return new Decimal(BigInt(number.value));
}

/** As Java's `Float.toString`: the fewest digits that tell it from its neighbours. */
export function floatText(value: number): string {
  if (value === 0 || !Number.isFinite(value)) return decimalText(value);
  for (let digits = 2; ; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === Math.fround(value)) return decimalText(candidate);
  }
}

/** As Java's `Double.parseDouble`, less its hexadecimal form. */
export function parseDouble(text: string): number {
  const shape = /^[+-]?(?:NaN$|Infinity$|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?(?=[dDfF]?$))/;
  const [number] = shape.exec(text.trim()) ?? [];
  if (number === undefined) throw notANumber(text);
  return Number(number);
}

/** Narrows or widens as `intValue()` and its like do. Any other class leaves the number as it is. */
export function convertNumber(number: JavaNumber, type: ClassName): JavaNumber {
  if (classOf(number) === type) return number;
  switch (type) {
    case 'Byte':
      return { type, value: (intValue(number) << 24) >> 24 };
    case 'Short':
      return { type, value: (intValue(number) << 16) >> 16 };
    case 'Integer':
      return intValue(number);
    case 'Long':
      return longValue(number);
    case 'Float':
      return { type, value: Math.fround(doubleValue(number)) };
    case 'Double':
      return { type, value: doubleValue(number) };
    case 'BigDecimal':
      return { type, value: decimalValue(number) };
    case 'BigInteger':
      return { type, value: decimalValue(number).toBigInt() };
    default:
      return number;
  }
}

/** As `Double.compare`: NaN is the greatest, and -0.0 is less than 0.0. */
export function compareDoubles(a: number, b: number): number {
  if (Object.is(a, b)) return 0;
  return a < b || Number.isNaN(b) || (a === b && Object.is(a, -0)) ? -1 : 1;
}

/** By value, whatever the classes. */
export function compareNumbers(a: JavaNumber, b: JavaNumber): number {
  if (typeof a === 'number' && typeof b === 'number') return Math.sign(a - b);
  if (isFloating(a) || isFloating(b)) return compareDoubles(doubleValue(a), doubleValue(b));
  return decimalValue(a).compare(decimalValue(b));
}
