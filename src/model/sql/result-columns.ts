/** Tells a misspelt column of a query from one that is simply not wanted. */
import { columnName, createdColumn, idColumn, trackingColumns } from '../naming.ts';
import type { Attribute } from '../objects.ts';
import { closestName } from '../spelling.ts';
import { unnamedColumn } from './select-list.ts';

export interface UnmatchedColumn {
  readonly column: string;
  /** The attributes that no column fills. */
  readonly unfilled: readonly string[];
  /** The one of them that is spelt most like the column, if any is close. */
  readonly meant: string | undefined;
}

const ownColumns = new Set<string>([idColumn, createdColumn, ...trackingColumns]);

/** The columns that fill no attribute, if an attribute is also left without a column. */
export function unmatchedColumns(
  columns: readonly string[],
  attributes: readonly Attribute[],
): UnmatchedColumn[] {
  const unfilled = attributes.filter((attribute) => !columns.includes(columnName(attribute)));
  const declared = unfilled.filter(({ origin }) => origin === 'declared').map(({ name }) => name);
  const wanted = new Set(attributes.map(columnName));
  return [...new Set(columns)].flatMap((column) => {
    if (wanted.has(column) || ownColumns.has(column) || column.endsWith('_fk')) return [];
    const meant = closestName(
      column,
      unfilled.map(({ name }) => name),
    );
    if (meant === undefined && declared.length === 0) return [];
    return { column, unfilled: declared.length > 0 ? declared : [meant ?? ''], meant };
  });
}

export function describeUnmatchedColumn(
  { column, unfilled, meant }: UnmatchedColumn,
  object: string,
) {
  const subject =
    column === unnamedColumn
      ? 'A column of the query has no name, and'
      : `The query's column "${column}"`;
  const [first = '', ...others] = unfilled;
  return {
    message: `${subject} fills no attribute of ${object}`,
    hint:
      meant !== undefined
        ? `did you mean "${meant}"?`
        : `nothing fills ${unfilled.join(' or ')}, so name the column${others.length > 0 ? ', for example' : ''} with "as ${first}"`,
  };
}
