import type { Column } from '../columns.ts';
import { CsvError } from '../csv-error.ts';
import { isOfWorkbook, isReasonHeader } from '../reason-header.ts';
import type { Warnings } from '../warnings.ts';
import { csvRow } from '../writer.ts';
import { isCopyHeader, isExportHeader } from './exported.ts';
import type { Header, HeaderMatcher } from './header.ts';
import { isFooter, subheaderKind } from './non-data.ts';
import type { Quoting } from './quoting.ts';
import type { Row } from './row.ts';

export interface TableOptions {
  readonly encoding?: string | undefined;
  readonly separator?: string | undefined;
  readonly quoting?: Quoting | undefined;
  /** The headers of a file that has none. */
  readonly headers?: readonly string[] | undefined;
  /** Whether a row that is labelled as a total is no fault, because the caller deals with it. */
  readonly allowsTotals?: boolean;
  readonly matchHeader?: HeaderMatcher;
  readonly warnings?: Warnings;
}

/** Where a table is in its file. */
export interface Layout extends Header {
  readonly encoding: string;
  /** Up to the last column that has one. */
  readonly headers: readonly string[];
  /** For each column, the merged headings that stand above its header. */
  readonly headings?: readonly (readonly string[])[];
  /** Where in a workbook it is. */
  readonly sheet?: {
    readonly name: string;
    readonly others: readonly string[];
    reportDoubts(columns: readonly Column[], warnings: Warnings): void;
  };
}

/** From the first below the header, each time it is called. Empty rows are left out. */
type Rows = (onRead?: (bytes: number) => void) => Iterable<Row>;

/** A file as a table of text: its headers, and the rows of data below them. */
export interface Table extends Layout {
  /** Whether it is a file of rejected rows, whose first column is not part of them. */
  readonly hasReasons: boolean;
  /** Whether it has the form that `csv-export` writes. */
  readonly isExport: boolean;
  /** Whether it is PostgreSQL's copy of one of an app's tables, or the rejected rows of one. */
  readonly isCopy: boolean;
  /** Whether it is a sheet, or the rejected rows of one. */
  readonly isOfWorkbook: boolean;
  readonly allowsTotals: boolean;
  /** The first lines below the header that are not data, and what each is. It grows as rows are read. */
  readonly skipped: ReadonlyMap<number, string>;
  skip(line: number, reason: string): void;
  readonly rows: Rows;
}

const skippedListed = 100;

export function tableOf(layout: Layout, rows: Rows, options: TableOptions): Table {
  const { headers } = layout;
  const skipped = new Map<number, string>();
  const skip = (line: number, reason: string) => {
    if (skipped.size < skippedListed) skipped.set(line, reason);
  };
  const [first, next] = firstTwo(rows());
  const subheader = first && subheaderKind(first, next, headers.length);
  if (subheader) skip(first.line, subheader);
  if (subheader === 'HXL tags') {
    const message = 'The row of HXL tags is passed over.';
    options.warnings?.add('tags', { line: first?.line, message });
  }
  const subheaderLine = subheader ? first.line : 0;
  return {
    ...layout,
    hasReasons: isReasonHeader(headers[0] ?? ''),
    isExport: isExportHeader(layout.row, layout.separator),
    isCopy: !layout.sheet && isCopyHeader(layout.row, layout.separator),
    isOfWorkbook: layout.sheet !== undefined || isOfWorkbook(headers[0] ?? ''),
    allowsTotals: options.allowsTotals ?? false,
    skipped,
    skip,
    *rows(onRead) {
      for (const row of rows(onRead)) {
        if (isFooter(row)) skip(row.line, 'a footer');
        else if (row.line !== subheaderLine) yield row;
      }
    },
  };
}

/** A header that stands above the file's first line. */
export function givenHeader(headers: readonly string[], separator: string): Row {
  const text = csvRow(headers, separator).slice(0, -2);
  return { line: 0, cells: [...headers], text, malformed: -1, hasLineEnd: true };
}

/** A fault in them shows when the rows are read. */
function firstTwo(rows: Iterable<Row>): Row[] {
  const found: Row[] = [];
  try {
    for (const row of rows) if (found.push(row) === 2) break;
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
  }
  return found;
}
