import type { Context } from '../execution/context.ts';
import { assertMayWrite } from '../objects/access.ts';
import type { Entity } from '../objects/entity.ts';
import type { End } from '../objects/shape.ts';
import { setSlot } from './changes.ts';

// Keeps both ends of a relationship in agreement. Nothing here loads or saves an object.

/** The partner at an end that refers, if it is in memory. */
export function knownPartner(x: Context, entity: Entity, end: End): Entity | undefined {
  const partner = entity.reference(end);
  return typeof partner === 'string'
    ? x.work.known(end.target).get(partner)
    : (partner ?? undefined);
}

function isLinked(entity: Entity, end: End, partner: Entity): boolean {
  if (end.refers) return entity.referencedId(end) === partner.id;
  if (end.inverse.refers) return partner.referencedId(end.inverse) === entity.id;
  // Each side lists all that the other does, unless it is still to be loaded.
  const [near, far] = [entity.side(end), partner.side(end.inverse)];
  return far.complete && far.members.length < near.members.length
    ? far.members.includes(entity)
    : near.members.includes(partner);
}

/** Links two objects. An end that takes one partner first lets go of the one it has. */
export function connect(
  x: Context,
  entity: Entity,
  end: End,
  partner: Entity,
  index = Infinity,
): void {
  if (isLinked(entity, end, partner)) return;
  if (!end.toMany) release(x, entity, end);
  if (!end.inverse.toMany) release(x, partner, end.inverse);
  attach(x, entity, end, partner, index);
  attach(x, partner, end.inverse, entity, Infinity);
  recordLink(x, entity, end, partner, true);
}

export function disconnect(x: Context, entity: Entity, end: End, partner: Entity): void {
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
    if (entity.referencedId(end) === copy.referencedId(end)) continue;
    release(x, entity, end);
    const partner = knownPartner(x, copy, end);
    if (!partner) setSlot(x, entity, end.slot, copy.reference(end));
    else if (partner.stored) connect(x, entity, end, partner);
  }
  x.work.referrers.add(entity);
}

function refer(x: Context, entity: Entity, end: End, partner: Entity | null): void {
  if (end.stored) setSlot(x, entity, end.slot, partner);
  else entity.values[end.slot] = partner;
}

function attach(x: Context, entity: Entity, end: End, partner: Entity, index: number): void {
  if (end.refers) refer(x, entity, end, partner);
  else entity.side(end).members.splice(index, 0, partner);
}

function detach(x: Context, entity: Entity, end: End, partner: Entity): void {
  if (end.refers) refer(x, entity, end, null);
  else unlist(entity, end, partner);
}

function unlist(entity: Entity, end: End, partner: Entity): void {
  const members = entity.partnersInMemory(end) as Entity[];
  const index = members.lastIndexOf(partner);
  if (index >= 0) members.splice(index, 1);
}

function recordLink(x: Context, entity: Entity, end: End, partner: Entity, linked: boolean): void {
  if (end.storage.kind === 'link-table' && entity.stored && partner.stored) {
    assertMayWrite(x, end.relationship.origin === 'declared' ? end.owner : end.target);
    x.work.link(end, entity, partner, linked);
  }
}

/** Makes the links of an object that has just been stored known to the database and its partners. */
export function publishLinks(x: Context, entity: Entity): void {
  for (const end of entity.shape.ends) {
    if (!end.refers) {
      for (const partner of entity.side(end).members) {
        recordLink(x, entity, end, partner, true);
        // An object read from JSON lists partners that do not refer to it until now.
        if (!end.stored || !end.inverse.refers || isLinked(entity, end, partner)) continue;
        release(x, partner, end.inverse);
        refer(x, partner, end.inverse, entity);
      }
    } else if (typeof entity.reference(end) === 'string') {
      knownPartner(x, entity, end)?.side(end.inverse).members.push(entity);
    }
  }
}

/**
 * Takes a deleted object out of every relationship in memory; the database does the same by its
 * foreign keys. The object keeps the ids of the stored objects that it referred to.
 */
export function forgetLinks(x: Context, entity: Entity): void {
  for (const end of entity.shape.ends) {
    const { inverse } = end;
    if (end.refers) {
      const partner = knownPartner(x, entity, end);
      if (!partner) continue;
      unlist(partner, inverse, entity);
      entity.values[end.slot] = partner.stored ? partner.id : null;
      continue;
    }
    const side = entity.side(end);
    const candidates = side.complete
      ? side.members
      : [...side.members, ...x.work.referrers.of(inverse, entity)];
    for (const partner of candidates) {
      if (!inverse.refers) {
        unlist(partner, inverse, entity);
      } else if (partner.referencedId(inverse) === entity.id) {
        partner.values[inverse.slot] = null;
        x.work.note(partner);
      }
    }
    side.members = [];
    side.complete = true;
  }
}
