import { entryPoints, expected } from '../../model/index.ts';
import type { Runtime } from '../../runtime/index.ts';
import { fireDue, minute } from './ticks.ts';

export interface ClockOptions {
  readonly current: () => { readonly runtime: Runtime; readonly catchUpMinutes: number };
  readonly onFault: (error: unknown) => void;
}

export interface Clock {
  /** Looks now rather than at the next minute, as after a reload. */
  wake(): void;
  stop(): Promise<void>;
}

const retryMilliseconds = 10_000;

/** Looks for due schedules at the start of each minute, by the one clock that all processes share. */
export function startClock({ current, onFault }: ClockOptions): Clock {
  let timer: NodeJS.Timeout | undefined;
  let looking = Promise.resolve();
  let stopped = false;
  let failing = false;

  /** Gives the time until the next look. */
  async function look(): Promise<number> {
    const { runtime, catchUpMinutes } = current();
    if (entryPoints(runtime.app, 'scheduled').length === 0) return minute;
    const { rows } = await runtime.database.pool.query<{ now: Date }>('SELECT now()');
    const { now } = expected(rows[0], 'the time');
    const start = performance.now();
    await fireDue(runtime, now, catchUpMinutes);
    return minute - (now.getTime() % minute) - (performance.now() - start);
  }

  async function lookAndWait(): Promise<void> {
    let wait = retryMilliseconds;
    try {
      wait = await look();
      failing = false;
    } catch (error) {
      if (!failing) onFault(error);
      failing = true;
    }
    clearTimeout(timer);
    if (!stopped) timer = setTimeout(wake, Math.max(wait, 1));
  }

  function wake(): void {
    if (!stopped) looking = looking.then(lookAndWait);
  }

  wake();
  return {
    wake,
    stop() {
      stopped = true;
      clearTimeout(timer);
      return looking;
    },
  };
}
