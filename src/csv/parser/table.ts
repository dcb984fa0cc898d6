import { counted } from '../../model/index.ts';
import { quoted } from '../../runtime/index.ts';
import type { Column } from '../columns.ts';
import type { Problem } from '../csv-error.ts';
import { labelOfTotal } from '../totals.ts';
import type { Warnings } from '../warnings.ts';
import { type Text, decodeText } from './encoding.ts';
import { findHeader, type Header, type HeaderMatcher } from './header.ts';
import { isBlank, type Row, parseRows } from './rows.ts';
import type { Source } from './source.ts';

export interface TableOptions {
  readonly encoding?: string | undefined;
  readonly separator?: string | undefined;
  readonly matchHeader?: HeaderMatcher;
}

/** A file as a table of text: its headers, and the rows below them. */
export interface Table extends Header {
  readonly encoding: string;
  /** Up to the last column that has one. */
  readonly headers: readonly string[];
  /** Where in a workbook it is. */
  readonly sheet?: {
    readonly name: string;
    readonly others: readonly string[];
    reportDoubts(columns: readonly Column[], warnings: Warnings): void;
  };
  /** From the first, each time it is called. Empty rows are left out. */
  rows(onRead?: (bytes: number) => void): Iterable<Row>;
}

export function openTable(source: Source, options: TableOptions = {}): Table {
  return tableOf(decodeText(source, options.encoding), options);
}

export function tableOfText(text: string, options: TableOptions = {}): Table {
  return tableOf({ encoding: 'UTF-8', pieces: () => [text] }, options);
}

function tableOf(text: Text, { matchHeader, separator }: TableOptions): Table {
  const header = findHeader(text, matchHeader, separator);
  const { cells, line } = header.row;
  const headers = cells.slice(0, cells.findLastIndex(Boolean) + 1);
  return {
    ...header,
    encoding: text.encoding,
    headers,
    *rows(onRead) {
      // Some writers leave out a row's last empty cells, and some the last line end. But if no
      // other row is short, both at once are the mark of a download that broke off.
      let areFull: boolean | undefined;
      for (const row of parseRows(text.pieces(onRead), header.separator)) {
        if (row.line <= line || isBlank(row)) continue;
        const isFull = row.cells.length >= headers.length;
        yield areFull && !isFull && !row.hasLineEnd ? { isCutOff: true, ...row } : row;
        areFull = isFull && areFull !== false;
      }
    },
  };
}

/** What keeps a row's cells from being matched with the headers. Cells that it lacks are empty. */
export function structuralProblem({ headers, separator }: Table, row: Row): Problem | undefined {
  const { line, cells, malformed, problem } = row;
  if (problem) return problem;
  if (malformed >= 0) {
    return {
      line,
      column: headers[malformed],
      message: `${quoted(cells[malformed] ?? '')} goes on after its closing quote.`,
      remedy: 'Put quotes around the whole cell, and write each quote inside it twice.',
    };
  }
  if (headers.length > 1 && headers.every((header, at) => cells[at] === header)) {
    return { line, message: 'The row repeats the header.', remedy: 'Remove it.' };
  }
  const total = labelOfTotal(cells);
  if (total !== undefined && !row.text.includes(`"${total}"`)) {
    return {
      line,
      message: 'The row seems to be a total of other rows.',
      remedy: `Remove it or, if it is data, put quotes around ${total}.`,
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
