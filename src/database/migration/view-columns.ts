/** Compares each view that stands in for an object's table with the columns that the object needs. */
import {
  closestName,
  createdColumn,
  idColumn,
  type Model,
  trackingColumns,
} from '../../model/index.ts';
import type { Database } from '../connection.ts';
import type { Catalogue } from '../schema/catalogue.ts';
import { type Layout, layoutOf, type Table } from '../schema/layout.ts';
import { readViews } from '../schema/views.ts';

/** For a database that needs no migration. */
export async function checkViewColumns(database: Database, model: Model): Promise<string[]> {
  const views = await readViews(database);
  return views.size === 0
    ? []
    : warningsOf(layoutOf(model, database.schema), (name) => views.get(name));
}

export function viewColumnWarnings(
  layout: Layout,
  { relations }: Pick<Catalogue, 'relations'>,
): string[] {
  return warningsOf(layout, (name) => {
    const relation = relations.get(name);
    return relation && relation.kind !== 'table' ? new Set(relation.columns.keys()) : undefined;
  });
}

function warningsOf(
  { tables }: Layout,
  columnsOfView: (name: string) => ReadonlySet<string> | undefined,
): string[] {
  return tables.flatMap((table) => {
    const present = table.kind === 'object' ? columnsOfView(table.name) : undefined;
    return present ? lackingIn(table, present) : [];
  });
}

function lackingIn(
  { name: view, subject, columns }: Table,
  present: ReadonlySet<string>,
): string[] {
  const spare = [...present].filter((name) => !columns.some((column) => column.name === name));
  return columns.flatMap(({ name, attribute }) => {
    if (present.has(name) || trackingColumns.some((each) => each === name)) return [];
    const relationship = attribute === undefined ? /^(.*)_fk$/.exec(name)?.[1] : undefined;
    const bare = relationship ?? name.replace(/^_|_$/g, '');
    const similar =
      closestName(name, spare) ?? spare.find((each) => each === bare || each === `${bare}_id`);
    // Views seldom have the columns that an object gets without declaring them.
    if (similar === undefined && (attribute ?? relationship) === undefined) return [];
    const consequence =
      name === idColumn || name === createdColumn
        ? ''
        : `, so ${subject}.${attribute ?? relationship ?? name} is always null`;
    const hint = similar === undefined ? '' : ` It has "${similar}": did you mean "${name}"?`;
    return `The view ${view} has no column "${name}"${consequence}.${hint}`;
  });
}
