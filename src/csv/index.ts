/** CSV files: one reader for the built-ins and for bulk import (`import/`), and one writer. */
export { csvPort } from './built-ins.ts';
export { collectionCsv } from './collection-csv.ts';
export { byteOrderMark, csvMediaType, csvRow } from './writer.ts';
export { uploadNotesOf } from './upload-notes.ts';
export { CsvError } from './csv-error.ts';
