/**
 * Runs what an assignment leaves for later: update triggers, and the saves that the program lacks.
 * A save, a deletion or an update is one atomic operation together with all that it makes due.
 */
import type { Entity } from '../entities/entity.ts';
import type { MaybePromise } from '../maybe-promise.ts';
import { type ProgramError, ValidationError } from '../program-error.ts';
import { writeChanges } from '../unit-of-work/write-changes.ts';
import type { LifecycleContext } from './context.ts';
import { create, reachableUnsaved } from './create.ts';
import { unlistFromPartners } from './links.ts';
import {
  earlierRefusal,
  mayBeCaught,
  refusedPositions,
  undoRefusedUpdate,
  type Update,
} from './refused-updates.ts';
import { withSavepoint } from './savepoint.ts';
import { fireTrigger } from './triggers.ts';
import { isValid } from './validation.ts';

/** Runs the deferred work that must happen before a query reads stored objects. */
export function runDeferredWork(context: LifecycleContext): MaybePromise<void> {
  const { implicitSaves, triggers } = context.work;
  if (!implicitSaves.isEmpty) return saveFilledIn(context).then(() => fireUpdateTriggers(context));
  return triggers.due.size === 0 ? undefined : fireUpdateTriggers(context);
}

/** Runs all the deferred work, at the end of an operation or of the transaction. */
export function runAllDeferredWork(context: LifecycleContext): MaybePromise<void> {
  const { implicitSaves, triggers } = context.work;
  if (!implicitSaves.isEmpty) return saveRemaining(context);
  return triggers.due.size === 0 ? undefined : fireUpdateTriggers(context);
}

/** Runs a save or a deletion, after the triggers of the changes that came before it. */
export async function atomically(
  context: LifecycleContext,
  work: () => MaybePromise<void>,
): Promise<void> {
  if (context.work.triggers.due.size > 0) await fireUpdateTriggers(context);
  if (context.work.flushWasUndone) {
    // Otherwise each failing turn of a loop would write, and roll back, all the turns before it.
    context.work.flushWasUndone = false;
    await writeChanges(context, false);
  }
  await inScope(context, work);
}

/** An error that no `try` is waiting for ends the transaction, so only a `try` needs a savepoint. */
async function inScope(
  context: LifecycleContext,
  work: () => MaybePromise<void>,
  undoes = context.openTries > 0,
) {
  const { triggers, implicitSaves, undoPoints } = context.work;
  const whole = async () => {
    await work();
    await runAllDeferredWork(context);
  };
  const closeScope = triggers.openScope();
  const restoreUndoPoints = undoPoints.openScope();
  implicitSaves.depth++;
  try {
    await (undoes ? withSavepoint(context, whole) : whole());
  } finally {
    implicitSaves.depth--;
    restoreUndoPoints();
    closeScope();
  }
}

/** Runs the update triggers that are due in the current scope, up to the first refusal. */
export async function fireUpdateTriggers(context: LifecycleContext, onSave = false): Promise<void> {
  const { triggers, undoPoints } = context.work;
  const hasSeveral = context.openTries > 0 && triggers.due.size > 1;
  if (hasSeveral && (undoPoints.isRecording || triggers.isInterleaved())) {
    await fireTogether(context, onSave);
    undoPoints.release();
  }
  for (let entity; (entity = triggers.next());) {
    await fireUpdate(context, entity, onSave);
    undoPoints.release();
  }
}

/**
 * Runs the triggers that are due so that a refusal also undoes those before it, which have seen what
 * it undoes. They are then due again. To avoid repeating an outbound call, it stops after one if it can.
 */
async function fireTogether(context: LifecycleContext, onSave: boolean): Promise<void> {
  const { work, log, outboundCalls } = context;
  const mayStop = !work.triggers.isInterleaved();
  const rewind = work.triggers.rewinder();
  const logStart = log.entries.length;
  let logEnd = logStart;
  let update: Update | undefined;
  await withSavepoint(context, async () => {
    for (let entity; (entity = work.triggers.next());) {
      update = { entity, earlierAlerts: [...context.alerts], onSave };
      logEnd = log.entries.length;
      await fireUpdate(context, entity);
      if (mayStop && context.outboundCalls > outboundCalls) return;
    }
  }).catch((error: unknown) => {
    rewind();
    if (!update || !mayBeCaught(context, error)) throw error;
    log.retract(logStart, logEnd);
    undoRefusedUpdate(context, update, error);
    throw error;
  });
}

