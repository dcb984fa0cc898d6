import pg from 'pg';
import { isUnavailable } from '../../database/index.ts';
import { type AppFunction, memberName } from '../../model/index.ts';
import type { Actor } from '../entities/actor.ts';
import { runAllDeferredWork } from '../lifecycle/deferred-work.ts';
import { runtimeErrorKey, writeLog } from '../messages/log.ts';
import { FatalError, LimitExceeded, ProgramError } from '../program-error.ts';
import type { Isolation } from '../sql/isolation.ts';
import { Conflict, lockBeforeReading } from '../unit-of-work/optimistic-locking.ts';
import { writeChanges } from '../unit-of-work/write-changes.ts';
import { Context, type LinkedApp } from './context.ts';
import { firstLineOf } from './profiler.ts';
import { isConcurrencyFailure, Retry } from './retry.ts';
import { RunFailure } from './run-failure.ts';

export interface TransactionOptions {
  readonly actor: Actor;
  /** Undo everything at the end, as a test does. */
  readonly rollBack?: boolean;
  /**
   * The function that `work` calls, if it uses the database before that. The first function that
   * is called decides the isolation, and work that calls none is read-committed.
   */
  readonly runs?: AppFunction;
  /** For work that knows better than its first function. Only read-committed is never changed. */
  readonly isolation?: Isolation;
}

/**
 * Runs `work` in one transaction. If it conflicts with another transaction it is run again, with a
 * fresh context, so it must keep its effects to that context until this resolves. An error of the
 * program or the database rejects as a `RunFailure`; anything else that `work` throws, as it is.
 */
export async function transaction<T>(
  runtime: LinkedApp,
  { actor, rollBack = false, runs, isolation }: TransactionOptions,
  work: (context: Context) => Promise<T>,
): Promise<T> {
  let retry: Retry | undefined;
  for (;;) {
    const context: Context = new Context(
      runtime,
      actor,
      retry?.yielding ?? false,
      retry?.isolation ?? isolation,
    );
    try {
      if (runs) {
        context.isolateFor(runs);
        context.profiler.enclosing = firstLineOf(runs);
      }
      if (retry) await prepare(context, retry);
      const result = await work(context);
      await runAllDeferredWork(context);
      if (!rollBack) context.willCommit();
      await writeChanges(context, !rollBack);
      if (context.session.begun) await context.session.end(rollBack ? 'ROLLBACK' : 'COMMIT');
      retry?.end();
      if (context.log.entries.length > 0) await publishLog(context);
      return result;
    } catch (error) {
      await context.session.end('ROLLBACK');
      if (await (retry ??= new Retry()).prepareNextAttempt(context, error)) {
        context.log.discard();
        if (actor.profile) actor.profile.reruns++;
        continue;
      }
      retry.end();
      const failure = asFailure(context, error);
      await publishLog(context);
      throw failure;
    }
  }
}

async function prepare(context: Context, { locks, contested }: Retry): Promise<void> {
  context.session.locks = locks;
  if (contested.length > 0 && context.session.isolation === 'read-committed')
    await lockBeforeReading(context, contested);
}

function asFailure(context: Context, error: unknown): unknown {
  // An outage is no fault of the program's, and whoever called it may try again.
  if (!(error instanceof Error) || isUnavailable(error)) return error;
  const trace = context.traceOf(error);
  // The last flush runs after every function has returned, so its error is given to the first one.
  if (trace.frames.length === 0 && context.entry)
    trace.frames.push({ function: context.entry, line: context.entry.line });
  const cause = isConcurrencyFailure(error) && !context.calledOut ? new Conflict([]) : error;
  const message = explain(context, cause);
  if (message === undefined) return error;
  const failure = new RunFailure(message, trace, cause);
  failure.logId = context.log.force('SEVERE', runtimeErrorKey, failure.messageWithStack);
  return failure;
}

function explain(context: Context, error: Error): string | undefined {
  if (error instanceof LimitExceeded) {
    const [innermost] = context.traceOf(error).frames;
    return innermost ? `${error.message} in ${memberName(innermost.function)}` : error.message;
  }
  if (error instanceof ProgramError || error instanceof FatalError) return error.message;
  if (error instanceof Conflict) {
    const names = [...new Set(error.entities.map(({ shape }) => shape.name))].join(' or ');
    const reason = context.calledOut
      ? 'it has already called an outside service'
      : 'that kept happening';
    return `Someone else changed the same ${names || 'data'} meanwhile. The function was not run again, because ${reason}.`;
  }
  if (error instanceof pg.DatabaseError) {
    return [`The database reports: ${error.message}.`, error.detail, error.hint]
      .filter(Boolean)
      .join(' ');
  }
  return undefined;
}

/** A log that cannot be written must not turn a committed transaction into an error. */
async function publishLog({ log: { entries }, runtime, actor }: Context): Promise<void> {
  if (entries.length === 0) return;
  const { onLog } = runtime.options;
  for (const entry of entries) onLog?.({ ...entry, requestId: actor.requestId });
  await writeLog(runtime.database, entries, actor.user?.id).catch((error: unknown) => {
    const message = `The entries above could not be stored: ${(error as Error).message}`;
    onLog?.({ id: '', stamp: entries[0]?.stamp ?? '', level: 'SEVERE', key: 'Log', message });
  });
}
