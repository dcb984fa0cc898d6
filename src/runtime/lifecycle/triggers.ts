import type { TriggerEvent } from '../../model/index.ts';
import type { Entity } from '../entities/entity.ts';
import { ProgramError } from '../program-error.ts';
import type { LifecycleContext } from './context.ts';

/** Runs the object's trigger for an event, if it has one. */
export async function fireTrigger(
  context: LifecycleContext,
  event: TriggerEvent,
  entity: Entity,
  before?: Entity,
): Promise<void> {
  const trigger = entity.shape.triggers[event];
  if (!trigger) return;
  const { triggers } = context.work;
  triggers.enter(entity, event);
  try {
    await context.callTrigger(trigger, before ? [before, entity] : [entity]);
  } catch (error) {
    if (error instanceof ProgramError && entity.origin) error.fileLine ??= entity.origin.line;
    throw error;
  } finally {
    triggers.leave();
  }
}
