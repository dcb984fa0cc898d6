/** Opens a file of text as a table. */
import { isOfWorkbook, isReasonHeader } from '../reason-header.ts';
import { decodeText, type Text } from './encoding.ts';
import { isExportHeader } from './exported.ts';
import { findHeader } from './header.ts';
import { joinsRows } from './non-data.ts';
import { findQuoting, rowParser } from './quoting.ts';
import { isBlank } from './row.ts';
import type { Source } from './source.ts';
import { givenHeader, type Table, tableOf, type TableOptions } from './table.ts';
import { withTypedCells } from './typed-spelling.ts';

export function openTable(source: Source, options: TableOptions = {}): Table {
  return textTable(decodeText(source, options.encoding), options);
}

/** For a header alone, as a batch keeps it: in standard CSV. */
export function tableOfText(text: string, options: TableOptions = {}): Table {
  const pieces = () => [text];
  return textTable(
    { encoding: 'UTF-8', hasByteOrderMark: false, pieces, mayInclude: () => false },
    options,
  );
}

function textTable(text: Text, options: TableOptions): Table {
  const { matchHeader, warnings } = options;
  const found = findHeader(text, options.headers ? undefined : matchHeader, options.separator);
  const { separator } = found;
  // A file of rejected rows has a header and standard quoting, whatever its original had.
  const hasReasons = isReasonHeader(found.row.cells[0] ?? '');
  const header =
    options.headers && !hasReasons
      ? { separator, row: givenHeader(options.headers, separator), titleLines: [] }
      : found;
  const known = options.quoting ?? (isExportHeader(found.row, separator) ? 'standard' : undefined);
  const quoting = hasReasons ? 'standard' : (known ?? findQuoting(text, found, warnings));
  const parse = rowParser(quoting, separator, found.row);
  const { cells, line } = header.row;
  const headers = cells.slice(0, cells.findLastIndex(Boolean) + 1);
  const hasTypes = isOfWorkbook(headers[0] ?? '');

  function* rows(onRead?: (bytes: number) => void) {
    // Some writers leave out a row's last empty cells, and some the last line end. But if no
    // other row is short, both at once are the mark of a download that broke off.
    let areFull: boolean | undefined;
    for (const parsed of parse(text.pieces(onRead))) {
      if (parsed.line <= line || isBlank(parsed)) continue;
      const row = hasTypes ? withTypedCells(parsed, separator) : parsed;
      if (row.spansLines && !known && joinsRows(row, separator, headers.length)) {
        warnings?.add('joined rows', { line: row.line, ...joinedRows });
      }
      const isFull = row.cells.length >= headers.length;
      yield areFull && !isFull && !row.hasLineEnd ? { isCutOff: true as const, ...row } : row;
      areFull = isFull && areFull !== false;
    }
  }
  return tableOf({ ...header, encoding: text.encoding, headers }, rows, options);
}

const joinedRows = {
  message:
    'A quoted cell seems to hold a whole row, so the lines up to its closing quote are read as one row.',
  remedy: 'If the quotes are ditto marks or inches, write each as """".',
  withFlag:
    'If the quotes are ditto marks or inches, add --quoting none, and otherwise --quoting standard.',
};
