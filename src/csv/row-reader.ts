import type { Context } from '../runtime/index.ts';
import { ColumnReader } from './column-reader.ts';
import { type Column, pathOf, typeOf } from './columns.ts';
import { CellError, CsvError, type Problem } from './csv-error.ts';
import { exporterOf, writtenInUtc } from './exporters.ts';
import type { Values } from './object-mapping.ts';
import type { Row } from './parser/row.ts';
import { structuralProblem } from './parser/structure.ts';
import type { Table } from './parser/table.ts';
import { type ReadOptions, settingsOf } from './read-options.ts';
import { type Notes, notesIn } from './reason-header.ts';
import { shiftDetector } from './shifted-rows.ts';
import { ColumnFormat, type FileFormat } from './values/column-format.ts';
import { type ColumnProfiles, profileColumns } from './values/column-profile.ts';
import type { Warnings } from './warnings.ts';

export interface ReaderOptions extends ReadOptions {
  readonly warnings: Warnings;
  /** The rows that show how the columns are written. By default, the table's. */
  readonly evidence?: () => Iterable<Row>;
}

const profiledKinds: Partial<Record<string, 'number' | 'date'>> = {
  ...{ int: 'number', bigint: 'number', decimal: 'number', date: 'date', datetime: 'date' },
};

/** Turns the rows of one table into values. */
export class RowReader {
  readonly columns: readonly ColumnReader[];
  private readonly checkWidth: (row: Row) => void;
  private profiles: ColumnProfiles | undefined;

  constructor(
    context: Context,
    private readonly table: Table,
    columns: readonly Column[],
    private readonly options: ReaderOptions,
  ) {
    const file: FileFormat = {
      locale: context.locale,
      localeIsStated: options.locale !== undefined,
      separator: table.isOfWorkbook ? undefined : table.separator,
      exporter: exporterOf(table.headers),
      zoneIsStated: options.timeZone !== undefined,
      zoneNames: options.zoneNames ?? new Map(),
      warnings: options.warnings,
      profiles: () => (this.profiles ??= this.profile()),
    };
    this.checkWidth = shiftDetector(table, columns, options.warnings);
    const notes = [...notesIn(table.headers[0] ?? '')];
    this.columns = columns.map((column) => {
      const name = pathOf(column);
      const subject = {
        name,
        position: column.position,
        header: column.header,
        isFractional: typeOf(column).kind === 'decimal',
        timeZone: this.zoneOf(column, context.timeZone),
        notes: notes.filter(([, paths]) => paths.includes(name)).map(([note]) => note),
      };
      const format = new ColumnFormat(file, subject, settingsOf(column, options.columns));
      return new ColumnReader(context, table, column, format);
    });
  }

  /**
   * Fills `values` from a row, and gives the row's problems if it has any. It throws when there is a
   * doubt about a whole column.
   */
  read(row: Row, values: Values): Problem[] | undefined {
    const fault = structuralProblem(this.table, row);
    if (fault) return [fault];
    this.checkWidth(row);
    let problems: Problem[] | undefined;
    for (const reader of this.columns) {
      const value = reader.read(row);
      if (value instanceof CellError) {
        const problem = reader.problemOf(value, row);
        if (value.ofColumn) throw new CsvError(problem);
        (problems ??= []).push(problem);
      } else values[reader.column.position] = value;
    }
    return problems;
  }

  /** Throws the row's first problem. */
  valuesOf(row: Row): Values {
    const values = emptyValues(this.table);
    const [problem] = this.read(row, values) ?? [];
    if (problem) throw new CsvError(problem);
    return values;
  }

  /** What a file of only some of these rows must be told, to be read as this one is. */
  notes(): Notes {
    const notes = new Map<string, string[]>();
    for (const { format } of this.columns) {
      for (const note of format.notes())
        notes.set(note, [...(notes.get(note) ?? []), format.subject.name]);
    }
    return notes;
  }

  private zoneOf(column: Column, usual: string): string {
    const { headers, row } = this.table;
    const { timeZone: stated, warnings } = this.options;
    if (stated !== undefined || usual === 'UTC' || typeOf(column).kind !== 'datetime') return usual;
    const inUtc = !this.table.isExport && writtenInUtc(column.header, headers);
    if (inUtc === 'probably') {
      warnings.add('zone of a table', {
        line: row.line,
        column: column.header,
        message:
          "Times that name no zone are read in UTC, since the file seems to be a copy of an app's table.",
        remedy: 'Write each time with its offset.',
        withFlag: `Say which with --time-zone UTC or --time-zone ${usual}.`,
      });
    }
    return inUtc ? 'UTC' : usual;
  }

  private profile(): ColumnProfiles {
    const { table } = this;
    const rows = this.options.evidence?.() ?? table.rows();
    function* wellFormed() {
      for (const row of rows) if (!structuralProblem(table, row)) yield row;
    }
    const profiled = this.columns.flatMap(({ column, format }) => {
      const kind = profiledKinds[typeOf(column).kind];
      const { replacements } = format.settings;
      return kind ? { position: column.position, kind, replacements } : [];
    });
    return profileColumns(wellFormed(), profiled);
  }
}

export function emptyValues({ headers }: Table): Values {
  return headers.map(() => null);
}
