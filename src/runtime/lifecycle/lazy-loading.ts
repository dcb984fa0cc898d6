import type { Entity, PartnerList } from '../entities/entity.ts';
import type { End } from '../entities/shape.ts';
import { andThen, type MaybePromise } from '../maybe-promise.ts';
import type { LifecycleContext } from './context.ts';
import { runDeferredWork } from './deferred-work.ts';
import { knownPartner } from './links.ts';
import { findByIds } from './load-by-id.ts';
import { fetchPartnerLists } from './partner-lists.ts';

/** The partner at a to-one end. */
export function readOne(
  context: LifecycleContext,
  entity: Entity,
  end: End,
): MaybePromise<Entity | null> {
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
  context: LifecycleContext,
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
 * The complete partner list at an end. A list can be large, so the first one that is asked for in a
 * fetch group is loaded alone. A second request shows that the program is looping over the group.
 */
export function loadPartnerList(
  context: LifecycleContext,
  entity: Entity,
  end: End,
): MaybePromise<PartnerList> {
  const list = entity.partnerList(end);
  if (list.complete) return list;
  const { fetchGroup } = entity;
  const owners = fetchGroup?.loadedAlone.has(end) ? fetchGroup.members : [entity];
  fetchGroup?.loadedAlone.add(end);
  return andThen(loadPartnerLists(context, owners, end), () => list);
}

export function loadPartnerLists(
  context: LifecycleContext,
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
