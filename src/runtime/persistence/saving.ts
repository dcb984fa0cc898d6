import type { Eventually } from '../eventually.ts';
import type { Context } from '../execution/context.ts';
import type { Entity } from '../objects/entity.ts';
import { readField } from '../objects/reading.ts';
import { validate } from '../objects/validation.ts';
import { assertWritable, assign, protectContent } from './changes.ts';
import { create } from './creating.ts';
import { flush } from './flush.ts';
import { forgetLinks, release } from './links.ts';
import { readOne } from './navigation.ts';
import { findById } from './queries.ts';
import { assignOne, relate } from './relating.ts';
import { fire, fireUpdateTriggers } from './triggers.ts';

/** An in-memory object is only validated. */
export function save(x: Context, { actual: entity }: Entity): Eventually<void> {
  if (entity.shape.persistent) return store(x, entity);
  validate(x, entity);
  return undefined;
}

async function store(x: Context, entity: Entity): Promise<void> {
  assertWritable(x, entity.shape);
  const original =
    entity.mayReplace && !entity.stored && (await findById(x, entity.shape, entity.id));
  if (original) await replace(x, original, entity);
  else if (entity.stored) validate(x, entity);
  await create(x, entity.actual);
  if (x.work.awaitingTriggers.has(entity.actual)) await fireUpdateTriggers(x);
}

/** Gives a stored object the attributes and to-one links of a copy, which from then on stands for it. */
async function replace(x: Context, original: Entity, copy: Entity): Promise<void> {
  x.work.linked.delete(copy);
  validate(x, copy);
  for (const field of original.shape.fields) {
    if (field.origin !== 'identity') assign(x, original, field.slot, readField(copy, field));
  }
  for (const end of original.shape.foreignKeys) {
    const partner = await readOne(x, copy, end);
    release(x, copy, end);
    await assignOne(x, original, end, partner);
  }
  for (const end of original.shape.ends) {
    if (!end.stored || end.refers) continue;
    for (const partner of [...copy.partnersInMemory(end)]) await relate(x, original, end, partner);
  }
  copy.values = original.values;
  copy.standsFor = original;
}

/** Afterwards the object is unsaved again, and keeps its attributes. */
export async function remove(x: Context, { actual: entity }: Entity): Promise<void> {
  const { work } = x;
  if (!entity.stored) {
    work.linked.delete(entity);
    forgetLinks(x, entity);
    const original =
      entity.copied && entity.shape.persistent && (await findById(x, entity.shape, entity.id));
    if (original) await remove(x, original);
    return;
  }
  assertWritable(x, entity.shape);
  if (!work.inTrigger.has(entity)) await fire(x, 'beforeDelete', entity);
  // A flush deletes first, and a script's ON DELETE CASCADE would take rows that have moved on.
  if (work.pending.repointed.has(entity.shape)) await flush(x);
  if (!work.known(entity.shape).delete(entity.id)) return;

  forgetLinks(x, entity);
  const { inserts, updates, deletes } = work.pending;
  if (!inserts.delete(entity)) deletes.add(entity);
  updates.delete(entity);
  for (const field of entity.shape.fields) {
    if (field.type.kind === 'blob') protectContent(x, entity.slot(field));
  }
  entity.stored = false;
  work.noteDeletion(entity);
  await fire(x, 'afterDelete', entity);
}
