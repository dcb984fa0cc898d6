/** What a table shows, for its page and its export alike. */
import { type AttributePath, type Column, pathName, type Table } from '../../../../model/index.ts';
import { type Context, decimalWriter, type Entity, type Value } from '../../../../runtime/index.ts';
import { shownAt } from '../../bindings.ts';
import { isComparable, type Sort } from '../../rendering/collection-queries.ts';
import { exactTextOf, textOf } from '../../display-text.ts';
import { comparablePaths } from './criteria.ts';
import type { TableState } from './state.ts';

/** For a column that has no heading. */
export function nameOf({ paths }: Column): string {
  return paths.map(pathName).join(' ');
}

/** `columns` are the visible ones. `column` is the one whose heading shows the order. */
export function sortOf(
  context: Context,
  table: Table,
  columns: readonly Column[],
  { sort }: TableState,
): Sort & { column?: Column } {
  const chosen = columns.find(({ id }) => id === sort?.column);
  if (sort && chosen)
    return { column: chosen, paths: comparablePaths(context, chosen), descending: sort.descending };
  const descending = table.defaultSortDirection === 'descending';
  if (table.defaultSort)
    return { paths: [table.defaultSort].filter((path) => isComparable(context, path)), descending };
  const column = table.columns[table.defaultSortColumn];
  return { column, paths: column ? comparablePaths(context, column) : [], descending };
}

/** Writes the values that one attribute has in all the rows. */
type Writer = (context: Context, values: readonly Value[], path: AttributePath) => string[];

/** For an export, and for the text that a cell's action is given. */
export const exactly: Writer = (context, values, { type }) =>
  values.map((value) => exactTextOf(context, value, type));

/** The decimals of a column are written alike, so that they line up. */
export const readably: Writer = (context, values, { steps, type }) => {
  if (type.kind !== 'decimal') return values.map((value) => textOf(context, value, type));
  const decimals = values.filter((value) => typeof value === 'number');
  const write = decimalWriter(context.locale, steps.at(-1)?.name ?? '', decimals);
  return values.map((value) => (typeof value === 'number' ? write(value) : ''));
};

/** The text of each cell, row by row. */
export async function cellTexts(
  context: Context,
  columns: readonly Column[],
  objects: readonly Entity[],
  write: Writer,
): Promise<string[][]> {
  const rows = objects.map(() => columns.map(() => ''));
  for (const [position, { paths }] of columns.entries()) {
    for (const path of paths) {
      const texts = write(context, await shownAt(context, objects, path.steps), path);
      rows.forEach((row, index) => {
        const text = texts[index] ?? '';
        row[position] = row[position] && text ? `${row[position]} ${text}` : row[position] || text;
      });
    }
  }
  return rows;
}
