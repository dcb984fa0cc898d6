/** Checks whether the database answers, over a connection of its own that never waits behind a request. */
import { setImmediate as nextTurn, setTimeout as delay } from 'node:timers/promises';
import { type Database, openDatabase } from './connection.ts';
import { errorCode } from './error-code.ts';

type Severable = Pick<Database['pool'], 'sever'>;

export interface HealthCheck {
  /** For other quick queries, which must be answered even when the server is overloaded. */
  readonly database: Database;
  isReachable(): boolean;
  /** Adds a pool to those whose connections are dropped when the database stays silent. */
  severOnOutage(connections: Severable): void;
  stop(): Promise<void>;
}

const defaultMilliseconds = {
  between: 500,
  /** Without an answer for this long, the database counts as down. */
  silence: 5000,
  /** After this much more, it may have moved, and what is connected would wait on TCP for many minutes. */
  abandonment: 10_000,
};

const tooManyConnections = '53300';

/** `onChange` is given the reason when the database goes, and nothing when it is back. */
export function startHealthCheck(
  served: Database,
  onChange: (outage: string | undefined) => void,
  { between, silence, abandonment } = defaultMilliseconds,
): HealthCheck {
  const database = openDatabase(served, { maxConnections: 1 });
  const stopping = new AbortController();
  const pools: Severable[] = [served.pool, database.pool];
  let isReachable = true;

  function report(outage: string | undefined): void {
    if (stopping.signal.aborted || isReachable === (outage === undefined)) return;
    isReachable = !isReachable;
    onChange(outage);
  }

  async function probe(): Promise<void> {
    const probing = database.pool.query('SELECT').then(() => undefined, describeOutage);
    if (!(await settlesWithin(probing, silence))) {
      report(`It has not answered for ${silence / 1000} s.`);
      if (!(await settlesWithin(probing, abandonment)))
        for (const connections of pools) connections.sever();
    }
    report(await probing);
  }

  async function watch(): Promise<void> {
    const { signal } = stopping;
    while (await delay(between, true, { signal }).catch(() => false)) await probe();
  }

  const watching = watch();
  return {
    database,
    isReachable: () => isReachable,
    severOnOutage: (connections) => void pools.push(connections),
    async stop() {
      stopping.abort();
      if (!isReachable) database.pool.sever();
      await watching;
      await database.close();
    },
  };
}

/** A server that has no room for one more connection is still serving the others. */
function describeOutage(error: Error): string | undefined {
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
