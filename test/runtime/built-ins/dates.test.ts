import { expect, onTestFinished, test, vi } from 'vitest';
import { dates } from '../../../src/runtime/built-ins/dates.ts';
import { Log } from '../../../src/runtime/messages/log.ts';

const east = { timeZone: 'Pacific/Kiritimati' };
const west = { timeZone: 'Pacific/Pago_Pago' };
const moment = Date.parse('2023-12-31T10:20:30Z');

test("today is the day in the acting user's zone", () => {
  vi.setSystemTime(moment);
  onTestFinished(() => void vi.useRealTimers());
  expect(dates['Date:now'](east)).toBe(moment);
  expect(dates['Date:today'](east)).toBe(Date.parse('2024-01-01'));
  expect(dates['Mez:today'](west)).toBe(Date.parse('2023-12-30'));
});

test("extract reads the acting user's clock", () => {
  const fields = ['year', 'month', 'day', 'hour', 'minute', 'SECOND'];
  expect(fields.map((field) => dates['Date:extract'](east, moment, field))).toEqual([
    2024, 1, 1, 0, 20, 30,
  ]);
  expect(() => dates['Date:extract'](east, moment, 'week')).toThrow('no field "week"');
});

test.each([east, west])('a date never shifts in $timeZone', (context) => {
  const day = Date.parse('2024-01-31');
  expect(dates['Date:fromString'](context, '2024-1-31')).toBe(day);
  expect(dates['Date:addDays#date'](context, day, 1)).toBe(Date.parse('2024-02-01'));
  expect(dates['Date:addMonths#date'](context, day, 1)).toBe(Date.parse('2024-02-29'));
});

test('secondsBetween counts full seconds, and refuses a count that no int holds', () => {
  expect(dates['Date:secondsBetween'](east, 0, 1999)).toBe(1);
  expect(dates['Date:secondsBetween'](east, 999, 0)).toBe(0);
  expect(() => dates['Date:secondsBetween'](east, 0, 2 ** 31 * 1000)).toThrow('do not fit');
});

test('a Unix timestamp is in milliseconds, and one that looks like seconds is logged', () => {
  const log = new Log(new Set());
  const read = (time: bigint | null) => dates['Date:fromUnixTimestamp']({ log }, time);
  expect(read(BigInt(moment))).toBe(moment);
  expect(read(null)).toBeNull();
  expect(() => read(10n ** 15n)).toThrow('years 1 to 9999');
  expect(log.entries).toEqual([]);
  expect(read(1631104351n)).toBe(1631104351);
  expect(log.entries[0].message).toContain('multiply it by 1000');
});
