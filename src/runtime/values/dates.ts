/**
 * A day (`date`) is the epoch milliseconds of its midnight in UTC, and an instant (`datetime`) is
 * epoch milliseconds. A zone is an IANA name.
 */
import { ProgramError } from '../program-error.ts';
import { dayLength, instantAt, wallTime } from './time-zones.ts';

const startOfYear1 = -62_135_596_800_000;
const startOfYear10000 = 253_402_300_800_000;

/** Whether a day or an instant lies in the years 1 to 9999. */
export function isInCalendar(time: number): boolean {
  return time >= startOfYear1 && time < startOfYear10000;
}

export function withinCalendar(time: number): number {
  if (isInCalendar(time)) return time;
  throw new ProgramError('The date falls outside the years 1 to 9999.');
}

export function dayOf(instant: number, zone: string): number {
  return withinCalendar(Math.floor(wallTime(instant, zone) / dayLength) * dayLength);
}

export function startOfDay(day: number, zone: string): number {
  return instantAt(day, zone);
}

/** `2018-09-14` */
export function dateText(day: number): string {
  const date = new Date(day);
  const year = String(date.getUTCFullYear()).padStart(4, '0');
  return `${year}-${twoDigits(date.getUTCMonth() + 1)}-${twoDigits(date.getUTCDate())}`;
}

/** `2018-09-14 11:35:30` */
export function datetimeText(instant: number, zone: string): string {
  const wall = wallTime(instant, zone);
  const date = new Date(wall);
  const clock = [date.getUTCHours(), date.getUTCMinutes(), date.getUTCSeconds()];
  return `${dateText(wall)} ${clock.map(twoDigits).join(':')}`;
}

function twoDigits(value: number): string {
  return value < 10 ? `0${value}` : String(value);
}

/** Keeps the time of day. For a `date`, the zone is `UTC`. */
export function addDays(start: number, days: number, zone: string): number {
  return days === 0 ? start : settle(wallTime(start, zone) + days * dayLength, zone);
}

/** Keeps the day and time, but stops at the end of a shorter month. */
export function addMonths(start: number, months: number, zone: string): number {
  return months === 0 ? start : settle(shiftMonths(wallTime(start, zone), months), zone);
}

function settle(wall: number, zone: string): number {
  return withinCalendar(instantAt(withinCalendar(wall), zone));
}

function shiftMonths(wall: number, months: number): number {
  const date = new Date(wall);
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + months, day);
  // A day that the month lacks has run over into the next, whose day 0 is the one wanted.
  return date.getUTCDate() === day ? date.getTime() : date.setUTCDate(0);
}

/** Full calendar days, however many hours daylight saving gives them. */
export function daysBetween(start: number, end: number, zone: string): number {
  const [from, to] = wallTimes(start, end, zone);
  return Math.trunc((to - from) / dayLength) | 0;
}

/** The most months that `addMonths` can add to the earlier without passing the later. */
export function monthsBetween(start: number, end: number, zone: string): number {
  if (end < start) return -monthsBetween(end, start, zone) | 0;
  const [from, to] = wallTimes(start, end, zone);
  const months = monthNumber(to) - monthNumber(from);
  return Math.max(0, shiftMonths(from, months) > to ? months - 1 : months);
}

function monthNumber(wall: number): number {
  const date = new Date(wall);
  return date.getUTCFullYear() * 12 + date.getUTCMonth();
}

/**
 * Where the clocks skip midnight a day starts at 01:00. As the earlier end of a span, that still
 * counts as midnight, or the span between two dates would come out a day short.
 */
function wallTimes(start: number, end: number, zone: string): [number, number] {
  const reading = (instant: number, isEarlier: boolean): number => {
    const wall = wallTime(instant, zone);
    const midnight = Math.floor(wall / dayLength) * dayLength;
    return isEarlier && instantAt(midnight, zone) === instant ? midnight : wall;
  };
  return [reading(start, start <= end), reading(end, end <= start)];
}
