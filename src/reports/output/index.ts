/**
 * Writes laid-out pages as a file. Each output asks for a page only as its result is read, and
 * throws a `Failure` for what it cannot hold. Import this only when a report is to be written.
 */
export { htmlDocument, htmlFragment } from './html.ts';
export type { OutputOptions, Pages } from './options.ts';
export { pdfDocument } from './pdf/document.ts';
export { xlsxWorkbook } from './xlsx/workbook.ts';
