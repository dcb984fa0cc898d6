import type { Row } from '../../parser/row.ts';
import type { CellRange } from '../references.ts';

/**
 * For each column, the headings of the groups that it is in, from the top. They are in the rows just
 * above the header that have cells merged across columns. One that starts the row alone is a title.
 */
export function headingsAbove(
  header: Row,
  rows: readonly Row[],
  merges: readonly CellRange[],
): string[][] {
  const headings = header.cells.map((): string[] => []);
  const firstColumn = header.cells.findIndex(Boolean);
  const above = rows.filter(({ line }) => line < header.line).reverse();
  for (const [distance, { line, cells }] of above.entries()) {
    const isAdjacent = line === header.line - distance - 1;
    const ranges = merges.filter(({ firstRow, lastRow }) => firstRow <= line && lastRow >= line);
    const isTitle = cells.findLastIndex(Boolean) <= firstColumn;
    if (!isAdjacent || isTitle || ranges.every((each) => each.firstColumn === each.lastColumn))
      break;
    headings.forEach((own, at) => {
      const range = ranges.find((each) => each.firstColumn <= at && each.lastColumn >= at);
      const heading = cells[range?.firstColumn ?? at];
      // A cell that reaches down into the header is the header itself.
      if (heading && (range?.lastRow ?? line) < header.line) own.unshift(heading);
    });
  }
  return headings;
}
