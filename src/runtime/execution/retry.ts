/** Decides whether a transaction that has failed is run again, and how. */
import { setTimeout as delay } from 'node:timers/promises';
import pg from 'pg';
import { Blocked } from '../../database/index.ts';
import type { Entity } from '../entities/entity.ts';
import { limits } from '../limits.ts';
import { type Isolation, IsolationChange, type TableLocks } from '../sql/isolation.ts';
import { forgetPreparedStatements } from '../sql/statement.ts';
import { Conflict } from '../unit-of-work/optimistic-locking.ts';
import { Contention } from './contention.ts';
import { type Context, TimeSliceExceeded } from './context.ts';

const deadlock = '40P01';
const serializationFailure = '40001';
const uniqueViolation = '23505';
/** The wait for a lock has run out, or the database's user may not take it. */
const lockRefusals = ['55P03', '42501'];

export function isConcurrencyFailure(error: unknown): boolean {
  if (!(error instanceof pg.DatabaseError)) return false;
  // PostgreSQL has only so much memory in which to track the conflicts of serializable transactions.
  if (error.code === '53200')
    return /RWConflictPool|max_pred_locks/.test(error.message + (error.hint ?? ''));
  return error.code === serializationFailure || error.code === deadlock;
}

/** A migration, perhaps another process's, has changed the type of a column that the statement reads. */
function isStalePlan(error: unknown): boolean {
  return error instanceof pg.DatabaseError && error.routine === 'RevalidateCachedQuery';
}

/** What the attempts so far have shown the next one to need. */
export class Retry {
  isolation: Isolation | undefined;
  yielding = false;
  /** The rows that a read-committed attempt has lost, to be locked before they are read. */
  contested: readonly Entity[] = [];
  private contention: Contention | undefined;
  private attempts = 0;
  private hasMetDuplicate = false;
  private readonly firstFailure = performance.now();

  get locks(): TableLocks | undefined {
    return this.contention?.locks;
  }

  /** Resolves when the next attempt may start, or at once with false if there is to be none. */
  async prepareNextAttempt(context: Context, error: unknown): Promise<boolean> {
    const { runtime, session, decidingFunction: subject } = context;
    if (isStalePlan(error)) forgetPreparedStatements();
    const seconds = (performance.now() - this.firstFailure) / 1000;
    const isExhausted =
      ++this.attempts >= limits.attempts && seconds >= runtime.settings.limits.runSeconds;
    if (context.calledOut || isExhausted) return false;

    const code = error instanceof pg.DatabaseError ? (error.code ?? '') : '';
    if (error instanceof IsolationChange) {
      this.isolation = error.isolation;
      if (subject) runtime.isolations.set(subject, error.isolation);
      this.end();
    } else if (error instanceof TimeSliceExceeded) {
      this.yielding = true;
      this.end();
    } else if (error instanceof Blocked) {
      this.end();
      await error.wait();
    } else if (error instanceof Conflict) {
      this.contested = [...this.contested, ...error.entities];
      // Its rows are locked before any function is called, and so before one could choose.
      this.isolation = 'read-committed';
    } else if (session.locks && lockRefusals.includes(code)) {
      this.contention?.couldNotLock();
    } else if (session.isolation === 'serializable' && this.hasLost(context, error, code)) {
      this.contention ??= new Contention(runtime);
      await this.contention.lost(subject, session.texts);
    } else if (isConcurrencyFailure(error) || isStalePlan(error)) {
      await delay(Math.random() * 10 * Math.min(this.attempts, limits.attempts));
    } else {
      return false;
    }
    return true;
  }

  /** Lets whoever is waiting for this transaction go on. */
  end(): void {
    this.contention?.end();
  }

  /** A duplicate key may come from a row that was added after our read, which a new attempt would see. */
  private hasLost({ session }: Context, error: unknown, code: string): boolean {
    if (code !== uniqueViolation) return isConcurrencyFailure(error);
    const isFirst = !this.hasMetDuplicate;
    this.hasMetDuplicate = true;
    return isFirst && session.statementCount > 1;
  }
}
