import type { Entity } from '../entities/entity.ts';
import type { MaybePromise } from '../maybe-promise.ts';
import { writeChanges } from '../unit-of-work/write-changes.ts';
import { assertWritable, preloadIfStillWanted } from './assign.ts';
import type { LifecycleContext } from './context.ts';
import { atomically, fireUpdate, fireUpdateTriggers } from './deferred-work.ts';
import { forgetLinks } from './links.ts';
import { findById } from './load-by-id.ts';
import { fireTrigger } from './triggers.ts';

/** Deletes an object. Afterwards it is unsaved again, and keeps its attributes. */
export function remove(context: LifecycleContext, { actual: entity }: Entity): MaybePromise<void> {
  if (!entity.stored || !isPlainDeletion(context, entity))
    return removeWithTriggers(context, entity);
  assertWritable(context, entity.shape);
  markDeleted(context, entity);
  return undefined;
}

/** Whether nothing has to run before or after the deletion, so that nothing can fail halfway. */
function isPlainDeletion({ work }: LifecycleContext, { shape }: Entity): boolean {
  const { beforeDelete, afterDelete } = shape.triggers;
  return (
    !(beforeDelete ?? afterDelete) &&
    work.triggers.due.size === 0 &&
    work.implicitSaves.isEmpty &&
    !work.changes?.repointed.has(shape)
  );
}

async function removeWithTriggers(context: LifecycleContext, entity: Entity): Promise<void> {
  if (entity.stored) {
    assertWritable(context, entity.shape);
    if (context.work.triggers.due.size > 0) {
      await fireUpdateTriggers(context);
      await fireUpdate(context, entity);
    }
    return atomically(context, () => removeStored(context, entity));
  }
  const original =
    entity.copied && entity.shape.persistent && (await findById(context, entity.shape, entity.id));
  if (original) await remove(context, original);
  context.work.implicitSaves.remove(entity);
  forgetLinks(context, entity);
}

async function removeStored(context: LifecycleContext, entity: Entity): Promise<void> {
  const { work } = context;
  if (entity.stored && entity.shape.triggers.beforeDelete && !work.triggers.isDeleting(entity)) {
    await fireTrigger(context, 'beforeDelete', entity);
    // What the trigger has changed may change this object in turn, whose triggers must see that.
    await fireUpdateTriggers(context);
  }
  // A flush deletes first, and a script's ON DELETE CASCADE would take rows that have moved on.
  if (work.pending.repointed.has(entity.shape)) await writeChanges(context, false);
  if (!entity.stored) return;
  markDeleted(context, entity);
  if (entity.shape.triggers.afterDelete) await fireTrigger(context, 'afterDelete', entity);
}

function markDeleted(context: LifecycleContext, entity: Entity): void {
  forgetLinks(context, entity);
  context.work.delete(entity);
  for (const field of entity.shape.fields) {
    if (field.type.kind === 'blob') preloadIfStillWanted(context, entity.slot(field));
  }
}
