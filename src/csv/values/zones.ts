/** The zone that is written after a time. */
import { parseDate, parseDatetime, startOfDay } from '../../runtime/index.ts';
import { CellDoubt, CellError } from '../csv-error.ts';
import type { ColumnFormat } from './column-format.ts';
import { dayLength } from './dates.ts';

const zoneAtEnd = /(?<=\d:\d\d(?::\d\d(?:[.,]\d+)?)?|T\d{4,6}) *([A-Za-z+-]\S*)$/;

/** `Intl` reads these by an old table of Java's, in which AST is Alaska and ART is Egypt. */
const misleading = new Set(['ACT', 'ART', 'AST', 'ECT', 'MIT', 'NST', 'SST']);

/** Abbreviations that have one usual meaning, and other common ones. */
const usualMeanings = new Map([
  ['IST', "India's time"],
  ['CST', "North America's Central time"],
]);

export function isMisleadingZone(name: string): boolean {
  return misleading.has(name.toUpperCase());
}

function adviceOn(name: string) {
  return {
    remedy: 'Write its offset instead, such as +03:00.',
    withFlag: `Say which it is with --time-zone ${name}=ZONE, where ZONE is like +03:00 or Asia/Riyadh.`,
  };
}

function split(iso: string): [time: string, zone: string] {
  const found = zoneAtEnd.exec(iso);
  return found ? [iso.slice(0, found.index), found[1] ?? ''] : [iso, ''];
}

export type Reading = number | CellDoubt<number> | CellError | null;

/** Programs that write an offset also write a `T` or the seconds. People who write a range do not. */
const likeRange = / \d\d?:\d\d *(-\d\d?(?::?\d\d)?)$/;

function doubtingRange(iso: string, instant: number | null): Reading {
  const offset = likeRange.exec(iso)?.[1];
  if (instant === null || offset === undefined) return instant;
  const predicate = `is read with ${offset} as its offset from UTC, though it may be a range of times`;
  return new CellDoubt(instant, 'range', predicate, {
    remedy: 'Write one time or, if it is an offset, write the seconds before it.',
  });
}

/** The instant that a text in ISO form names, or null if it is no time. */
export function instantOf(iso: string, { file, subject }: ColumnFormat): Reading {
  if (!/[A-Za-z]{2}$/.test(iso)) return doubtingRange(iso, parseDatetime(iso, subject.timeZone));
  const [time, zone] = split(iso);
  const name = zone.toUpperCase();
  const stated = file.zoneNames.get(name);
  if (stated !== undefined) return parseDatetime(`${time} ${stated}`, subject.timeZone);
  const instant = parseDatetime(iso, subject.timeZone);
  if (instant === null || misleading.has(name)) {
    const hasAbbreviation = /^(?![AP]M$)[A-Z]{2,5}$/.test(name) && parseDate(time) !== null;
    const predicate = `has the zone ${name}, which is unknown or has several meanings`;
    return hasAbbreviation ? new CellError(predicate, adviceOn(name)) : null;
  }
  const meaning = usualMeanings.get(name);
  if (meaning === undefined) return instant;
  const predicate = `is read as ${meaning}, though ${name} has other meanings`;
  return new CellDoubt(instant, 'zone', predicate, adviceOn(name));
}

/**
 * The day that a text in ISO form names. Programs keep a day as its local midnight and write that in
 * UTC, so a time in UTC is on the day that the column's zone has then. Any other zone is the writer's
 * own, and so is midnight in UTC.
 */
export function dayOf(iso: string, { file, subject }: ColumnFormat): Reading {
  const [time, zone] = split(iso);
  const written = parseDate(file.zoneNames.has(zone.toUpperCase()) ? time : iso);
  const instant = zone === '' ? null : parseDatetime(iso, 'UTC');
  const clock = parseDatetime(time, 'UTC');
  if (written === null || instant === null || clock === written) return written;
  const local =
    [written + dayLength, written].find((day) => startOfDay(day, subject.timeZone) <= instant) ??
    written - dayLength;
  const day = instant === clock ? local : written;
  // A whole hour of the evening in UTC is midnight somewhere to the east.
  const sinceMidnight = instant - written;
  const mayBeMidnight =
    instant === clock && sinceMidnight >= dayLength * 0.75 && sinceMidnight % 1_800_000 === 0;
  if (file.zoneIsStated || (local === written && !mayBeMidnight)) return day;
  const read = new Date(day).toISOString().slice(0, 10);
  const where = day === local ? `in ${subject.timeZone}` : 'where it was written';
  return new CellDoubt(day, 'day of an instant', `is read as ${read}, its day ${where}`, {
    remedy: 'Write the day alone.',
    withFlag: 'Name the zone whose days are meant with --time-zone.',
  });
}
