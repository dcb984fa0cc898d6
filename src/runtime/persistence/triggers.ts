import type { TriggerEvent } from '../../model/index.ts';
import type { Context } from '../execution/context.ts';
import type { Entity } from '../objects/entity.ts';

/** Runs the object's trigger for an event, if it has one. */
export async function fire(
  x: Context,
  event: TriggerEvent,
  entity: Entity,
  before?: Entity,
): Promise<void> {
  const trigger = entity.shape.triggers[event];
  if (!trigger) return;
  const { triggers } = x.work;
  triggers.enter(entity, event);
  try {
    x.descend();
    // Leaves the JavaScript stack, which a chain of triggers would otherwise overflow.
    await (--x.fuel < 0 ? x.giveWay() : undefined);
    await x.call(trigger, before ? [before, entity] : [entity]);
  } finally {
    x.depth--;
    triggers.leave();
  }
}
