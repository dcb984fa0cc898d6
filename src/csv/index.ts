/** CSV files: one reader for the built-ins and for bulk import, and one writer. */
export { collectionCsv } from './collection-csv.ts';
export { byteOrderMark, csvMediaType, csvRow } from './writer.ts';
