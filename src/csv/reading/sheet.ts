import { counted } from '../../model/index.ts';
import { quoted } from '../../runtime/index.ts';
import type { Problem } from '../csv-error.ts';
import { type Text, textOf } from './encoding.ts';
import { findHeader, type Header, type Recognise } from './header.ts';
import { isBlank, type Row, rowsOf } from './rows.ts';
import type { Source } from './source.ts';

export interface SheetOptions {
  readonly encoding?: string | undefined;
  readonly separator?: string | undefined;
  readonly recognise?: Recognise;
}

/** A file as a table of text: its headers, and the rows below them. */
export interface Sheet extends Header {
  readonly encoding: string;
  /** Up to the last column that has one. */
  readonly headers: readonly string[];
  /** From the first, each time it is called. Empty rows are left out. */
  rows(onRead?: (bytes: number) => void): Iterable<Row>;
}

export function openSheet(source: Source, options: SheetOptions = {}): Sheet {
  return sheetOf(textOf(source, options.encoding), options);
}

export function sheetOfText(text: string, options: SheetOptions = {}): Sheet {
  return sheetOf({ encoding: 'UTF-8', pieces: () => [text] }, options);
}

function sheetOf(text: Text, { recognise, separator }: SheetOptions): Sheet {
  const header = findHeader(text, recognise, separator);
  const { cells, line } = header.row;
  return {
    ...header,
    encoding: text.encoding,
    headers: cells.slice(0, cells.findLastIndex(Boolean) + 1),
    *rows(onRead) {
      for (const row of rowsOf(text.pieces(onRead), header.separator)) {
        if (row.line > line && !isBlank(row)) yield row;
      }
    },
  };
}

/** What keeps a row's cells from being matched with the headers. Cells that it lacks are empty. */
export function misfit({ headers, separator }: Sheet, row: Row): Problem | undefined {
  const { line, cells, malformed } = row;
  if (malformed >= 0) {
    return {
      line,
      column: headers[malformed],
      message: `${quoted(cells[malformed] ?? '')} goes on after its closing quote.`,
      remedy: 'Put quotes around the whole cell, and write each quote inside it twice.',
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
  const other =
    cells.length < headers.length &&
    [',', ';', '\t', '|'].find((each) => cells[0]?.split(each).length === headers.length);
  if (!other) return undefined;
  return {
    line,
    message: `The row is one cell with ${quoted(other)} inside it, but the header's columns are separated by ${quoted(separator)}.`,
    remedy: 'Use the same separator in every row.',
  };
}
