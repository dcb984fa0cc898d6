import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { ScalarType } from '../../../src/model/index.ts';
import { scalarFromJson, scalarToJson } from '../../../src/runtime/values/json-conversion.ts';
import { parseJson, writeJson } from '../../../src/runtime/values/json.ts';

const context = { timeZone: 'Africa/Nairobi', enumMembers: () => ['Low', 'High'] };
const typeOf = (kind: string) => ({ kind, name: 'TIDE' }) as ScalarType;
const read = (kind: string, text: string) => scalarFromJson(parseJson(text), typeOf(kind), context);
const write = (kind: string, value: unknown) => writeJson(scalarToJson(value, typeOf(kind)));
const day = Date.parse('2024-03-09');

test.each([
  ['int', fc.integer()],
  ['bigint', fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)],
  ['decimal', fc.double({ noNaN: true, noDefaultInfinity: true })],
  ['bool', fc.boolean()],
  ['string', fc.string({ unit: 'binary' })],
  ['uuid', fc.uuid()],
  ['enum', fc.constantFrom('Low', 'High')],
  ['date', fc.integer({ min: -700_000, max: 2_900_000 }).map((days) => days * 86_400_000)],
  ['datetime', fc.integer({ min: -6e13, max: 2.5e14 })],
])('every %s survives a trip through JSON', (kind, values) => {
  fc.assert(
    fc.property(fc.option<unknown>(values), (value) => {
      expect(read(kind, write(kind, value))).toBe(value);
    }),
    { seed: 1 },
  );
});

test.each([
  ['int', '" 12 "', 12],
  ['int', '1.20e1', 12],
  ['bigint', '"9007199254740993"', 9007199254740993n],
  ['decimal', '"1.5"', 1.5],
  ['bool', '"FALSE"', false],
  ['string', '5.0', '5.0'],
  ['string', '{"a": [true]}', '{"a":[true]}'],
  ['date', '"2024-03-09T23:30:00-05:00"', day],
  ['date', String(day - 3 * 3_600_000), day],
  ['datetime', '"2024-03-09T03:00:00"', day],
  ['datetime', `"${day}"`, day],
  ['datetime', '2027', 2027],
  ['date', '"20240309"', day],
  ['jsonarray', '[true]', [true]],
  ['json', '[true]', [true]],
])('a %s is read from %s', (kind, text, value) => expect(read(kind, text)).toEqual(value));

test.each([
  [
    'int',
    '12.5',
    'Expected an int (a whole number from -2147483648 to 2147483647), but found the number 12.5.',
  ],
  ['int', '2147483648', 'Expected an int'],
  ['bigint', '1e999999999', 'Expected a bigint'],
  ['decimal', '""', 'Expected a decimal, but found the text "".'],
  ['bool', '1', 'true or false'],
  ['uuid', '{}', 'Expected a uuid, but found an object.'],
  ['enum', '"low"', 'Expected a member of TIDE (Low, High)'],
  ['date', '"2023-02-29"', 'Expected a date'],
  ['datetime', '1e18', 'Expected a datetime'],
  ['jsonarray', '{}', 'Expected an array'],
])('a %s is not read from %s', (kind, text, message) => {
  expect(() => read(kind, text)).toThrow(message);
});

test.each([
  ...['"01032027"', '"2027"', '"202703"', '"25032027"', '"1772719500"', '"-2027"', '20270301'],
  ...['"202603051405"', '"250320261405"', '"20260305140500"', '"25032026140500"'],
  ...['"20261305140500"', '20260305140500'],
])('%s is taken for a mistyped date, and not for milliseconds', (text) => {
  for (const kind of ['date', 'datetime'])
    expect(() => read(kind, text)).toThrow(/text like "2024-03-09.*or epoch milliseconds/);
});

test('real milliseconds are read from text', () => {
  const midnights = fc.integer({ min: -40_000, max: 40_000 }).map((days) => days * 86_400_000);
  const instants = fc.oneof(
    fc.constantFrom(0, 86_400_000, -3 * 3_600_000, Date.parse('9999-12-31T12:00Z')),
    midnights,
    midnights.map((midnight) => midnight - 3 * 3_600_000),
    fc.integer({ min: 1e12, max: 5e12 }),
  );
  fc.assert(
    fc.property(instants, (instant) => {
      expect(read('datetime', `"${instant}"`)).toBe(instant);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test('a decimal keeps its point, and must be finite', () => {
  expect(write('decimal', 5)).toBe('5.0');
  expect(() => write('decimal', NaN)).toThrow('JSON cannot hold the decimal NaN.');
});
