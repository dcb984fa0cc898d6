/**
 * Writes the pages as one sheet. Its columns are known only after the last page, and must be written
 * first, so each page's cells wait in compressed form, at a kilobyte or two a page.
 */
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import {
  type CellRange,
  type CellStyle,
  type Row,
  SheetLimitExceeded,
  writeWorkbook,
} from '../../../csv/xlsx/write/index.ts';
import { Failure } from '../../../model/index.ts';
import type { OutputOptions, Pages } from '../options.ts';
import { cellsOf, type PlacedCell } from './cells.ts';
import { distinctEdges, type Grid, gridOf } from './grid.ts';
import { withoutRepeats } from './repeats.ts';

/** A column's width is counted in digits of the workbook's default font. */
const pointsPerDigit = 5.25;

export async function* xlsxWorkbook(pages: Pages, options: OutputOptions): AsyncGenerator<Buffer> {
  const styleIds = new Map<string, number>();
  const styles: CellStyle[] = [];
  const idOf = (style: CellStyle) => {
    const key = JSON.stringify(style);
    const id = styleIds.get(key) ?? styles.push(style) - 1;
    styleIds.set(key, id);
    return id;
  };
  const stored: Buffer[] = [];
  const edges = new Set<number>();
  let right = 0;
  for await (const elements of withoutRepeats(pages)) {
    const cells = cellsOf(elements, options.locale ?? 'en');
    for (const { x, width } of cells) {
      edges.add(x);
      right = Math.max(right, x + width);
    }
    const json = JSON.stringify(cells.map((cell) => ({ ...cell, style: idOf(cell.style) })));
    // The copy lets go of zlib's far larger buffer.
    stored.push(Buffer.from(deflateRawSync(json, { level: 3 })));
  }

  const lefts = distinctEdges(edges);
  function* grids(): Generator<Grid<number>> {
    for (const page of stored) {
      yield gridOf(JSON.parse(inflateRawSync(page).toString()) as PlacedCell<number>[], lefts);
    }
  }
  function* rows(): Generator<Row[]> {
    for (const grid of grids()) {
      yield grid.rows.map(({ height, cells }) => ({
        height,
        cells: Array.from(cells, (cell) =>
          cell ? { value: cell.value, style: styles[cell.style] ?? {} } : null,
        ),
      }));
    }
  }
  function* merges(): Generator<CellRange> {
    let start = 1;
    for (const grid of grids()) {
      for (const range of grid.merges) {
        yield { ...range, firstRow: start + range.firstRow, lastRow: start + range.lastRow };
      }
      start += grid.rows.length;
    }
  }
  const columnWidths = lefts.map((left, at) => {
    const digits = ((lefts[at + 1] ?? right) - left) / pointsPerDigit;
    return Math.min(255, Math.ceil(digits * 100) / 100);
  });
  try {
    const sheet = { name: options.title, columnWidths, rows: rows(), merges: merges() };
    yield* writeWorkbook([sheet]) as AsyncIterable<Buffer>;
  } catch (error) {
    if (!(error instanceof SheetLimitExceeded)) throw error;
    throw new Failure(error.message, { remedy: 'Narrow the report, or make it as a PDF.' });
  }
}
