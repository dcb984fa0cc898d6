import type { RoundingMode } from '../../model/index.ts';

const leastInt = -(2 ** 31);
const greatestInt = 2 ** 31 - 1;
const leastBigint = -(2n ** 63n);
const greatestBigint = 2n ** 63n - 1n;

/** As Java's `Double.toString`: `5.0`, `0.001`, `1.0E10`, `NaN`. */
export function decimalText(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const size = Math.abs(value);
  if (size >= 1e-3 && size < 1e7) return Number.isInteger(value) ? `${value}.0` : String(value);
  const shortest = value.toExponential();
  return (shortest.includes('.') ? shortest : value.toExponential(1)).replace(/e\+?/, 'E');
}

/** As Java's `Integer.parseInt`: a sign and digits, with no space around them. */
export function parseInt32(text: string): number | null {
  if (!/^[+-]?\d+$/.test(text)) return null;
  const value = Number(text);
  return value >= leastInt && value <= greatestInt ? value | 0 : null;
}

export function parseInt64(text: string): bigint | null {
  if (!/^[+-]?0*\d{1,19}$/.test(text)) return null;
  const value = BigInt(text);
  return value >= leastBigint && value <= greatestBigint ? value : null;
}

const decimalShape = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

/**
 * A finite number in decimal notation, with any space around it. Java also reads `NaN`, `12d` and
 * `0x1p3`, which in a form or a file are mistakes rather than numbers.
 */
export function parseDecimal(text: string): number | null {
  if (!decimalShape.test(text.trim())) return null;
  const value = Number(text);
  return Number.isFinite(value) ? value : null;
}

/** Java's `(int)`: towards zero, stopping at the ends of the range. NaN gives 0. */
export function decimalToInt(value: number): number {
  return Math.max(leastInt, Math.min(greatestInt, value)) | 0;
}

/** Java's `(long)`. */
export function decimalToBigint(value: number): bigint {
  if (Number.isNaN(value)) return 0n;
  if (value >= 2 ** 63) return greatestBigint;
  return value <= -(2 ** 63) ? leastBigint : BigInt(Math.trunc(value));
}

/** The value `sign digits × 10^exponent`. No zero starts or ends the digits, so 0 has none. */
export interface ExactNumber {
  readonly sign: '' | '-';
  readonly digits: string;
  readonly exponent: number;
}

/** Reads decimal notation without rounding. Equal values give equal parts. */
export function parseExact(text: string): ExactNumber | null {
  const parts = decimalShape.exec(text);
  if (!parts) return null;
  const [, sign, whole = '', fraction = '', exponent = '0'] = parts;
  const written = whole + fraction;
  const start = written.search(/[1-9]/);
  if (start < 0) return { sign: '', digits: '', exponent: 0 };
  let end = written.length;
  while (written[end - 1] === '0') end--;
  return {
    sign: sign === '-' ? '-' : '',
    digits: written.slice(start, end),
    exponent: Number(exponent) + whole.length - end,
  };
}

/** Respells a whole number such as `5.0` or `1e3` in plain digits, if 64 bits might hold it. */
export function wholeNumberText(text: string): string | null {
  const exact = parseExact(text);
  if (!exact || exact.exponent < 0 || exact.digits.length + exact.exponent > 19) return null;
  return exact.sign + (exact.digits || '0') + '0'.repeat(exact.exponent);
}

/**
 * Rounds the number as it prints. So 1.005 gives 1.01 when a half goes up, although the nearest
 * double lies just below it.
 */
export function roundToPlaces(
  value: number,
  places: number,
  mode: RoundingMode = 'HALF_UP',
): number {
  const exact = parseExact(String(value));
  if (!exact || exact.exponent >= -places) return value;
  const kept = exact.digits.length + exact.exponent + places;
  const truncated = BigInt(exact.digits.slice(0, Math.max(kept, 0)));
  // These digits end in no zero, so they compare with a half as text does.
  const dropped = kept < 0 ? '01' : exact.digits.slice(kept);
  const goesUp = {
    UP: true,
    DOWN: false,
    CEILING: value > 0,
    FLOOR: value < 0,
    HALF_UP: dropped >= '5',
    HALF_DOWN: dropped > '5',
    HALF_EVEN: dropped > '5' || (dropped === '5' && truncated % 2n === 1n),
    UNNECESSARY: false,
  }[mode];
  const units = truncated + (goesUp && value !== 0 ? 1n : 0n);
  return units === 0n ? 0 : Number(`${exact.sign}${String(units)}e${-places}`);
}
