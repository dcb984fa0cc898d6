import { setTimeout as sleep } from 'node:timers/promises';

export const second = 1000;

export const minute = 60 * second;

/** The engine's clock. Tests replace it, since even the shortest delays are too long for them. */
export interface Clock {
  /** Milliseconds since some fixed moment. */
  now(): number;
  /** Rejects when `signal` aborts. */
  sleep(milliseconds: number, signal: AbortSignal): Promise<void>;
}

export const systemClock: Clock = {
  now: () => performance.now(),
  sleep: (milliseconds, signal) => sleep(milliseconds, undefined, { signal }),
};

/** Returns a function that is true at its first call, and then once in each interval. */
export function every(clock: Clock, interval: number): () => boolean {
  let due = -Infinity;
  return () => {
    if (clock.now() < due) return false;
    due = clock.now() + interval;
    return true;
  };
}
