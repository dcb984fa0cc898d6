/** Checks whether the database answers and takes writes, over a connection of its own that never waits behind a request. */
import { setImmediate as nextTurn, setTimeout as delay } from 'node:timers/promises';
import { type Database, openDatabase } from './connection.ts';
import { errorCode } from './error-code.ts';

type Severable = Pick<Database['pool'], 'sever'>;

export type DatabaseStatus = 'up' | 'read-only' | 'unreachable';

interface Finding {
  readonly status: DatabaseStatus;
  readonly reason?: string;
}

export interface HealthCheck {
  /** For other quick queries, which must be answered even when the server is overloaded. */
  readonly database: Database;
  status(): DatabaseStatus;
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

/** `onChange` is called whenever the status changes, with the reason if the database is out of reach. */
export function startHealthCheck(
  served: Database,
  onChange: (status: DatabaseStatus, reason?: string) => void,
  { between, silence, abandonment } = defaultMilliseconds,
): HealthCheck {
  const database = openDatabase(served, { maxConnections: 1 });
  const stopping = new AbortController();
  const pools: Severable[] = [served.pool, database.pool];
  let status: DatabaseStatus = 'up';

  function report(found: Finding | undefined): void {
    if (!found || stopping.signal.aborted || found.status === status) return;
    if (status === 'read-only') served.pool.renew();
    status = found.status;
    onChange(status, found.reason);
  }

  async function ask(): Promise<Finding | undefined> {
    try {
      const { rowCount } = await database.pool.query(
        "SELECT WHERE current_setting('transaction_read_only')::boolean",
      );
      if (!rowCount) return { status: 'up' };
      // Only a new connection shows that the server's name, or its setting, has changed.
      database.pool.renew();
      return { status: 'read-only' };
    } catch (error) {
      const { cause, message } = error as Error;
      // A server that has no room for one more connection is still serving the others.
      if (errorCode(cause) !== tooManyConnections)
        return { status: 'unreachable', reason: message };
      return status === 'read-only' ? undefined : { status: 'up' };
    }
  }

  async function probe(): Promise<void> {
    const probing = ask();
    if (!(await settlesWithin(probing, silence))) {
      report({ status: 'unreachable', reason: `It has not answered for ${silence / 1000} s.` });
      if (!(await settlesWithin(probing, abandonment)))
        for (const connections of pools) connections.sever();
    }
    report(await probing);
  }

  async function watch(): Promise<void> {
    const { signal } = stopping;
    while (await delay(between, true, { signal }).catch(() => false)) await probe();
  }

  // This check's one connection may be older than those that are being refused.
  const recheck = () => database.pool.renew();
  served.pool.addListener('read-only', recheck);
  const watching = watch();
  return {
    database,
    status: () => status,
    isReachable: () => status !== 'unreachable',
    severOnOutage: (connections) => void pools.push(connections),
    async stop() {
      stopping.abort();
      served.pool.removeListener('read-only', recheck);
      if (status === 'unreachable') database.pool.sever();
      await watching;
      await database.close();
    },
  };
}

async function settlesWithin(work: Promise<unknown>, milliseconds: number): Promise<boolean> {
  let timer: NodeJS.Timeout | undefined;
  const overdue = new Promise((resolve) => (timer = setTimeout(resolve, milliseconds)));
  // If it is this process that has stood still, the answer is there to be read in the next turn.
  const settled = await Promise.race([work.then(() => true), overdue.then(() => nextTurn(false))]);
  clearTimeout(timer);
  return settled;
}
