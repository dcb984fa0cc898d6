/** Writes .xlsx workbooks as a stream. Import this only when a workbook is to be written. */
export type { CellRange } from '../references.ts';
export { serialOf } from '../serials.ts';
export { type Cell, type Row, type SheetContent, SheetLimitExceeded } from './sheet.ts';
export type { CellBorder, CellStyle } from './styles.ts';
export { writeWorkbook } from './workbook.ts';
