import { expect, test } from 'vitest';
import { sortedRange } from '../../../src/server/pages/rendering/sorted-range.ts';

const orders: Record<string, (position: number) => number> = {
  rising: (position) => position,
  falling: (position) => -position,
  equal: () => 0,
  scattered: (position) => (position * 7919) % 101,
};

test.each(Object.keys(orders))('every range of a %s list is that of a whole sort', (name) => {
  const compare = (a: number, b: number) => orders[name](a) - orders[name](b) || a - b;
  for (const count of [0, 1, 2, 3, 10, 47, 300]) {
    const whole = Array.from({ length: count }, (_, position) => position).sort(compare);
    for (let start = 0; start <= count; start++) {
      for (const end of [start + 1, start + 10, Infinity])
        expect(sortedRange(count, compare, start, end)).toEqual(whole.slice(start, end));
    }
  }
});

test.each([0, 25_000, 49_990])('the page at %i takes a few comparisons for each row', (start) => {
  let comparisons = 0;
  const compare = (a: number, b: number) => {
    comparisons++;
    return orders.scattered(a) - orders.scattered(b) || a - b;
  };
  sortedRange(50_000, compare, start, start + 10);
  expect(comparisons / 50_000).toBeLessThan(8);
});
