import { Failure } from '../../../model/index.ts';
import { escapeText } from '../escapes.ts';
import { type CellRange, columnLetters, maxSheetRows, rangeText } from '../references.ts';
import type { CellStyle, StyleTable } from './styles.ts';

/** A date is the number from `serialOf`, in a style that has a date's format. */
export type CellValue = string | number | boolean;

export type Cell = CellValue | { readonly value: CellValue; readonly style: CellStyle } | null;

export interface SheetContent {
  /** It is shortened, and cleared of the signs that a sheet's name may not have. */
  readonly name: string;
  /** In characters. */
  readonly columnWidths?: readonly number[];
  /** How many rows stay in view at the top. */
  readonly frozenRows?: number;
  /** Read after the rows, so it may be filled while they are produced. */
  readonly merges?: readonly CellRange[];
  /** The rows, in batches of any size. */
  readonly rows:
    AsyncIterable<readonly (readonly Cell[])[]> | Iterable<readonly (readonly Cell[])[]>;
}

const maxTextLength = 32_767;

/** The content does not fit in a sheet. */
export class SheetLimitExceeded extends Failure {}

/** The content of `worksheet`. Text is written in its cell, so that nothing has to be remembered. */
export async function* sheetXml(sheet: SheetContent, styles: StyleTable): AsyncGenerator<string> {
  yield `${viewXml(sheet)}${columnsXml(sheet)}<sheetData>`;
  const letters: string[] = [];
  let row = 0;
  for await (const batch of sheet.rows) {
    let xml = '';
    for (const cells of batch) {
      if (++row > maxSheetRows) {
        throw new SheetLimitExceeded(
          `A sheet holds at most ${maxSheetRows.toLocaleString('en')} rows, and there are more.`,
        );
      }
      xml += `<row r="${row}">`;
      cells.forEach((cell, column) => {
        if (cell === null) return;
        xml += cellXml(cell, `${(letters[column] ??= columnLetters(column))}${row}`, styles);
      });
      xml += '</row>';
    }
    yield xml;
  }
  const merges = (sheet.merges ?? []).map((range) => `<mergeCell ref="${rangeText(range)}"/>`);
  yield `</sheetData>${merges.length > 0 ? `<mergeCells>${merges.join('')}</mergeCells>` : ''}`;
}

function viewXml({ frozenRows = 0 }: SheetContent): string {
  if (frozenRows === 0) return '';
  const pane = `<pane ySplit="${frozenRows}" topLeftCell="A${frozenRows + 1}" activePane="bottomLeft" state="frozen"/>`;
  return `<sheetViews><sheetView workbookViewId="0">${pane}</sheetView></sheetViews>`;
}

function columnsXml({ columnWidths = [] }: SheetContent): string {
  const columns = columnWidths.map(
    (width, at) => `<col min="${at + 1}" max="${at + 1}" width="${width}" customWidth="1"/>`,
  );
  return columns.length > 0 ? `<cols>${columns.join('')}</cols>` : '';
}

/** No cell gets a formula, so no text can run as one. */
function cellXml(cell: NonNullable<Cell>, reference: string, styles: StyleTable): string {
  const isStyled = typeof cell === 'object';
  const value = isStyled ? cell.value : cell;
  const start = `<c r="${reference}"${isStyled ? ` s="${styles.indexOf(cell.style)}"` : ''}`;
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
