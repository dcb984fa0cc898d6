import type { Eventually } from '../eventually.ts';
import type { Context } from '../execution/context.ts';
import type { Entity } from '../objects/entity.ts';
import { readField } from '../objects/reading.ts';
import { validate } from '../objects/validation.ts';
import { writeChanges } from '../store/writing.ts';
import { assertWritable, assign, protectContent } from './changes.ts';
import { create } from './creating.ts';
import { forgetLinks, release } from './links.ts';
import { readOne } from './navigation.ts';
import { findById } from './queries.ts';
import { assignOne, relate, storeWith } from './relating.ts';
import { abandon, atomically, fireUpdate, fireUpdateTriggers, lacksSave } from './settling.ts';
import { fire } from './triggers.ts';

/** An in-memory object is only validated. */
export function save(x: Context, { actual: entity }: Entity): Eventually<void> {
  if (entity.shape.persistent) return store(x, entity);
  validate(x, entity);
  return undefined;
}

async function store(x: Context, entity: Entity): Promise<void> {
  assertWritable(x, entity.shape);
  if (entity.stored) return saveStored(x, entity);
  const original = entity.mayReplace && (await findById(x, entity.shape, entity.id));
  return original ? atomically(x, () => replace(x, original, entity)) : storeWith(x, entity);
}

/** It also stores the unsaved objects that point at this one, if they have no `save()` of their own. */
async function saveStored(x: Context, entity: Entity): Promise<void> {
  validate(x, entity);
  await fireUpdateTriggers(x);
  await fireUpdate(x, entity);
  const dependents = entity.shape.ends.flatMap((end) =>
    end.stored ? entity.partnersInMemory(end).filter((each) => each.missingSave) : [],
  );
  if (dependents.length === 0) return;
  try {
    await atomically(x, async () => {
      for (const each of dependents) if (lacksSave(x, each)) await create(x, each);
    });
  } catch (error) {
    for (const each of dependents) abandon(x, each);
    throw error;
  }
}

/** Gives a stored object the attributes and to-one links of a copy, which from then on stands for it. */
async function replace(x: Context, original: Entity, copy: Entity): Promise<void> {
  x.work.implicitSaves.remove(copy);
  validate(x, copy);
  // A query would run the update triggers, which must see the whole change at once.
  const { foreignKeys } = original.shape;
  const partners: (Entity | null)[] = [];
  for (const end of foreignKeys) partners.push(await readOne(x, copy, end));
  for (const field of original.shape.fields) {
    if (field.origin !== 'identity') assign(x, original, field.slot, readField(copy, field));
  }
  for (const [position, end] of foreignKeys.entries()) {
    release(x, copy, end);
    await assignOne(x, original, end, partners[position] ?? null);
  }
  for (const end of original.shape.ends) {
    if (!end.stored || end.refers) continue;
    const listed = [...copy.partnersInMemory(end)];
    release(x, copy, end);
    for (const partner of listed) await relate(x, original, end, partner);
  }
  x.undo.assign(copy, 'values', original.values);
  x.undo.assign(copy, 'standsFor', original);
}

/** Afterwards the object is unsaved again, and keeps its attributes. */
export async function remove(x: Context, { actual: entity }: Entity): Promise<void> {
  if (entity.stored) {
    assertWritable(x, entity.shape);
    if (x.work.triggers.due.size > 0) {
      await fireUpdateTriggers(x);
      await fireUpdate(x, entity);
    }
    return atomically(x, () => removeStored(x, entity));
  }
  const original =
    entity.copied && entity.shape.persistent && (await findById(x, entity.shape, entity.id));
  if (original) await remove(x, original);
  x.work.implicitSaves.remove(entity);
  forgetLinks(x, entity);
}

async function removeStored(x: Context, entity: Entity): Promise<void> {
  const { work } = x;
  if (entity.stored && entity.shape.triggers.beforeDelete && !work.triggers.isDeleting(entity)) {
    await fire(x, 'beforeDelete', entity);
    // What the trigger has changed may change this object in turn, whose triggers must see that.
    await fireUpdateTriggers(x);
  }
  // A flush deletes first, and a script's ON DELETE CASCADE would take rows that have moved on.
  if (work.pending.repointed.has(entity.shape)) await writeChanges(x, false);
  if (!entity.stored) return;

  forgetLinks(x, entity);
  work.delete(entity);
  for (const field of entity.shape.fields) {
    if (field.type.kind === 'blob') protectContent(x, entity.slot(field));
  }
  if (entity.shape.triggers.afterDelete) await fire(x, 'afterDelete', entity);
}
