/** Emitted code calls these at the start and at the end of each `try` block that uses the database. */
import type { MaybePromise } from '../maybe-promise.ts';
import { ProgramError } from '../program-error.ts';
import type { LifecycleContext } from './context.ts';
import { fireAllUpdateTriggers } from './deferred-work.ts';
import { takeUndoPoint } from './program-state.ts';
import { earlierRefusal, refusedPositions } from './refused-updates.ts';

/** The errors that refuse a change from before the `try` block which they have just left. */
const fromBeforeBlock = new WeakSet<ProgramError>();

export function enterTry(context: LifecycleContext): number {
  context.openTries++;
  const { triggers } = context.work;
  return triggers.enterTry(triggers.next() && takeUndoPoint(context));
}

/** If the block has made triggers due, runs all that are, so that a refusal reaches the right `catch`. */
export function leaveTry(
  context: LifecycleContext,
  position: number,
  thrown?: unknown,
): MaybePromise<void> {
  const { triggers } = context.work;
  const own = thrown instanceof ProgramError ? thrown : undefined;
  const leave = (refusal?: ProgramError) => {
    const error = refusal ? earlierRefusal(own, refusal) : own;
    if (error && (refusedPositions.get(error) ?? position) < position) fromBeforeBlock.add(error);
    else if (error) fromBeforeBlock.delete(error);
    if (error && error !== own) throw error;
  };
  const close = () => {
    if (--context.openTries === 0) context.work.undoPoints.release();
    triggers.leaveTry();
  };
  const hasUpdates =
    triggers.due.size > 0 && triggers.since(position).some(({ shape }) => shape.hasUpdateTriggers);
  if (hasUpdates && thrown === own)
    return fireAllUpdateTriggers(context).finally(close).then(leave);
  close();
  leave();
  return undefined;
}

/** Whether the block that the error has just left counts as entered, so that its `catch` or `finally` runs. */
export function isCatchable(error: unknown): error is ProgramError {
  return error instanceof ProgramError && !fromBeforeBlock.has(error);
}

/** Whether the `catch` of the block that the error has just left is to handle it. */
export function isCaught(error: unknown): boolean {
  if (!isCatchable(error)) return false;
  // The handler may throw it again, and it is then an error of that place.
  refusedPositions.delete(error);
  return true;
}
