import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import type { Runtime } from '../../runtime/index.ts';
import { findShape } from '../import/plan.ts';
import { listText } from '../lists.ts';
import { defaultColumns, isList, namedColumn } from './columns.ts';
import { copyOut, type TextRow } from './copy-out.ts';
import { csvFile } from './csv-file.ts';
import type { FileFormat } from './formats.ts';
import { exportQuery } from './query.ts';

export interface ExportOptions {
  readonly format: FileFormat;
  /** Paths such as `clinic.name`. Without them, all that an import can fill again. */
  readonly columns?: readonly string[] | undefined;
  /** The zone of a workbook's times, if it is not the app's. */
  readonly timeZone?: string | undefined;
  readonly onProgress?: ((rows: number) => void) | undefined;
}

export interface ExportResult {
  readonly exported: number;
  readonly columns: readonly string[];
  /** The blobs, which no cell can hold. */
  readonly omitted: readonly string[];
}

/** Writes every row, and ends the output. */
export async function exportCsv(
  runtime: Runtime,
  object: string,
  output: Writable,
  { format, columns: paths, timeZone = runtime.settings.timeZone, onProgress }: ExportOptions,
): Promise<ExportResult> {
  const shape = findShape(runtime, object);
  const columns = paths?.map((path) => namedColumn(shape, path)) ?? defaultColumns(shape);
  const lists = columns.flatMap((column, at) => (isList(column) ? at : []));
  let exported = 0;

  async function* batches(): AsyncGenerator<TextRow[]> {
    for await (const rows of copyOut(runtime.database, exportQuery(runtime, shape, columns))) {
      for (const at of lists) {
        for (const row of rows) row[at] &&= listText(JSON.parse(row[at]) as string[]);
      }
      exported += rows.length;
      onProgress?.(exported);
      yield rows;
    }
  }

  if (format.kind === 'xlsx') {
    const { xlsxFile } = await import('./xlsx-file.ts');
    await pipeline(xlsxFile(columns, batches(), { name: shape.name, timeZone }), output);
  } else if (format.gzip) await pipeline(csvFile(columns, batches(), format), createGzip(), output);
  else await pipeline(csvFile(columns, batches(), format), output);

  const blobs = paths ? [] : shape.fields.filter(({ type }) => type.kind === 'blob');
  return {
    exported,
    columns: columns.map(({ header }) => header),
    omitted: blobs.map(({ name }) => name),
  };
}
