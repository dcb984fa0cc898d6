/** Bulk import: a file of any size into one object's table, in one transaction. */
export { locatedMessage, type Problem } from '../csv-error.ts';
export { isEncoding } from '../parser/encoding.ts';
export { quotings } from '../parser/quoting.ts';
export { bufferSource } from '../parser/source.ts';
export type { ColumnOption } from '../read-options.ts';
export { orderOfFormat } from '../values/dates.ts';
export { isLocale } from '../values/locale.ts';
export { isMisleadingZone } from '../values/zones.ts';
export type { Warning } from '../warnings.ts';
export type { ColumnReport } from './column-report.ts';
export { importCsv } from './import-csv.ts';
export { withInput } from './input.ts';
export { type ImportOptions, WrongOption } from './options.ts';
export { isRejectsFile, replacingRejects } from './rejects.ts';
export type { ImportResult } from './result.ts';
