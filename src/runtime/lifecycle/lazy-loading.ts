import { andThen, type MaybePromise } from '../maybe-promise.ts';
import type { Context } from '../execution/context.ts';
import type { Entity, PartnerList } from '../entities/entity.ts';
import type { End } from '../entities/shape.ts';
import { knownPartner } from './links.ts';
import { findByIds } from '../selectors/queries.ts';
import { runDeferredWork } from './deferred-work.ts';
import { fetchPartnerLists } from './partner-lists.ts';

/** The partner at a to-one end. */
export function readOne(context: Context, entity: Entity, end: End): MaybePromise<Entity | null> {
  if (!end.refers)
    return andThen(
      loadPartnerList(context, entity.actual, end),
      ({ members }) => members[0] ?? null,
    );
  if (entity.reference(end) === null) return null;
  return (
    knownPartner(context, entity, end) ??
    loadReferences(context, [entity, ...(entity.fetchGroup?.members ?? [])], end).then(
      () => knownPartner(context, entity, end) ?? null,
    )
  );
}

/** Looks up what the objects refer to at an end, in one statement. */
export async function loadReferences(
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
export function loadPartnerList(
  context: Context,
  entity: Entity,
  end: End,
): MaybePromise<PartnerList> {
  const side = entity.partnerList(end);
  if (side.complete) return side;
  const { fetchGroup: cohort } = entity;
  const owners = cohort?.loadedAlone.has(end) ? cohort.members : [entity];
  cohort?.loadedAlone.add(end);
  return andThen(loadPartnerLists(context, owners, end), () => side);
}

export function loadPartnerLists(
  context: Context,
  entities: readonly Entity[],
  end: End,
): MaybePromise<void> {
  const owners = entities
    .map(({ actual }) => actual)
    .filter((entity) => !entity.partnerList(end).complete);
  return owners.length === 0
    ? undefined
    : andThen(runDeferredWork(context), () => fetchPartnerLists(context, owners, end));
}
