/**
 * Keeps both ends of a relationship in agreement. Nothing here loads or saves an object.
 *
 * An unsaved object never changes a stored one's row. Its link to one is its own until it is stored,
 * and may be one-sided until then: the partner does not refer to it, or does not even list it.
 */
import { assertMayWrite } from '../entities/access.ts';
import type { Entity } from '../entities/entity.ts';
import type { End } from '../entities/shape.ts';
import { assertWritable, setSlot } from './assign.ts';
import type { LifecycleContext } from './context.ts';

/** The partner at an end that refers, if it is in memory. */
export function knownPartner(
  context: LifecycleContext,
  entity: Entity,
  end: End,
): Entity | undefined {
  const partner = entity.reference(end);
  return typeof partner === 'string'
    ? context.work.identityMap(end.target).get(partner)
    : (partner ?? undefined);
}

/** Whether the object's own end has the partner, whatever the partner's has. */
function holds(entity: Entity, end: End, partner: Entity): boolean {
  if (end.refers) return entity.referencedId(end) === partner.id;
  return entity.partnersInMemory(end).lastIndexOf(partner) >= 0;
}

/** For two objects whose ends agree. It avoids searching a long partner list. */
function isLinked(entity: Entity, end: End, partner: Entity): boolean {
  if (end.refers) return holds(entity, end, partner);
  if (end.inverse.refers) return holds(partner, end.inverse, entity);
  // The two lists agree, except that one may not have been loaded yet.
  const [near, far] = [entity.partnerList(end), partner.partnerList(end.inverse)];
  return far.complete && (!near.complete || far.members.length < near.members.length)
    ? far.members.includes(entity)
    : near.members.includes(partner);
}

/** Whether each of the two objects has the other at its end. */
function linkedAtEachEnd(
  context: LifecycleContext,
  entity: Entity,
  end: End,
  partner: Entity,
): [boolean, boolean] {
  const mayDisagree = (each: Entity) =>
    !each.stored && context.work.referrers.hasOneSidedLinks(each);
  if (mayDisagree(entity) || mayDisagree(partner))
    return [holds(entity, end, partner), holds(partner, end.inverse, entity)];
  const linked = isLinked(entity, end, partner);
  return [linked, linked];
}

/** Links two objects. An end that takes one partner first loses the one that it has. */
export function connect(
  context: LifecycleContext,
  entity: Entity,
  end: End,
  partner: Entity,
  index = Infinity,
): void {
  const { inverse } = end;
  const [near, far] = linkedAtEachEnd(context, entity, end, partner);
  if (near && far) return;
  if (end.stored && entity.stored !== partner.stored) {
    if (entity.stored) connectUnsaved(context, [partner, inverse, Infinity], [entity, index]);
    else connectUnsaved(context, [entity, end, index], [partner, Infinity]);
    return;
  }
  assertMayLink(context, entity, end, partner);
  if (!near && !end.toMany) disconnectAll(context, entity, end);
  if (!far && !inverse.toMany) disconnectAll(context, partner, inverse);
  // The end that refers is changed first, since a refusal undoes what is done from then on.
  if (!near && end.refers) attach(context, entity, end, partner, index);
  if (!far) attach(context, partner, inverse, entity, Infinity);
  if (!near && !end.refers) attach(context, entity, end, partner, index);
  recordLink(context, entity, end, partner, true);
}

/** The stored object lists the unsaved one if its end can, but loses no other partner for it. */
function connectUnsaved(
  context: LifecycleContext,
  [unsaved, end, ownIndex]: [Entity, End, number],
  [stored, index]: [Entity, number],
): void {
  const [near, far] = linkedAtEachEnd(context, unsaved, end, stored);
  if (!near && !end.toMany) disconnectAll(context, unsaved, end);
  if (!near || end.refers) attach(context, unsaved, end, stored, ownIndex);
  if (end.inverse.refers) context.work.referrers.addClaim(unsaved, stored);
  else if (!far) attach(context, stored, end.inverse, unsaved, index);
}

/** Gives an unsaved object a partner, which knows nothing of that until the object is stored. */
export function linkOneSided(
  context: LifecycleContext,
  unsaved: Entity,
  end: End,
  partner: Entity,
): void {
  if (holds(unsaved, end, partner)) return;
  if (!end.toMany) disconnectAll(context, unsaved, end);
  attach(context, unsaved, end, partner, Infinity);
  if (end.inverse.refers) context.work.referrers.addClaim(unsaved, partner);
  else context.work.referrers.addOneSided(unsaved);
}

/**
 * An unsaved object that lists a stored one makes that one refer to it when it is saved. A later
 * assignment to the reference takes precedence, so it removes the stored object from such lists.
 */
export function dropClaims(
  context: LifecycleContext,
  stored: Entity,
  end: End,
  kept?: Entity,
): void {
  if (!stored.stored || !end.stored || !end.refers) return;
  for (const claimant of context.work.referrers.claimantsOf(stored))
    if (!claimant.stored && claimant !== kept && claimant.shape === end.target)
      unlist(context, claimant, end.inverse, stored);
}

/** Takes an unsaved object off the lists of its partners. It keeps its own links to them. */
export function unlistFromPartners(context: LifecycleContext, unsaved: Entity): void {
  for (const end of unsaved.shape.ends) {
    if (!end.stored || end.inverse.refers) continue;
    for (const partner of unsaved.partnersInMemory(end))
      unlist(context, partner, end.inverse, unsaved);
  }
  context.work.referrers.addOneSided(unsaved);
}

