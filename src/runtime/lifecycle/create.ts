import { Entity } from '../entities/entity.ts';
import { DuplicateId } from '../program-error.ts';
import { nextStamp } from '../sql/stamps.ts';
import { assertWritable } from './assign.ts';
import type { LifecycleContext } from './context.ts';
import { completeLinks } from './links.ts';
import { fetchPartnerLists } from './partner-lists.ts';
import { fireTrigger } from './triggers.ts';
import { validate } from './validation.ts';

/** Those of the objects that are unsaved, and the unsaved ones that they reach through one another. */
export function reachableUnsaved(roots: Entity | Iterable<Entity>): Entity[] {
  const reached = new Set<Entity>();
  for (const root of roots instanceof Entity ? [roots] : roots) if (!root.stored) reached.add(root);
  for (const entity of reached) {
    for (const end of entity.shape.ends) {
      if (!end.stored) continue;
      for (const partner of entity.partnersInMemory(end))
        if (!partner.stored && (end.refers || !partner.hasOwnSave)) reached.add(partner);
    }
  }
  return [...reached];
}

/** Stores an object and the unsaved ones that it reaches. The caller undoes what this has done if it throws. */
export async function create(context: LifecycleContext, root: Entity): Promise<void> {
  const prepared = new Set<Entity>();
  const needsTrigger = (entity: Entity) =>
    entity.shape.triggers.beforeCreate &&
    !prepared.has(entity) &&
    !context.work.triggers.isRunning(entity);
  let entities = [root];
  let unprepared = entities.filter(needsTrigger);
  do {
    for (const entity of unprepared) {
      prepared.add(entity);
      if (!entity.stored) await fireTrigger(context, 'beforeCreate', entity);
    }
    // A trigger may link further objects, which then need theirs. One whose own has run is stored.
    entities = reachableUnsaved([root, ...prepared]);
    unprepared = entities.filter(needsTrigger);
  } while (unprepared.length > 0);

  for (const entity of entities) {
    assertWritable(context, entity.shape);
    validate(context, entity);
  }
  for (const entity of entities) {
    // A one-to-one link displaces another, so the object that has that link must be in memory.
    for (const end of entity.shape.foreignKeys) {
      const partner = entity.reference(end);
      if (
        !end.inverse.toMany &&
        partner instanceof Entity &&
        !partner.partnerList(end.inverse).complete
      )
        await fetchPartnerLists(context, [partner], end.inverse);
    }
  }
  for (const entity of entities) register(context, entity);
  for (const entity of entities) completeLinks(context, entity);
  for (const entity of entities)
    if (entity.shape.triggers.afterCreate) await fireTrigger(context, 'afterCreate', entity);
}

function register({ work, undo }: LifecycleContext, entity: Entity): void {
  const { shape, id } = entity;
  if (work.identityMap(shape).has(id)) throw new DuplicateId(shape.name, id);
  // A new row has no links but those in memory, so its partner lists are created as complete.
  for (const end of shape.ends) if (!end.refers) entity.partnerList(end);
  entity.created = nextStamp(work.latestStamp);
  work.insert(entity);
  if (entity.missingSave) {
    undo.assign(entity, 'missingSave', undefined);
    work.implicitSaves.remove(entity);
  }
  for (const field of shape.fields) {
    if (field.type.kind === 'json')
      work.jsonHolders.add(entity.slot(field), { entity, slot: field.slot });
  }
}
