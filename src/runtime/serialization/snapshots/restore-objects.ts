import type { CollectionContext } from '../../collections/context.ts';
import { Entity } from '../../entities/entity.ts';
import type { End, Shape } from '../../entities/shape.ts';
import { connect, linkOneSided } from '../../lifecycle/links.ts';
import { findByIds } from '../../lifecycle/load-by-id.ts';
import { pointsAtStored } from '../../lifecycle/missing-saves.ts';
import type { Node, ObjectNode } from './format.ts';

/**
 * An object for each node that still has one, by position, in one statement for each type. A new
 * object is looked for too: a user who goes back to a form may have saved it since.
 */
export async function restoreObjects(
  context: CollectionContext,
  nodes: readonly Node[],
): Promise<Map<number, Entity>> {
  const byShape = new Map<Shape, Map<number, ObjectNode>>();
  nodes.forEach((node, position) => {
    if (node.kind !== 'object') return;
    const shape = context.shapes.find(node.object);
    if (shape)
      byShape.set(shape, (byShape.get(shape) ?? new Map<number, ObjectNode>()).set(position, node));
  });

  const entities = new Map<number, Entity>();
  const mayHaveRow = ({ life }: ObjectNode) => life === 'stored' || life === 'new';
  for (const [shape, group] of byShape) {
    const ids = shape.persistent ? [...group.values()].filter(mayHaveRow).map(({ id }) => id) : [];
    const rows = await findByIds(context, shape, ids);
    for (const [position, node] of group) {
      const entity = (mayHaveRow(node) ? rows.get(node.id) : undefined) ?? withoutRow(shape, node);
      if (entity) entities.set(position, entity);
    }
  }
  return entities;
}

function withoutRow(shape: Shape, node: ObjectNode): Entity | undefined {
  const { id, life, missingSave, hasOwnSave = false } = node;
  if (life === 'stored') return undefined;
  const entity = new Entity(shape, id);
  entity.stored = life === 'view' && shape.persistent;
  entity.copied = life === 'copy';
  entity.hasOwnSave = hasOwnSave;
  if (missingSave) {
    const kind = missingSave === 'waiting' ? 'implicit' : missingSave;
    entity.missingSave = { kind, beingFilled: true };
  }
  return entity;
}

/** Makes the links that the database does not hold. It changes no row. */
export function restoreLinks(
  context: CollectionContext,
  nodes: readonly Node[],
  entities: ReadonlyMap<number, Entity>,
): void {
  const lists: [Entity, End, Entity[]][] = [];
  for (const [position, entity] of entities) {
    const { links = {}, orders = {}, life, missingSave } = nodes[position] as ObjectNode;
    restoreOrders(context, entity, orders);
    for (const [name, linked] of Object.entries(links)) {
      const end = entity.shape.findEnd(name);
      if (!end) continue;
      if (typeof linked === 'string') {
        const hasOwnColumn = end.stored && entity.stored && life !== 'view';
        if (end.refers && end.target.persistent && !hasOwnColumn) entity.values[end.slot] = linked;
        if (!entity.stored) context.work.referrers.addOneSided(entity);
        continue;
      }
      const partners = linked
        .flatMap((other) => entities.get(other) ?? [])
        .filter((partner) => partner.shape === end.target);
      // Each unsaved object gets back its own end of a stored relationship, since the two may differ.
      const link = end.stored && missingSave !== 'waiting' ? linkOneSided : connect;
      if (end.stored && entity.stored) continue;
      for (const partner of partners) link(context, entity, end, partner);
      if (!end.refers) lists.push([entity, end, partners]);
    }
    if (missingSave === 'waiting' && pointsAtStored(entity)) {
      context.work.implicitSaves.add(entity);
      context.work.implicitSaves.reported.add(entity);
    }
  }
  // A link is made at both ends at once, so the second end may have got them in another order.
  for (const [entity, end, partners] of lists)
    entity.partnerList(end).sortAs(
      context.undo,
      partners.map(({ id }) => id),
    );
}

function restoreOrders(
  context: CollectionContext,
  entity: Entity,
  orders: NonNullable<ObjectNode['orders']>,
): void {
  for (const [name, ids] of Object.entries(orders)) {
    const end = entity.shape.findEnd(name);
    if (!end?.stored || !end.toMany) continue;
    const list = entity.partnerList(end);
    list.arranged = true;
    list.expire(context.undo, ids);
  }
}
