import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Pace } from '../../../src/runtime/execution/pace.ts';

// The clock is ours, so nothing here depends on the machine's speed.
let now = 0;

/** Computes until `ends`, at this cost for each turn of its loop. Gives the time taken. */
function compute(pace: Pace, ends: () => boolean, turnMilliseconds = 0.001): number {
  const start = now;
  do pace.look((now += pace.tankful * turnMilliseconds));
  while (!ends());
  return now - start;
}

function runAway(): number {
  const pace = new Pace(now);
  return compute(pace, () => pace.overruns());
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
  const pace = new Pace(now);
  pace.look((now += 1));
  expect(pace.overruns()).toBe(false);
});

test('those that give way share each turn equally, and do not lengthen it', async () => {
  const paces = Array.from({ length: 5 }, () => new Pace(now));
  let shares: number[] = [];
  for (let turn = 0; turn < 3; turn++) {
    await nextTurn();
    shares = paces.map((pace) => compute(pace, () => pace.givesWay(), 0.0001));
  }
  for (const share of shares) expect(share).toBeCloseTo(2.1, 0);
});

test('a loop whose turns are slow looks at the clock after each', async () => {
  await nextTurn();
  const pace = new Pace(now);
  compute(pace, () => true, 5);
  expect(pace.tankful).toBe(1);
});
