import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decimalWriter, readableDecimal } from '../../../src/runtime/values/readable-decimals.ts';

test.for([
  [102.64494478384711, '102.64'],
  [100 - 1 / 3000, '99.9997'],
  [1e6 + 1 / 300, '1,000,000.003'],
  [1 - 1 / 30_000, '0.99997'],
  [102.6 + 1 / 3000, '102.60'],
  [1_234_559.999_999_97, '1,234,560'],
  [1.1 * 3, '3.3'],
  [100.1 - 100, '0.1'],
  [0.1 + 0.2 - 0.3, '0'],
  [1e6 + 0.1 + 0.2 - 1_000_000.3, '0'],
  [1.1 * 1.12345, '1.235795'],
  [-10 / 3, '-3.333'],
  [1 / 30_000, '0.00003333'],
  [1e-7, '0.0000001'],
  [1e-7 / 3, '0.00000003333'],
  [36.82194623, '36.82194623'],
  [2024, '2024'],
  [1e7, '10,000,000'],
  [123_456_789_012.34, '123,456,789,012.34'],
  [-0, '0'],
  [6.02e23, '6.02e+23'],
  [1e-15, '1e-15'],
  [NaN, 'NaN'],
  [-Infinity, '-Infinity'],
] as const)('%d reads as %s', ([value, text]) => {
  expect(readableDecimal('en', 'cost', value)).toBe(text);
});

test("a quantity has the user's separators, and a coordinate has a point and six places", () => {
  expect(readableDecimal('pt_BR', 'latestCost', 12_345.678901234567)).toBe('12.345,68');
  for (const name of ['latitude', 'gpsLon', 'getLat', 'GPS_LNG', 'north'])
    expect(readableDecimal('pt_BR', name, -25.96612345678912)).toBe('-25.966123');
});

test('the decimals of a column agree in their separators and first two places', () => {
  const column = (...values: number[]) => values.map(decimalWriter('en', 'cost', values));
  expect(column(34, 31.5)).toEqual(['34.0', '31.5']);
  expect(column(1500, 12_000.25, 0.0125)).toEqual(['1,500.00', '12,000.25', '0.0125']);
  expect(column(1999, 2024)).toEqual(['1999', '2024']);
});

const readBack = (value: number) => Number(readableDecimal('en', '', value).replaceAll(',', ''));

test('a number of up to twelve digits is never changed', () => {
  const digits = fc.integer({ min: -999_999_999_999, max: 999_999_999_999 });
  fc.assert(
    fc.property(digits, fc.integer({ min: -40, max: 30 }), (whole, power) => {
      const value = Number(`${whole}e${power}`);
      expect(readBack(value)).toBe(value);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('no number is out by more than half a cent, or by more than a part in 2,000', () => {
  fc.assert(
    fc.property(fc.double({ min: 1e-6, max: 1e12, noNaN: true }), (value) => {
      expect(Math.abs(readBack(value) - value)).toBeLessThan(Math.min(0.0052, value / 1999));
    }),
    { seed: 1, numRuns: 500 },
  );
});
