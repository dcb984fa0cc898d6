/**
 * Keeps both ends of a relationship in agreement. Nothing here loads or saves an object.
 *
 * An unsaved object never changes a stored one's row. Its link to one is its own until it is stored,
 * and may be one-sided until then: the partner does not refer to it, or does not even list it.
 */
import type { Context } from '../execution/context.ts';
import { assertMayWrite } from '../objects/access.ts';
import type { Entity } from '../objects/entity.ts';
import type { End } from '../objects/shape.ts';
import { assertWritable, setSlot } from './changes.ts';

/** The partner at an end that refers, if it is in memory. */
export function knownPartner(x: Context, entity: Entity, end: End): Entity | undefined {
  const partner = entity.reference(end);
  return typeof partner === 'string'
    ? x.work.known(end.target).get(partner)
    : (partner ?? undefined);
}

/** Whether the object's own end has the partner, whatever the partner's has. */
function holds(entity: Entity, end: End, partner: Entity): boolean {
  if (end.refers) return entity.referencedId(end) === partner.id;
  return entity.partnersInMemory(end).lastIndexOf(partner) >= 0;
}

/** For two objects whose ends agree. It avoids searching a long side. */
function isLinked(entity: Entity, end: End, partner: Entity): boolean {
  if (end.refers) return holds(entity, end, partner);
  if (end.inverse.refers) return holds(partner, end.inverse, entity);
  // Each side lists all that the other does, unless it is still to be loaded.
  const [near, far] = [entity.side(end), partner.side(end.inverse)];
  return far.complete && (!near.complete || far.members.length < near.members.length)
    ? far.members.includes(entity)
    : near.members.includes(partner);
}

/** Whether each of the two objects has the other at its end. */
function halvesOf(x: Context, entity: Entity, end: End, partner: Entity): [boolean, boolean] {
  const mayDisagree = (each: Entity) => !each.stored && x.work.referrers.hasOneSidedLinks(each);
  if (mayDisagree(entity) || mayDisagree(partner))
    return [holds(entity, end, partner), holds(partner, end.inverse, entity)];
  const linked = isLinked(entity, end, partner);
  return [linked, linked];
}

/** Links two objects. An end that takes one partner first lets go of the one it has. */
export function connect(
  x: Context,
  entity: Entity,
  end: End,
  partner: Entity,
  index = Infinity,
): void {
  const { inverse } = end;
  const [near, far] = halvesOf(x, entity, end, partner);
  if (near && far) return;
  if (end.stored && entity.stored !== partner.stored) {
    if (entity.stored) connectUnsaved(x, [partner, inverse, Infinity], [entity, index]);
    else connectUnsaved(x, [entity, end, index], [partner, Infinity]);
    return;
  }
  assertMayLink(x, entity, end, partner);
  if (!near && !end.toMany) release(x, entity, end);
  if (!far && !inverse.toMany) release(x, partner, inverse);
  if (!near) attach(x, entity, end, partner, index);
  if (!far) attach(x, partner, inverse, entity, Infinity);
  recordLink(x, entity, end, partner, true);
}

/** The stored object lists the unsaved one if its end can, but lets go of nothing for it. */
function connectUnsaved(
  x: Context,
  [unsaved, end, ownIndex]: [Entity, End, number],
  [stored, index]: [Entity, number],
): void {
  const [near, far] = halvesOf(x, unsaved, end, stored);
  if (!near && !end.toMany) release(x, unsaved, end);
  if (!near || end.refers) attach(x, unsaved, end, stored, ownIndex);
  if (end.inverse.refers) x.work.referrers.addOneSided(unsaved);
  else if (!far) attach(x, stored, end.inverse, unsaved, index);
}

/** Gives an unsaved object a partner, which knows nothing of that until the object is stored. */
export function pointAt(x: Context, unsaved: Entity, end: End, partner: Entity): void {
  if (holds(unsaved, end, partner)) return;
  if (!end.toMany) release(x, unsaved, end);
  attach(x, unsaved, end, partner, Infinity);
  x.work.referrers.addOneSided(unsaved);
}

/** Takes an unsaved object off the lists of its partners. It keeps its own links to them. */
export function withdraw(x: Context, unsaved: Entity): void {
  for (const end of unsaved.shape.ends) {
    if (!end.stored || end.inverse.refers) continue;
    for (const partner of unsaved.partnersInMemory(end)) unlist(x, partner, end.inverse, unsaved);
  }
  x.work.referrers.addOneSided(unsaved);
}

export function disconnect(x: Context, entity: Entity, end: End, partner: Entity): void {
  assertMayLink(x, entity, end, partner);
  detach(x, entity, end, partner);
  detach(x, partner, end.inverse, entity);
  recordLink(x, entity, end, partner, false);
}

