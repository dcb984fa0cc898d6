import type { TriggerEvent } from '../../model/index.ts';
import type { Context } from '../execution/context.ts';
import type { Entity } from '../entities/entity.ts';

/** Runs the object's trigger for an event, if it has one. */
export async function fireTrigger(
  context: Context,
  event: TriggerEvent,
  entity: Entity,
  before?: Entity,
): Promise<void> {
  const trigger = entity.shape.triggers[event];
  if (!trigger) return;
  const { triggers } = context.work;
  triggers.enter(entity, event);
  try {
    context.descend();
    // Leaves the JavaScript stack, which a chain of triggers would otherwise overflow.
    await (--context.fuel < 0 ? context.yieldIfDue() : undefined);
    await context.call(trigger, before ? [before, entity] : [entity]);
  } finally {
    context.depth--;
    triggers.leave();
  }
}
