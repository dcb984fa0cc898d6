/**
 * What models have asked for in this schema, now or in the past. It tells what left the model apart
 * from what a script or a person made, which is never ours to list or drop.
 */
import { liveTable, type Catalogue } from './catalogue.ts';
import type { Column, Layout, Table } from './layout.ts';
import { endKey, storageKey, type Link, type Pairs } from './links.ts';

export interface ManagedSchema {
  readonly tables: readonly ManagedTable[];
  readonly links: readonly Link[];
}

export interface ManagedTable extends Pick<Table, 'name' | 'kind' | 'subject'> {
  readonly columns: readonly Pick<Column, 'name' | 'type' | 'attribute' | 'members'>[];
}

export const nothingManaged: ManagedSchema = { tables: [], links: [] };

export function byName<T extends { readonly name: string }>(items: readonly T[]): Map<string, T> {
  return new Map(items.map((item) => [item.name, item]));
}

export function isStored(relations: Catalogue['relations'], pairs: Pairs): boolean {
  const columns = liveTable(relations, pairs.table)?.columns;
  return [pairs.ownColumn, pairs.targetColumn].every((column) => columns?.has(column));
}

/** The layout, and whatever of the past is still in the schema. */
export function extendManaged(
  past: ManagedSchema,
  layout: Layout,
  { relations }: Catalogue,
): ManagedSchema {
  const tables = new Map<string, ManagedTable>();
  for (const table of past.tables) {
    const live = liveTable(relations, table.name);
    const columns = table.columns.filter(({ name }) => live?.columns.has(name));
    if (live) tables.set(table.name, { ...table, columns });
  }
  for (const { name, kind, subject, columns } of layout.tables) {
    const known = byName([...(tables.get(name)?.columns ?? []), ...columns]);
    tables.set(name, {
      name,
      kind,
      subject,
      columns: [...known.values()].map(({ name, type, attribute, members }) => ({
        name,
        type,
        attribute,
        members,
      })),
    });
  }
  const used = new Set(layout.links.map(storageKey));
  const left = past.links.filter(
    (link) => !used.has(storageKey(link)) && isStored(relations, link),
  );
  const links = [...left, ...layout.links];
  return {
    tables: [...tables.values()],
    links: [...new Map(links.map((link) => [endKey(link), link])).values()],
  };
}
