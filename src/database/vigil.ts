/** Keeps watch on whether the database answers, over a connection that waits behind no request. */
import { setImmediate as nextTurn, setTimeout as delay } from 'node:timers/promises';
import { type Database, openDatabase } from './connection.ts';
import { errorCode } from './error-code.ts';

type Severable = Pick<Database['pool'], 'sever'>;

export interface Vigil {
  /** For other quick questions, which overload must not hold up. */
  readonly database: Database;
  isReachable(): boolean;
  /** Has other connections dropped too, when those that are served are given up. */
  guard(connections: Severable): void;
  stop(): Promise<void>;
}

const vigilMilliseconds = {
  between: 500,
  /** Without an answer for this long, the database counts as down. */
  silence: 5000,
  /** After this much more, it may have moved, and what is connected would wait on TCP for many minutes. */
  abandonment: 10_000,
};

const tooManyConnections = '53300';

/** `onChange` is given the reason when the database goes, and nothing when it is back. */
export function keepVigil(
  served: Database,
  onChange: (outage: string | undefined) => void,
  { between, silence, abandonment } = vigilMilliseconds,
): Vigil {
  const database = openDatabase(served, { maxConnections: 1 });
  const stopping = new AbortController();
  const guarded: Severable[] = [served.pool, database.pool];
  let isReachable = true;

  function find(outage: string | undefined): void {
    if (stopping.signal.aborted || isReachable === (outage === undefined)) return;
    isReachable = !isReachable;
    onChange(outage);
  }

  async function look(): Promise<void> {
    const asking = database.pool.query('SELECT').then(() => undefined, outageOf);
    if (!(await settlesWithin(asking, silence))) {
      find(`It has not answered for ${silence / 1000} s.`);
      if (!(await settlesWithin(asking, abandonment)))
        for (const connections of guarded) connections.sever();
    }
    find(await asking);
  }

  async function watch(): Promise<void> {
    const { signal } = stopping;
    while (await delay(between, true, { signal }).catch(() => false)) await look();
  }

  const watching = watch();
  return {
    database,
    isReachable: () => isReachable,
    guard: (connections) => void guarded.push(connections),
    async stop() {
      stopping.abort();
      if (!isReachable) database.pool.sever();
      await watching;
      await database.close();
    },
  };
}

/** A server that has no room for one more connection is still serving the others. */
function outageOf(error: Error): string | undefined {
  return errorCode(error.cause) === tooManyConnections ? undefined : error.message;
}

async function settlesWithin(work: Promise<unknown>, milliseconds: number): Promise<boolean> {
  let timer: NodeJS.Timeout | undefined;
  const overdue = new Promise((resolve) => (timer = setTimeout(resolve, milliseconds)));
  // If it is this process that has stood still, the answer is there to be read in the next turn.
  const settled = await Promise.race([work.then(() => true), overdue.then(() => nextTurn(false))]);
  clearTimeout(timer);
  return settled;
}
