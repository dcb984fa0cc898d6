/** Java's `SimpleDateFormat`, for writing. */
import { quoted } from '../../../runtime/values/text.ts';
import { dayLength, wallTime } from '../../../runtime/values/time-zones.ts';
import { illegalArgument } from '../errors.ts';
import type { Region } from '../values.ts';
import { dateNames, memoized, weekRule, zoneName } from './locales.ts';

/** Plain text, or a letter and how often it is repeated. */
export type DatePart = string | { readonly letter: string; readonly count: number };

export const parseDatePattern = memoized((pattern): readonly DatePart[] =>
  Array.from(pattern.matchAll(/([A-Za-z])\1*|''|'((?:[^']|'')*)'(?!')|[^A-Za-z']+|'/g), (found) => {
    const [written, letter, inQuotes] = found;
    if (written === "'") throw illegalArgument(`a quote is not closed in ${quoted(pattern)}`);
    if (letter === undefined) return (inQuotes ?? written).replaceAll("''", "'");
    if ('GyYMLwWDdFEuaHkKhmsSzZX'.includes(letter) && !written.startsWith('XXXX')) {
      return { letter, count: written.length };
    }
    throw illegalArgument(`"${written}" means nothing in the date pattern ${quoted(pattern)}`);
  }),
);

/** A `Date` whose UTC fields read as the zone's clocks do. */
export function clockAt(time: number, timeZone: string): Date {
  if (!(Math.abs(time) < 8e15)) throw illegalArgument('the date is out of range');
  return new Date(wallTime(Math.floor(time), timeZone));
}

export function formatDate(time: number, pattern: string, region: Region): string {
  const parts = parseDatePattern(pattern);
  const clock = clockAt(time, region.timeZone);
  let text = '';
  for (const part of parts) {
    if (typeof part === 'string') {
      text += part;
      continue;
    }
    const { count } = part;
    // A month with no other field beside it takes the form that stands alone.
    const letter = part.letter === 'M' && parts.length === 1 ? 'L' : part.letter;
    const name = fieldName(letter, count, clock, Math.floor(time), region);
    const digits = name ?? String(dateField(letter, clock, region.locale)).padStart(count, '0');
    text += name ?? (count === 2 && 'yY'.includes(letter) ? digits.slice(-2) : digits);
  }
  return text;
}

function fieldName(letter: string, count: number, clock: Date, time: number, region: Region) {
  const width = count >= 4 ? 'long' : 'short';
  switch (letter) {
    case 'M':
    case 'L':
      if (count < 3) return undefined;
      return dateNames(region.locale)[width][letter === 'M' ? 'months' : 'monthsAlone'][
        clock.getUTCMonth()
      ];
    case 'E':
      return dateNames(region.locale)[width].weekdays[clock.getUTCDay()];
    case 'a':
      return dateNames(region.locale).halves[clock.getUTCHours() < 12 ? 0 : 1];
    case 'G':
      return dateNames(region.locale).eras[clock.getUTCFullYear() > 0 ? 1 : 0];
    case 'z':
      return zoneName(time, region.timeZone, width);
    case 'Z':
    case 'X': {
      const minutes = Math.trunc((clock.getTime() - time) / 60_000);
      if (letter === 'X' && minutes === 0) return 'Z';
      const two = (value: number) => String(Math.floor(Math.abs(value))).padStart(2, '0');
      const hours = (minutes < 0 ? '-' : '+') + two(minutes / 60);
      if (letter === 'X' && count === 1) return hours;
      return `${hours}${letter === 'X' && count === 3 ? ':' : ''}${two(minutes % 60)}`;
    }
    default:
      return undefined;
  }
}

/** The number that a pattern letter stands for. */
export function dateField(letter: string, clock: Date, locale: string): number {
  switch (letter) {
    case 'y':
      return clock.getUTCFullYear() > 0 ? clock.getUTCFullYear() : 1 - clock.getUTCFullYear();
    case 'M':
    case 'L':
      return clock.getUTCMonth() + 1;
    case 'd':
      return clock.getUTCDate();
    case 'D':
      return dayOfYear(clock);
    case 'F':
      return Math.ceil(clock.getUTCDate() / 7);
    case 'u':
      return clock.getUTCDay() || 7;
    case 'Y':
      return decidingDay(clock, locale).getUTCFullYear();
    case 'w':
      return Math.ceil(dayOfYear(decidingDay(clock, locale)) / 7);
    case 'W': {
      const ahead = (decidingDay(clock, locale).getTime() - clock.getTime()) / dayLength;
      return Math.floor((clock.getUTCDate() + ahead + 6) / 7);
    }
    case 'H':
      return clock.getUTCHours();
    case 'k':
      return clock.getUTCHours() || 24;
    case 'K':
      return clock.getUTCHours() % 12;
    case 'h':
      return clock.getUTCHours() % 12 || 12;
    case 'm':
      return clock.getUTCMinutes();
    case 's':
      return clock.getUTCSeconds();
    default:
      return clock.getUTCMilliseconds();
  }
}

function dayOfYear(clock: Date): number {
  return (clock.getTime() - new Date(clock).setUTCMonth(0, 1)) / dayLength + 1;
}

/** A week belongs to the year and the month of one of its days: under ISO 8601, its Thursday. */
function decidingDay(clock: Date, locale: string): Date {
  const { firstDay, leastDays } = weekRule(locale);
  const intoWeek = (clock.getUTCDay() - firstDay + 7) % 7;
  return new Date(clock.getTime() + (7 - leastDays - intoWeek) * dayLength);
}