/** Runs them all, and those of `last`. Gives the refusal of the earliest change, if it may be caught. */
export async function fireAllUpdateTriggers(
  context: LifecycleContext,
  last?: Entity,
): Promise<ProgramError | undefined> {
  const { triggers } = context.work;
  let refusal: ProgramError | undefined;
  for (;;) {
    try {
      await fireUpdateTriggers(context, last !== undefined);
      if (last) await fireUpdate(context, last, true);
      if (!triggers.next()) return refusal;
    } catch (error) {
      if (!mayBeCaught(context, error)) throw error;
      refusal = earlierRefusal(refusal, error);
    }
  }
}

export async function fireUpdate(
  context: LifecycleContext,
  entity: Entity,
  onSave = false,
): Promise<void> {
  const { due } = context.work.triggers;
  const before = due.get(entity)?.[0].copy;
  if (!before) return;
  if (!entity.shape.hasUpdateTriggers) {
    context.undo.delete(due, entity);
    return;
  }
  const update = context.openTries > 0 && { entity, earlierAlerts: [...context.alerts], onSave };
  try {
    await inScope(context, async () => {
      context.undo.delete(due, entity);
      if (entity.stored) await fireTrigger(context, 'beforeUpdate', entity, before);
      if (entity.stored) await fireTrigger(context, 'afterUpdate', entity, before);
    });
  } catch (error) {
    if (update && mayBeCaught(context, error)) undoRefusedUpdate(context, update, error);
    throw error;
  }
}

/**
 * For the `save()` of a stored object, by which the program asks for the verdict on its earlier
 * changes. So the refusal of those is the error of this call, and none is left to be refused later.
 */
export async function fireUpdatesOnSave(context: LifecycleContext, entity: Entity): Promise<void> {
  const refusal = await fireAllUpdateTriggers(context, entity);
  if (!refusal) return;
  refusedPositions.delete(refusal);
  throw refusal;
}

/** After its save has failed, nothing but a save of its own stores the object. */
export function discardFailedSave(context: LifecycleContext, entity: Entity): void {
  if (entity.stored) return;
  context.work.implicitSaves.remove(entity);
  unlistFromPartners(context, entity);
}

/** Whether it can be stored without any object for which the program has a `save()`. */
export function lacksSave(context: LifecycleContext, entity: Entity): boolean {
  const reached = reachableUnsaved(entity);
  return (
    reached.length > 0 &&
    reached.every((each) => each.missingSave && !context.work.triggers.isRunning(each))
  );
}

/** A query stores what is valid, unless that would show a create trigger a half-filled object. */
async function saveFilledIn(context: LifecycleContext): Promise<void> {
  const { implicitSaves } = context.work;
  for (const entity of implicitSaves.inScope()) {
    if (!implicitSaves.has(entity) || !lacksSave(context, entity)) continue;
    const reached = reachableUnsaved(entity);
    const hasCreateTriggers = reached.some(
      ({ shape }) => shape.triggers.beforeCreate ?? shape.triggers.afterCreate,
    );
    if (hasCreateTriggers && reached.some(({ missingSave }) => missingSave?.beingFilled)) continue;
    if (!reached.every((each) => isValid(context, each))) continue;
    await atomically(context, () => create(context, entity)).catch((error: unknown) => {
      discardFailedSave(context, entity);
      throw error;
    });
  }
}

async function saveRemaining(context: LifecycleContext): Promise<void> {
  const { implicitSaves } = context.work;
  await fireUpdateTriggers(context);
  for (const entity of implicitSaves.inScope()) {
    if (implicitSaves.has(entity) && lacksSave(context, entity)) {
      // Its `beforeCreate` may make it valid, so only the attempt can tell.
      await inScope(context, () => create(context, entity), true).catch((error: unknown) =>
        noteRefusal(context, entity, error),
      );
    }
    implicitSaves.postpone(entity);
  }
}

/** An object that is itself invalid usually belongs to an unfinished form, so it stays unsaved. */
function noteRefusal(context: LifecycleContext, entity: Entity, error: unknown): void {
  const { implicitSaves } = context.work;
  if (!(error instanceof ValidationError)) throw error;
  if (reachableUnsaved(entity).some(({ id }) => id === error.id)) {
    if (implicitSaves.depth > 0 || implicitSaves.reported.has(entity)) return;
    implicitSaves.reported.add(entity);
  } else if (implicitSaves.depth > 0) {
    throw error;
  } else {
    discardFailedSave(context, entity);
  }
  const message = `A new ${entity.shape.name} was linked to a stored object, but not stored.`;
  context.log.add('WARNING', `${message} ${error.message}`);
}
