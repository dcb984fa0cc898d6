/** `Date` and its subclasses, `Calendar` and `TimeZone`. The report's zone stands for Java's default. */
import { quoted } from '../../../runtime/values/text.ts';
import { dayLength, isTimeZone } from '../../../runtime/values/time-zones.ts';
import { currentTime } from '../environment.ts';
import { illegalArgument } from '../errors.ts';
import { clockAt, dateField } from '../formats/date-format.ts';
import { timeOf } from '../formats/date-parsing.ts';
import type { Contents, Region } from '../values.ts';
import { constants, type Member, methods, statics } from './member.ts';

/** Reads the forms that JDBC writes. */
function jdbcTime(shape: RegExp, text: string, { timeZone }: Region): number {
  const [found, ...parts] = shape.exec(text.trim()) ?? [];
  const [year = 0, month = 0, day = 0, ...clock] = parts.map((part: string | undefined) =>
    Number(part ?? 0),
  );
  if (!found || month < 1 || month > 12 || day < 1 || day > 31) {
    throw illegalArgument(`${quoted(text)} is not in the form that valueOf reads`);
  }
  return timeOf([year, month - 1, day, ...clock.slice(0, 3)], timeZone) + (clock[3] ?? 0) * 1000;
}

/** Each field's constant, its letter in a date pattern, and how Calendar's number follows from that. */
const calendarFields: Record<string, [number, string, ((value: number) => number)?]> = {
  YEAR: [1, 'y'],
  MONTH: [2, 'M', (month) => month - 1],
  WEEK_OF_YEAR: [3, 'w'],
  WEEK_OF_MONTH: [4, 'W'],
  DATE: [5, 'd'],
  DAY_OF_MONTH: [5, 'd'],
  DAY_OF_YEAR: [6, 'D'],
  DAY_OF_WEEK: [7, 'u', (day) => (day % 7) + 1],
  DAY_OF_WEEK_IN_MONTH: [8, 'F'],
  AM_PM: [9, 'H', (hour) => Math.floor(hour / 12)],
  HOUR: [10, 'K'],
  HOUR_OF_DAY: [11, 'H'],
  MINUTE: [12, 'm'],
  SECOND: [13, 's'],
  MILLISECOND: [14, 'S'],
};

function calendarField({ time, timeZone, locale }: Contents['Calendar'], field: number): number {
  const [, letter, adjust] = Object.values(calendarFields).find(([id]) => id === field) ?? [];
  if (letter === undefined) throw illegalArgument(`the calendar field ${field} is not supported`);
  const value = dateField(letter, clockAt(time, timeZone), locale);
  return adjust ? adjust(value) : value;
}

function calendar(time: number, { locale, timeZone }: Region): Contents['Calendar'] {
  return { time, locale, timeZone };
}

function numbered(names: string, first: number): Record<string, number> {
  return Object.fromEntries(names.split(/\s+/).map((name, at) => [name, first + at]));
}

const clock = (time: number, { timeZone }: Region) => clockAt(time, timeZone);
const fromMillis = (millis: bigint) => clockAt(Number(millis), 'UTC').getTime();

export const dateMembers = (): Member[] => [
  ...statics('System', { 'currentTimeMillis(): long': (now) => BigInt(currentTime(now)) }),
  ...statics('Date', {
    'new(): Date': currentTime,
    'new(long): Date': fromMillis,
    'new(int, int, int): Date': (year, month, day, { timeZone }) =>
      timeOf([1900 + year, month, day], timeZone),
  }),
  ...methods('Date', {
    'getTime(): long': (time) => BigInt(Math.floor(time)),
    'before(Date): boolean': (a, b) => a < b,
    'after(Date): boolean': (a, b) => a > b,
    'getYear(): int': (time, region) => clock(time, region).getUTCFullYear() - 1900,
    'getMonth(): int': (time, region) => clock(time, region).getUTCMonth(),
    'getDate(): int': (time, region) => clock(time, region).getUTCDate(),
    'getDay(): int': (time, region) => clock(time, region).getUTCDay(),
    'getHours(): int': (time, region) => clock(time, region).getUTCHours(),
    'getMinutes(): int': (time, region) => clock(time, region).getUTCMinutes(),
    'getSeconds(): int': (time, region) => clock(time, region).getUTCSeconds(),
  }),
  ...statics('java.sql.Date', {
    'new(long): java.sql.Date': fromMillis,
    'valueOf(String): java.sql.Date': (text, region) =>
      jdbcTime(/^(\d{4})-(\d\d?)-(\d\d?)$/, text, region),
  }),
  ...statics('Time', { 'new(long): Time': fromMillis }),
  ...statics('Timestamp', {
    'new(long): Timestamp': fromMillis,
    'valueOf(String): Timestamp': (text, region) =>
      jdbcTime(/^(\d{4})-(\d\d?)-(\d\d?) (\d\d?):(\d\d?):(\d\d?)(\.\d{1,9})?$/, text, region),
  }),
  ...constants('Calendar', 'int', {
    ...Object.fromEntries(Object.entries(calendarFields).map(([name, [id]]) => [name, id])),
    ...numbered('SUNDAY MONDAY TUESDAY WEDNESDAY THURSDAY FRIDAY SATURDAY', 1),
    ...numbered(
      'JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER',
      0,
    ),
  }),
  ...statics('Calendar', {
    'new(): Calendar': (now) => calendar(currentTime(now), now),
    'new(int, int, int): Calendar': (year, month, day, region) =>
      calendar(timeOf([year, month, day], region.timeZone), region),
    'new(int, int, int, int, int, int): Calendar': (
      year,
      month,
      day,
      hour,
      minute,
      second,
      region,
    ) => calendar(timeOf([year, month, day, hour, minute, second], region.timeZone), region),
    'getInstance(): Calendar': (now) => calendar(currentTime(now), now),
    'getInstance(TimeZone): Calendar': (timeZone, now) =>
      calendar(currentTime(now), { locale: now.locale, timeZone }),
    'getInstance(Locale): Calendar': (locale, now) =>
      calendar(currentTime(now), { locale, timeZone: now.timeZone }),
  }),
  ...methods('Calendar', {
    'get(int): int': calendarField,
    'getTime(): Date': ({ time }) => time,
    'getTimeInMillis(): long': ({ time }) => BigInt(time),
    'getActualMaximum(int): int': ({ time, timeZone }, field) => {
      if (field !== 5) throw illegalArgument('getActualMaximum supports only DAY_OF_MONTH');
      const day = clockAt(time, timeZone);
      return new Date(day.setUTCMonth(day.getUTCMonth() + 1, 1) - dayLength).getUTCDate();
    },
  }),
  ...statics('TimeZone', {
    'getDefault(): TimeZone': ({ timeZone }) => timeZone,
    'getTimeZone(String): TimeZone': (name) => {
      if (isTimeZone(name)) return name;
      throw illegalArgument(`${quoted(name)} is not a time zone. Use a name like "Africa/Nairobi"`);
    },
  }),
  ...methods('TimeZone', {
    'getID(): String': (name) => name,
    'getOffset(long): int': (name, time) => clockAt(Number(time), name).getTime() - Number(time),
  }),
];
