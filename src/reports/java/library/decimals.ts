/** `BigDecimal` and `BigInteger`, and the rounding modes. */
import { onIntegers } from '../arithmetic.ts';
import {
  absolute,
  boundedInteger,
  Decimal,
  integerPower,
  type MathContext,
  notANumber,
  type RoundingMode,
  roundingModes,
  signOf,
} from '../decimal.ts';
import { illegalArgument } from '../errors.ts';
import { decimalValue } from '../numbers.ts';
import { constants, type Member, methods, statics } from './member.ts';
import { exactInt } from './numbers.ts';

function modeAt(constant: number): RoundingMode {
  const mode = roundingModes[constant];
  if (!mode) throw illegalArgument(`${constant} is not a rounding mode`);
  return mode;
}

function context(precision: number, mode: RoundingMode): MathContext {
  if (precision < 0) throw illegalArgument(`the precision ${precision} is negative`);
  return { precision, mode };
}

function movePoint(value: Decimal, places: number): Decimal {
  const moved = value.shift(places);
  return moved.scale < 0 && places !== 0 ? moved.setScale(0) : moved;
}

export const decimalMembers = (): Member[] => [
  ...constants('BigDecimal', 'BigDecimal', {
    ZERO: new Decimal(0n),
    ONE: new Decimal(1n),
    TEN: new Decimal(10n),
  }),
  ...roundingModes.flatMap((mode, at) => [
    ...constants('BigDecimal', 'int', { [`ROUND_${mode}`]: at }),
    ...constants('RoundingMode', 'RoundingMode', { [mode]: mode }),
  ]),
  ...statics('BigDecimal', {
    'new(String): BigDecimal': (text) => Decimal.parse(text),
    'new(long): BigDecimal': (value) => new Decimal(value),
    'new(double): BigDecimal': (value) => Decimal.exactly(value),
    'new(BigInteger): BigDecimal': (value) => new Decimal(value),
    'new(String, MathContext): BigDecimal': (text, rule) => Decimal.parse(text).round(rule),
    'new(long, MathContext): BigDecimal': (value, rule) => new Decimal(value).round(rule),
    'new(double, MathContext): BigDecimal': (value, rule) => Decimal.exactly(value).round(rule),
    'valueOf(long): BigDecimal': (value) => new Decimal(value),
    'valueOf(long, int): BigDecimal': (value, scale) => new Decimal(value, scale),
    'valueOf(double): BigDecimal': (value) => decimalValue({ type: 'Double', value }),
  }),
  ...methods('BigDecimal', {
    'add(BigDecimal): BigDecimal': (a, b) => a.add(b),
    'add(BigDecimal, MathContext): BigDecimal': (a, b, rule) => a.add(b).round(rule),
    'subtract(BigDecimal): BigDecimal': (a, b) => a.subtract(b),
    'subtract(BigDecimal, MathContext): BigDecimal': (a, b, rule) => a.subtract(b).round(rule),
    'multiply(BigDecimal): BigDecimal': (a, b) => a.multiply(b),
    'multiply(BigDecimal, MathContext): BigDecimal': (a, b, rule) => a.multiply(b).round(rule),
    'divide(BigDecimal): BigDecimal': (a, b) => a.divide(b),
    'divide(BigDecimal, MathContext): BigDecimal': (a, b, rule) => a.divide(b, rule),
    'divide(BigDecimal, RoundingMode): BigDecimal': (a, b, mode) =>
      a.divideToScale(b, a.scale, mode),
    'divide(BigDecimal, int): BigDecimal': (a, b, mode) =>
      a.divideToScale(b, a.scale, modeAt(mode)),
    'divide(BigDecimal, int, RoundingMode): BigDecimal': (a, b, scale, mode) =>
      a.divideToScale(b, scale, mode),
    'divide(BigDecimal, int, int): BigDecimal': (a, b, scale, mode) =>
      a.divideToScale(b, scale, modeAt(mode)),
    'divideToIntegralValue(BigDecimal): BigDecimal': (a, b) => a.divideToIntegral(b),
    'remainder(BigDecimal): BigDecimal': (a, b) => a.remainder(b),
    'pow(int): BigDecimal': (value, exponent) => value.pow(exponent),
    'negate(): BigDecimal': (value) => value.negate(),
    'abs(): BigDecimal': (value) => value.abs(),
    'max(BigDecimal): BigDecimal': (a, b) => (a.compare(b) >= 0 ? a : b),
    'min(BigDecimal): BigDecimal': (a, b) => (a.compare(b) <= 0 ? a : b),
    'setScale(int): BigDecimal': (value, scale) => value.setScale(scale),
    'setScale(int, RoundingMode): BigDecimal': (value, scale, mode) => value.setScale(scale, mode),
    'setScale(int, int): BigDecimal': (value, scale, mode) => value.setScale(scale, modeAt(mode)),
    'round(MathContext): BigDecimal': (value, rule) => value.round(rule),
    'movePointLeft(int): BigDecimal': (value, places) => movePoint(value, -places),
    'movePointRight(int): BigDecimal': movePoint,
    'scaleByPowerOfTen(int): BigDecimal': (value, places) => value.shift(places),
    'stripTrailingZeros(): BigDecimal': (value) => value.stripZeros(),
    'signum(): int': (value) => value.sign,
    'scale(): int': (value) => value.scale,
    'precision(): int': (value) => value.digits.length,
    'unscaledValue(): BigInteger': (value) => value.unscaled,
    'toBigInteger(): BigInteger': (value) => value.toBigInt(),
    'intValueExact(): int': (value) => exactInt(value.setScale(0).unscaled),
    'toPlainString(): String': (value) => value.toPlainString(),
  }),
  ...constants('MathContext', 'MathContext', {
    UNLIMITED: context(0, 'HALF_UP'),
    DECIMAL32: context(7, 'HALF_EVEN'),
    DECIMAL64: context(16, 'HALF_EVEN'),
    DECIMAL128: context(34, 'HALF_EVEN'),
  }),
  ...statics('MathContext', {
    'new(int): MathContext': (precision) => context(precision, 'HALF_UP'),
    'new(int, RoundingMode): MathContext': context,
  }),
  ...constants('BigInteger', 'BigInteger', { ZERO: 0n, ONE: 1n, TWO: 2n, TEN: 10n }),
  ...statics('BigInteger', {
    'new(String): BigInteger': (text) => {
      if (!/^[+-]?\d+$/.test(text)) throw notANumber(text);
      return Decimal.parse(text).unscaled;
    },
    'valueOf(long): BigInteger': (value) => value,
  }),
  ...methods('BigInteger', {
    'add(BigInteger): BigInteger': (a, b) => boundedInteger(a + b),
    'subtract(BigInteger): BigInteger': (a, b) => boundedInteger(a - b),
    'multiply(BigInteger): BigInteger': (a, b) => boundedInteger(a * b),
    'divide(BigInteger): BigInteger': onIntegers['/'],
    'remainder(BigInteger): BigInteger': onIntegers['%'],
    'pow(int): BigInteger': integerPower,
    'negate(): BigInteger': (value) => -value,
    'abs(): BigInteger': absolute,
    'signum(): int': signOf,
  }),
];
