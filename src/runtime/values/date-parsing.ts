import { isInCalendar } from './dates.ts';
import { instantAt, isTimeZone, parseOffset } from './time-zones.ts';

/** `2024-3-9`, then perhaps a time, then perhaps a zone. ISO 8601's extended form is among them. */
const extendedShape =
  /^(\d{4})-(\d\d?)-(\d\d?)(?:(?:T| +)(\d\d?):(\d\d?)(?::(\d\d?)(?:[.,](\d+))?)?(?![\d:]) *(\S*))?$/i;

/** ISO 8601's basic form: `20240309T140500Z`. */
const basicShape = /^(\d{4})(\d\d)(\d\d)(?:T(\d\d)(\d\d)(?:(\d\d)(?:[.,](\d+))?)?([Z+-]\S*)?)?$/i;

/** Abbreviations that Java reads, and that `Intl` lacks or takes for a zone with summer time. */
const hoursAhead = new Map(
  Object.entries({
    ...{ Z: 0, UTC: 0, GMT: 0, WAT: 1, CAT: 2, SAST: 2, EAT: 3 },
    ...{ WET: 0, WEST: 1, BST: 1, CET: 1, CEST: 2, EET: 2, EEST: 3 },
    ...{ EST: -5, EDT: -4, CST: -6, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7 },
  }),
);

interface WrittenTime {
  readonly day: number;
  readonly wall: number;
  /** Empty if none is written. */
  readonly zone: string;
}

/** The day that the text names, whatever time and zone follow it. */
export function parseDate(text: string): number | null {
  const written = read(text);
  return written && instantOf(written, 'UTC') !== null ? written.day : null;
}

/** The instant that the text names. Without a zone of its own, it is a time in the given one. */
export function parseDatetime(text: string, zone: string): number | null {
  const written = read(text);
  const instant = written && instantOf(written, zone);
  return instant !== null && isInCalendar(instant) ? instant : null;
}

function read(text: string): WrittenTime | null {
  const trimmed = text.trim();
  if (trimmed.length > 100) return null;
  const parts = extendedShape.exec(trimmed) ?? basicShape.exec(trimmed);
  if (!parts) return null;
  const field = (index: number): number => Number(parts[index] ?? 0);
  const [month, hour, minute, second] = [field(2) - 1, field(4), field(5), field(6)];
  const date = new Date(0);
  const day = date.setUTCFullYear(field(1), month, field(3));
  if (date.getUTCMonth() !== month || !isInCalendar(day)) return null;
  if (hour > 23 || minute > 59 || second > 59) return null;
  const millisecond = Number((parts[7] ?? '').padEnd(3, '0').slice(0, 3));
  return { day, wall: date.setUTCHours(hour, minute, second, millisecond), zone: parts[8] ?? '' };
}

function instantOf({ wall, zone }: WrittenTime, usualZone: string): number | null {
  if (zone === '') return instantAt(wall, usualZone);
  // Java prints a region after the offset, which settles the instant alone: +02:00[Africa/Maputo].
  const name = zone.replace(/\[.*\]$/, '').toUpperCase();
  const hours = hoursAhead.get(name);
  if (hours !== undefined) return wall - hours * 3_600_000;
  const offset = parseOffset(name.replace(/^(?:GMT|UTC)/, ''));
  if (offset !== null) return wall - offset;
  return isTimeZone(zone) ? instantAt(wall, zone) : null;
}
