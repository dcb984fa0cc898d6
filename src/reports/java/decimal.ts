import { quoted } from '../../runtime/values/text.ts';
import { JavaException, limits } from './errors.ts';

/** In the order of the `BigDecimal.ROUND_…` constants. */
export const roundingModes = [
  'UP',
  'DOWN',
  'CEILING',
  'FLOOR',
  'HALF_UP',
  'HALF_DOWN',
  'HALF_EVEN',
  'UNNECESSARY',
] as const;

export type RoundingMode = (typeof roundingModes)[number];

export interface MathContext {
  /** In significant digits. 0 means that results are exact. */
  readonly precision: number;
  readonly mode: RoundingMode;
}

const greatest = 10n ** BigInt(limits.digits);
const least = -greatest;

/** Java's `BigDecimal`: the value `unscaled × 10^-scale`. */
export class Decimal {
  constructor(
    readonly unscaled: bigint,
    readonly scale = 0,
  ) {
    if (Math.abs(scale) > limits.digits) throw tooManyDigits();
    boundedInteger(unscaled);
  }

  static parse(text: string): Decimal {
    const parts = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text);
    if (!parts) throw notANumber(text);
    if (text.length > limits.digits) throw tooManyDigits();
    const [, sign = '', whole = '', fraction = '', exponent = '0'] = parts;
    return new Decimal(BigInt(sign + whole + fraction), fraction.length - Number(exponent));
  }

  /** Every digit of the binary value, as `new BigDecimal(0.1)` gives them. */
  static exactly(value: number): Decimal {
    if (!Number.isFinite(value)) throw notANumber(String(value));
    let scale = 0;
    for (; !Number.isInteger(value); scale++) value *= 2;
    return new Decimal(BigInt(value) * 5n ** BigInt(scale), scale);
  }

  get sign(): number {
    return signOf(this.unscaled);
  }

  get digits(): string {
    return String(absolute(this.unscaled));
  }

  negate(): Decimal {
    return new Decimal(-this.unscaled, this.scale);
  }

  abs(): Decimal {
    return this.sign < 0 ? this.negate() : this;
  }

  add(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return new Decimal(this.unscaledAt(scale) + other.unscaledAt(scale), scale);
  }

  subtract(other: Decimal): Decimal {
    return this.add(other.negate());
  }

  multiply(other: Decimal): Decimal {
    return new Decimal(this.unscaled * other.unscaled, this.scale + other.scale);
  }

  pow(exponent: number): Decimal {
    return new Decimal(integerPower(this.unscaled, exponent), this.scale * exponent || 0);
  }

  divideToScale(divisor: Decimal, scale: number, mode: RoundingMode): Decimal {
    if (divisor.sign === 0) throw divisionByZero();
    const shift = scale + divisor.scale - this.scale;
    const [top, bottom] = [this.unscaled * power(shift), divisor.unscaled * power(-shift)];
    return new Decimal(roundedQuotient(top, bottom, mode), scale);
  }

  /** Without a precision, the quotient must have an exact decimal form. */
  divide(divisor: Decimal, context?: MathContext): Decimal {
    const preferred = this.scale - divisor.scale;
    const isExact = !context?.precision;
    // A quotient that ends does so within this many digits.
    const precision = isExact ? this.digits.length + 4 * divisor.digits.length : context.precision;
    const scale = preferred + precision - this.digits.length + divisor.digits.length;
    const truncated = this.divideToScale(divisor, scale, 'DOWN');
    if (this.sign === 0) return new Decimal(0n, preferred);
    if (isExact) {
      if (truncated.multiply(divisor).compare(this) === 0) return truncated.stripZeros(preferred);
      throw new JavaException(
        'ArithmeticException',
        'the quotient has no exact decimal form. Give divide a scale and a rounding mode',
      );
    }
    const excess = truncated.digits.length - precision;
    const quotient = this.divideToScale(divisor, scale - excess, context.mode).round(context);
    return quotient.multiply(divisor).compare(this) === 0
      ? quotient.stripZeros(preferred)
      : quotient;
  }

  divideToIntegral(divisor: Decimal): Decimal {
    const preferred = this.scale - divisor.scale;
    const whole = this.divideToScale(divisor, 0, 'DOWN');
    if (whole.sign === 0) return new Decimal(0n, preferred);
    return preferred > 0 ? whole.setScale(preferred) : whole.stripZeros(preferred);
  }

  remainder(divisor: Decimal): Decimal {
    return this.subtract(this.divideToIntegral(divisor).multiply(divisor));
  }

  setScale(scale: number, mode: RoundingMode = 'UNNECESSARY'): Decimal {
    if (scale >= this.scale) return new Decimal(this.unscaledAt(scale), scale);
    return new Decimal(roundedQuotient(this.unscaled, power(this.scale - scale), mode), scale);
  }

  round(context: MathContext): Decimal {
    const excess = this.digits.length - context.precision;
    if (context.precision === 0 || excess <= 0) return this;
    // Rounding 99.9 up gains a digit, which the second round drops.
    return this.setScale(this.scale - excess, context.mode).round(context);
  }

  /** Multiplies by a power of ten. */
  shift(places: number): Decimal {
    return new Decimal(this.unscaled, this.scale - places);
  }

  stripZeros(leastScale = -Infinity): Decimal {
    if (this.sign === 0) return new Decimal(0n);
    const { digits } = this;
    let count = 0;
    while (digits[digits.length - 1 - count] === '0' && this.scale - count > leastScale) count++;
    return this.setScale(this.scale - count);
  }

  compare(other: Decimal): number {
    const scale = Math.max(this.scale, other.scale);
    return signOf(this.unscaledAt(scale) - other.unscaledAt(scale));
  }

  toBigInt(): bigint {
    return this.setScale(0, 'DOWN').unscaled;
  }

  toNumber(): number {
    return Number(`${String(this.unscaled)}e${-this.scale}`);
  }

  toPlainString(): string {
    if (this.scale <= 0) return String(this.toBigInt());
    const digits = this.digits.padStart(this.scale + 1, '0');
    return `${this.sign < 0 ? '-' : ''}${digits.slice(0, -this.scale)}.${digits.slice(-this.scale)}`;
  }

  toString(): string {
    const { digits } = this;
    const exponent = digits.length - 1 - this.scale;
    if (this.scale >= 0 && exponent >= -6) return this.toPlainString();
    const mantissa = new Decimal(this.unscaled, digits.length - 1).toPlainString();
    return `${mantissa}E${exponent < 0 ? '' : '+'}${exponent}`;
  }

  private unscaledAt(scale: number): bigint {
    return scale === this.scale ? this.unscaled : this.unscaled * power(scale - this.scale);
  }
}

