import type { MaybePromise } from '../maybe-promise.ts';
import type { Context } from '../execution/context.ts';
import type { Entity } from '../entities/entity.ts';
import { readField } from '../entities/attributes.ts';
import { validate } from './validation.ts';
import { writeChanges } from '../unit-of-work/write-changes.ts';
import { assertWritable, assign, preloadIfStillWanted } from './assign.ts';
import { create } from './create.ts';
import { forgetLinks, disconnectAll } from './links.ts';
import { readOne } from './lazy-loading.ts';
import { findById } from '../selectors/queries.ts';
import { assignOne, relate, storeWith } from './relate.ts';
import {
  discardFailedSave,
  atomically,
  fireUpdate,
  fireUpdateTriggers,
  lacksSave,
} from './deferred-work.ts';
import { fireTrigger } from './triggers.ts';

/** An in-memory object is only validated. */
export function save(context: Context, { actual: entity }: Entity): MaybePromise<void> {
  if (entity.shape.persistent) return store(context, entity);
  validate(context, entity);
  return undefined;
}

async function store(context: Context, entity: Entity): Promise<void> {
  assertWritable(context, entity.shape);
  if (entity.stored) return saveStored(context, entity);
  const original = entity.mayReplace && (await findById(context, entity.shape, entity.id));
  return original
    ? atomically(context, () => replace(context, original, entity))
    : storeWith(context, entity);
}

/** It also stores the unsaved objects that point at this one, if they have no `save()` of their own. */
async function saveStored(context: Context, entity: Entity): Promise<void> {
  validate(context, entity);
  await fireUpdateTriggers(context);
  await fireUpdate(context, entity);
  const dependents = entity.shape.ends.flatMap((end) =>
    end.stored ? entity.partnersInMemory(end).filter((each) => each.missingSave) : [],
  );
  if (dependents.length === 0) return;
  try {
    await atomically(context, async () => {
      for (const each of dependents) if (lacksSave(context, each)) await create(context, each);
    });
  } catch (error) {
    for (const each of dependents) discardFailedSave(context, each);
    throw error;
  }
}

/** Gives a stored object the attributes and to-one links of a copy, which from then on stands for it. */
async function replace(context: Context, original: Entity, copy: Entity): Promise<void> {
  context.work.implicitSaves.remove(copy);
  validate(context, copy);
  // A query would run the update triggers, which must see the whole change at once.
  const { foreignKeys } = original.shape;
  const partners: (Entity | null)[] = [];
  for (const end of foreignKeys) partners.push(await readOne(context, copy, end));
  for (const field of original.shape.fields) {
    if (field.origin !== 'identity') assign(context, original, field.slot, readField(copy, field));
  }
  for (const [position, end] of foreignKeys.entries()) {
    disconnectAll(context, copy, end);
    await assignOne(context, original, end, partners[position] ?? null);
  }
  for (const end of original.shape.ends) {
    if (!end.stored || end.refers) continue;
    const listed = [...copy.partnersInMemory(end)];
    disconnectAll(context, copy, end);
    for (const partner of listed) await relate(context, original, end, partner);
  }
  context.undo.assign(copy, 'values', original.values);
  context.undo.assign(copy, 'standsFor', original);
}

/** Afterwards the object is unsaved again, and keeps its attributes. */
export async function remove(context: Context, { actual: entity }: Entity): Promise<void> {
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

async function removeStored(context: Context, entity: Entity): Promise<void> {
  const { work } = context;
  if (entity.stored && entity.shape.triggers.beforeDelete && !work.triggers.isDeleting(entity)) {
    await fireTrigger(context, 'beforeDelete', entity);
    // What the trigger has changed may change this object in turn, whose triggers must see that.
    await fireUpdateTriggers(context);
  }
  // A flush deletes first, and a script's ON DELETE CASCADE would take rows that have moved on.
  if (work.pending.repointed.has(entity.shape)) await writeChanges(context, false);
  if (!entity.stored) return;

  forgetLinks(context, entity);
  work.delete(entity);
  for (const field of entity.shape.fields) {
    if (field.type.kind === 'blob') preloadIfStillWanted(context, entity.slot(field));
  }
  if (entity.shape.triggers.afterDelete) await fireTrigger(context, 'afterDelete', entity);
}
