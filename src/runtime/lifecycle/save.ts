import { readField } from '../entities/attributes.ts';
import type { Entity } from '../entities/entity.ts';
import type { MaybePromise } from '../maybe-promise.ts';
import { assertWritable, assign } from './assign.ts';
import type { LifecycleContext } from './context.ts';
import { create } from './create.ts';
import { discardFailedSave, atomically, fireUpdatesOnSave, lacksSave } from './deferred-work.ts';
import { readOne } from './lazy-loading.ts';
import { disconnectAll } from './links.ts';
import { findById } from './load-by-id.ts';
import { assignOne, relate, storeWith } from './relate.ts';
import { validate } from './validation.ts';

/** An in-memory object is only validated. */
export function save(context: LifecycleContext, { actual: entity }: Entity): MaybePromise<void> {
  if (entity.shape.persistent) return store(context, entity);
  validate(context, entity);
  return undefined;
}

async function store(context: LifecycleContext, entity: Entity): Promise<void> {
  assertWritable(context, entity.shape);
  if (entity.stored) return saveStored(context, entity);
  const original = entity.mayReplace && (await findById(context, entity.shape, entity.id));
  return original
    ? atomically(context, () => replace(context, original, entity))
    : storeWith(context, entity);
}

/** It also stores the unsaved objects that point at this one, if they have no `save()` of their own. */
async function saveStored(context: LifecycleContext, entity: Entity): Promise<void> {
  validate(context, entity);
  await fireUpdatesOnSave(context, entity);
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
async function replace(context: LifecycleContext, original: Entity, copy: Entity): Promise<void> {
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
