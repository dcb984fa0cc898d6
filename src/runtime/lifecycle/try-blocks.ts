/** Emitted code calls these at the start and at the end of each `try` block. */
import type { Entity } from '../entities/entity.ts';
import type { MaybePromise } from '../maybe-promise.ts';
import { ProgramError } from '../program-error.ts';
import type { LifecycleContext } from './context.ts';
import { fireUpdate } from './deferred-work.ts';

export function enterTry(context: LifecycleContext): number {
  context.openTries++;
  return context.work.triggers.position();
}

/**
 * Runs the triggers of what the block has changed, so that their refusal reaches its `catch`. If
 * several changes are refused, each is undone and the first error is thrown.
 */
export function leaveTry(
  context: LifecycleContext,
  position: number,
  thrown?: unknown,
): MaybePromise<void> {
  const mayGoOn = thrown === undefined || thrown instanceof ProgramError;
  const changed =
    mayGoOn && context.work.triggers.due.size > 0 ? context.work.triggers.since(position) : [];
  if (changed.length > 0)
    return fireEach(context, changed, thrown).finally(() => context.openTries--);
  context.openTries--;
  return undefined;
}

async function fireEach(
  context: LifecycleContext,
  entities: readonly Entity[],
  thrown: unknown,
): Promise<void> {
  let refusal: ProgramError | undefined;
  for (const entity of entities) {
    await fireUpdate(context, entity).catch((error: unknown) => {
      if (!(error instanceof ProgramError)) throw error;
      refusal ??= error;
    });
  }
  if (refusal && thrown === undefined) throw refusal;
}
