import { type Context, quoted } from '../runtime/index.ts';
import { type Column, typeOf } from './columns.ts';
import { CsvError, type Problem, CellError } from './csv-error.ts';
import type { Values } from './object-mapping.ts';
import type { Row } from './parser/rows.ts';
import { structuralProblem, type Table } from './parser/table.ts';
import { cellReader } from './values/cells.ts';
import { typedValue } from './values/typed-cells.ts';
import type { FormatHints } from './values/format-inference.ts';
import {
  type ProfiledColumns,
  profileColumns,
  type ColumnProfiles,
} from './values/column-profile.ts';

export type ReaderOptions = Partial<Pick<FormatHints, 'localeIsStated' | 'dateOrder' | 'profiles'>>;

/**
 * Fills `values` from a row, and gives the row's problems if it has any. It throws when there is a
 * doubt about a whole column.
 */
export type RowReader = (row: Row, values: Values) => Problem[] | undefined;

export function rowReader(
  context: Context,
  table: Table,
  columns: readonly Column[],
  options: ReaderOptions = {},
): RowReader {
  let profiles: ColumnProfiles | undefined;
  const hints: FormatHints = {
    locale: context.locale,
    localeIsStated: false,
    separator: table.separator,
    profiles: () => (profiles ??= profileTable(table, columns)),
    ...options,
  };
  const readers = columns.map((column) => ({
    column,
    position: column.position,
    read: cellReader(context, typeOf(column), hints, column.position),
  }));
  return (row, values) => {
    const fault = structuralProblem(table, row);
    if (fault) return [fault];
    let problems: Problem[] | undefined;
    for (const { column, position, read } of readers) {
      const cell = row.cells[position];
      const typed = row.typed?.[position];
      const value =
        (typed === undefined ? undefined : typedValue(typed, typeOf(column))) ??
        (cell ? read(cell) : null);
      if (value instanceof CellError) {
        const problem = problemOf(value, row, column);
        if (value.ofColumn) throw new CsvError(problem);
        (problems ??= []).push(problem);
      } else values[position] = value;
    }
    return problems;
  };
}

function problemOf({ predicate, advice }: CellError, row: Row, column: Column): Problem {
  const { header, position } = column;
  const withFlag =
    column.kind === 'link'
      ? `To find a ${column.end.target.name} by an attribute such as its name, add --map "${header}=${column.end.name}.name" --match ${column.end.name}.name.`
      : advice.withFlag;
  const message = `${quoted(row.cells[position] ?? '')} ${predicate}.`;
  return { line: row.line, column: header, message, remedy: advice.remedy, withFlag };
}

export function profiledColumns(columns: readonly Column[]): ProfiledColumns {
  const positionsOf = (...kinds: string[]) =>
    columns.filter((column) => kinds.includes(typeOf(column).kind)).map(({ position }) => position);
  return {
    numbers: positionsOf('int', 'bigint', 'decimal'),
    dates: positionsOf('date', 'datetime'),
  };
}

function profileTable(table: Table, columns: readonly Column[]): ColumnProfiles {
  function* wellFormedRows() {
    for (const row of table.rows()) if (!structuralProblem(table, row)) yield row;
  }
  return profileColumns(wellFormedRows(), profiledColumns(columns));
}

export function emptyValues({ headers }: Table): Values {
  return headers.map(() => null);
}

/** Throws the row's first problem. */
export function valuesOf(table: Table, read: RowReader, row: Row): Values {
  const values = emptyValues(table);
  const [problem] = read(row, values) ?? [];
  if (problem) throw new CsvError(problem);
  return values;
}
