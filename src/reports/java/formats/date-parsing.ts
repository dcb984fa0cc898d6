/** Java's `SimpleDateFormat`, for reading. Like Java, it is lenient, and ignores what follows the date. */
import { quoted } from '../../../runtime/values/text.ts';
import { instantAt, parseOffset } from '../../../runtime/values/time-zones.ts';
import { illegalArgument, JavaException } from '../errors.ts';
import type { Region } from '../values.ts';
import { clockAt, type DatePart, parseDatePattern } from './date-format.ts';
import { dateNames } from './locales.ts';

/** The fields are the year, the month from 0, the day and so on. One past its range carries over. */
export function timeOf(fields: readonly number[], timeZone: string): number {
  const [year = 1970, month = 0, day = 1, hour = 0, minute = 0, second = 0, milli = 0] = fields;
  const midnight = new Date(0).setUTCFullYear(year, month, day);
  const wall = clockAt(midnight + ((hour * 60 + minute) * 60 + second) * 1000 + milli, 'UTC');
  return instantAt(wall.getTime(), timeZone);
}

type Field = Exclude<DatePart, string>;

/** A field's value, and how many characters it took. */
type Reading = readonly [value: number, length: number] | undefined;

const zoneOffsets: Partial<Record<string, string>> = {
  Z: '+0',
  UTC: '+0',
  GMT: '+0',
  WAT: '+1',
  CAT: '+2',
  SAST: '+2',
  EAT: '+3',
};

export function parseDate(text: string, pattern: string, region: Region, now: number): number {
  const parts = parseDatePattern(pattern);
  const mismatch = () =>
    new JavaException('ParseException', `${quoted(text)} does not fit ${quoted(pattern)}`);
  const read: Partial<Record<string, number>> = {};
  let hasShortYear = false;
  let rest = text;
  for (const [at, part] of parts.entries()) {
    if (typeof part === 'string') {
      if (!rest.startsWith(part)) throw mismatch();
      rest = rest.slice(part.length);
      continue;
    }
    rest = rest.replace(/^[ \t]+/, '');
    const next = parts[at + 1];
    const isAbutted = typeof next === 'object' && isNumeric(part) && isNumeric(next);
    const reading = readField(part, isAbutted ? rest.slice(0, part.count) : rest, region.locale);
    if (!reading) throw mismatch();
    const [value, length] = reading;
    if (part.letter === 'y') hasShortYear = part.count <= 2 && length === 2 && value >= 0;
    read['zX'.includes(part.letter) ? 'Z' : part.letter.replace('L', 'M')] = value;
    rest = rest.slice(length);
  }

  const { y = 1970, M = 1, D, d = D ?? 1, H, k, K, h = 0, a = 0, m = 0, s = 0, S = 0, Z } = read;
  const hour = H ?? (k === 24 ? 0 : k) ?? (K ?? (h === 12 ? 0 : h)) + 12 * a;
  const timeIn = (year: number) =>
    timeOf([year, M - 1, d, hour, m, s, S], Z === undefined ? region.timeZone : 'UTC') - (Z ?? 0);
  if (!hasShortYear) return timeIn(y);
  // A year of two digits falls in the century that began 80 years ago.
  const start = new Date(now);
  start.setUTCFullYear(start.getUTCFullYear() - 80);
  const year = Math.floor(start.getUTCFullYear() / 100) * 100 + y;
  return timeIn(timeIn(year) < start.getTime() ? year + 100 : year);
}

function isNumeric({ letter, count }: Field): boolean {
  return 'ML'.includes(letter) ? count < 3 : !'GEazZX'.includes(letter);
}

function readField(field: Field, text: string, locale: string): Reading {
  const { letter } = field;
  if ('GYwWF'.includes(letter)) {
    throw illegalArgument(`reading a date with "${letter}" in its pattern is not supported`);
  }
  if (isNumeric(field)) {
    const [digits] = /^-?\d+/.exec(text) ?? [];
    return digits === undefined ? undefined : [Number(digits), digits.length];
  }
  if ('zZX'.includes(letter)) {
    const [found = '', offset] = /^(?:(?:GMT)?([+-]\d\d?(?::?\d\d)?)|[A-Z]+)/.exec(text) ?? [];
    const value = parseOffset(offset ?? zoneOffsets[found] ?? '');
    return value === null ? undefined : [value, found.length];
  }
  const { long, short, halves } = dateNames(locale);
  if (letter === 'a') return readName(text, [halves], 0);
  if (letter === 'E') return readName(text, [long.weekdays, short.weekdays], 0);
  return readName(text, [long.months, long.monthsAlone, short.months, short.monthsAlone], 1);
}

function readName(text: string, lists: readonly (readonly string[])[], first: number): Reading {
  let best: Reading;
  for (const [at, name] of lists.flatMap((names) => [...names.entries()])) {
    const matches = text.slice(0, name.length).toLowerCase() === name.toLowerCase();
    if (matches && name.length > (best?.[1] ?? 0)) best = [first + at, name.length];
  }
  return best;
}
