import { expect, test } from 'vitest';
import { numbers } from '../../../src/runtime/built-ins/numbers.ts';

test('round sends a half away from zero', () => {
  const values = [2.5, -2.5, 0.49999999999999994, NaN];
  expect(values.map((x) => numbers['Math:round']({}, x))).toEqual([3n, -3n, 0n, 0n]);
  expect(numbers['Math:round#places']({}, 2.675, 2)).toBe(2.68);
});

test.each([
  ['Integer:fromString', 12],
  ['Long:fromString', 12n],
  ['Decimal:fromString', 12],
  ['Uuid:fromString', null],
] as const)('%s gives null for null and for text that does not parse', (name, twelve) => {
  expect(['12', 'twelve', null].map((text) => numbers[name]({}, text))).toEqual([
    twelve,
    null,
    null,
  ]);
});
