import type { Context } from '../execution/context.ts';
import type { Entity } from '../objects/entity.ts';
import { validate } from '../objects/validation.ts';
import { DuplicateId } from '../program-error.ts';
import { nextStamp } from '../store/columns.ts';
import { assertWritable } from './changes.ts';
import { publishLinks } from './links.ts';
import { fire } from './triggers.ts';

/** The object if it is unsaved, and the unsaved objects that it reaches through one another. */
export function unsavedAround(root: Entity): Entity[] {
  const reached = new Set([root]);
  for (const entity of reached) {
    for (const end of entity.shape.ends) {
      if (!end.stored) continue;
      for (const partner of entity.partnersInMemory(end)) if (!partner.stored) reached.add(partner);
    }
  }
  return [...reached].filter((entity) => !entity.stored);
}

/** Stores the unsaved objects around one: all of them or, if any is invalid, none. */
export async function create(x: Context, root: Entity): Promise<void> {
  const prepared = new Set<Entity>();
  let entities: Entity[];
  let unprepared: Entity[];
  do {
    // A trigger may link further objects, which then need theirs.
    entities = unsavedAround(root);
    for (const entity of entities) x.work.linked.delete(entity);
    unprepared = entities.filter(
      (entity) =>
        entity.shape.triggers.beforeCreate &&
        !prepared.has(entity) &&
        !x.work.inTrigger.has(entity),
    );
    for (const entity of unprepared) {
      prepared.add(entity);
      if (!entity.stored) await fire(x, 'beforeCreate', entity);
    }
  } while (unprepared.length > 0);

  for (const entity of entities) {
    assertWritable(x, entity.shape);
    validate(x, entity);
  }
  for (const entity of entities) enrol(x, entity);
  for (const entity of entities) publishLinks(x, entity);
  for (const entity of entities)
    if (entity.shape.triggers.afterCreate) await fire(x, 'afterCreate', entity);
}

function enrol({ work }: Context, entity: Entity): void {
  const { shape, id } = entity;
  const known = work.known(shape);
  if (known.has(id)) throw new DuplicateId(shape.name, id);
  // A new row has no links but those in memory, so its sides are made while they count as complete.
  for (const end of shape.ends) if (!end.refers) entity.side(end);
  entity.stored = true;
  entity.created = nextStamp();
  known.set(id, entity);
  work.referrers.add(entity);
  work.pending.inserts.add(entity);
  work.noteRelinking(entity);
  for (const field of shape.fields) {
    if (field.type.kind === 'json')
      work.jsonHolders.add(entity.slot(field), { entity, slot: field.slot });
  }
}
