import { counted } from '../../model/index.ts';
import { quoted } from '../quoted.ts';
import type { Problem } from '../csv-error.ts';
import { labelOfTotal } from '../totals.ts';
import type { Row } from './row.ts';
import type { Table } from './table.ts';

/** What keeps a row's cells from being matched with the headers. Cells that it lacks are empty. */
export function structuralProblem(table: Table, row: Row): Problem | undefined {
  const { line, malformed, problem } = row;
  if (problem) return problem;
  const { separator, hasReasons, allowsTotals } = table;
  if (malformed >= 0) {
    return {
      line,
      column: table.headers[malformed],
      message: `${quoted(row.cells[malformed] ?? '')} goes on after its closing quote.`,
      remedy: 'Put quotes around the whole cell, and write each quote inside it twice.',
    };
  }
  const headers = hasReasons ? table.headers.slice(1) : table.headers;
  const cells = hasReasons ? row.cells.slice(1) : row.cells;
  if (headers.length > 1 && headers.every((header, at) => cells[at] === header)) {
    return { line, message: 'The row repeats the header.', remedy: 'Remove it.' };
  }
  const total = allowsTotals ? undefined : labelOfTotal(cells);
  if (total !== undefined && !row.text.includes(`"${total}"`)) {
    return {
      line,
      message: 'The row seems to be a total of other rows.',
      remedy: `Remove it or, if it is data, put quotes around ${total}.`,
      withFlag: 'Remove it, or say what such rows are with --totals skip or --totals keep.',
    };
  }
  if (cells.length === headers.length) return undefined;
  const surplus = cells.slice(headers.length).find(Boolean);
  if (surplus !== undefined) {
    return {
      line,
      message: `The row has more values than the header's ${counted(headers.length, 'column')}: ${quoted(surplus)} is left over.`,
      remedy: `Put quotes around any value that contains ${quoted(separator)}.`,
    };
  }
  // Without a single separator it is a footnote, or a row from a file that has another separator.
  if (cells.length <= 1 && (headers.length > 2 || /[,;\t|]/.test(cells[0] ?? ''))) {
    return {
      line,
      message: `${quoted(cells[0] ?? '')} is a single cell, but the header has ${counted(headers.length, 'column')}.`,
      remedy: `Remove it if it is a note, or else put ${quoted(separator)} between its cells.`,
    };
  }
  if (!row.isCutOff) return undefined;
  return {
    line,
    column: headers[cells.length - 1],
    message: `The file seems to be cut off: it stops at ${quoted(cells.at(-1) ?? '')}, in the middle of a row.`,
    remedy: 'Fetch it again or, if it is whole, add a line break at its end.',
  };
}
