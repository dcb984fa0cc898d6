/** Emitted code calls these at the start and at the end of each `try` block that uses the database. */
import type { MaybePromise } from '../maybe-promise.ts';
import { ProgramError } from '../program-error.ts';
import type { LifecycleContext } from './context.ts';
import { fireUpdate } from './deferred-work.ts';
import { refusedPositions } from './refused-updates.ts';

/** The errors that refuse a change from before the `try` block which they have just left. */
const fromBeforeBlock = new WeakSet<ProgramError>();

export function enterTry(context: LifecycleContext): number {
  context.openTries++;
  return context.work.triggers.enterTry();
}

/** Runs the triggers of what the block has changed, so that their refusal reaches its `catch`. */
export function leaveTry(
  context: LifecycleContext,
  position: number,
  thrown?: unknown,
): MaybePromise<void> {
  const { triggers } = context.work;
  const leave = () => {
    context.openTries--;
    triggers.leaveTry();
  };
  if (thrown instanceof ProgramError) {
    if ((refusedPositions.get(thrown) ?? position) < position) fromBeforeBlock.add(thrown);
    else fromBeforeBlock.delete(thrown);
  }
  const mayGoOn = thrown === undefined || thrown instanceof ProgramError;
  if (mayGoOn && triggers.due.size > 0) return fireSince(context, position, thrown).finally(leave);
  leave();
  return undefined;
}

/** Whether the `catch` of the block that the error has just left is to handle it. */
export function isCaught(error: unknown): boolean {
  if (!(error instanceof ProgramError) || fromBeforeBlock.has(error)) return false;
  // The handler may throw it again, and it is then an error of that place.
  refusedPositions.delete(error);
  return true;
}

async function fireSince(
  context: LifecycleContext,
  position: number,
  thrown: unknown,
): Promise<void> {
  const { triggers } = context.work;
  let refusal: ProgramError | undefined;
  for (const entity of triggers.since(position)) {
    if (!triggers.hasChangedSince(entity, position)) continue;
    await fireUpdate(context, entity).catch((error: unknown) => {
      if (!(error instanceof ProgramError)) throw error;
      refusal ??= error;
    });
  }
  if (!refusal || thrown !== undefined) return;
  fromBeforeBlock.delete(refusal);
  throw refusal;
}
