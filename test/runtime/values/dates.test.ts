import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseDate, parseDatetime } from '../../../src/runtime/values/date-parsing.ts';
import {
  addDays,
  addMonths,
  dateText,
  datetimeText,
  dayOf,
  daysBetween,
  monthsBetween,
  startOfDay,
} from '../../../src/runtime/values/dates.ts';

const at = Date.parse;
const london = 'Europe/London';
const zones = fc.constantFrom(
  'UTC',
  london,
  'America/Santiago',
  'Australia/Lord_Howe',
  'Asia/Kathmandu',
);
const days = fc.integer({ min: 0, max: 25_000 }).map((count) => count * 86_400_000);

test('an instant prints as the clocks of its zone read', () => {
  fc.assert(
    fc.property(fc.integer({ min: -3e12, max: 3e12 }), zones, (instant, timeZone) => {
      const clock = new Date(instant).toLocaleString('sv-SE', { timeZone });
      expect(datetimeText(instant, timeZone)).toBe(clock);
      expect(dateText(dayOf(instant, timeZone))).toBe(clock.slice(0, 10));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('dates keep their days and their distances in every zone', () => {
  fc.assert(
    fc.property(days, days, zones, (a, b, zone) => {
      const [start, end] = [startOfDay(a, zone), startOfDay(b, zone)];
      expect(dayOf(start, zone)).toBe(a);
      expect(dayOf(start - 1, zone)).toBeLessThan(a);
      expect(daysBetween(start, end, zone)).toBe((b - a) / 86_400_000);
      expect(monthsBetween(start, end, zone)).toBe(monthsBetween(a, b, 'UTC'));
    }),
    { seed: 2, numRuns: 1000 },
  );
});

test('a day whose midnight the clocks skip is still a full day', () => {
  const zone = 'America/Santiago';
  const start = (text: string) => startOfDay(at(text), zone);
  expect(datetimeText(start('2024-09-08'), zone)).toBe('2024-09-08 01:00:00');
  expect(daysBetween(start('2024-09-08'), start('2024-09-09'), zone)).toBe(1);
  expect(daysBetween(start('2024-09-09'), start('2024-09-08'), zone)).toBe(-1);
  expect(monthsBetween(start('2024-09-08'), start('2024-10-08'), zone)).toBe(1);
});

test('adding days keeps the time of day when the clocks change', () => {
  const noon = at('2024-03-30T12:00Z');
  expect(addDays(noon, 1, london)).toBe(at('2024-03-31T11:00Z'));
  expect(daysBetween(noon, at('2024-03-31T11:00Z'), london)).toBe(1);
  expect(daysBetween(noon, at('2024-03-31T10:59Z'), london)).toBe(0);
  expect(daysBetween(at('2024-03-31T10:59Z'), noon, london)).toBe(0);
});

test.each([
  ['2024-01-31', 1, '2024-02-29'],
  ['2024-02-29', 12, '2025-02-28'],
  ['2024-03-31', -13, '2023-02-28'],
  ['0050-12-15', 1, '0051-01-15'],
])('%s plus %d months is %s', (start, months, end) => {
  expect(dateText(addMonths(at(start), months, 'UTC'))).toBe(end);
});

test.each([
  ['2021-05-12', '2021-06-11', 0],
  ['2021-05-12', '2021-06-12', 1],
  ['2021-01-31', '2021-02-28', 1],
  ['2021-06-11', '2021-05-12', 0],
  ['2021-06-12', '2020-05-12', -13],
])('from %s to %s is %d full months', (start, end, months) => {
  expect(monthsBetween(at(start), at(end), 'UTC')).toBe(months);
});

test('a result outside the years 1 to 9999 is an error', () => {
  expect(() => addDays(at('9999-12-31'), 1, 'UTC')).toThrow('years 1 to 9999');
  expect(() => addDays(at('0001-01-01'), -1, 'UTC')).toThrow('years 1 to 9999');
  expect(() => addDays(0, 2 ** 31 - 1, london)).toThrow('years 1 to 9999');
  expect(() => addMonths(0, -(2 ** 31), london)).toThrow('years 1 to 9999');
});

test('an unknown zone is an error that names it', () => {
  expect(() => dayOf(0, 'Mars/Olympus')).toThrow('"Mars/Olympus" is not a time zone');
});

test.each([
  ['2024-7-9 14:05:00', '2024-07-09T13:05Z'],
  ['2024-7-9 14:05:00 GMT', '2024-07-09T14:05Z'],
  ['2024-07-09 14:05:00 Africa/Nairobi', '2024-07-09T11:05Z'],
  ['2024-07-09 14:05:00 SAST', '2024-07-09T12:05Z'],
  ['2024-07-09 14:05 GMT-3', '2024-07-09T17:05Z'],
  ['2024-07-09T14:05:00.123456+0530', '2024-07-09T08:35:00.123Z'],
  ['2024-07-09T14:05+02:00[Africa/Maputo]', '2024-07-09T12:05Z'],
  ['20240709T140500Z', '2024-07-09T14:05Z'],
  [' 2024-07-09 ', '2024-07-08T23:00Z'],
  ['2024-03-31 01:30:00', '2024-03-31T01:30Z'],
  ['2024-10-27 01:30:00', '2024-10-27T00:30Z'],
])('in London, %j is read as %s', (text, instant) => {
  expect(parseDatetime(text, london)).toBe(at(instant));
});

test.each([
  '',
  '2023-02-29',
  '2024-13-01',
  '0000-01-01',
  '09/03/2024',
  '2024-03-09 24:00:00',
  '2024-03-09 10:00:00 Nowhere',
  '2024-03-09T10:00+25:00',
])('%j is no date and no time', (text) => {
  expect([parseDate(text), parseDatetime(text, london)]).toEqual([null, null]);
});
