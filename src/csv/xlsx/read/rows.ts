/** A sheet's rows in the form of those of a CSV file, so that one reader takes both. */
import { quoted } from '../../quoted.ts';
import type { CellError, Problem } from '../../csv-error.ts';
import type { Row } from '../../parser/row.ts';
import { labelOfTotal } from '../../totals.ts';
import { errorCell, uncalculated } from '../../values/typed-cells.ts';
import { csvCell, decimalText, textCell } from '../../writer.ts';
import { cellText, numberIn, type SheetCell } from './cells.ts';
import type { MergedRow } from './merges.ts';

/** A sheet does not store the empty cells at the end of a row, so they are added up to `width`. */
export function tableRow(row: MergedRow, width: number, allowsTotals = false): Row {
  const cells = row.cells.map(cellText);
  while (cells.length < width) cells.push('');
  return {
    line: row.line,
    cells,
    text: cells.map((_, at) => csvSpelling(row.cells[at] ?? '')).join(','),
    malformed: -1,
    hasLineEnd: true,
    typed: row.cells.map(typedValue),
    problem: (allowsTotals ? undefined : totalProblem(row, cells)) ?? bannerProblem(row, cells),
    isTotal: row.isTotal,
  };
}

function typedValue(cell: SheetCell): number | CellError | undefined {
  if (typeof cell !== 'object' || 'value' in cell) return numberIn(cell);
  if (cell.kind === 'error') return errorCell;
  return cell.kind === 'uncalculated' ? uncalculated : undefined;
}

/** This is what a `MezBatchItem` keeps of the row. */
function csvSpelling(cell: SheetCell): string {
  if (typeof cell === 'number') return decimalText(cellText(cell));
  return typeof cell === 'object' && cell.kind === 'literal'
    ? textCell(cell.text)
    : csvCell(cellText(cell));
}

function totalProblem(row: MergedRow, texts: readonly string[]): Problem | undefined {
  const { line, cells } = row;
  const total = 'The row seems to be a total of other rows.';
  if (row.isTotal) {
    const remedy = 'Remove it or, if it is data, replace its formulas by their values.';
    return { line, message: total, remedy };
  }
  const label = labelOfTotal(texts);
  if (label !== undefined && cells.includes(label)) {
    const remedy = `Remove it or, if it is data, type an apostrophe before ${label}.`;
    return { line, message: total, remedy };
  }
  return undefined;
}

function bannerProblem({ line, merges }: MergedRow, texts: readonly string[]): Problem | undefined {
  const banner = merges.find(
    ({ firstColumn, lastColumn }) =>
      lastColumn > firstColumn && texts.every((text, at) => (text !== '') === (at === firstColumn)),
  );
  return (
    banner && {
      line,
      message: `${quoted(texts[banner.firstColumn] ?? '')} is merged across columns, as a heading or a note is.`,
      remedy: 'Remove the row or, if it is data, unmerge its cells.',
    }
  );
}
