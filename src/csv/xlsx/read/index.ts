/** Reads one sheet of an .xlsx workbook as a table. Import this only when a file is a ZIP archive. */
import { quoted } from '../../quoted.ts';
import { CsvError } from '../../csv-error.ts';
import { headerAmong, sampleRows } from '../../parser/header.ts';
import type { Row } from '../../parser/row.ts';
import type { Source } from '../../parser/source.ts';
import {
  givenHeader,
  type Layout,
  type Table,
  tableOf,
  type TableOptions,
} from '../../parser/table.ts';
import type { Scratch } from '../../spool.ts';
import { fittingSheet, namedSheet } from './choose-sheet.ts';
import { reportDoubts } from './doubts.ts';
import { headingsAbove } from './headings.ts';
import { applyMerges } from './merges.ts';
import { tableRow } from './rows.ts';
import { spoolSheet } from './spooled-sheet.ts';
import { openWorkbook } from './workbook.ts';

export async function openSheet(
  source: Source,
  scratch: Scratch,
  options: TableOptions & { readonly sheet?: string | undefined },
): Promise<Table> {
  const { sheet: name, matchHeader } = options;
  const workbook = await openWorkbook(source, scratch.limit);
  const part =
    name === undefined ? await fittingSheet(workbook, matchHeader) : namedSheet(workbook, name);
  const others = workbook.sheets.filter((each) => each !== part).map((each) => each.name);
  const sheet = await spoolSheet(workbook, part, scratch);

  const sample: Row[] = [];
  for (const row of applyMerges(sheet.rows(), sheet.merges)) {
    if (sample.push(tableRow(row, 0)) === sampleRows) break;
  }
  const header = options.headers
    ? givenHeader(options.headers, ',')
    : headerAmong(sample, matchHeader);
  if (!header) {
    throw new CsvError({
      message: `The sheet ${quoted(part.name)} is empty.`,
      remedy: 'Its first row must name the columns.',
    });
  }
  // The header is as tall as the tallest of its merged cells.
  const lastLine = sheet.merges
    .filter(({ firstRow, firstColumn }) => firstRow === header.line && header.cells[firstColumn])
    .reduce((last, { lastRow }) => Math.max(last, lastRow), header.line);
  // No separator can slip here, so values beside the table are only a column without a name.
  const width = sheet.lastLines.findLastIndex((line = 0) => line >= header.line) + 1;
  const headers = Array.from({ length: Math.max(width, header.cells.length) }, (_, at) =>
    (header.cells[at] ?? '').trim(),
  );

  function* dataRows(onRead?: (share: number) => void) {
    for (const row of applyMerges(sheet.rows(onRead), sheet.merges)) {
      if (row.line > lastLine) yield row;
    }
  }
  const layout: Layout = {
    encoding: 'UTF-8',
    separator: ',',
    row: header,
    headers,
    headings: headingsAbove(header, sample, sheet.merges),
    titleLines: sample
      .map(({ line }) => line)
      .filter((line) => line <= lastLine && line !== header.line),
    sheet: {
      name: part.name,
      others,
      reportDoubts: (columns, warnings) => reportDoubts(dataRows(), columns, warnings),
    },
  };
  function* rows(onRead?: (bytes: number) => void) {
    for (const row of dataRows((share) => onRead?.(share * source.size))) {
      yield tableRow(row, headers.length, options.allowsTotals);
    }
  }
  return tableOf(layout, rows, options);
}
