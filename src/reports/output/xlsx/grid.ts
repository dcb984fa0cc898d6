/**
 * Fits cells to rows and columns. A column starts wherever a cell of any page starts, and a row
 * wherever a cell of this page does. A cell is merged over the further ones that it covers.
 */
import type { CellRange } from '../../../csv/xlsx/write/index.ts';
import type { PlacedCell } from './cells.ts';

/** Edges this near, in points, count as one. A designer's slip then makes no sliver of a column. */
const tolerance = 4;

/** A space between cells that is at least this high, in points, stays as an empty row. */
const leastGap = 14;

export interface GridRow<Style> {
  readonly height: number;
  /** By column. Each cell of a merged range is there, and only its first has the value. */
  readonly cells: (Pick<PlacedCell<Style>, 'value' | 'style'> | undefined)[];
}

export interface Grid<Style> {
  readonly rows: readonly GridRow<Style>[];
  /** Rows count from 0 here. */
  readonly merges: readonly CellRange[];
}

export function distinctEdges(edges: Iterable<number>): number[] {
  const distinct: number[] = [];
  for (const edge of [...edges].sort((a, b) => a - b)) {
    if (edge - (distinct.at(-1) ?? -Infinity) > tolerance) distinct.push(edge);
  }
  return distinct;
}

/** The last edge at or before the position. */
function indexAt(edges: readonly number[], position: number): number {
  let [low, high] = [0, edges.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if ((edges[middle] ?? 0) <= position) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function gridOf<Style>(
  cells: readonly PlacedCell<Style>[],
  lefts: readonly number[],
): Grid<Style> {
  const tops = distinctEdges(cells.map(({ y }) => y));
  // Texts that start at one place would hide each other, so each further one gets a row of its own.
  const bands = tops.map((top) => ({
    top,
    bottom: top,
    layers: [new Map<number, PlacedCell<Style>>()],
  }));
  const blanksLast = cells.toSorted((a, b) => Number(a.value === null) - Number(b.value === null));
  for (const cell of blanksLast) {
    const [band, column] = [bands[indexAt(tops, cell.y)], indexAt(lefts, cell.x)];
    if (!band) continue;
    band.bottom = Math.max(band.bottom, cell.y + cell.height);
    const free = band.layers.find((layer) => !layer.has(column));
    if (free) free.set(column, cell);
    else if (cell.value !== null) band.layers.push(new Map([[column, cell]]));
  }

  const rows: (GridRow<Style> & { top: number; starts: Map<number, PlacedCell<Style>> })[] = [];
  let reached = -Infinity;
  bands.forEach(({ top, bottom, layers }, at) => {
    reached = Math.max(reached, bottom);
    const next = tops[at + 1] ?? reached;
    const gap = next - reached >= leastGap ? next - reached : 0;
    for (const starts of layers) rows.push({ top, height: next - gap - top, cells: [], starts });
    if (gap > 0) rows.push({ top: reached, height: gap, cells: [], starts: new Map() });
  });

  const merges: CellRange[] = [];
  rows.forEach(({ top, starts }, firstRow) => {
    for (const [firstColumn, cell] of starts) {
      const isFree = (row: number, column: number) =>
        !rows[row]?.starts.has(column) && !rows[row]?.cells[column];
      let [lastRow, lastColumn] = [firstRow, firstColumn];
      const [right, bottom] = [cell.x + cell.width - tolerance, cell.y + cell.height - tolerance];
      while ((lefts[lastColumn + 1] ?? right) < right && isFree(firstRow, lastColumn + 1))
        lastColumn++;
      const columns = Array.from(
        { length: lastColumn - firstColumn + 1 },
        (_, at) => firstColumn + at,
      );
      const covers = (row: number) => {
        const start = rows[row]?.top ?? bottom;
        return start > top && start < bottom && columns.every((column) => isFree(row, column));
      };
      while (covers(lastRow + 1)) lastRow++;
      for (const row of rows.slice(firstRow, lastRow + 1)) {
        for (const column of columns) {
          row.cells[column] = row.starts.get(column) ?? { value: null, style: cell.style };
        }
      }
      if (lastRow > firstRow || lastColumn > firstColumn) {
        merges.push({ firstRow, lastRow, firstColumn, lastColumn });
      }
    }
  });
  return { rows, merges };
}