export function boundedInteger(value: bigint): bigint {
  if (value >= greatest || value <= least) throw tooManyDigits();
  return value;
}

export function integerPower(base: bigint, exponent: number): bigint {
  if (exponent < 0) throw new JavaException('ArithmeticException', 'the exponent is negative');
  const bits = absolute(base).toString(2).length - 1;
  if (bits * exponent > 4 * limits.digits) throw tooManyDigits();
  return boundedInteger(base ** BigInt(exponent));
}

export function signOf(value: bigint): number {
  return value < 0n ? -1 : value > 0n ? 1 : 0;
}

export function absolute(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function divisionByZero(): JavaException {
  return new JavaException('ArithmeticException', 'division by zero');
}

export function notANumber(text: string): JavaException {
  return new JavaException('NumberFormatException', `${quoted(text)} is not such a number`);
}

function tooManyDigits(): JavaException {
  return new JavaException('ArithmeticException', 'a number may have at most 10,000 digits');
}

/** Ten to that power, or 1 if it is negative. */
function power(exponent: number): bigint {
  if (exponent > 3 * limits.digits) throw tooManyDigits();
  return exponent <= 0 ? 1n : 10n ** BigInt(exponent);
}

function roundedQuotient(top: bigint, bottom: bigint, mode: RoundingMode): bigint {
  const [quotient, rest] = [top / bottom, top % bottom];
  if (rest === 0n) return quotient;
  if (mode === 'UNNECESSARY') {
    throw new JavaException('ArithmeticException', 'rounding is necessary. Give a rounding mode');
  }
  const sign = signOf(top) * signOf(bottom);
  const half = signOf(absolute(rest) * 2n - absolute(bottom));
  const goesOutwards = {
    UP: true,
    DOWN: false,
    CEILING: sign > 0,
    FLOOR: sign < 0,
    HALF_UP: half >= 0,
    HALF_DOWN: half > 0,
    HALF_EVEN: half > 0 || (half === 0 && quotient % 2n !== 0n),
  }[mode];
  return goesOutwards ? quotient + BigInt(sign) : quotient;
}
