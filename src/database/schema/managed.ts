/**
 * What models have asked for in this schema, now or in the past. It tells what left the model apart
 * from what a script or a person made, which is never ours to list or drop.
 */
import { liveTable, type Catalogue } from './catalogue.ts';
import type { Column, Layout, Table } from './layout.ts';
import { endKey, storageKey, type Link, type Pairs } from './links.ts';
import type { RenameLog } from './rename-log.ts';

export interface ManagedSchema {
  readonly tables: readonly ManagedTable[];
  readonly links: readonly Link[];
  readonly log?: RenameLog;
}

export interface ManagedTable extends Pick<Table, 'name' | 'kind' | 'subject'> {
  readonly columns: readonly ManagedColumn[];
  /** True if the release that was last migrated to has no use for it. */
  readonly unused?: boolean;
}

export interface ManagedColumn extends Pick<Column, 'name' | 'type' | 'attribute' | 'members'> {
  readonly unused?: boolean;
  /** True if it held an `int` before it was widened, so that a release may go back to that. */
  readonly widened?: boolean;
}

/** The types that hold every `int`, and to which its column can be widened. */
export const widerTypes: readonly string[] = ['bigint', 'double precision'];

export const nothingManaged: ManagedSchema = { tables: [], links: [] };

export function byName<T extends { readonly name: string }>(items: readonly T[]): Map<string, T> {
  return new Map(items.map((item) => [item.name, item]));
}

export function isStored(relations: Catalogue['relations'], pairs: Pairs): boolean {
  const columns = liveTable(relations, pairs.table)?.columns;
  return [pairs.ownColumn, pairs.targetColumn].every((column) => columns?.has(column));
}

function managedColumn(column: Column, known: ManagedColumn | undefined): ManagedColumn {
  const { name, type, attribute, members } = column;
  const widened = known?.widened ?? (known?.type === 'integer' && widerTypes.includes(type));
  return { name, type, attribute, members, widened: widened || undefined };
}

/** The layout, and whatever of the past is still in the schema. */
export function extendManaged(
  past: ManagedSchema,
  layout: Layout,
  { relations }: Pick<Catalogue, 'relations'>,
): ManagedSchema {
  const tables = new Map<string, ManagedTable>();
  for (const table of past.tables) {
    const live = liveTable(relations, table.name);
    const columns = table.columns
      .filter(({ name }) => live?.columns.has(name))
      .map((column) => ({ ...column, unused: true }));
    if (live) tables.set(table.name, { ...table, columns, unused: true });
  }
  for (const { name, kind, subject, columns } of layout.tables) {
    const known = byName(tables.get(name)?.columns ?? []);
    for (const column of columns)
      known.set(column.name, managedColumn(column, known.get(column.name)));
    tables.set(name, { name, kind, subject, columns: [...known.values()] });
  }
  const used = new Set(layout.links.map(storageKey));
  const left = past.links.filter(
    (link) => !used.has(storageKey(link)) && isStored(relations, link),
  );
  const links = [...left, ...layout.links];
  return {
    tables: [...tables.values()],
    links: [...new Map(links.map((link) => [endKey(link), link])).values()],
    log: past.log,
  };
}

/**
 * The past as it is, and what the layout adds to it. An online migration records this before it
 * adds anything, so that what it leaves if it is interrupted is known to be ours.
 */
export function withAdditions(past: ManagedSchema, layout: Layout): ManagedSchema {
  const tables = byName(past.tables);
  for (const { name, kind, subject, columns } of layout.tables) {
    const table = tables.get(name) ?? { name, kind, subject, columns: [], unused: true };
    const known = byName(table.columns);
    for (const column of columns) {
      const before = known.get(column.name);
      const after = managedColumn(column, before);
      known.set(
        column.name,
        before ? { ...before, widened: after.widened } : { ...after, unused: true },
      );
    }
    tables.set(name, { ...table, columns: [...known.values()] });
  }
  const ends = new Set(past.links.map(endKey));
  const links = [...past.links, ...layout.links.filter((link) => !ends.has(endKey(link)))];
  return { ...past, tables: [...tables.values()], links };
}
