/**
 * A wall time is what a zone's clocks read, held as the epoch milliseconds at which UTC's clocks
 * read the same. Every wall day has 24 hours, which makes calendar arithmetic plain.
 */
import { ProgramError } from '../program-error.ts';
import { quoted } from './text.ts';

export const dayLength = 86_400_000;

interface Zone {
  readonly format: Intl.DateTimeFormat;
  /** The offset at the start of each UTC day seen so far. `Intl` takes microseconds to answer. */
  readonly offsets: Map<number, number>;
}

const zones = new Map<string, Zone>();
const zonesKept = 100;
const daysKept = 20_000;

export function isTimeZone(name: string): boolean {
  return name === 'UTC' || findZone(name) !== undefined;
}

export function wallTime(instant: number, zone: string): number {
  return instant + offsetAt(instant, zone);
}

/** As in Java, a time that the clocks skip moves forward, and a repeated one is the earlier. */
export function instantAt(wall: number, zone: string): number {
  const before = offsetAt(wall - dayLength, zone);
  const after = offsetAt(wall + dayLength, zone);
  if (before === after || offsetAt(wall - before, zone) === before) return wall - before;
  return wall - (offsetAt(wall - after, zone) === after ? after : before);
}

/** Reads `+2`, `-0330` or `+02:00`, in milliseconds. */
export function parseOffset(text: string): number | null {
  const parts = /^([+-])(\d\d?)(?::?([0-5]\d)(?::([0-5]\d))?)?$/.exec(text);
  if (!parts) return null;
  const [, sign, hours, minutes = 0, seconds = 0] = parts;
  const size = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
  return size > 18 * 3600 ? null : size * (sign === '-' ? -1000 : 1000);
}

function offsetAt(instant: number, name: string): number {
  if (name === 'UTC') return 0;
  const zone = findZone(name);
  if (!zone) {
    throw new ProgramError(`${quoted(name)} is not a time zone. Use a name like "Africa/Nairobi".`);
  }
  const day = Math.floor(instant / dayLength);
  const offset = offsetOnDay(zone, day);
  return offset === offsetOnDay(zone, day + 1) ? offset : askOffset(zone, instant);
}

function offsetOnDay(zone: Zone, day: number): number {
  let offset = zone.offsets.get(day);
  if (offset === undefined) {
    if (zone.offsets.size >= daysKept) zone.offsets.clear();
    offset = askOffset(zone, day * dayLength);
    zone.offsets.set(day, offset);
  }
  return offset;
}

function askOffset(zone: Zone, instant: number): number {
  const [, offset = ''] = zone.format.format(instant).split('GMT');
  return parseOffset(offset) ?? 0;
}

function findZone(name: string): Zone | undefined {
  let zone = zones.get(name);
  if (zone) return zone;
  try {
    const format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
    zone = { format, offsets: new Map() };
  } catch {
    return undefined;
  }
  if (zones.size >= zonesKept) zones.clear();
  zones.set(name, zone);
  return zone;
}
