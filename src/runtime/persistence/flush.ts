import type { Eventually } from '../eventually.ts';
import type { Context } from '../execution/context.ts';
import { isValid } from '../objects/validation.ts';
import { ValidationError } from '../program-error.ts';
import { writeChanges } from '../store/writing.ts';
import { create, unsavedAround } from './creating.ts';
import { fireUpdateTriggers } from './triggers.ts';

/** Does in memory what is due before stored objects are looked at: implicit saves, and triggers. */
export function settle(x: Context): Eventually<void> {
  const { linked, awaitingTriggers } = x.work;
  return linked.size + awaitingTriggers.size === 0 ? undefined : settleDue(x);
}

async function settleDue(x: Context): Promise<void> {
  const { linked, inTrigger } = x.work;
  for (const entity of linked) {
    const isReady = unsavedAround(entity).every((each) => !inTrigger.has(each) && isValid(x, each));
    if (isReady) await create(x, entity);
  }
  await fireUpdateTriggers(x);
}

/** Brings the database up to date with the program, so that a query sees its writes. */
export async function flush(x: Context): Promise<void> {
  await settle(x);
  await writeChanges(x, false);
}

/** The flush before the end of a transaction. With `commits`, no other statement follows it. */
export async function finish(x: Context, commits: boolean): Promise<void> {
  const { linked, awaitingTriggers } = x.work;
  while (linked.size + awaitingTriggers.size > 0) {
    for (const entity of linked) {
      linked.delete(entity);
      // One that is still invalid is usually a form that the user has yet to fill in.
      await create(x, entity).catch((error: unknown) => {
        if (!(error instanceof ValidationError)) throw error;
        if (x.work.linkedEarlier.has(entity)) return;
        x.log.add(
          'WARNING',
          `A new ${entity.shape.name} was linked to a stored object, but not stored. ${error.message}`,
        );
      });
    }
    await fireUpdateTriggers(x);
  }
  await writeChanges(x, commits);
}
