import type { TriggerEvent } from '../../model/index.ts';
import type { Context } from '../execution/context.ts';
import type { Entity } from '../objects/entity.ts';
import { restoreAttributes } from './changes.ts';
import { restoreReferences } from './links.ts';

/** Runs the object's trigger for an event, if it has one. Its own writes to the object fire none. */
export async function fire(
  x: Context,
  event: TriggerEvent,
  entity: Entity,
  before?: Entity,
): Promise<void> {
  const trigger = entity.shape.triggers[event];
  if (!trigger) return;
  const { inTrigger } = x.work;
  const wasInTrigger = inTrigger.has(entity);
  inTrigger.add(entity);
  try {
    x.descend();
    // Leaves the JavaScript stack, which a chain of triggers would otherwise overflow.
    await (--x.fuel < 0 ? x.giveWay() : undefined);
    await x.call(trigger, before ? [before, entity] : [entity]);
  } finally {
    x.depth--;
    if (!wasInTrigger) inTrigger.delete(entity);
  }
}

/**
 * Runs the update triggers that are due, and any that those make due. Rows are written in batches
 * later on; a trigger can only tell by a query, and that writes them first.
 */
export async function fireUpdateTriggers(x: Context): Promise<void> {
  const { awaitingTriggers, nextInLine } = x.work;
  while (awaitingTriggers.size > 0) {
    // Set aside, or else a trigger that queries would run all the others inside itself.
    const due = [...awaitingTriggers];
    awaitingTriggers.clear();
    for (const [entity] of due) nextInLine.add(entity);
    try {
      for (const [entity, before] of due) {
        nextInLine.delete(entity);
        if (entity.stored) await fireUpdate(x, entity, before);
      }
    } finally {
      // The program may catch one trigger's error, and the others must then still run.
      for (const [entity, before] of due) {
        if (nextInLine.delete(entity)) awaitingTriggers.set(entity, before);
      }
    }
  }
}

/** A change that `beforeUpdate` refuses is undone, as one that a validator refuses is never made. */
async function fireUpdate(x: Context, entity: Entity, before: Entity): Promise<void> {
  try {
    await fire(x, 'beforeUpdate', entity, before);
  } catch (error) {
    restoreAttributes(x, entity, before);
    restoreReferences(x, entity, before);
    x.work.awaitingTriggers.delete(entity);
    throw error;
  }
  await fire(x, 'afterUpdate', entity, before);
}