export function disconnect(
  context: LifecycleContext,
  entity: Entity,
  end: End,
  partner: Entity,
): void {
  assertMayLink(context, entity, end, partner);
  // As in `connect`, the end that refers is changed first.
  if (end.refers) detach(context, entity, end, partner);
  detach(context, partner, end.inverse, entity);
  if (!end.refers) detach(context, entity, end, partner);
  recordLink(context, entity, end, partner, false);
}

/** Removes every link at an end. One that lists its partners must have been loaded. */
export function disconnectAll(context: LifecycleContext, entity: Entity, end: End): void {
  if (!end.refers) {
    for (const partner of entity.partnerList(end).members.toReversed())
      disconnect(context, entity, end, partner);
    return;
  }
  const partner = knownPartner(context, entity, end);
  if (partner) disconnect(context, entity, end, partner);
  else refer(context, entity, end, null);
}

/** It is checked before either end is touched, so that a refusal leaves no half of a link. */
function assertMayLink(context: LifecycleContext, entity: Entity, end: End, partner: Entity): void {
  if (!end.stored || !entity.stored || !partner.stored) return;
  if (end.storage.kind !== 'link-table')
    assertWritable(context, end.refers ? end.owner : end.target);
  else assertMayWriteLinks(context, end);
}

function assertMayWriteLinks(context: LifecycleContext, end: End): void {
  assertMayWrite(context.actor, end.relationship.origin === 'declared' ? end.owner : end.target);
}

function refer(context: LifecycleContext, entity: Entity, end: End, partner: Entity | null): void {
  if (end.stored) setSlot(context, entity, end.slot, partner);
  else context.undo.assign(entity.values, end.slot, partner);
}

function attach(
  context: LifecycleContext,
  entity: Entity,
  end: End,
  partner: Entity,
  index: number,
): void {
  if (end.refers) refer(context, entity, end, partner);
  else context.undo.insertAt(entity.partnerList(end).members, index, partner);
}

function detach(context: LifecycleContext, entity: Entity, end: End, partner: Entity): void {
  if (!end.refers) unlist(context, entity, end, partner);
  else if (holds(entity, end, partner)) refer(context, entity, end, null);
}

function unlist(context: LifecycleContext, entity: Entity, end: End, partner: Entity): void {
  const members = entity.partnersInMemory(end) as Entity[];
  context.undo.removeAt(members, members.lastIndexOf(partner));
}

function recordLink(
  context: LifecycleContext,
  entity: Entity,
  end: End,
  partner: Entity,
  linked: boolean,
): void {
  if (end.storage.kind === 'link-table' && entity.stored && partner.stored) {
    assertMayWriteLinks(context, end);
    context.work.link(end, entity, partner, linked);
    context.work.triggers.noteLink({ owner: entity, end, partner, linked });
  }
}

/**
 * Makes the links of an object that has just been stored known to the database and its partners.
 * A one-to-one partner's list must have been loaded, since its former link has to be removed.
 */
export function completeLinks(context: LifecycleContext, entity: Entity): void {
  const isOneSided = context.work.referrers.hasOneSidedLinks(entity);
  for (const end of entity.shape.ends) {
    const { inverse } = end;
    const reference = end.refers ? entity.reference(end) : null;
    if (typeof reference === 'string') {
      const partner = knownPartner(context, entity, end);
      if (partner) attach(context, partner, inverse, entity, Infinity);
      else if (context.work.deleted.has(reference))
        context.undo.assign(entity.values, end.slot, null);
      continue;
    }
    if (!end.stored) continue;
    for (const partner of entity.partnersInMemory(end)) {
      if (!inverse.toMany && !inverse.refers) {
        for (const holder of partner.partnerList(inverse).members.toReversed())
          if (holder !== entity) disconnect(context, holder, end, partner);
      }
      if ((isOneSided || inverse.refers) && !holds(partner, inverse, entity)) {
        if (inverse.refers) disconnectAll(context, partner, inverse);
        attach(context, partner, inverse, entity, Infinity);
      }
      recordLink(context, entity, end, partner, true);
    }
  }
}

/**
 * Takes a deleted object out of every relationship in memory; the database does the same by its
 * foreign keys. The object keeps the ids of the stored objects that it referred to.
 */
export function forgetLinks(context: LifecycleContext, entity: Entity): void {
  const { undo, work } = context;
  for (const end of entity.shape.ends) {
    const { inverse } = end;
    const listed = entity.partnersInMemory(end);
    const partner = end.refers ? knownPartner(context, entity, end) : undefined;
    const holders = [...(partner ? [partner] : listed), ...work.referrers.of(inverse, entity)];
    for (const holder of holders) {
      if (!inverse.refers) {
        unlist(context, holder, inverse, entity);
      } else if (holds(holder, inverse, entity)) {
        undo.assign(holder.values, inverse.slot, null);
        work.note(holder);
      }
    }
    const kept = partner?.stored && partner !== entity ? partner.id : null;
    if (partner) undo.assign(entity.values, end.slot, kept);
    if (end.refers) continue;
    const list = entity.partnerList(end);
    undo.assign(list, 'members', []);
    undo.assign(list, 'complete', true);
  }
  if (entity.shape.foreignKeys.some((end) => entity.reference(end) !== null))
    work.referrers.addOneSided(entity);
}
