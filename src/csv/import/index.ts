/** Bulk import: a file of any size into one object's table, in one transaction. */
export { locatedMessage, type Problem } from '../csv-error.ts';
export { isEncoding } from '../parser/encoding.ts';
export { bufferSource } from '../parser/source.ts';
export { orderOfFormat } from '../values/dates.ts';
export { isLocale } from '../values/locale.ts';
export type { Warning } from '../warnings.ts';
export { importCsv } from './import-csv.ts';
export { withInput } from './input.ts';
export { type ImportOptions, WrongOption } from './options.ts';
export type { ImportResult } from './result.ts';
