import { type Context, quoted } from '../runtime/index.ts';
import { type Column, typeOf } from './columns.ts';
import { CsvError, type Problem, Unreadable } from './csv-error.ts';
import type { Values } from './parts.ts';
import type { Row } from './reading/rows.ts';
import { misfit, type Sheet } from './reading/sheet.ts';
import { cellReader } from './values/cells.ts';
import type { Conventions } from './values/conventions.ts';
import { type Questions, survey, type Survey } from './values/survey.ts';

export type ReadingOptions = Partial<Pick<Conventions, 'localeIsStated' | 'dateOrder' | 'survey'>>;

/**
 * Fills `values` from a row, and gives the row's problems if it has any. It throws when there is a
 * doubt about a whole column.
 */
export type RowReader = (row: Row, values: Values) => Problem[] | undefined;

export function rowReader(
  x: Context,
  sheet: Sheet,
  columns: readonly Column[],
  options: ReadingOptions = {},
): RowReader {
  let surveyed: Survey | undefined;
  const conventions: Conventions = {
    locale: x.locale,
    localeIsStated: false,
    separator: sheet.separator,
    survey: () => (surveyed ??= surveySheet(sheet, columns)),
    ...options,
  };
  const readers = columns.map((column) => ({
    column,
    position: column.position,
    read: cellReader(x, typeOf(column), conventions, column.position),
  }));
  return (row, values) => {
    const fault = misfit(sheet, row);
    if (fault) return [fault];
    let problems: Problem[] | undefined;
    for (const { column, position, read } of readers) {
      const cell = row.cells[position];
      const value = cell ? read(cell) : null;
      if (value instanceof Unreadable) {
        const problem = problemOf(value, row, column);
        if (value.ofColumn) throw new CsvError(problem);
        (problems ??= []).push(problem);
      } else values[position] = value;
    }
    return problems;
  };
}

function problemOf({ complaint, advice }: Unreadable, row: Row, column: Column): Problem {
  const { header, position } = column;
  const withFlag =
    column.kind === 'link'
      ? `To find a ${column.end.target.name} by an attribute such as its name, add --map "${header}=${column.end.name}.name" --match ${column.end.name}.name.`
      : advice.withFlag;
  const message = `${quoted(row.cells[position] ?? '')} ${complaint}.`;
  return { line: row.line, column: header, message, remedy: advice.remedy, withFlag };
}

export function questionsOf(columns: readonly Column[]): Questions {
  const holding = (...kinds: string[]) =>
    columns.filter((column) => kinds.includes(typeOf(column).kind)).map(({ position }) => position);
  return { numbers: holding('int', 'bigint', 'decimal'), dates: holding('date', 'datetime') };
}

function surveySheet(sheet: Sheet, columns: readonly Column[]): Survey {
  function* fitting() {
    for (const row of sheet.rows()) if (!misfit(sheet, row)) yield row;
  }
  return survey(fitting(), questionsOf(columns));
}

export function emptyValues({ headers }: Sheet): Values {
  return headers.map(() => null);
}

/** Throws the row's first problem. */
export function valuesOf(sheet: Sheet, read: RowReader, row: Row): Values {
  const values = emptyValues(sheet);
  const [problem] = read(row, values) ?? [];
  if (problem) throw new CsvError(problem);
  return values;
}
