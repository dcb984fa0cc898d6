import { entryPoints, expected } from '../../model/index.ts';
import type { Runtime } from '../../runtime/index.ts';
import { fireDue, minute } from './ticks.ts';

export interface SchedulerOptions {
  readonly current: () => { readonly runtime: Runtime; readonly catchUpMinutes: number };
  readonly onError: (error: unknown) => void;
}

export interface Scheduler {
  /** Checks now rather than at the next minute, as after a reload. */
  wake(): void;
  stop(): Promise<void>;
}

const retryMilliseconds = 10_000;

/**
 * Checks for due schedules at the start of each minute, by the database's clock, which all
 * processes share.
 */
export function startScheduler({ current, onError }: SchedulerOptions): Scheduler {
  let timer: NodeJS.Timeout | undefined;
  let checking = Promise.resolve();
  let stopped = false;
  let failing = false;

  /** Returns the time until the next check. */
  async function check(): Promise<number> {
    const { runtime, catchUpMinutes } = current();
    if (entryPoints(runtime.app, 'scheduled').length === 0) return minute;
    const { rows } = await runtime.database.pool.query<{ now: Date }>('SELECT now()');
    const { now } = expected(rows[0], 'the time');
    const start = performance.now();
    await fireDue(runtime, now, catchUpMinutes);
    return minute - (now.getTime() % minute) - (performance.now() - start);
  }

  async function checkAndReschedule(): Promise<void> {
    let wait = retryMilliseconds;
    try {
      wait = await check();
      failing = false;
    } catch (error) {
      if (!failing) onError(error);
      failing = true;
    }
    clearTimeout(timer);
    if (!stopped) timer = setTimeout(wake, Math.max(wait, 1));
  }

  function wake(): void {
    if (!stopped) checking = checking.then(checkAndReschedule);
  }

  wake();
  return {
    wake,
    stop() {
      stopped = true;
      clearTimeout(timer);
      return checking;
    },
  };
}
