import { after, type Eventually } from '../eventually.ts';
import type { Context } from '../execution/context.ts';
import type { Entity, Side } from '../objects/entity.ts';
import type { End } from '../objects/shape.ts';
import { knownPartner } from './links.ts';
import { findByIds } from './queries.ts';
import { settle } from './settling.ts';
import { fetchSides } from './sides.ts';

/** The partner at a to-one end. */
export function readOne(context: Context, entity: Entity, end: End): Eventually<Entity | null> {
  if (!end.refers)
    return after(loadSide(context, entity.actual, end), ({ members }) => members[0] ?? null);
  if (entity.reference(end) === null) return null;
  return (
    knownPartner(context, entity, end) ??
    loadPartners(context, [entity, ...(entity.cohort?.members ?? [])], end).then(
      () => knownPartner(context, entity, end) ?? null,
    )
  );
}

/** Looks up what the objects refer to at an end, in one statement. */
export async function loadPartners(
  context: Context,
  entities: readonly Entity[],
  end: End,
): Promise<void> {
  const ids = entities
    .map((entity) => entity.reference(end))
    .filter((id) => typeof id === 'string');
  const found = await findByIds(context, end.target, ids);
  for (const entity of entities) {
    const id = entity.reference(end);
    // An unsaved object keeps the bare id: its partner lists it only once it is stored.
    const partner = typeof id === 'string' && entity.stored ? found.get(id) : undefined;
    if (partner) context.undo.assign(entity.values, end.slot, partner);
  }
}

/**
 * The complete side at an end that lists its partners. A side can be large, so the first one that
 * is asked for in a cohort is loaded alone; a second shows that the program is walking them all.
 */
export function loadSide(context: Context, entity: Entity, end: End): Eventually<Side> {
  const side = entity.side(end);
  if (side.complete) return side;
  const { cohort } = entity;
  const owners = cohort?.sampled.has(end) ? cohort.members : [entity];
  cohort?.sampled.add(end);
  return after(loadSides(context, owners, end), () => side);
}

export function loadSides(
  context: Context,
  entities: readonly Entity[],
  end: End,
): Eventually<void> {
  const owners = entities
    .map(({ actual }) => actual)
    .filter((entity) => !entity.side(end).complete);
  return owners.length === 0
    ? undefined
    : after(settle(context), () => fetchSides(context, owners, end));
}
