import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { ReportFormat } from '../../model/index.ts';
import type { Page } from '../../reports/layout/page.ts';
import {
  htmlDocument,
  type OutputOptions,
  pdfDocument,
  xlsxWorkbook,
} from '../../reports/output/index.ts';

const writers = { html: htmlDocument, pdf: pdfDocument, xlsx: xlsxWorkbook };

/** Gives the number of pages. A PDF must have one, so it gets a blank page if the report has none. */
export async function writeReport(
  format: ReportFormat,
  pages: AsyncIterable<Page>,
  options: OutputOptions,
  output: Writable,
): Promise<number> {
  let count = 0;
  async function* counted() {
    for await (const page of pages) {
      count++;
      yield page;
    }
  }
  const source = counted();
  try {
    await pipeline(writers[format](source, options), output);
  } finally {
    // If the output has failed, the fill must still end before its connection is used again.
    await source.return();
  }
  return format === 'pdf' ? Math.max(count, 1) : count;
}
