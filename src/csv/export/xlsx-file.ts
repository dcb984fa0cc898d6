/** Puts rows in a sheet. A value that a typed cell cannot hold exactly is written as text. */
import type { Readable } from 'node:stream';
import { Failure, type ScalarType } from '../../model/index.ts';
import { instantAt } from '../../runtime/index.ts';
import {
  type Cell,
  type CellStyle,
  serialOf,
  SheetLimitExceeded,
  writeWorkbook,
} from '../xlsx/write/index.ts';
import { cellType, type ExportColumn } from './columns.ts';
import type { TextRow } from './copy-out.ts';
import { instantText } from './csv-file.ts';

const styles = {
  header: { bold: true },
  text: { format: '@', literal: true },
  /** The general format would show twelve digits or more with an exponent. */
  whole: { format: '0' },
  date: { format: 'yyyy-mm-dd' },
  datetime: { format: 'yyyy-mm-dd hh:mm:ss' },
} satisfies Record<string, CellStyle>;

const widths: Partial<Record<ScalarType['kind'], number>> = {
  uuid: 38,
  string: 24,
  datetime: 20,
  bigint: 20,
};

/** A spreadsheet keeps this many digits of a number. */
const keptDigits = 15;

export async function* xlsxFile(
  columns: readonly ExportColumn[],
  batches: AsyncIterable<TextRow[]>,
  { name, timeZone }: { readonly name: string; readonly timeZone: string },
): AsyncGenerator<Buffer> {
  const converters = columns.map((column) => converter(cellType(column), timeZone));
  const cellsOf = (row: TextRow) =>
    converters.map((convert, at) => {
      const value = row[at] ?? null;
      return value === null ? null : convert(value);
    });
  async function* rows(): AsyncGenerator<Cell[][]> {
    yield [columns.map(({ header }) => ({ value: header, style: styles.header }))];
    for await (const batch of batches) yield batch.map(cellsOf);
  }
  const columnWidths = columns.map((column) =>
    Math.max(widths[cellType(column).kind] ?? 12, column.header.length + 2),
  );
  const workbook: Readable = writeWorkbook([{ name, columnWidths, frozenRows: 1, rows: rows() }]);
  try {
    yield* workbook as AsyncIterable<Buffer>;
  } catch (error) {
    if (!(error instanceof SheetLimitExceeded)) throw error;
    throw new Failure(error.message, { remedy: 'Export to .csv or .csv.gz, which have no limit.' });
  }
}

const text = (value: string): Cell => ({ value, style: styles.text });

function converter({ kind }: ScalarType, timeZone: string): (value: string) => Cell {
  switch (kind) {
    case 'bool':
      return (value) => value === 't';
    case 'int':
    case 'decimal':
      return Number;
    case 'bigint':
      return (value) =>
        value.replace('-', '').length > keptDigits
          ? text(value)
          : { value: Number(value), style: styles.whole };
    case 'date':
      return (value) => dateCell(Date.parse(`${value}T00:00Z`), styles.date) ?? text(value);
    case 'datetime':
      return (value) => {
        const iso = instantText(value);
        return dateCell(wallTimeFor(Date.parse(iso), timeZone), styles.datetime) ?? text(iso);
      };
    default:
      return text;
  }
}

function dateCell(wall: number, style: CellStyle): Cell | undefined {
  const value = serialOf(wall);
  return value === undefined ? undefined : { value, style };
}

/** The wall time that an import reads as this instant. An hour that the clocks repeat has none. */
function wallTimeFor(instant: number, zone: string): number {
  let wall = instant;
  for (let attempt = 0; attempt < 3 && !Number.isNaN(wall); attempt++) {
    const error = instant - instantAt(wall, zone);
    if (error === 0) return wall;
    wall += error;
  }
  return NaN;
}
