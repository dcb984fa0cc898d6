import { createdColumn, idColumn, qualifiedName, quoteName } from '../../model/index.ts';
import { after, type Eventually } from '../eventually.ts';
import type { Context } from '../execution/context.ts';
import type { Entity, Side } from '../objects/entity.ts';
import type { End } from '../objects/shape.ts';
import { naturalOrder } from '../selectors/sql.ts';
import { entitiesOf } from '../store/rows.ts';
import { knownPartner } from './links.ts';
import { findByIds, query } from './queries.ts';

/** The partner at a to-one end. */
export function readOne(x: Context, entity: Entity, end: End): Eventually<Entity | null> {
  if (!end.refers)
    return after(loadSide(x, entity.actual, end), ({ members }) => members[0] ?? null);
  if (entity.reference(end) === null) return null;
  return (
    knownPartner(x, entity, end) ??
    loadPartners(x, [entity, ...(entity.cohort?.members ?? [])], end).then(
      () => knownPartner(x, entity, end) ?? null,
    )
  );
}

/** Looks up what the objects refer to at an end, in one statement. */
export async function loadPartners(
  x: Context,
  entities: readonly Entity[],
  end: End,
): Promise<void> {
  const ids = entities
    .map((entity) => entity.reference(end))
    .filter((id) => typeof id === 'string');
  const found = await findByIds(x, end.target, ids);
  for (const entity of entities) {
    const id = entity.reference(end);
    // An unsaved object keeps the bare id: its partner lists it only once it is stored.
    const partner = typeof id === 'string' && entity.stored ? found.get(id) : undefined;
    if (partner) entity.values[end.slot] = partner;
  }
}

/**
 * The complete side at an end that lists its partners. A side can be large, so the first one that
 * is asked for in a cohort is loaded alone; a second shows that the program is walking them all.
 */
export function loadSide(x: Context, entity: Entity, end: End): Eventually<Side> {
  const side = entity.side(end);
  if (side.complete) return side;
  const { cohort } = entity;
  const owners = cohort?.sampled.has(end) ? cohort.members : [entity];
  cohort?.sampled.add(end);
  return after(loadSides(x, owners, end), () => side);
}

export function loadSides(x: Context, entities: readonly Entity[], end: End): Eventually<void> {
  const owners = entities
    .map(({ actual }) => actual)
    .filter((entity) => !entity.side(end).complete);
  return owners.length === 0 ? undefined : fetchSides(x, owners, end);
}

async function fetchSides(x: Context, owners: readonly Entity[], end: End): Promise<void> {
  const rows = await query(x, { text: sidesQuery(x, end), values: [owners.map(({ id }) => id)] });
  const lists = new Map(owners.map(({ id }) => [id, [] as Entity[]]));
  entitiesOf(x, end.target, rows).forEach((member, position) => {
    // What this transaction already knows of a row counts, not what another has since made of it.
    const ownerId = end.inverse.refers ? member.referencedId(end.inverse) : rows[position]?.at(-1);
    lists.get(ownerId ?? '')?.push(member);
  });
  for (const owner of owners) {
    const side = owner.side(end);
    if (side.complete) continue;
    side.load(lists.get(owner.id) ?? []);
    if (!end.inverse.refers) x.work.referrers.add(owner);
  }
}

function sidesQuery({ runtime }: Context, { storage, target }: End): string {
  const { selectList, source } = runtime.table(target);
  if (storage.kind !== 'link-table') {
    return `SELECT ${selectList} FROM ${source} t WHERE t.${quoteName(storage.column)} = ANY($1::uuid[]) ORDER BY ${naturalOrder}`;
  }
  const owner = `l.${quoteName(storage.ownColumn)}`;
  return (
    `SELECT ${selectList}, ${owner} FROM ${qualifiedName(runtime.database.schema, storage.table)} l ` +
    `JOIN ${source} t ON t.${idColumn} = l.${quoteName(storage.targetColumn)} ` +
    `WHERE ${owner} = ANY($1::uuid[]) ORDER BY l.${createdColumn}, ${naturalOrder}`
  );
}
