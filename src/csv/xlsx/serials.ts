/**
 * A workbook holds a date as a serial number of days, with the time of day as its fraction. It has
 * no zone, so its counterpart here is a wall time: the epoch milliseconds at which UTC reads the same.
 */

export type DateSystem = 1900 | 1904;

export const dayLength = 86_400_000;

const epochs = { 1900: Date.UTC(1899, 11, 30), 1904: Date.UTC(1904, 0, 1) };
const endOfCalendar = Date.UTC(10_000, 0, 1);

/** Excel counts a 29 February 1900 and other programs do not, so they agree only from this day. */
const march1900 = 61;

/** In the 1900 system. There is none for a time that spreadsheets cannot show, or disagree on. */
export function serialOf(wall: number): number | undefined {
  const serial = (wall - epochs[1900]) / dayLength;
  return serial >= march1900 && wall < endOfCalendar ? serial : undefined;
}

/** Before March 1900 it follows Excel, except that only other programs write negative serials. */
export function wallTimeOf(serial: number, system: DateSystem): number | undefined {
  const isEarly = system === 1900 && serial >= 0 && serial < march1900;
  if (isEarly && (serial < 1 || serial >= march1900 - 1)) return undefined;
  const wall = epochs[system] + Math.round((isEarly ? serial + 1 : serial) * dayLength);
  return wall >= Date.UTC(1000, 0, 1) && wall < endOfCalendar ? wall : undefined;
}
