import type { Context, Value } from '../runtime/index.ts';
import { quoted } from './quoted.ts';
import { type Column, typeOf } from './columns.ts';
import { CellDoubt, CellError, type Problem } from './csv-error.ts';
import { isQuoted, nonFinite } from './parser/exported.ts';
import { isAllQuoted } from './parser/header.ts';
import type { Row } from './parser/row.ts';
import { writtenCells } from './parser/rows.ts';
import type { Table } from './parser/table.ts';
import { type CellReader, cellReader } from './values/cells.ts';
import { tickedCodes } from './values/check-boxes.ts';
import type { ColumnFormat } from './values/column-format.ts';
import { isNullMarker, markerKind } from './values/markers.ts';
import { typedValue } from './values/typed-cells.ts';

export interface Sample {
  readonly line: number;
  readonly written: string;
  readonly value: Value;
}

const samplesKept = 3;
/** A column of few different values is not searched for more beyond this many cells. */
const cellsSampled = 100;

/** Reads the cells of one column, warns of doubtful ones, and keeps some to show. */
export class ColumnReader {
  /** The first different values, and the first that needed each of the format's verdicts. */
  readonly samples: Sample[] = [];
  /** The markers that were read as null. There are only so many. */
  readonly nullMarkers = new Set<string>();
  /** How many of its cells had a value. */
  private filled = 0;
  private verdictsSampled = 0;
  private readonly readCell: CellReader;
  private readonly replacements: ReadonlyMap<string, string> | undefined;
  /** Whether the file's writer tells empty text from null, and writes decimals that have no digits. */
  private readonly isExact: boolean;
  private quotesText: boolean | undefined;

  constructor(
    context: Context,
    private readonly table: Table,
    readonly column: Column,
    readonly format: ColumnFormat,
  ) {
    this.readCell = cellReader(context, typeOf(column), format);
    this.isExact = table.isExport || table.isCopy;
    const { replacements } = format.settings;
    this.replacements = replacements.size > 0 && !column.boxes ? replacements : undefined;
  }

  read(row: Row): Value | CellError {
    const cell = this.cellOf(row);
    if (cell instanceof CellError) return cell;
    const value = this.valueOf(cell ?? '', row);
    if (value === null || value instanceof CellError) return value;
    const verdicts = this.format.verdicts.size;
    if (++this.filled <= cellsSampled || verdicts > this.verdictsSampled) {
      this.sample({ line: row.line, written: cell ?? '', value }, verdicts);
    }
    return value;
  }

  problemOf({ predicate, advice }: CellError | CellDoubt<Value>, row: Row): Problem {
    const { column } = this;
    const { header } = column;
    const withFlag =
      column.kind === 'link'
        ? `To find a ${column.end.target.name} by an attribute such as its name, add --map "${header}=${column.end.name}.name" --match ${column.end.name}.name.`
        : advice.withFlag;
    const cell = this.cellOf(row);
    const subject = typeof cell === 'string' ? quoted(cell) : 'A check box';
    const message = `${subject} ${predicate}.`;
    return { line: row.line, column: header, message, remedy: advice.remedy, withFlag };
  }

  private cellOf(row: Row): string | CellError | undefined {
    const { column, format } = this;
    return column.boxes
      ? tickedCodes(row, column, format.settings.replacements)
      : row.cells[column.position];
  }

  private valueOf(cell: string, row: Row): Value | CellError {
    const replacement = this.replacements?.get(cell.trim());
    if (replacement === '') return this.asNull(cell);
    const typed = replacement === undefined ? row.typed?.[this.column.position] : undefined;
    if (typed !== undefined && !this.column.boxes) {
      const value = typedValue(typed, typeOf(this.column));
      if (value !== undefined) return value;
    }
    if (cell === '') return this.isExportedText(row) ? '' : null;
    const read = this.readCell(replacement ?? cell);
    return typeof read === 'object' ? this.resolve(read, row, cell, replacement) : read;
  }

  private resolve(
    read: ReturnType<CellReader>,
    row: Row,
    cell: string,
    replacement: string | undefined,
  ): Value | CellError {
    if (read instanceof CellError) {
      if (replacement === undefined) return this.unreadable(cell, read);
      const predicate = `stands for ${quoted(replacement)}, which ${read.predicate}`;
      return new CellError(predicate, read.advice, read.ofColumn);
    }
    if (!(read instanceof CellDoubt)) return read;
    if (replacement !== undefined || this.isExportedText(row)) return read.value;
    if (read.kind === markerKind && this.isBareAmongQuoted(row)) return this.asNull(cell);
    this.format.file.warnings.add(read.kind, this.problemOf(read, row));
    return read.value;
  }

  private unreadable(cell: string, error: CellError): Value | CellError {
    const mayBeNonFinite = this.isExact && typeOf(this.column).kind === 'decimal';
    if (isNullMarker(cell.trim())) return this.asNull(cell);
    return (mayBeNonFinite ? nonFinite.get(cell) : undefined) ?? error;
  }

  private isExportedText(row: Row): boolean {
    const { table, column } = this;
    if (!this.isExact || column.boxes || typeOf(column).kind !== 'string') return false;
    // Most empty cells are null, and their rows need not be split again.
    const mayBeQuoted = row.cells[column.position] !== '' || row.text.includes('""');
    return mayBeQuoted && isQuoted(row, column.position, table.separator);
  }

  private asNull(cell: string): null {
    this.nullMarkers.add(cell.trim());
    return null;
  }

  /** R and MySQL quote all text, so that the marker that they leave bare cannot be text. */
  private isBareAmongQuoted(row: Row): boolean {
    const { separator, row: header } = this.table;
    if (!(this.quotesText ??= isAllQuoted(header, separator))) return false;
    const cells = writtenCells(row, separator);
    const isBareWord = (cell: string) =>
      /^\p{L}/u.test(cell) && !/^(?:TRUE|FALSE|NaN|Inf)$/.test(cell);
    return (
      cells[this.column.position]?.includes('"') === false &&
      cells.every((cell) => !isBareWord(cell) || isNullMarker(cell))
    );
  }

  private sample(sample: Sample, verdicts: number): void {
    const isWanted =
      verdicts > this.verdictsSampled ||
      (this.samples.length < samplesKept &&
        this.samples.every(({ written }) => written !== sample.written));
    if (isWanted) this.samples.push(sample);
    this.verdictsSampled = verdicts;
  }
}
