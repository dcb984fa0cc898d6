import { CsvError } from '../../csv-error.ts';
import { maxRowLength } from '../../parser/row.ts';
import { type CellRange, columnOf, maxSheetColumns, parseRange } from '../references.ts';
import { damaged } from './archive.ts';
import { type CellXml, type SheetCell, sheetCell } from './cells.ts';
import { RichText } from './strings.ts';
import type { SheetPart, Workbook } from './workbook.ts';
import { type Attributes, isTrue, parsePart, type XmlHandler } from './xml.ts';

export interface SheetRow {
  /** Its number in the sheet. */
  readonly line: number;
  /** Up to the last that holds something. */
  readonly cells: SheetCell[];
  readonly isHidden: boolean;
  /** Whether one of its formulas adds up its own column. */
  isTotal: boolean;
}

/** Ranges take memory, and the cells that they cover take time. */
const maxMerges = 500_000;
const maxMergedCells = 20e6;

/**
 * Gives `onRow` each row that holds something, until it returns false. The merged ranges follow
 * the rows in the file, so they are known only if all the rows are read.
 */
export async function readSheet(
  workbook: Workbook,
  { path }: SheetPart,
  onRow: (row: SheetRow) => boolean,
): Promise<CellRange[]> {
  const handler = new SheetHandler(workbook, onRow);
  await parsePart(workbook.archive, path, handler);
  return handler.merges;
}

class SheetHandler implements XmlHandler {
  readonly merges: CellRange[] = [];
  private mergedCells = 0;
  private wantsMore = true;
  private isInData = false;
  private row: SheetRow = { line: 0, cells: [], isHidden: false, isTotal: false };
  private rowLength = 0;
  private column = -1;
  private cell: CellXml | undefined;
  private reading: 'value' | 'formula' | undefined;
  private readonly inline = new RichText();

  constructor(
    private readonly workbook: Workbook,
    private readonly onRow: (row: SheetRow) => boolean,
  ) {}

  isDone(): boolean {
    return !this.wantsMore;
  }

  open(name: string, attributes: Attributes): void {
    if (this.cell) {
      if (name === 'v' || name === 'f') this.cell[(this.reading = parts[name])] = '';
      else this.inline.open(name);
    } else if (this.isInData) {
      if (name === 'c') this.openCell(attributes);
      else if (name === 'row') this.openRow(attributes);
    } else if (name === 'sheetData') this.isInData = true;
    else if (name === 'mergeCell') this.addMerge(parseRange(attributes.ref ?? ''));
  }

  text(text: string): void {
    const { cell, reading } = this;
    if (!cell) return;
    this.count(text.length);
    if (reading) cell[reading] = (cell[reading] ?? '') + text;
    else this.inline.text(text);
  }

  close(name: string): void {
    if (this.cell) {
      this.reading = undefined;
      if (name === 'c') this.closeCell(this.cell);
      else if (name === 'is') this.cell.value = this.inline.take();
      else this.inline.close(name);
    } else if (name === 'sheetData') this.isInData = false;
    else if (name === 'row' && this.isInData && this.row.cells.length > 0) {
      this.wantsMore &&= this.onRow(this.row);
    }
  }

  /** A row or a cell that gives no place follows the one before it. */
  private openRow({ r, hidden }: Attributes): void {
    const line = r === undefined ? this.row.line + 1 : Number(r);
    if (!Number.isSafeInteger(line) || line <= this.row.line) {
      throw damaged(`the row after row ${this.row.line} is out of order`);
    }
    this.row = { line, cells: [], isHidden: isTrue(hidden), isTotal: false };
    this.column = -1;
    this.rowLength = 0;
  }

  private openCell({ r, t = 'n', s }: Attributes): void {
    this.column = r === undefined ? this.column + 1 : columnOf(r);
    if (this.column < 0 || this.column >= maxSheetColumns) {
      throw damaged(`row ${this.row.line} has a cell outside the sheet`);
    }
    this.cell = { type: t, style: Number(s ?? 0), value: undefined, formula: undefined };
  }

  private closeCell(xml: CellXml): void {
    this.cell = undefined;
    const cell = sheetCell(xml, this.workbook);
    if (cell === '') return;
    if (xml.formula) this.row.isTotal ||= addsUp(xml.formula, this.column);
    if (xml.type === 's')
      this.count(typeof cell === 'object' ? cell.text.length : String(cell).length);
    const { cells } = this.row;
    while (cells.length < this.column) cells.push('');
    cells[this.column] = cell;
  }

  private count(characters: number): void {
    this.rowLength += characters;
    if (this.rowLength <= maxRowLength) return;
    throw new CsvError({
      line: this.row.line,
      message: `The row is too large: the limit is ${maxRowLength / 1e6} million characters.`,
    });
  }

  private addMerge(range: CellRange | undefined): void {
    if (!range || range.lastColumn >= maxSheetColumns) return;
    const rows = Math.min(range.lastRow, this.row.line) - range.firstRow + 1;
    const columns = range.lastColumn - range.firstColumn + 1;
    if (rows < 1 || columns < 1) return;
    this.mergedCells += rows * columns;
    if (this.merges.push(range) <= maxMerges && this.mergedCells <= maxMergedCells) return;
    throw new CsvError({
      message: `The sheet has more than ${maxMerges.toLocaleString('en')} merged ranges, or ${maxMergedCells / 1e6} million merged cells.`,
      remedy: 'Unmerge its cells, or split it.',
    });
  }
}

const parts = { v: 'value', f: 'formula' } as const;

const sumOfColumn = /^(?:SUM\(|AVERAGE\(|SUBTOTAL\(\d+,)([A-Z]+)\d+:\1\d+\)$/;

/** The last row of an Excel table names its column instead: `SUBTOTAL(109,Sales[Amount])`. */
function addsUp(formula: string, column: number): boolean {
  const letters = sumOfColumn.exec(formula.replaceAll('$', ''))?.[1];
  if (letters !== undefined) return columnOf(letters) === column;
  return /^SUBTOTAL\(\d+,\w*\[[^[\]@]+\]\)$/.test(formula);
}
