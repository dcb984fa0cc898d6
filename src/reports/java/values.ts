/** How each Java value is held. A value always tells its own class, as it does in Java. */
import type { Decimal, MathContext, RoundingMode } from './decimal.ts';
import type { ClassName } from './types.ts';

/** What a locale and a zone decide. The locale is a tag such as `en-ZA` or `en_ZA`. */
export interface Region {
  readonly locale: string;
  readonly timeZone: string;
}

export interface NumberSymbols {
  readonly decimal: string;
  readonly group: string;
  readonly minus: string;
  readonly currency: string;
  readonly currencyCode: string;
}

/** The `value` of each class that JavaScript has no primitive for. */
export interface Contents {
  /** A UTF-16 code unit. */
  Character: number;
  Byte: number;
  Short: number;
  Float: number;
  Double: number;
  BigDecimal: Decimal;
  BigInteger: bigint;
  /** Epoch milliseconds. */
  Date: number;
  /** The instant at which the day starts in the report's zone. */
  'java.sql.Date': number;
  Time: number;
  /** The fraction holds microseconds. */
  Timestamp: number;
  /** In lower case. */
  UUID: string;
  List: readonly JavaValue[];
  Map: ReadonlyMap<string, JavaValue>;
  'String[]': readonly string[];
  'byte[]': Uint8Array;
  /** Anything that an expression can only pass on, such as the report's connection. */
  Object: unknown;
  Locale: string;
  TimeZone: string;
  RoundingMode: RoundingMode;
  MathContext: MathContext;
  StringBuilder: { text: string };
  Calendar: Region & { readonly time: number };
  SimpleDateFormat: Region & { readonly pattern: string };
  DecimalFormat: { readonly pattern: string; readonly symbols: NumberSymbols };
  DecimalFormatSymbols: NumberSymbols;
  /** A locale. */
  DateFormatSymbols: string;
}

export type JavaObject<Type extends keyof Contents = keyof Contents> = {
  [Each in Type]: { readonly type: Each; readonly value: Contents[Each] };
}[Type];

/** A `number` is always an Integer, and a `bigint` a Long. A Double is `{ type: 'Double', value }`. */
export type JavaValue = null | boolean | string | number | bigint | JavaObject;

export type JavaDate = JavaObject<'Date' | 'java.sql.Date' | 'Time' | 'Timestamp'>;

export type JavaNumber =
  number | bigint | JavaObject<'Byte' | 'Short' | 'Float' | 'Double' | 'BigDecimal' | 'BigInteger'>;

export function classOf(value: NonNullable<JavaValue>): ClassName {
  if (typeof value === 'object') return value.type;
  if (typeof value === 'string') return 'String';
  if (typeof value === 'number') return 'Integer';
  return typeof value === 'bigint' ? 'Long' : 'Boolean';
}

const dateClasses = new Set(['Date', 'java.sql.Date', 'Time', 'Timestamp']);
const numberClasses = new Set(
  'Integer Long Byte Short Float Double BigDecimal BigInteger'.split(' '),
);

export function isDate(value: JavaValue): value is JavaDate {
  return value !== null && dateClasses.has(classOf(value));
}

export function isNumber(value: JavaValue): value is JavaNumber {
  return value !== null && numberClasses.has(classOf(value));
}

export function is<Type extends keyof Contents>(
  value: JavaValue,
  type: Type,
): value is Extract<JavaObject, { type: Type }> {
  return typeof value === 'object' && value?.type === type;
}
