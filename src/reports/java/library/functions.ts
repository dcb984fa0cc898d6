/** The functions that JasperReports adds to Java. Most give null for a null argument. */
import { dayLength } from '../../../runtime/values/time-zones.ts';
import { roundingModes } from '../decimal.ts';
import { currentTime } from '../environment.ts';
import { illegalArgument } from '../errors.ts';
import { clockAt, dateField, formatDate } from '../formats/date-format.ts';
import { timeOf } from '../formats/date-parsing.ts';
import { numberSymbols } from '../formats/locales.ts';
import { formatMessage } from '../formats/message-format.ts';
import { formatNumber } from '../formats/number-format.ts';
import { convertNumber, decimalValue, doubleValue, parseDouble } from '../numbers.ts';
import { areEqual } from '../objects.ts';
import { classOf, type JavaNumber, type Region } from '../values.ts';
import { type Member, named, statics } from './member.ts';
import { readInt, readLong } from './numbers.ts';
import { join, repeat, replace, substring, trim } from './strings.ts';

function givingNullForNull(members: Member[]): Member[] {
  return members.map((member) => ({
    ...member,
    parameters: member.parameters?.map(({ type }) => ({ type, takesNull: true })),
    implementation: (...args) =>
      args.flat().includes(null) ? null : member.implementation(...args),
  }));
}

/** The result is a Double, unless all the numbers are Integers, all Longs or all Floats. */
function inClassOf(numbers: readonly JavaNumber[], value: number): JavaNumber {
  const shared = (['Integer', 'Long', 'Float'] as const).find((type) =>
    numbers.every((number) => classOf(number) === type),
  );
  return convertNumber({ type: 'Double', value }, shared ?? 'Double');
}

const double = (value: number) => ({ type: 'Double', value }) as const;
const clock = (time: number, { timeZone }: Region) => clockAt(time, timeZone);

function daysBetween(start: number, end: number, region: Region): number {
  const day = (time: number) => Math.floor(clock(time, region).getTime() / dayLength);
  return day(end) - day(start);
}

/** Whole months from one day to the other, whatever the times of day. */
function monthsBetween(start: number, end: number, region: Region): number {
  const position = (day: Date) =>
    (day.getUTCFullYear() * 12 + day.getUTCMonth()) * 32 + day.getUTCDate();
  return ((position(clock(end, region)) - position(clock(start, region))) / 32) | 0;
}

function lastDay(year: number, month: number): number {
  return new Date(timeOf([year, month + 1, 0], 'UTC')).getUTCDate();
}

function addMonths(time: number, months: number, region: Region): number {
  const start = clock(time, region);
  const [year, month] = [start.getUTCFullYear(), start.getUTCMonth() + months];
  const day = Math.min(start.getUTCDate(), lastDay(year, month));
  const sinceMidnight = start.getTime() - new Date(start).setUTCHours(0, 0, 0, 0);
  return timeOf([year, month, day, 0, 0, 0, sinceMidnight], region.timeZone);
}

const dateFields = {
  YEAR: 'y',
  MONTH: 'M',
  DAY: 'd',
  WEEKDAY: 'u',
  HOUR: 'H',
  MINUTE: 'm',
  SECOND: 's',
};

