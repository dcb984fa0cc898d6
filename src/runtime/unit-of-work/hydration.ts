import { assertMayRead } from '../entities/access.ts';
import { Entity, type Slot } from '../entities/entity.ts';
import type { Shape } from '../entities/shape.ts';
import { decode } from '../sql/encoding.ts';
import type { Row } from '../sql/statement.ts';
import type { Column } from '../sql/tables.ts';
import { BlobContent } from '../values/blob.ts';
import type { UnitOfWorkContext } from './context.ts';

/** Large enough that a loop needs few statements, and small enough that one access loads little. */
const fetchGroupSize = 2_000;

/** A table's select list has the id, the creation and the version before its columns. */
export const firstColumn = 3;

export function readColumn(
  entity: Entity,
  { slot, type }: Column,
  text: string | null | undefined,
): Slot {
  if (text === null || text === undefined) return null;
  if (type.kind !== 'blob') return decode(text, type);
  const { shape, id } = entity;
  return new BlobContent(Number(text), {
    object: shape.name,
    id,
    attribute: shape.fields[slot]?.name ?? '',
  });
}

/**
 * The objects of rows read with the table's select list. A row that is already known keeps its
 * object, and the values that this transaction first saw. A view's rows are not remembered: their
 * ids need not be unique, and they change when other rows do.
 */
export function hydrate(context: UnitOfWorkContext, shape: Shape, rows: readonly Row[]): Entity[] {
  const entities = hydrateUngrouped(context, shape, rows);
  formFetchGroups(entities);
  return entities;
}

export function hydrateUngrouped(
  context: UnitOfWorkContext,
  shape: Shape,
  rows: readonly Row[],
): Entity[] {
  if (rows.some(([id]) => id !== context.actor.user?.id)) assertMayRead(context.actor, shape);
  const { work } = context;
  const { columns, isView } = context.tables.of(shape);
  const identityMap = isView ? undefined : work.identityMap(shape);
  const checksVersions = context.session.isolation === 'read-committed';
  return rows.map((row) => {
    const id = row[0] ?? undefined;
    const existing = identityMap?.get(id ?? '');
    if (existing) return existing;
    const entity = new Entity(shape, id);
    entity.stored = true;
    entity.created = row[1] ?? '';
    if (identityMap && entity.created > work.latestStamp) work.latestStamp = entity.created;
    if (checksVersions && !work.locked.has(entity.id)) entity.version = row[2] ?? null;
    let position = firstColumn;
    for (const column of columns) {
      const value = (entity.values[column.slot] = readColumn(entity, column, row[position++]));
      if (column.type.kind === 'json') work.jsonHolders.add(value, { entity, slot: column.slot });
    }
    if (identityMap) work.remember(entity);
    work.referrers.add(entity);
    return entity;
  });
}

export function formFetchGroups(entities: readonly Entity[]): void {
  if (entities.length < 2) return;
  for (let start = 0; start < entities.length; start += fetchGroupSize) {
    const group = {
      members: entities.slice(start, start + fetchGroupSize),
      loadedAlone: new Set<never>(),
    };
    for (const member of group.members) member.fetchGroup = group;
  }
}
