/**
 * Runs what an assignment leaves for later: update triggers, and the saves that the program lacks.
 * A save, a deletion or an update is one atomic operation together with all that it makes due.
 */
import type { Eventually } from '../eventually.ts';
import type { Context } from '../execution/context.ts';
import type { Entity } from '../objects/entity.ts';
import { isValid } from '../objects/validation.ts';
import { ProgramError, ValidationError } from '../program-error.ts';
import { writeChanges } from '../store/writing.ts';
import { restoreAttributes } from './changes.ts';
import { create, unsavedAround } from './creating.ts';
import { restoreReferences, withdraw } from './links.ts';
import { withSavepoint } from './savepoint.ts';
import { fire } from './triggers.ts';

/** Does in memory what is due before stored objects are looked at. */
export function settle(x: Context): Eventually<void> {
  const { implicitSaves, triggers } = x.work;
  if (!implicitSaves.isEmpty) return saveFilledIn(x).then(() => fireUpdateTriggers(x));
  return triggers.due.size === 0 ? undefined : fireUpdateTriggers(x);
}

/** Does all that is due, at the end of an operation or of the transaction. */
export function settleAll(x: Context): Eventually<void> {
  const { implicitSaves, triggers } = x.work;
  if (!implicitSaves.isEmpty) return saveRemaining(x);
  return triggers.due.size === 0 ? undefined : fireUpdateTriggers(x);
}

/** Runs a save or a deletion, after the triggers of the changes that came before it. */
export async function atomically(x: Context, work: () => Eventually<void>): Promise<void> {
  if (x.work.triggers.due.size > 0) await fireUpdateTriggers(x);
  if (x.work.flushWasUndone) {
    // Otherwise each failing turn of a loop would write, and take back, all the turns before it.
    x.work.flushWasUndone = false;
    await writeChanges(x, false);
  }
  await inScope(x, work);
}

/** An error that no `try` is waiting for ends the transaction, so only a `try` needs a savepoint. */
async function inScope(x: Context, work: () => Eventually<void>, undoes = x.openTries > 0) {
  const { triggers, implicitSaves } = x.work;
  const whole = async () => {
    await work();
    await settleAll(x);
  };
  const closeScope = triggers.openScope();
  implicitSaves.depth++;
  try {
    await (undoes ? withSavepoint(x, whole) : whole());
  } finally {
    implicitSaves.depth--;
    closeScope();
  }
}

export async function fireUpdateTriggers(x: Context): Promise<void> {
  const { triggers } = x.work;
  for (let entity = triggers.next(); entity; entity = triggers.next()) await fireUpdate(x, entity);
}

/** If a trigger refuses the update, the object gets back the attributes and references that it had. */
export async function fireUpdate(x: Context, entity: Entity): Promise<void> {
  const { due } = x.work.triggers;
  const update = due.get(entity);
  if (!update) return;
  const { before } = update;
  try {
    await inScope(x, async () => {
      x.undo.delete(due, entity);
      if (entity.stored) await fire(x, 'beforeUpdate', entity, before);
      if (entity.stored) await fire(x, 'afterUpdate', entity, before);
    });
  } catch (error) {
    if (error instanceof ProgramError && x.openTries > 0) {
      restoreAttributes(x, entity, before);
      restoreReferences(x, entity, before);
      x.undo.delete(due, entity);
      update.cancel();
    }
    throw error;
  }
}

export function enterTry(x: Context): number {
  x.openTries++;
  return x.work.triggers.position();
}

/**
 * Runs the triggers of what the block has changed, so that their refusal reaches its `catch`. If
 * several changes are refused, each is undone and the first error is thrown.
 */
export function leaveTry(x: Context, position: number, thrown?: unknown): Eventually<void> {
  const mayGoOn = thrown === undefined || thrown instanceof ProgramError;
  const changed = mayGoOn && x.work.triggers.due.size > 0 ? x.work.triggers.since(position) : [];
  if (changed.length > 0) return fireEach(x, changed, thrown).finally(() => x.openTries--);
  x.openTries--;
  return undefined;
}

async function fireEach(x: Context, entities: readonly Entity[], thrown: unknown): Promise<void> {
  let refusal: ProgramError | undefined;
  for (const entity of entities) {
    await fireUpdate(x, entity).catch((error: unknown) => {
      if (!(error instanceof ProgramError)) throw error;
      refusal ??= error;
    });
  }
  if (refusal && thrown === undefined) throw refusal;
}

/** After its save has failed, nothing but a save of its own stores the object. */
export function abandon(x: Context, entity: Entity): void {
  if (entity.stored) return;
  x.work.implicitSaves.remove(entity);
  withdraw(x, entity);
}

/** Whether it can be stored without any object for which the program has a `save()`. */
export function lacksSave(x: Context, entity: Entity): boolean {
  const around = unsavedAround(entity);
  return (
    around.length > 0 &&
    around.every((each) => each.missingSave && !x.work.triggers.isRunning(each))
  );
}

/** A query stores what is valid, unless that would show a create trigger a half-filled object. */
async function saveFilledIn(x: Context): Promise<void> {
  const { implicitSaves } = x.work;
  for (const entity of implicitSaves.inScope()) {
    if (!implicitSaves.has(entity) || !lacksSave(x, entity)) continue;
    const around = unsavedAround(entity);
    const isWatched = around.some(
      ({ shape }) => shape.triggers.beforeCreate ?? shape.triggers.afterCreate,
    );
    if (isWatched && around.some(({ missingSave }) => missingSave?.beingFilled)) continue;
    if (!around.every((each) => isValid(x, each))) continue;
    await atomically(x, () => create(x, entity)).catch((error: unknown) => {
      abandon(x, entity);
      throw error;
    });
  }
}

async function saveRemaining(x: Context): Promise<void> {
  const { implicitSaves } = x.work;
  await fireUpdateTriggers(x);
  for (const entity of implicitSaves.inScope()) {
    if (implicitSaves.has(entity) && lacksSave(x, entity)) {
      // Its `beforeCreate` may make it valid, so only the attempt can tell.
      await inScope(x, () => create(x, entity), true).catch((error: unknown) =>
        noteRefusal(x, entity, error),
      );
    }
    implicitSaves.postpone(entity);
  }
}

/** One that is itself invalid is usually a form that the user has yet to fill in, and waits. */
function noteRefusal(x: Context, entity: Entity, error: unknown): void {
  const { implicitSaves } = x.work;
  if (!(error instanceof ValidationError)) throw error;
  if (unsavedAround(entity).some(({ id }) => id === error.id)) {
    if (implicitSaves.depth > 0 || implicitSaves.reported.has(entity)) return;
    implicitSaves.reported.add(entity);
  } else if (implicitSaves.depth > 0) {
    throw error;
  } else {
    abandon(x, entity);
  }
  const message = `A new ${entity.shape.name} was linked to a stored object, but not stored.`;
  x.log.add('WARNING', `${message} ${error.message}`);
}
