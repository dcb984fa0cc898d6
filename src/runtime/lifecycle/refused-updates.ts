/**
 * Update triggers run later than the assignment that they judge, when the program has gone on. Their
 * refusal is made to act as if the assignment had thrown it: what the program did afterwards is undone,
 * and a `try` block that began afterwards does not catch it.
 */
import type { Entity, Slot } from '../entities/entity.ts';
import type { Alert } from '../messages/alert.ts';
import { ProgramError } from '../program-error.ts';
import type { UndoLog } from '../undo-log.ts';
import type { Checkpoint, Moment } from '../unit-of-work/trigger-queue.ts';
import type { JsonValue } from '../values/json.ts';
import { setField, setSlot } from './assign.ts';
import type { LifecycleContext } from './context.ts';
import { connect, disconnect, disconnectAll, knownPartner } from './links.ts';

/** For each refusal, the position of the refused change in the trigger queue. */
export const refusedPositions = new WeakMap<ProgramError, number>();

/** An error that is no refusal was thrown after every change. */
export function earlierRefusal(
  first: ProgramError | undefined,
  second: ProgramError,
): ProgramError {
  const positionOf = (error: ProgramError) => refusedPositions.get(error) ?? Infinity;
  return first && positionOf(first) <= positionOf(second) ? first : second;
}

/** Without a `try` block the error ends the transaction, and nothing needs undoing. */
export function mayBeCaught(context: LifecycleContext, error: unknown): error is ProgramError {
  return error instanceof ProgramError && context.openTries > 0;
}

/** A run of one object's update triggers. */
export interface Update {
  readonly entity: Entity;
  /** The alerts from before it. Those that it adds explain a refusal. */
  readonly earlierAlerts: readonly Alert[];
  /** Whether a `save()` has asked for it, so that the innermost `try` block catches its refusal. */
  readonly onSave: boolean;
}

export function undoRefusedUpdate(
  context: LifecycleContext,
  update: Update,
  error: ProgramError,
): void {
  const { triggers, undoPoints } = context.work;
  const checkpoint = triggers.due.get(update.entity)?.at(-1);
  if (!checkpoint) return;
  refusedPositions.set(error, checkpoint.position);
  // The program goes on after the block that catches, so it still needs its variables from before that.
  const block = update.onSave ? triggers.tryStart : undefined;
  const start = block && block.position > checkpoint.position ? block : checkpoint;
  const isUndone = returnTo(context, start, update) && start === checkpoint;
  if (!isUndone) restoreCheckpoints(context, update.entity);
  if (!isUndone || !triggers.next()) undoPoints.release();
}

/** Takes all of memory back to a moment, if it has been recorded since. */
function returnTo(
  { work, undo, alerts }: LifecycleContext,
  { position, undoPoint }: Moment,
  { earlierAlerts }: Update,
): boolean {
  if (!work.undoPoints.canReturnTo(undoPoint)) return false;
  const explanation = alerts.filter((alert) => !earlierAlerts.includes(alert));
  const reverted = work.triggers.dropFrom(position);
  work.undoPoints.returnTo(undoPoint);
  for (const { id } of reverted) undo.add(work.triggers.reverted, id);
  alerts.push(...explanation);
  return true;
}

/** Where the undo log does not reach, as before a `try` block, only stored objects can be restored. */
function restoreCheckpoints(context: LifecycleContext, refused: Entity): void {
  const { triggers } = context.work;
  const rollback = triggers.rollbackFor(refused);
  if (!rollback) return;
  for (const { owner, end, partner, linked } of rollback.links)
    if (owner.stored && partner.stored)
      (linked ? disconnect : connect)(context, owner, end, partner);
  for (const [entity, checkpoint] of rollback.objects) {
    restoreAttributes(context, entity, checkpoint);
    restoreReferences(context, entity, checkpoint.copy);
  }
  triggers.finishRollback(rollback);
}

function restoreAttributes(
  context: LifecycleContext,
  entity: Entity,
  { copy, values }: Checkpoint,
): void {
  for (const field of entity.shape.fields) {
    const [original, saved] = [values[field.slot], copy.slot(field)];
    // The row may have been written with the changes, although the slot keeps its value.
    if (original instanceof Map && entity.stored) context.work.update(entity, field.slot);
    setField(context, entity, field, restoredInPlace(context.undo, original, saved));
  }
}

/** A variable may hold a JSON object that is part of an attribute, and must go on being part of it. */
function restoredInPlace(undo: UndoLog, current: Slot | undefined, saved: Slot): Slot {
  if (!(current instanceof Map && saved instanceof Map)) return saved;
  const members = [...saved].map(([key, member]): [string, JsonValue] => [
    key,
    restoredInPlace(undo, current.get(key), member) as JsonValue,
  ]);
  undo.keepContents(current);
  current.clear();
  for (const [key, member] of members) current.set(key, member);
  return current;
}

/** Makes an object refer to the partners that it had when the copy was made. */
function restoreReferences(context: LifecycleContext, entity: Entity, copy: Entity): void {
  for (const end of entity.shape.foreignKeys) {
    const id = copy.referencedId(end);
    if (entity.referencedId(end) === id) continue;
    disconnectAll(context, entity, end);
    if (id === null || context.work.deleted.has(id)) continue;
    const partner = knownPartner(context, copy, end);
    if (partner) connect(context, entity, end, partner);
    else setSlot(context, entity, end.slot, id);
  }
  context.work.referrers.add(entity);
}