export const functionMembers = (): Member[] => [
  ...statics(undefined, {
    'IF(Boolean?, Object, Object): Object': (test, yes, no) =>
      test === null ? null : test ? yes : no,
    'AND(Boolean...): Boolean': (tests) => !tests.includes(false),
    'OR(Boolean...): Boolean': (tests) => tests.includes(true),
    'TRUE(): Boolean': () => true,
    'FALSE(): Boolean': () => false,
    'EQUALS(Object, Object): Boolean': areEqual,
    'CONCATENATE(String?...): String': (texts) => join(texts.map(String), ''),
    'T(Object): String': (value) => (typeof value === 'string' ? value : ''),
    'msg(String, Object...): String': formatMessage,
    'str(String): String?': (key, environment) => environment.resource?.(key) ?? null,
  }),
  ...givingNullForNull([
    ...statics(undefined, {
      'NOT(Boolean): Boolean': (test) => !test,
      'UPPER(String): String': (text) => text.toUpperCase(),
      'LOWER(String): String': (text) => text.toLowerCase(),
      'PROPER(String): String': (text) =>
        text.toLowerCase().replace(/(?<!\S)\S/g, (first) => first.toUpperCase()),
      'TRIM(String): String': trim,
      'LEN(String): Integer': (text) => text.length,
      'LEFT(String): String': (text) => substring(text, 0, 1),
      'LEFT(String, Integer): String': (text, count) => substring(text, 0, count),
      'RIGHT(String): String': (text) => substring(text, text.length - 1, text.length),
      'RIGHT(String, Integer): String': (text, count) =>
        substring(text, text.length - count, text.length),
      'MID(String, Integer, Integer): String': (text, start, count) =>
        substring(text, start - 1, start - 1 + count),
      'REPT(String, Integer): String': (text, count) => repeat(text, Math.max(0, count)),
      'SUBSTITUTE(String, String, String): String': replace,
      'TEXT(Number, String): String': (number, pattern, { locale }) =>
        formatNumber(number, pattern, numberSymbols(locale)),
      'INTEGER_VALUE(String): Integer': readInt,
      'LONG_VALUE(String): Long': readLong,
      'DOUBLE_VALUE(String): Double': parseDouble,
      'ABS(Number): Number': (number) => inClassOf([number], Math.abs(doubleValue(number))),
      'FLOOR(Number): Double': (number) => Math.floor(doubleValue(number)),
      'CEIL(Number): Double': (number) => Math.ceil(doubleValue(number)),
      'SUM(Number...): Number': (numbers) =>
        double(numbers.map(doubleValue).reduce((a, b) => a + b, 0)),
      'PRODUCT(Number...): Number': (numbers) =>
        double(numbers.map(doubleValue).reduce((a, b) => a * b, 1)),
      'MIN(Number...): Number': (numbers) =>
        inClassOf(numbers, Math.min(...numbers.map(doubleValue))),
      'MAX(Number...): Number': (numbers) =>
        inClassOf(numbers, Math.max(...numbers.map(doubleValue))),
      'TODAY(): Date': currentTime,
      'NOW(): Date': currentTime,
      'DATE(Integer, Integer, Integer): Date': (year, month, day, { timeZone }) => {
        if (month < 1 || month > 12 || day < 1 || day > lastDay(year, month - 1)) {
          throw illegalArgument(`there is no day ${year}-${month}-${day}`);
        }
        return timeOf([year, month - 1, day], timeZone);
      },
      'DATEFORMAT(Date, String): String': formatDate,
      'EDATE(Date, Integer): Date': addMonths,
      'DAYS(Date, Date): Integer': daysBetween,
      'WEEKS(Date, Date): Integer': (start, end, region) =>
        (daysBetween(start, end, region) / 7) | 0,
      'MONTHS(Date, Date): Integer': monthsBetween,
      'YEARS(Date, Date): Integer': (start, end, region) =>
        (monthsBetween(start, end, region) / 12) | 0,
    }),
    ...Object.entries(dateFields).flatMap(([name, letter]) =>
      named(
        name,
        statics(undefined, {
          'FIELD(Date): Integer': (time, region) =>
            dateField(letter, clock(time, region), region.locale),
        }),
      ),
    ),
    ...roundingModes.slice(0, -1).flatMap((mode) =>
      named(
        `ROUND_${mode}`,
        statics(undefined, {
          'ROUND(Number, Integer): BigDecimal': (number, scale) =>
            decimalValue(number).setScale(scale, mode),
        }),
      ),
    ),
  ]),
];
