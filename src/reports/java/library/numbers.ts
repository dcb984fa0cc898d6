/** The boxes of the primitive numbers, and `Math`. */
import {
  decimalText,
  decimalToBigint,
  decimalToInt,
  parseInt64,
} from '../../../runtime/values/numbers.ts';
import { onIntegers } from '../arithmetic.ts';
import { absolute, notANumber, signOf } from '../decimal.ts';
import { JavaException } from '../errors.ts';
import {
  compareDoubles,
  doubleValue,
  floatText,
  intValue,
  longValue,
  parseDouble,
} from '../numbers.ts';
import { constants, type Member, methods, statics } from './member.ts';

function parseWhole(text: string | null, bits: number): bigint {
  const value = parseInt64(text ?? '');
  if (value === null || value !== BigInt.asIntN(bits, value)) throw notANumber(text ?? 'null');
  return value;
}

export function exactInt(value: bigint): number {
  if (value === BigInt.asIntN(32, value)) return Number(value);
  throw new JavaException('ArithmeticException', `${String(value)} does not fit in an int`);
}

function floorMod(a: bigint, b: bigint): bigint {
  return (onIntegers['%'](a, b) + b) % b;
}

const floorDiv = (a: bigint, b: bigint) => BigInt.asIntN(64, (a - floorMod(a, b)) / b);
const same = <Value>(value: Value) => value;
const readShort = (text: string | null) => Number(parseWhole(text, 16));
export const readInt = (text: string | null) => Number(parseWhole(text, 32));
export const readLong = (text: string | null) => parseWhole(text, 64);
const readFloat = (text: string) => Math.fround(parseDouble(text));
const max = (a: number, b: number) => Math.max(a, b);
const min = (a: number, b: number) => Math.min(a, b);

export const numberMembers = (): Member[] => [
  ...methods('Number', {
    'byteValue(): byte': (number) => (intValue(number) << 24) >> 24,
    'shortValue(): short': (number) => (intValue(number) << 16) >> 16,
    'intValue(): int': intValue,
    'longValue(): long': longValue,
    'floatValue(): float': (number) => Math.fround(doubleValue(number)),
    'doubleValue(): double': doubleValue,
  }),
  ...statics('Byte', { 'new(byte): Byte': same, 'valueOf(byte): Byte': same }),
  ...statics('Short', {
    'new(short): Short': same,
    'new(String?): Short': readShort,
    'valueOf(short): Short': same,
    'valueOf(String?): Short': readShort,
    'parseShort(String?): short': readShort,
  }),
  ...methods('Short', { 'compareTo(Short): int': (a, b) => a - b }),
  ...constants('Integer', 'int', { MAX_VALUE: 2 ** 31 - 1, MIN_VALUE: -(2 ** 31) }),
  ...statics('Integer', {
    'new(int): Integer': same,
    'new(String?): Integer': readInt,
    'valueOf(int): Integer': same,
    'valueOf(String?): Integer': readInt,
    'parseInt(String?): int': readInt,
    'toString(int): String': (value) => String(value),
    'toHexString(int): String': (value) => (value >>> 0).toString(16),
    'toBinaryString(int): String': (value) => (value >>> 0).toString(2),
    'compare(int, int): int': (a, b) => Math.sign(a - b),
    'signum(int): int': Math.sign,
    'max(int, int): int': max,
    'min(int, int): int': min,
    'sum(int, int): int': (a, b) => (a + b) | 0,
  }),
  ...constants('Long', 'long', { MAX_VALUE: 2n ** 63n - 1n, MIN_VALUE: -(2n ** 63n) }),
  ...statics('Long', {
    'new(long): Long': same,
    'new(String?): Long': readLong,
    'valueOf(long): Long': same,
    'valueOf(String?): Long': readLong,
    'parseLong(String?): long': readLong,
    'toString(long): String': (value) => String(value),
    'toHexString(long): String': (value) => BigInt.asUintN(64, value).toString(16),
    'compare(long, long): int': (a, b) => signOf(a - b),
  }),
  ...statics('Float', {
    'new(double): Float': Math.fround,
    'new(String): Float': readFloat,
    'valueOf(float): Float': same,
    'valueOf(String): Float': readFloat,
    'parseFloat(String): float': readFloat,
    'toString(float): String': floatText,
  }),
  ...methods('Float', { 'isNaN(): boolean': Number.isNaN }),
  ...constants('Double', 'double', {
    MAX_VALUE: Number.MAX_VALUE,
    MIN_VALUE: Number.MIN_VALUE,
    NaN: NaN,
    POSITIVE_INFINITY: Infinity,
    NEGATIVE_INFINITY: -Infinity,
  }),
  ...statics('Double', {
    'new(double): Double': same,
    'new(String): Double': parseDouble,
    'valueOf(double): Double': same,
    'valueOf(String): Double': parseDouble,
    'parseDouble(String): double': parseDouble,
    'toString(double): String': decimalText,
    'compare(double, double): int': compareDoubles,
    'isNaN(double): boolean': Number.isNaN,
    'isFinite(double): boolean': Number.isFinite,
    'isInfinite(double): boolean': (value) => Math.abs(value) === Infinity,
  }),
  ...methods('Double', {
    'isNaN(): boolean': Number.isNaN,
    'isInfinite(): boolean': (value) => Math.abs(value) === Infinity,
  }),
  ...constants('Math', 'double', { PI: Math.PI, E: Math.E }),
  ...statics('Math', {
    'abs(int): int': (value) => Math.abs(value) | 0,
    'abs(long): long': (value) => BigInt.asIntN(64, absolute(value)),
    'abs(float): float': Math.abs,
    'abs(double): double': Math.abs,
    'max(int, int): int': max,
    'max(long, long): long': (a, b) => (a > b ? a : b),
    'max(float, float): float': max,
    'max(double, double): double': max,
    'min(int, int): int': min,
    'min(long, long): long': (a, b) => (a < b ? a : b),
    'min(float, float): float': min,
    'min(double, double): double': min,
    'round(float): int': (value) => decimalToInt(Math.round(value)),
    'round(double): long': (value) => decimalToBigint(Math.round(value)),
    'rint(double): double': (value) =>
      Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value),
    'floor(double): double': Math.floor,
    'ceil(double): double': Math.ceil,
    'floorDiv(int, int): int': (a, b) => intValue(floorDiv(BigInt(a), BigInt(b))),
    'floorDiv(long, long): long': floorDiv,
    'floorMod(int, int): int': (a, b) => intValue(floorMod(BigInt(a), BigInt(b))),
    'floorMod(long, int): int': (a, b) => intValue(floorMod(a, BigInt(b))),
    'floorMod(long, long): long': floorMod,
    'toIntExact(long): int': exactInt,
    'signum(float): float': Math.sign,
    'signum(double): double': Math.sign,
    'pow(double, double): double': Math.pow,
    'sqrt(double): double': Math.sqrt,
    'cbrt(double): double': Math.cbrt,
    'exp(double): double': Math.exp,
    'log(double): double': Math.log,
    'log10(double): double': Math.log10,
    'sin(double): double': Math.sin,
    'cos(double): double': Math.cos,
    'tan(double): double': Math.tan,
    'asin(double): double': Math.asin,
    'acos(double): double': Math.acos,
    'atan(double): double': Math.atan,
    'atan2(double, double): double': Math.atan2,
    'toRadians(double): double': (degrees) => degrees * (Math.PI / 180),
    'toDegrees(double): double': (radians) => radians * (180 / Math.PI),
    'random(): double': Math.random,
  }),
];
