import { setImmediate as tick } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { queued, step } from '../../src/sync/pipeline.ts';

it('runs a step ahead of its consumer, as far as its queue allows and no further', async () => {
  let made = 0;
  async function* endless() {
    for (;;) yield ++made;
  }
  for await (const item of queued(endless(), 3)) {
    await tick();
    expect(made).toBe(item + 3);
    if (item === 5) break;
  }
});

it('gives what came before a failure, and then the failure', async () => {
  const seen: number[] = [];
  const failing = step([1, 2, 3, 4], (n) => (n === 3 ? Promise.reject(new Error('third')) : n));
  const consume = async () => {
    for await (const item of queued(failing, 4)) seen.push(await tick(item));
  };
  await expect(consume()).rejects.toThrow('third');
  expect(seen).toEqual([1, 2]);
});

it('keeps the order of work that overlaps', async () => {
  let [running, most] = [0, 0];
  const slowestFirst = async (n: number) => {
    most = Math.max(most, ++running);
    for (let i = n; i < 6; i++) await tick();
    running--;
    return n;
  };
  const seen: number[] = [];
  for await (const item of step([1, 2, 3, 4, 5], slowestFirst, 3)) seen.push(item);
  expect([seen, most]).toEqual([[1, 2, 3, 4, 5], 3]);
});
