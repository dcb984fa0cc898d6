/** Bulk export: one object's table, of any size, to a file that imports to the same rows. */
export { WrongOption } from '../import/options.ts';
export { exportCsv, type ExportOptions, type ExportResult } from './export-csv.ts';
export { type FileFormat, formatOfPath } from './formats.ts';
export { withOutput } from './output.ts';
