import { setTimeout as sleep } from 'node:timers/promises';
import type { Clock } from '../../../src/sync/index.ts';

/** A minute passes in 60 ms. It keeps a list of the delays that were asked for. */
export function fastClock(): Clock & { slept: number[] } {
  const speed = 1000;
  const slept: number[] = [];
  return {
    slept,
    now: () => performance.now() * speed,
    sleep: (milliseconds, signal) => {
      slept.push(milliseconds);
      return sleep(milliseconds / speed, undefined, { signal });
    },
  };
}