/** Removes every link at an end. One that lists its partners must have been loaded. */
export function release(x: Context, entity: Entity, end: End): void {
  if (!end.refers) {
    for (const partner of entity.side(end).members.toReversed())
      disconnect(x, entity, end, partner);
    return;
  }
  const partner = knownPartner(x, entity, end);
  if (partner) disconnect(x, entity, end, partner);
  else refer(x, entity, end, null);
}

/** Makes an object refer to the partners that it had when the copy was made. */
export function restoreReferences(x: Context, entity: Entity, copy: Entity): void {
  for (const end of entity.shape.foreignKeys) {
    const id = copy.referencedId(end);
    if (entity.referencedId(end) === id) continue;
    release(x, entity, end);
    if (id === null || x.work.deleted.has(id)) continue;
    const partner = knownPartner(x, copy, end);
    if (partner) connect(x, entity, end, partner);
    else setSlot(x, entity, end.slot, id);
  }
  x.work.referrers.add(entity);
}

/** It is checked before either end is touched, so that a refusal leaves no half of a link. */
function assertMayLink(x: Context, entity: Entity, end: End, partner: Entity): void {
  if (!end.stored || !entity.stored || !partner.stored) return;
  if (end.storage.kind !== 'link-table') assertWritable(x, end.refers ? end.owner : end.target);
  else assertMayWriteLinks(x, end);
}

function assertMayWriteLinks(x: Context, end: End): void {
  assertMayWrite(x, end.relationship.origin === 'declared' ? end.owner : end.target);
}

function refer(x: Context, entity: Entity, end: End, partner: Entity | null): void {
  if (end.stored) setSlot(x, entity, end.slot, partner);
  else x.undo.assign(entity.values, end.slot, partner);
}

function attach(x: Context, entity: Entity, end: End, partner: Entity, index: number): void {
  if (end.refers) refer(x, entity, end, partner);
  else x.undo.insertAt(entity.side(end).members, index, partner);
}

function detach(x: Context, entity: Entity, end: End, partner: Entity): void {
  if (!end.refers) unlist(x, entity, end, partner);
  else if (holds(entity, end, partner)) refer(x, entity, end, null);
}

function unlist(x: Context, entity: Entity, end: End, partner: Entity): void {
  const members = entity.partnersInMemory(end) as Entity[];
  x.undo.removeAt(members, members.lastIndexOf(partner));
}

function recordLink(x: Context, entity: Entity, end: End, partner: Entity, linked: boolean): void {
  if (end.storage.kind === 'link-table' && entity.stored && partner.stored) {
    assertMayWriteLinks(x, end);
    x.work.link(end, entity, partner, linked);
  }
}

/**
 * Makes the links of an object that has just been stored known to the database and its partners.
 * The side of a one-to-one partner must have been loaded, since its holder has to let go of it.
 */
export function publishLinks(x: Context, entity: Entity): void {
  const isOneSided = x.work.referrers.hasOneSidedLinks(entity);
  for (const end of entity.shape.ends) {
    const { inverse } = end;
    const reference = end.refers ? entity.reference(end) : null;
    if (typeof reference === 'string') {
      const partner = knownPartner(x, entity, end);
      if (partner) attach(x, partner, inverse, entity, Infinity);
      else if (x.work.deleted.has(reference)) x.undo.assign(entity.values, end.slot, null);
      continue;
    }
    if (!end.stored) continue;
    for (const partner of entity.partnersInMemory(end)) {
      if (!inverse.toMany && !inverse.refers) {
        for (const holder of partner.side(inverse).members.toReversed())
          if (holder !== entity) disconnect(x, holder, end, partner);
      }
      if ((isOneSided || inverse.refers) && !holds(partner, inverse, entity)) {
        if (inverse.refers) release(x, partner, inverse);
        attach(x, partner, inverse, entity, Infinity);
      }
      recordLink(x, entity, end, partner, true);
    }
  }
}

/**
 * Takes a deleted object out of every relationship in memory; the database does the same by its
 * foreign keys. The object keeps the ids of the stored objects that it referred to.
 */
export function forgetLinks(x: Context, entity: Entity): void {
  const { undo, work } = x;
  for (const end of entity.shape.ends) {
    const { inverse } = end;
    const listed = entity.partnersInMemory(end);
    const partner = end.refers ? knownPartner(x, entity, end) : undefined;
    const holders = [...(partner ? [partner] : listed), ...work.referrers.of(inverse, entity)];
    for (const holder of holders) {
      if (!inverse.refers) {
        unlist(x, holder, inverse, entity);
      } else if (holds(holder, inverse, entity)) {
        undo.assign(holder.values, inverse.slot, null);
        work.note(holder);
      }
    }
    const kept = partner?.stored && partner !== entity ? partner.id : null;
    if (partner) undo.assign(entity.values, end.slot, kept);
    if (end.refers) continue;
    const side = entity.side(end);
    undo.assign(side, 'members', []);
    undo.assign(side, 'complete', true);
  }
  if (entity.shape.foreignKeys.length > 0) work.referrers.addOneSided(entity);
}
