import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { TimeSlice } from '../../../src/runtime/execution/time-slice.ts';

// The clock is ours, so nothing here depends on the machine's speed.
let now = 0;

/** Computes until `ends`, at this cost for each turn of its loop. Gives the time taken. */
function compute(pace: TimeSlice, ends: () => boolean, turnMilliseconds = 0.001): number {
  const start = now;
  do pace.update((now += pace.fuel * turnMilliseconds));
  while (!ends());
  return now - start;
}

function runAway(): number {
  const pace = new TimeSlice(now);
  return compute(pace, () => pace.isExceeded());
}

test.for([
  ['in one turn of the event loop', () => undefined],
  ['one after another', nextTurn],
] as const)('a hundred runaways %s take under a second between them', async ([, between]) => {
  await nextTurn();
  now += 60_000;
  const stretches: number[] = [];
  for (let n = 0; n < 100; n++) {
    stretches.push(runAway());
    await between();
  }
  expect(stretches[0]).toBeGreaterThan(250);
  expect(stretches.reduce((sum, each) => sum + each)).toBeLessThan(1000);
});

test('a short computation is not started again for the fault of others', async () => {
  await nextTurn();
  runAway();
  const pace = new TimeSlice(now);
  pace.update((now += 1));
  expect(pace.isExceeded()).toBe(false);
});

test('those that give way share each turn equally, and do not lengthen it', async () => {
  const paces = Array.from({ length: 5 }, () => new TimeSlice(now));
  let shares: number[] = [];
  for (let turn = 0; turn < 3; turn++) {
    await nextTurn();
    shares = paces.map((pace) => compute(pace, () => pace.shouldYield(), 0.0001));
  }
  for (const share of shares) expect(share).toBeCloseTo(2.1, 0);
});

test('a loop whose turns are slow looks at the clock after each', async () => {
  await nextTurn();
  const pace = new TimeSlice(now);
  compute(pace, () => true, 5);
  expect(pace.fuel).toBe(1);
});
