import { Failure } from '../../../model/index.ts';
import { escapeText } from '../escapes.ts';
import {
  type CellRange,
  columnLetters,
  maxSheetColumns,
  maxSheetRows,
  rangeText,
} from '../references.ts';
import type { CellStyle, StyleTable } from './styles.ts';

/** A date is the number from `serialOf`, in a style that has a date's format. */
export type CellValue = string | number | boolean;

export type Cell =
  CellValue | { readonly value: CellValue | null; readonly style: CellStyle } | null;

/** A height is in points. A row without one is as high as its content. */
export type Row = readonly Cell[] | { readonly height: number; readonly cells: readonly Cell[] };

export interface SheetContent {
  /** It is shortened, and cleared of the signs that a sheet's name may not have. */
  readonly name: string;
  /** In characters. */
  readonly columnWidths?: readonly number[];
  /** How many rows stay in view at the top. */
  readonly frozenRows?: number;
  /** Read after the rows, so it may be filled while they are produced. */
  readonly merges?: Iterable<CellRange>;
  /** The rows, in batches of any size. */
  readonly rows: AsyncIterable<readonly Row[]> | Iterable<readonly Row[]>;
}

const maxTextLength = 32_767;
const maxRowHeight = 409;
const maxStyles = 65_490;

/** The content does not fit in a sheet. */
export class SheetLimitExceeded extends Failure {}

function tooMany(limit: number, things: string): SheetLimitExceeded {
  return new SheetLimitExceeded(
    `A sheet holds at most ${limit.toLocaleString('en')} ${things}, and there are more.`,
  );
}

/** The content of `worksheet`. Text is written in its cell, so that nothing has to be remembered. */
export async function* sheetXml(sheet: SheetContent, styles: StyleTable): AsyncGenerator<string> {
  yield `${viewXml(sheet)}${columnsXml(sheet)}<sheetData>`;
  const letters: string[] = [];
  let row = 0;
  for await (const batch of sheet.rows) {
    let xml = '';
    for (const given of batch) {
      if (++row > maxSheetRows) throw tooMany(maxSheetRows, 'rows');
      const cells = 'cells' in given ? given.cells : given;
      const height =
        'cells' in given ? ` ht="${Math.min(given.height, maxRowHeight)}" customHeight="1"` : '';
      xml += `<row r="${row}"${height}>`;
      cells.forEach((cell, column) => {
        if (cell === null) return;
        xml += cellXml(cell, `${(letters[column] ??= columnLetters(column))}${row}`, styles);
      });
      xml += '</row>';
    }
    yield xml;
  }
  yield '</sheetData>';
  yield* mergesXml(sheet);
}

function* mergesXml({ merges = [] }: SheetContent): Generator<string> {
  let xml = '<mergeCells>';
  let count = 0;
  for (const range of merges) {
    xml += `<mergeCell ref="${rangeText(range)}"/>`;
    if (++count % 1000 > 0) continue;
    yield xml;
    xml = '';
  }
  if (count > 0) yield `${xml}</mergeCells>`;
}

function viewXml({ frozenRows = 0 }: SheetContent): string {
  if (frozenRows === 0) return '';
  const pane = `<pane ySplit="${frozenRows}" topLeftCell="A${frozenRows + 1}" activePane="bottomLeft" state="frozen"/>`;
  return `<sheetViews><sheetView workbookViewId="0">${pane}</sheetView></sheetViews>`;
}

function columnsXml({ columnWidths = [] }: SheetContent): string {
  if (columnWidths.length > maxSheetColumns) throw tooMany(maxSheetColumns, 'columns');
  const columns = columnWidths.map(
    (width, at) => `<col min="${at + 1}" max="${at + 1}" width="${width}" customWidth="1"/>`,
  );
  return columns.length > 0 ? `<cols>${columns.join('')}</cols>` : '';
}

/** No cell gets a formula, so no text can run as one. */
function cellXml(cell: NonNullable<Cell>, reference: string, styles: StyleTable): string {
  const isStyled = typeof cell === 'object';
  const value = isStyled ? cell.value : cell;
  const style = isStyled ? styles.indexOf(cell.style) : 0;
  if (style >= maxStyles) throw tooMany(maxStyles, 'styles');
  const start = `<c r="${reference}"${isStyled ? ` s="${style}"` : ''}`;
  if (value === null) return `${start}/>`;
  if (typeof value === 'boolean') return `${start} t="b"><v>${value ? 1 : 0}</v></c>`;
  if (typeof value === 'number' && Number.isFinite(value)) return `${start}><v>${value}</v></c>`;
  const text = String(value);
  if (text.length > maxTextLength) {
    throw new SheetLimitExceeded(
      `A cell holds at most ${maxTextLength.toLocaleString('en')} characters, and ${reference} would have ${text.length.toLocaleString('en')}.`,
    );
  }
  const space = /^\s|\s$|\n/.test(text) ? ' xml:space="preserve"' : '';
  return `${start} t="inlineStr"><is><t${space}>${escapeText(text)}</t></is></c>`;
}
