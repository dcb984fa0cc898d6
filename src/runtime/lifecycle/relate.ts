import type { Entity } from '../entities/entity.ts';
import type { End } from '../entities/shape.ts';
import { andThen, type MaybePromise } from '../maybe-promise.ts';
import type { LifecycleContext } from './context.ts';
import { create } from './create.ts';
import { discardFailedSave, atomically, lacksSave } from './deferred-work.ts';
import { loadPartnerList } from './lazy-loading.ts';
import { connect, disconnectAll, dropClaims, linkOneSided } from './links.ts';

/** Links two objects, as an assignment or an `append` does. */
export function relate(
  context: LifecycleContext,
  owner: Entity,
  end: End,
  other: Entity,
  index?: number,
): MaybePromise<void> {
  const [entity, partner] = [owner.actual, other.actual];
  const link = () => {
    connect(context, entity, end, partner, index);
    if (end.refers) dropClaims(context, entity, end, partner);
    else dropClaims(context, partner, end.inverse, entity);
  };
  if (!end.stored) {
    link();
    return undefined;
  }
  if (entity.stored && !partner.stored) return storeWith(context, partner, link);
  if (entity.stored && !end.toMany && !end.inverse.toMany) {
    const [holder, target, listingEnd] = end.refers
      ? [entity, partner, end.inverse]
      : [partner, entity, end];
    // If another object loses this partner, two rows change, and neither may change without the other.
    return andThen(loadPartnerList(context, target, listingEnd), ({ members }) =>
      members.some((each) => each.stored && each !== holder) ? atomically(context, link) : link(),
    );
  }
  const savesImplicitly =
    !entity.stored && partner.stored && entity.missingSave?.kind === 'implicit';
  // The stored object's own row is to refer to one that nothing else will store.
  if (savesImplicitly && end.inverse.refers && lacksSave(context, entity))
    return storeWith(context, entity, link);
  link();
  if (savesImplicitly) context.work.implicitSaves.add(entity);
  return undefined;
}

/** Links first and stores second, so that the new object's create triggers see whose it is. */
export async function storeWith(
  context: LifecycleContext,
  unsaved: Entity,
  link?: () => void,
): Promise<void> {
  try {
    await atomically(context, () => {
      link?.();
      return create(context, unsaved);
    });
  } catch (error) {
    discardFailedSave(context, unsaved);
    throw error;
  }
}

/** Runs a change to many of an object's links so that all of it is made, or none. */
export function changeLinksAtomically(
  context: LifecycleContext,
  entity: Entity,
  end: End,
  change: () => MaybePromise<void>,
): MaybePromise<void> {
  return end.stored && end.toMany && entity.stored ? atomically(context, change) : change();
}

export function unrelateAll(
  context: LifecycleContext,
  { actual: entity }: Entity,
  end: End,
): MaybePromise<void> {
  return changeLinksAtomically(context, entity, end, () =>
    andThen(end.refers ? undefined : loadPartnerList(context, entity, end), () => {
      disconnectAll(context, entity, end);
      dropClaims(context, entity, end);
    }),
  );
}

export function assignOne(
  context: LifecycleContext,
  entity: Entity,
  end: End,
  partner: Entity | null,
  link: typeof relate = relate,
): MaybePromise<void> {
  return partner ? link(context, entity, end, partner) : unrelateAll(context, entity, end);
}

/** Links for a form's binding, which never stores an unsaved object, nor shows it to its partner. */
export function relateByBinding(
  context: LifecycleContext,
  owner: Entity,
  end: End,
  other: Entity,
): MaybePromise<void> {
  const [entity, partner] = [owner.actual, other.actual];
  if (!end.stored || entity.stored || !partner.stored) return relate(context, entity, end, partner);
  linkOneSided(context, entity, end, partner);
  return undefined;
}
