import { assertMayWrite } from '../entities/access.ts';
import { Entity, type Slot } from '../entities/entity.ts';
import type { Field, Shape } from '../entities/shape.ts';
import type { Value } from '../entities/value.ts';
import { ProgramError } from '../program-error.ts';
import { type Blob, BlobContent } from '../values/blob.ts';
import { type JsonObject, type JsonValue, parseJson, writeJson } from '../values/json.ts';
import type { LifecycleContext } from './context.ts';
import { takeUndoPoint } from './program-state.ts';
import { validateValue } from './validation.ts';

export function assertWritable(context: LifecycleContext, shape: Shape): void {
  assertMayWrite(context.actor, shape);
  if (context.tables.of(shape).isView) {
    throw new ProgramError(
      `${shape.name} is read through a database view, so it cannot be changed.`,
    );
  }
}

/** Sets an attribute. On a stored object the value is validated, and written at the next flush. */
export function assign(
  context: LifecycleContext,
  target: Entity,
  slot: number,
  value: Value,
): void {
  const entity = target.actual;
  const field = entity.shape.fields[slot] as Field;
  if (entity.stored) validateValue(context, entity, field, value);
  if (field.type.kind === 'blob') assignBlob(context, entity, slot, value as Blob | null);
  else setField(context, entity, field, value);
}

export function setField(
  context: LifecycleContext,
  entity: Entity,
  { slot, type }: Field,
  value: Slot,
): void {
  setSlot(context, entity, slot, value);
  if (entity.stored && type.kind === 'json') context.work.jsonHolders.add(value, { entity, slot });
}

function assignBlob(
  context: LifecycleContext,
  entity: Entity,
  slot: number,
  blob: Blob | null,
): void {
  const replaced = entity.values[slot];
  // A checkpoint, such as a trigger's `before`, would otherwise read the new file as the old one.
  const isCopied = entity.shape.hasUpdateTriggers || context.work.triggers.next() !== undefined;
  if (isCopied && replaced instanceof BlobContent) replaced.taken = true;
  if (entity.stored) preloadIfStillWanted(context, replaced);
  const parts = [blob?.content, blob?.name, blob?.mediaType, blob?.content.size];
  parts.forEach((part, offset) => setSlot(context, entity, slot + offset, part ?? null));
}

/** Arranges for a blob's bytes to be loaded before they leave the database, if the program may still want them. */
export function preloadIfStillWanted(context: LifecycleContext, value: Slot | undefined): void {
  if (value instanceof BlobContent && value.taken)
    context.undo.add(context.work.pending.blobsToPreload, value);
}

/** Sets a slot that has a column, without validation. */
export function setSlot(
  context: LifecycleContext,
  entity: Entity,
  slot: number,
  value: Slot,
): void {
  if (entity.stored && entity.values[slot] !== value) willChange(context, entity, slot);
  if (context.undo.steps) context.undo.assign(entity.values, slot, value);
  else entity.values[slot] = value;
}

/** Must be called before a JSON object is changed, with what is being put in it. */
export function willEditJson(
  context: LifecycleContext,
  object: JsonObject,
  added: JsonValue,
): void {
  for (const holder of context.work.jsonHolders.of(object)) {
    if (holder.entity.stored) willChange(context, holder.entity, holder.slot);
    context.work.jsonHolders.add(added, holder);
  }
}

function willChange(context: LifecycleContext, entity: Entity, slot: number): void {
  const { work } = context;
  assertWritable(context, entity.shape);
  const { triggers } = work;
  // An object without triggers is queued only behind an update whose refusal would undo its change.
  const isQueued =
    entity.shape.hasUpdateTriggers || triggers.next() !== undefined || triggers.due.has(entity);
  if (isQueued && triggers.firesOnChange(entity)) {
    triggers.noteChange(entity, () => ({
      undoPoint:
        entity.shape.hasUpdateTriggers && context.openTries > 0
          ? takeUndoPoint(context)
          : undefined,
      copy: copyOf(entity),
      values: [...entity.values],
      cancel: work.updatesFromNow(entity),
    }));
  }
  work.update(entity, slot);
}

function copyOf(entity: Entity): Entity {
  const copy = new Entity(entity.shape, entity.id);
  copy.values = entity.values.map((value) =>
    value instanceof Map || Array.isArray(value) ? parseJson(writeJson(value as JsonValue)) : value,
  );
  copy.standsFor = entity;
  return copy;
}
