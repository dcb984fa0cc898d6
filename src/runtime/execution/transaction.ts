import { setTimeout as delay } from 'node:timers/promises';
import pg from 'pg';
import { isUnavailable } from '../../database/index.ts';
import { memberName } from '../../model/index.ts';
import { limits } from '../limits.ts';
import type { Entity } from '../objects/entity.ts';
import { finish } from '../persistence/flush.ts';
import { FatalError, LimitExceeded, ProgramError } from '../program-error.ts';
import { Conflict, lockAhead } from '../store/conflict.ts';
import { forgetPreparedStatements } from '../store/session.ts';
import { type Actor, Context, Overrun } from './context.ts';
import { runtimeErrorKey, writeLog } from './log.ts';
import { RunFailure } from './run-failure.ts';
import type { Runtime } from './runtime.ts';

export interface TransactionOptions {
  readonly actor: Actor;
  /** Undo everything at the end, as a test does. */
  readonly rollBack?: boolean;
}

/**
 * Runs `work` in one transaction. If another transaction gets in its way it is run again, with a
 * fresh context, so it must keep its effects to that context until this resolves. An error of the
 * program or the database rejects as a `RunFailure`; anything else that `work` throws, as it is.
 */
export async function transaction<T>(
  runtime: Runtime,
  { actor, rollBack = false }: TransactionOptions,
  work: (x: Context) => Promise<T>,
): Promise<T> {
  let contested: Entity[] = [];
  let yielding = false;
  for (let attempt = 1; ; attempt++) {
    const x: Context = new Context(runtime, actor, yielding);
    try {
      if (contested.length > 0) await lockAhead(x, contested);
      const result = await work(x);
      await finish(x, !rollBack);
      if (x.session.begun) await x.session.end(rollBack ? 'ROLLBACK' : 'COMMIT');
      if (x.log.entries.length > 0) await publishLog(x);
      return result;
    } catch (error) {
      await x.session.end('ROLLBACK');
      if (isStalePlan(error)) forgetPreparedStatements();
      if (x.calledOut || attempt === limits.attempts || !deservesAnotherRun(error)) {
        const failure = asFailure(x, error);
        await publishLog(x);
        throw failure;
      }
      if (error instanceof Overrun) yielding = true;
      else if (error instanceof Conflict) contested = [...contested, ...error.suspects];
      else await delay(Math.random() * 10 * attempt);
    }
  }
}

const deadlock = '40P01';
const serializationFailure = '40001';

/** A migration, perhaps another process's, has changed the type of a column that the statement reads. */
function isStalePlan(error: unknown): boolean {
  return error instanceof pg.DatabaseError && error.routine === 'RevalidateCachedQuery';
}

function deservesAnotherRun(error: unknown): boolean {
  if (isStalePlan(error)) return true;
  if (error instanceof pg.DatabaseError)
    return error.code === deadlock || error.code === serializationFailure;
  return error instanceof Conflict || error instanceof Overrun;
}

function asFailure(x: Context, error: unknown): unknown {
  // An outage is no fault of the program's, and whoever called it may try again.
  if (!(error instanceof Error) || isUnavailable(error)) return error;
  const trace = x.traceOf(error);
  // What fails in the last flush has left every function, and is put down to the one that was called.
  if (trace.frames.length === 0 && x.entry)
    trace.frames.push({ function: x.entry, line: x.entry.line });
  const message = explain(x, error);
  if (message === undefined) return error;
  const failure = new RunFailure(message, trace, error);
  failure.logId = x.log.force('SEVERE', runtimeErrorKey, failure.messageWithStack);
  return failure;
}

function explain(x: Context, error: Error): string | undefined {
  if (error instanceof LimitExceeded) {
    const [innermost] = x.traceOf(error).frames;
    return innermost ? `${error.message} in ${memberName(innermost.function)}` : error.message;
  }
  if (error instanceof ProgramError || error instanceof FatalError) return error.message;
  if (error instanceof Conflict) {
    const names = [...new Set(error.suspects.map(({ shape }) => shape.name))].join(' or ');
    const reason = x.calledOut ? 'it has already called an outside service' : 'that kept happening';
    return `Someone else changed the same ${names} meanwhile. The function was not run again, because ${reason}.`;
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
