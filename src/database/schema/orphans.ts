/** Tables and columns that have left the model: listing them, spotting renames, and pruning. */
import { liveTable } from './catalogue.ts';
import { change, exclusive, type Impact } from './change.ts';
import { dropElement, dropStorage } from './ddl.ts';
import { renameText, type Rename } from './former-names.ts';
import { byName, isStored, type ManagedSchema, type ManagedTable } from './managed.ts';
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
    const statements = await dropStorage(schema, orphan.table, orphan.column);
    const impact = exclusive(orphan.table, pruning(context.managed, [orphan]));
    findings.changes.push(change(`Drop the ${storageName(orphan)}`, statements, impact));
  }
  const whole = orphans.filter(({ column }) => column === undefined);
  if (whole.length === 0) return;
  const tables = whole.map(({ table }) => table);
  const statements: string[] = [];
  for (const table of tables) {
    for (const element of relations.get(table)?.elements.values() ?? []) {
      if (element.kind === 'foreign key')
        statements.push(...(await dropElement(schema, table, element, { ifExists: true })));
    }
  }
  for (const table of tables) statements.push(...(await dropStorage(schema, table)));
  findings.changes.push(
    change(`Drop the table${tables.length > 1 ? 's' : ''} ${tables.join(', ')}`, statements, {
      blocks: 'reads and writes',
      tables,
      ...pruning(context.managed, whole),
    }),
  );
}

function pruning({ tables }: ManagedSchema, orphans: readonly Storage[]): Partial<Impact> {
  const used = orphans.filter(({ table, column }) => {
    const known = tables.find(({ name }) => name === table);
    return !(column === undefined ? known : byName(known?.columns ?? []).get(column))?.unused;
  });
  const breaks = `The running release will fail wherever it uses the ${used.map(storageName).join(' or the ')}. To avoid that, release first and prune afterwards.`;
  return { purpose: 'prune', breaks: used.length > 0 ? breaks : undefined };
}

/** The managed tables and links, less those of the given storage names. */
export function without(managed: ManagedSchema, names: ReadonlySet<string>): ManagedSchema {
  const stays = (storage: Storage) => !names.has(storageName(storage));
  return {
    ...managed,
    tables: managed.tables
      .filter(({ name: table }) => stays({ table }))
      .map((table) => ({
        ...table,
        columns: table.columns.filter(({ name }) => stays({ table: table.name, column: name })),
      })),
    links: managed.links.filter(({ table, ownColumn, targetColumn }) =>
      [undefined, ownColumn, targetColumn].every((column) => stays({ table, column })),
    ),
  };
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
