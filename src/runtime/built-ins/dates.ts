import type { Log } from '../messages/log.ts';
import { ProgramError } from '../program-error.ts';
import { parseDate, parseDatetime } from '../values/date-parsing.ts';
import {
  addDays,
  addMonths,
  dayOf,
  daysBetween,
  monthsBetween,
  withinCalendar,
} from '../values/dates.ts';
import { quoted } from '../values/text.ts';
import { wallTime } from '../values/time-zones.ts';

interface Zoned {
  readonly timeZone: string;
}

const now = (_: unknown) => Date.now();

const today = ({ timeZone }: Zoned) => dayOf(Date.now(), timeZone);

const readDate = (_: unknown, text: string | null) => (text === null ? null : parseDate(text));

const readDatetime = ({ timeZone }: Zoned, text: string | null) =>
  text === null ? null : parseDatetime(text, timeZone);

function secondsBetween(_: unknown, start: number, end: number): number {
  const seconds = Math.trunc((end - start) / 1000);
  if (seconds === (seconds | 0)) return seconds | 0;
  throw new ProgramError(
    `${seconds} seconds (over 68 years) do not fit in an int. Use Date:daysBetween.`,
  );
}

function extract({ timeZone }: Zoned, moment: number, field: string): number {
  const wall = new Date(wallTime(moment, timeZone));
  switch (field.toLowerCase()) {
    case 'year':
      return wall.getUTCFullYear();
    case 'month':
      return wall.getUTCMonth() + 1;
    case 'day':
      return wall.getUTCDate();
    case 'hour':
      return wall.getUTCHours();
    case 'minute':
      return wall.getUTCMinutes();
    case 'second':
      return wall.getUTCSeconds();
    default:
      throw new ProgramError(
        `Date:extract has no field ${quoted(field)}. Use "year", "month", "day", "hour", "minute" or "second".`,
      );
  }
}

function fromMilliseconds({ log }: { readonly log: Log }, milliseconds: bigint | null) {
  if (milliseconds === null) return null;
  // As seconds these are the years 2001 to 2096, and as milliseconds five weeks of 1970.
  if (milliseconds > 1e9 && milliseconds < 4e9) {
    const warning = `Date:fromUnixTimestamp reads a bigint as milliseconds, so ${milliseconds} is early in 1970. If it is in seconds, multiply it by 1000.`;
    log.warnOnce('Date:fromUnixTimestamp', () => warning);
  }
  return withinCalendar(Number(milliseconds));
}

export const dates = {
  'Date:now': now,
  'Date:today': today,
  'Mez:now': now,
  'Mez:today': today,
  'Date:addSeconds': (_: unknown, start: number, seconds: number) =>
    withinCalendar(start + seconds * 1000),
  'Date:addDays': ({ timeZone }: Zoned, start: number, days: number) =>
    addDays(start, days, timeZone),
  'Date:addDays#date': (_: unknown, start: number, days: number) => addDays(start, days, 'UTC'),
  'Date:addMonths': ({ timeZone }: Zoned, start: number, months: number) =>
    addMonths(start, months, timeZone),
  'Date:addMonths#date': (_: unknown, start: number, months: number) =>
    addMonths(start, months, 'UTC'),
  'Date:secondsBetween': secondsBetween,
  'Date:daysBetween': ({ timeZone }: Zoned, start: number, end: number) =>
    daysBetween(start, end, timeZone),
  'Date:monthsBetween': ({ timeZone }: Zoned, start: number, end: number) =>
    monthsBetween(start, end, timeZone),
  'Date:extract': extract,
  'Date:fromString': readDate,
  'Date:fromTimeString': readDatetime,
  'Date:fromISOString': readDate,
  'Date:fromISOTimeString': readDatetime,
  'Date:fromUnixTimestamp': fromMilliseconds,
  'Date:fromUnixTimestamp#seconds': (_: unknown, seconds: number | null) =>
    seconds === null ? null : seconds * 1000,
};
