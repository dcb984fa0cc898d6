/** Reads epoch milliseconds that come from outside, and tells them from dates written in digits. */
import { dayOf, isInCalendar, startOfDay } from './dates.ts';
import { JsonNumber } from './json.ts';
import { wholeNumberText } from './numbers.ts';
import { dayLength } from './time-zones.ts';

const year = String.raw`(?:19|20)\d\d`;
const month = '(?:0[1-9]|1[0-2])';
const day = String.raw`(?:0[1-9]|[12]\d|3[01])`;
const hourAndMinute = String.raw`(?:[01]\d|2[0-3])[0-5]\d`;

/** As milliseconds, `20270301` is in the first hours of 1970, and `20260305140500` is in 2612. */
const compactDate = new RegExp(`^${year}${month}${day}(?:${hourAndMinute}[0-5]\\d)?$`);

/** A date and a time to the minute, in any order. Real instants of 1973 to 2001 are as long. */
const compactMinute = new RegExp(
  `^(?:${year}${month}${day}|(?:${day}${month}|${month}${day})${year})${hourAndMinute}$`,
);

/** Fourteen digits with a year in either place. As milliseconds, they are centuries away. */
const compactSecond = new RegExp(String.raw`^(?:${year}\d{10}|\d{4}${year}\d{6})$`);

/** Up to ten digits are within four months of 1970. They may be a year, a date or epoch seconds. */
const nearEpoch = 1e10;

/**
 * Null if it is not plausibly milliseconds. A number is the form that Helium documents, so it is
 * trusted further than text is.
 */
export function instantFrom(given: JsonNumber | string, zone: string): number | null {
  const isNumber = given instanceof JsonNumber;
  const written = isNumber ? given.text : given;
  const digits = wholeNumberText(written);
  const instant = Number(digits ?? NaN);
  if (digits === null || !isInCalendar(instant) || compactDate.test(digits)) return null;
  if (isNumber) return instant;
  if (/^0\d/.test(written) || compactSecond.test(digits)) return null;
  const isDoubtful = Math.abs(instant) < nearEpoch || compactMinute.test(digits);
  return !isDoubtful || isMidnight(instant, zone) ? instant : null;
}

/** Midnight UTC is how a day travels. Any other number is an instant, on some day in the zone. */
export function dayFrom(given: JsonNumber | string, zone: string): number | null {
  const instant = instantFrom(given, zone);
  return instant === null || instant % dayLength === 0 ? instant : dayOf(instant, zone);
}

function isMidnight(instant: number, zone: string): boolean {
  return instant % dayLength === 0 || instant === startOfDay(dayOf(instant, zone), zone);
}
