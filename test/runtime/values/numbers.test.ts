import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  decimalText,
  decimalToBigint,
  decimalToInt,
  parseDecimal,
  parseInt32,
  parseInt64,
  roundToPlaces,
} from '../../../src/runtime/values/numbers.ts';

test.each([
  [5, '5.0'],
  [-0, '-0.0'],
  [0.001, '0.001'],
  [0.0001, '1.0E-4'],
  [9999999.5, '9999999.5'],
  [1e7, '1.0E7'],
  [-12345678.9, '-1.23456789E7'],
  [0.1 + 0.2, '0.30000000000000004'],
  [Number.MIN_VALUE, '4.9E-324'],
  [NaN, 'NaN'],
  [-Infinity, '-Infinity'],
])('%d prints as Java prints it: %s', (value, text) => expect(decimalText(value)).toBe(text));

test('a printed decimal reads back as itself', () => {
  fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
      expect(parseDecimal(decimalText(value))).toBe(value);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test('whole numbers are read up to the ends of their ranges', () => {
  const ints = ['+007', '-0', '-2147483648', '2147483648'];
  expect(ints.map(parseInt32)).toEqual([7, 0, -2147483648, null]);
  const bigints = ['+9223372036854775807', '-9223372036854775808', '9223372036854775808'];
  expect(bigints.map(parseInt64)).toEqual([2n ** 63n - 1n, -(2n ** 63n), null]);
});

test.each(['', '-', ' 1', '1.0', '1e3', '0x10', '1\n'])('%j is no whole number', (text) => {
  expect([parseInt32(text), parseInt64(text)]).toEqual([null, null]);
});

test('a decimal may have space around it, and lack digits on one side of its point', () => {
  expect([' 1.5\n', '.5', '5.', '-1E-2'].map(parseDecimal)).toEqual([1.5, 0.5, 5, -0.01]);
});

test.each(['', '.', '1,5', 'NaN', 'Infinity', '1e999', '0x10', '12d'])('%j is no decimal', (text) =>
  expect(parseDecimal(text)).toBeNull(),
);

test('casts go towards zero and stop at the ends of the range', () => {
  const values = [-2.9, -0.5, NaN, Infinity, -1e30];
  expect(values.map(decimalToInt)).toEqual([-2, 0, 0, 2147483647, -2147483648]);
  expect(values.map(decimalToBigint)).toEqual([-2n, 0n, 0n, 2n ** 63n - 1n, -(2n ** 63n)]);
});

test.each([
  [1.005, 2, 1.01],
  [-2.5, 0, -3],
  [9.995, 2, 10],
  [0.005, 2, 0.01],
  [-0.004, 2, 0],
  [1e-9, 2, 0],
  [1250, -2, 1300],
  [1.5, 2147483647, 1.5],
  [1.5, -2147483648, 0],
  [Infinity, 2, Infinity],
])('%d rounds to %d places as %d', (value, places, rounded) => {
  expect(roundToPlaces(value, places)).toBe(rounded);
});
