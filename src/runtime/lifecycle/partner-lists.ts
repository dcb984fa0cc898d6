import { createdColumn, idColumn, qualifiedName, quoteName } from '../../model/index.ts';
import type { Entity } from '../entities/entity.ts';
import type { End } from '../entities/shape.ts';
import { naturalOrder } from '../sql/tables.ts';
import { hydrate } from '../unit-of-work/hydration.ts';
import { writeChanges } from '../unit-of-work/write-changes.ts';
import type { LifecycleContext } from './context.ts';

/** Loads the objects' partner lists at one end, in one statement. */
export async function fetchPartnerLists(
  context: LifecycleContext,
  owners: readonly Entity[],
  end: End,
): Promise<void> {
  await writeChanges(context, false);
  const ids = owners.map(({ id }) => id);
  const { rows } = await context.session.run({ text: partnersQuery(context, end), values: [ids] });
  const lists = new Map(owners.map(({ id }) => [id, [] as Entity[]]));
  hydrate(context, end.target, rows).forEach((member, position) => {
    // What this transaction already knows of a row counts, not what another has since made of it.
    const ownerId = end.inverse.refers ? member.referencedId(end.inverse) : rows[position]?.at(-1);
    lists.get(ownerId ?? '')?.push(member);
  });
  for (const owner of owners) {
    const list = owner.partnerList(end);
    if (list.complete) continue;
    list.load(context.undo, lists.get(owner.id) ?? []);
    if (!end.inverse.refers) context.work.referrers.add(owner);
  }
}

function partnersQuery({ tables }: LifecycleContext, { storage, target }: End): string {
  const { selectList, source } = tables.of(target);
  if (storage.kind !== 'link-table') {
    return `SELECT ${selectList} FROM ${source} t WHERE t.${quoteName(storage.column)} = ANY($1::uuid[]) ORDER BY ${naturalOrder}`;
  }
  const owner = `l.${quoteName(storage.ownColumn)}`;
  return (
    `SELECT ${selectList}, ${owner} FROM ${qualifiedName(tables.schema, storage.table)} l ` +
    `JOIN ${source} t ON t.${idColumn} = l.${quoteName(storage.targetColumn)} ` +
    `WHERE ${owner} = ANY($1::uuid[]) ORDER BY l.${createdColumn}, ${naturalOrder}`
  );
}
