/** Marks new objects with what the compiler has found out about their `save()`. */
import type { SaveKind } from '../../model/index.ts';
import type { Entity } from '../entities/entity.ts';
import type { LifecycleContext } from './context.ts';
import { reachableUnsaved } from './create.ts';

export interface Origin {
  /** Numbers the place in the program. */
  readonly site: number;
  readonly kind: SaveKind;
  /** Whether the objects are a function's result, and so may have been linked by the program. */
  readonly returned: boolean;
}

export function markOrigin(context: LifecycleContext, entity: Entity, origin: Origin): void {
  if (entity.stored) return;
  if (origin.kind === 'own') {
    entity.hasOwnSave = true;
    return;
  }
  const { implicitSaves } = context.work;
  context.undo.assign(entity, 'missingSave', implicitSaves.markOf(origin.site, origin.kind));
  if (!origin.returned) {
    // A row of a CSV file, or a request's body, may have brought related objects along.
    for (const related of reachableUnsaved(entity))
      related.missingSave ??= { kind: 'dependent', beingFilled: false };
  } else if (pointsAtStored(entity)) {
    implicitSaves.add(entity);
  }
}

export function pointsAtStored(entity: Entity): boolean {
  return entity.shape.ends.some(
    (end) => end.stored && entity.partnersInMemory(end).some(({ stored }) => stored),
  );
}
