/** What a table shows, for its page and its export alike. */
import { type Column, pathName, type Table } from '../../../../model/index.ts';
import type { Context, Entity } from '../../../../runtime/index.ts';
import { shownAt } from '../../bindings.ts';
import { isComparable, type Sort } from '../../rendering/collection-queries.ts';
import { textOf } from '../../display-text.ts';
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

/** The text of each cell, row by row. */
export async function cellTexts(
  context: Context,
  columns: readonly Column[],
  objects: readonly Entity[],
): Promise<string[][]> {
  const rows = objects.map(() => columns.map(() => ''));
  for (const [position, { paths }] of columns.entries()) {
    for (const { steps, type } of paths) {
      const values = await shownAt(context, objects, steps);
      rows.forEach((row, index) => {
        const text = textOf(context, values[index] ?? null, type);
        row[position] = row[position] && text ? `${row[position]} ${text}` : row[position] || text;
      });
    }
  }
  return rows;
}
