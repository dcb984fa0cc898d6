import { after, type Eventually } from '../eventually.ts';
import type { Context } from '../execution/context.ts';
import type { Entity } from '../objects/entity.ts';
import type { End } from '../objects/shape.ts';
import { create } from './creating.ts';
import { connect, disconnect, release } from './links.ts';
import { loadSide } from './navigation.ts';

/** Links two objects, as an assignment or an `append` does. */
export function relate(
  x: Context,
  owner: Entity,
  end: End,
  other: Entity,
  index?: number,
): Eventually<void> {
  const [entity, partner] = [owner.actual, other.actual];
  if (!end.stored) {
    connect(x, entity, end, partner, index);
    return undefined;
  }
  return relateStored(x, entity, end, partner, index);
}

async function relateStored(x: Context, entity: Entity, end: End, partner: Entity, index?: number) {
  // A one-to-one link displaces another, whose holder must be in memory to let go of it.
  if (!end.toMany && !end.inverse.toMany) {
    await (end.refers ? loadSide(x, partner, end.inverse) : loadSide(x, entity, end));
  }
  if (entity.stored && !partner.stored) {
    if (end.toMany) return adopt(x, entity, end, partner, index);
    await create(x, partner);
  }
  // A row can only refer to a row.
  if (partner.stored && !entity.stored && end.inverse.refers) await create(x, entity);
  connect(x, entity, end, partner, index);
  // An object is often linked before it is filled in, so it is not validated yet.
  if (partner.stored && !entity.stored) x.work.linked.add(entity);
}

/** Links first and stores second, so that the new object's create triggers see whose it is. */
async function adopt(x: Context, owner: Entity, end: End, fresh: Entity, index?: number) {
  connect(x, owner, end, fresh, index);
  try {
    await create(x, fresh);
  } finally {
    if (!fresh.stored) disconnect(x, owner, end, fresh);
  }
}

export function unrelateAll(x: Context, { actual: entity }: Entity, end: End): Eventually<void> {
  return after(end.refers ? undefined : loadSide(x, entity, end), () => release(x, entity, end));
}

export function assignOne(
  x: Context,
  entity: Entity,
  end: End,
  partner: Entity | null,
): Eventually<void> {
  return partner ? relate(x, entity, end, partner) : unrelateAll(x, entity, end);
}
