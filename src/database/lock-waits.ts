/**
 * Keeps the statements that wait for one transaction's locks from taking the whole pool. When the pool
 * has run out, one of them keeps its place in the server's queue. The others are cancelled, and wait
 * in this process until it gets through, as does each new statement with the text of any of them.
 */
import { setTimeout as delay } from 'node:timers/promises';
import type pg from 'pg';
import { Unavailable } from './availability.ts';
import { errorCode } from './error-code.ts';

/** The statement has had no effect. Release its connection, `wait`, and run its transaction again. */
export class Blocked extends Unavailable {
  constructor(readonly wait: () => Promise<void>) {
    super('Another transaction has locked what this one needs.');
  }
}

export interface WaitLimits {
  readonly maxWaiting: number;
  readonly waitSeconds: number;
}

/** Those who wait in this process for one blocking transaction. */
interface WaitQueue {
  readonly texts: Set<string>;
  readonly waiters: Set<() => void>;
  /** The statement that still waits in the server. Its end is the signal to go on. */
  readonly leader: RunningStatement;
  readonly limits: WaitLimits;
}

interface RunningStatement {
  readonly text: string;
  /** How many checks have found it running while others wanted a connection. */
  checks: number;
  /** The server process that it waited for at the last check. */
  blocker?: number | undefined;
  cancellation?: { readonly queue: WaitQueue; readonly sent: Promise<unknown> };
}

const checkMilliseconds = 50;
const queryCancelled = '57014';
const waitingForLock = "FROM pg_stat_activity WHERE pid = ANY ($1) AND wait_event_type = 'Lock'";

/** Behind a pooler this is no server's process, so nothing is ever found waiting. */
const pidOf = (client: pg.ClientBase) =>
  (client as pg.ClientBase & { processID: number }).processID;

export class LockWaits {
  /** Both by the id of a server process: the statement's own, and the blocker's. */
  private readonly running = new Map<number, RunningStatement>();
  private readonly queues = new Map<number, WaitQueue>();

  /** Sends a statement whose transaction can be run again. It may reject with `Blocked`. */
  async run<T>(client: pg.ClientBase, text: string, send: () => Promise<T>): Promise<T> {
    const pid = pidOf(client);
    for (const [blocker, queue] of this.queues)
      if (blocker !== pid && queue.texts.has(text)) throw this.blockedIn(queue);

    const statement: RunningStatement = { text, checks: 0 };
    this.running.set(pid, statement);
    try {
      return await send();
    } catch (error) {
      const { cancellation } = statement;
      throw cancellation && errorCode(error) === queryCancelled
        ? this.blockedIn(cancellation.queue)
        : error;
    } finally {
      this.running.delete(pid);
      if (statement.checks > 0) this.release(statement);
      // A cancellation that is still on its way must not reach this connection's next statement.
      if (statement.cancellation) await statement.cancellation.sent;
    }
  }

  /** Watches `pool` through `monitor`, which must be another. Gives the function that stops it. */
  watch(pool: pg.Pool, monitor: pg.Pool, limits: WaitLimits): () => void {
    const stopping = new AbortController();
    const { signal } = stopping;
    void (async () => {
      while (await delay(checkMilliseconds, true, { signal }).catch(() => false)) {
        // An outage is for the health check to report.
        if (pool.waitingCount > 0) await this.check(monitor, limits).catch(() => undefined);
      }
    })();
    return () => stopping.abort();
  }

  private async check(monitor: pg.Pool, limits: WaitLimits): Promise<void> {
    const slow = new Map([...this.running].filter(([, statement]) => ++statement.checks > 1));
    if (slow.size < 2) return;
    const blockers = await readBlockers(monitor, [...slow.keys()]);
    const victims = new Map<number, [RunningStatement, WaitQueue]>();
    for (const [pid, statement] of slow) {
      const [before, blocker] = [statement.blocker, blockers.get(pid)];
      statement.blocker = blocker;
      // A queue that is moving, as for a row that many update, has another blocker at each check.
      if (blocker === undefined || blocker !== before || this.running.get(pid) !== statement)
        continue;
      const queue = this.queues.get(blocker) ?? {
        texts: new Set(),
        waiters: new Set(),
        leader: statement,
        limits,
      };
      this.queues.set(blocker, queue);
      queue.texts.add(statement.text);
      if (queue.leader !== statement) victims.set(pid, [statement, queue]);
    }
    if (victims.size === 0) return;
    const sent = monitor
      .query(`SELECT pg_cancel_backend(pid) ${waitingForLock}`, [[...victims.keys()]])
      .catch(() => undefined);
    for (const [statement, queue] of victims.values()) statement.cancellation = { queue, sent };
    await sent;
  }

  private release(ended: RunningStatement): void {
    for (const [blocker, { leader, waiters }] of this.queues) {
      if (leader !== ended) continue;
      this.queues.delete(blocker);
      for (const resume of waiters) resume();
    }
  }

  private blockedIn(queue: WaitQueue): Blocked {
    return new Blocked(async () => {
      if ([...this.queues.values()].includes(queue)) await waitIn(queue);
    });
  }
}

function waitIn({ waiters, limits: { maxWaiting, waitSeconds } }: WaitQueue): Promise<void> {
  return new Promise((resolve, reject) => {
    if (waiters.size >= maxWaiting)
      throw new Unavailable(`${maxWaiting} others are waiting for the same transaction's locks.`);
    const resume = () => {
      clearTimeout(timer);
      resolve();
    };
    const timer = setTimeout(() => {
      waiters.delete(resume);
      reject(new Unavailable(`Another transaction did not give up its lock in ${waitSeconds} s.`));
    }, waitSeconds * 1000);
    waiters.add(resume);
  });
}

/** For each process that waits, the one at the head of its queue: those that want one row wait for each other. */
async function readBlockers(
  monitor: pg.Pool,
  pids: readonly number[],
): Promise<Map<number, number>> {
  const { rows } = await monitor.query<{ pid: number; blocker: number | null }>(
    `SELECT pid, (SELECT min(other) FROM unnest(pg_blocking_pids(pid)) other) AS blocker ${waitingForLock}`,
    [pids],
  );
  const next = new Map(rows.map(({ pid, blocker }) => [pid, blocker]));
  const blockers = new Map<number, number>();
  for (const { pid } of rows) {
    let head = pid;
    // The limit on steps is for a deadlock, which the server will end.
    for (let steps = 0; steps < rows.length; steps++) head = next.get(head) ?? head;
    if (!next.has(head)) blockers.set(pid, head);
  }
  return blockers;
}
