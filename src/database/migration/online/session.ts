/**
 * The two connections of an online migration. One takes the steps. The other holds the migration
 * lock throughout, and cancels a step for which a request has waited too long.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import type { ClientBase } from 'pg';
import { expected } from '../../../model/index.ts';
import type { Database } from '../../connection.ts';
import { readCatalogue } from '../../schema/catalogue.ts';
import type { Change } from '../../schema/change.ts';
import { withRunner, type Runner } from '../../schema/query-runner.ts';
import { heldUpRequests, sqlState, sqlStates } from '../explain.ts';
import { idleLimitSeconds, optionalSettings, setIfKnown, withMigrationLock } from '../lock.ts';
import { lockTimeoutSecondsOf, type MigrationOptions } from '../options.ts';
import { lostLock, withSchemaTransaction, type SchemaTransaction } from '../transaction.ts';

/** With a poll, the cancellation and the rollback, a request waits for less than half a second. */
const longestStallMilliseconds = 300;
const pollMilliseconds = 40;
const mostCancellations = 4;

/** Maintenance, which asks for the stronger modes of lock on a table, may be kept waiting. */
const cancelIfBlocking = (pid: number) => `
SELECT pg_cancel_backend(${pid}) WHERE EXISTS (
  SELECT FROM (
    SELECT pid FROM pg_locks
    WHERE NOT granted AND waitstart < clock_timestamp() - interval '${longestStallMilliseconds} ms'
      AND (locktype <> 'relation' OR mode IN ('AccessShareLock', 'RowShareLock', 'RowExclusiveLock'))
    OFFSET 0) AS waiting
  WHERE ${pid} = ANY (pg_blocking_pids(pid)))`;

export class OnlineSession {
  private lastQuery: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly guard: ClientBase,
    private readonly runner: Runner,
    readonly schema: string,
    readonly options: MigrationOptions,
  ) {}

  static with<T>(
    database: Database,
    options: MigrationOptions,
    work: (session: OnlineSession) => Promise<T>,
  ): Promise<T> {
    return withRunner(database, (runner) =>
      withMigrationLock(database, options, async (guard) => {
        const session = new OnlineSession(guard, runner, database.schema, options);
        // A failure here fails the next step too, which is where it is reported.
        const keepAlive = () => void session.confirmLock().catch(() => undefined);
        const timer = setInterval(keepAlive, (idleLimitSeconds * 1000) / 5);
        try {
          return await work(session);
        } finally {
          clearInterval(timer);
          await session.lastQuery;
        }
      }),
    );
  }

  /** Runs `work` in a transaction, again if it did not get its locks or held up a request. */
  async transaction<T>(work: (transaction: SchemaTransaction) => Promise<T>): Promise<T> {
    let cancellations = 0;
    let wasCancelled = false;
    const isOurs = (error: unknown) => wasCancelled && sqlState(error) === sqlStates.cancelled;
    const attempt = async (transaction: SchemaTransaction) => {
      wasCancelled = false;
      const stop = await this.watch(() => (wasCancelled = true));
      return work(transaction).finally(stop);
    };
    const mayRetry = (error: unknown) =>
      isOurs(error) ? ++cancellations < mostCancellations : lostLock(error);
    try {
      return await withSchemaTransaction(this.runner, this.schema, this.options, attempt, mayRetry);
    } catch (error) {
      throw isOurs(error) ? heldUpRequests(error) : error;
    }
  }

  /** In one transaction. The catalogue is read anew, since an earlier step may have made the tables. */
  apply(changes: readonly Change[]): Promise<void> {
    return this.transaction(async (transaction) => {
      const { relations } = await readCatalogue(transaction.client, this.schema);
      await transaction.apply(changes, relations, 'online');
    });
  }

  /** For a statement that blocks no request, and cannot run in a transaction. */
  async outsideTransaction(sql: string): Promise<void> {
    await this.confirmLock();
    const { runner } = this;
    // A pooler makes up the process id. Behind one, a session's settings would go to other clients.
    const isDirect = 'processID' in runner.client && runner.client.processID === (await this.pid());
    if (!isDirect) return runner.run(sql);
    const wait = Math.ceil(lockTimeoutSecondsOf(this.options) * 1000);
    await runner.run(
      `SET statement_timeout = 0; SET lock_timeout = ${wait}; ${setIfKnown('SESSION')}`,
    );
    const names = ['statement_timeout', 'lock_timeout', ...Object.keys(optionalSettings)];
    try {
      await runner.run(sql);
    } finally {
      await runner.run(
        `SELECT set_config(name, NULL, false) FROM pg_settings WHERE name = ANY ('{${names.join()}}')`,
      );
    }
  }

  private async pid(): Promise<number> {
    const { rows } = await this.runner.client.query<{ pid: number }>(
      'SELECT pg_backend_pid() AS pid',
    );
    return expected(rows[0], 'the id of the process').pid;
  }

  /** Gives the function that stops it, which rejects if the migration lock has been lost. */
  private async watch(onCancel: () => void): Promise<() => Promise<void>> {
    const sql = cancelIfBlocking(await this.pid());
    const stopped = new AbortController();
    const { signal } = stopped;
    const poll = async () => {
      while (await sleep(pollMilliseconds, true, { signal }).catch(() => false))
        if (await this.askGuard(sql)) onCancel();
    };
    const polling = poll().catch(() => undefined);
    return async () => {
      stopped.abort();
      await polling;
      await this.confirmLock();
    };
  }

  private async confirmLock(): Promise<void> {
    await this.askGuard('SELECT');
  }

  /**
   * Whether the query gives a row. It has no parameters, since the portal of one that had would
   * keep a snapshot, for which a concurrent index build would wait for ever.
   */
  private async askGuard(sql: string): Promise<boolean> {
    const query = this.lastQuery.then(() => this.guard.query(sql));
    this.lastQuery = query.catch(() => undefined);
    return (await query).rows.length > 0;
  }
}
