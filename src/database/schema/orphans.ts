/** Tables and columns that have left the model: listing them, spotting renames, and pruning. */
import { qualifiedName } from '../../model/index.ts';
import { liveTable } from './catalogue.ts';
import { change } from './change.ts';
import { dropStorage } from './ddl.ts';
import { renameText, type Rename } from './former-names.ts';
import { byName, isStored, type ManagedTable } from './managed.ts';
import { endKey, storageKey, type Link } from './links.ts';
import { dependentViews, type Storage } from './preconditions.ts';
import type { Findings, PlanContext } from './plan-context.ts';

export function storageName({ table, column }: Storage): string {
  return column === undefined ? `table ${table}` : `column ${table}.${column}`;
}

export function findOrphans({
  layout,
  managed,
  relations,
}: Pick<PlanContext, 'layout' | 'managed' | 'relations'>): Storage[] {
  const wanted = byName(layout.tables);
  return managed.tables.flatMap(({ name: table, columns }): Storage[] => {
    const live = liveTable(relations, table);
    if (!live) return [];
    const needed = wanted.get(table)?.columns;
    if (!needed) return [{ table }];
    const kept = byName(needed);
    return columns
      .filter(({ name }) => live.columns.has(name) && !kept.has(name))
      .map(({ name }) => ({ table, column: name }));
  });
}

export async function planPrune(
  context: PlanContext,
  orphans: readonly Storage[],
  findings: Findings,
): Promise<void> {
  const { schema, relations } = context;
  for (const orphan of orphans) {
    const table = relations.get(orphan.table)?.name ?? orphan.table;
    const action = `Dropping the ${storageName(orphan)}`;
    findings.refusals.push(...(await dependentViews(context, { ...orphan, table }, action)));
  }
  // Columns first and then all tables at once, as foreign keys may run between any of them.
  for (const orphan of orphans.filter(({ column }) => column !== undefined)) {
    const statement = dropStorage(schema, orphan.table, orphan.column);
    findings.changes.push(change(`Drop the ${storageName(orphan)}`, [statement]));
  }
  const tables = orphans.filter(({ column }) => column === undefined).map(({ table }) => table);
  if (tables.length === 0) return;
  findings.changes.push(
    change(`Drop the table${tables.length > 1 ? 's' : ''} ${tables.join(', ')}`, [
      `DROP TABLE ${tables.map((table) => qualifiedName(schema, table)).join(', ')}`,
    ]),
  );
}

/** Points out what leaves the model while something just like it arrives. */
export function likelyRenames(context: PlanContext): string[] {
  return [
    ...renamedObjects(context),
    ...renamedAttributes(context),
    ...renamedRelationships(context),
  ].map((rename) => {
    const prefix = rename.object === undefined ? '' : `${rename.object}.`;
    return `${prefix}${rename.from} looks renamed to ${rename.to}. To keep its data under the new name, run "helium migrate ${renameText(rename)}".`;
  });
}

/** Pairs each arrival with the latest departure of the same shape that is not yet taken. */
function paired<T>(gone: readonly T[], come: readonly T[], shape: (item: T) => string): [T, T][] {
  const candidates = new Map<string, T[]>();
  for (const item of gone)
    candidates.set(shape(item), [...(candidates.get(shape(item)) ?? []), item]);
  return come
    .toReversed()
    .flatMap((item): [T, T][] => {
      const match = candidates.get(shape(item))?.pop();
      return match === undefined ? [] : [[match, item]];
    })
    .reverse();
}

function renamedObjects({ layout, managed, relations }: PlanContext): Rename[] {
  const wanted = byName(layout.tables);
  const shape = ({ columns }: ManagedTable) =>
    columns
      .flatMap(({ name, type, attribute }) => (attribute ? `${name} ${type}` : []))
      .sort()
      .join();
  const objects = (tables: readonly ManagedTable[]) =>
    tables.filter((table) => table.kind === 'object' && shape(table) !== '');
  return paired(
    objects(managed.tables).filter(({ name }) => !wanted.has(name) && liveTable(relations, name)),
    objects(layout.tables).filter(({ name }) => !relations.has(name)),
    shape,
  ).map(([from, to]) => ({ from: from.subject, to: to.subject }));
}

function renamedAttributes({ layout, managed, relations }: PlanContext): Rename[] {
  const known = byName(managed.tables);
  const attributes = (table: ManagedTable | undefined) =>
    table?.columns.flatMap(({ attribute, ...column }) =>
      attribute ? { ...column, attribute } : [],
    ) ?? [];
  return layout.tables.flatMap((table) => {
    const live = liveTable(relations, table.name)?.columns;
    if (!live) return [];
    const wanted = byName(table.columns);
    return paired(
      attributes(known.get(table.name)).filter(({ name }) => live.has(name) && !wanted.has(name)),
      attributes(table).filter(({ name }) => !live.has(name)),
      ({ type }) => type,
    ).map(([from, to]) => ({ object: table.subject, from: from.attribute, to: to.attribute }));
  });
}

function renamedRelationships({ layout, managed, relations }: PlanContext): Rename[] {
  const wanted = new Set(layout.links.map(endKey));
  const known = new Set(managed.links.map(endKey));
  const used = new Set(layout.links.map(storageKey));
  const left = managed.links.filter(
    (link) => !wanted.has(endKey(link)) && !used.has(storageKey(link)) && isStored(relations, link),
  );
  // An unnamed end counts only when it is all that changed, by being given a `via`.
  const named = new Set(left.filter(({ origin }) => origin !== 'unnamed').map(storageKey));
  const gone = left.filter((link) => link.origin !== 'unnamed' || !named.has(storageKey(link)));
  const come = layout.links.filter(
    (link) => link.origin !== 'unnamed' && !known.has(endKey(link)) && !isStored(relations, link),
  );
  const shape = ({ owner, target, multiplicity }: Link) => [owner, target, multiplicity].join();
  return paired(gone, come, shape).map(([from, to]) => ({
    object: to.owner,
    from: from.name,
    to: to.name,
  }));
}
