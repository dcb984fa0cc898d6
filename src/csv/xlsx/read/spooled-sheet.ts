/**
 * A sheet's rows are needed several times, and its merged ranges before the first of them. So its
 * XML is read once, into lines of JSON, which are much quicker to read again.
 */
import { StringDecoder } from 'node:string_decoder';
import { chunksOf } from '../../parser/source.ts';
import { checkUnpackedSize, type Scratch } from '../../spool.ts';
import type { CellRange } from '../references.ts';
import type { SheetCell } from './cells.ts';
import { readSheet, type SheetRow } from './sheet.ts';
import type { SheetPart, Workbook } from './workbook.ts';

export interface SpooledSheet {
  /** In the order of their first rows. */
  readonly merges: readonly CellRange[];
  /** For each column, the last line on which it holds something. */
  readonly lastLines: readonly (number | undefined)[];
  /** From the first, each time it is called. `onRead` hears what share of them has been read. */
  rows(onRead?: (share: number) => void): Iterable<SheetRow>;
}

type StoredRow = [line: number, isHidden: boolean, isTotal: boolean, cells: SheetCell[]];

const flushLength = 64 * 1024;

export async function spoolSheet(
  workbook: Workbook,
  part: SheetPart,
  scratch: Scratch,
): Promise<SpooledSheet> {
  const spool = scratch.spool();
  const lastLines: number[] = [];
  let waiting = '';
  const flush = () => {
    const bytes = Buffer.from(waiting);
    // One long text may be shared by any number of cells.
    checkUnpackedSize(spool.size + bytes.length, scratch.limit, 'The workbook');
    spool.append(bytes);
    waiting = '';
  };
  const merges = await readSheet(workbook, part, ({ line, isHidden, isTotal, cells }) => {
    cells.forEach((cell, column) => {
      if (cell !== '') lastLines[column] = line;
    });
    waiting += `${JSON.stringify([line, isHidden, isTotal, cells] satisfies StoredRow)}\n`;
    if (waiting.length >= flushLength) flush();
    return true;
  });
  flush();

  return {
    merges: merges.sort((a, b) => a.firstRow - b.firstRow),
    lastLines,
    *rows(onRead) {
      const decoder = new StringDecoder('utf8');
      let [unfinished, read] = ['', 0];
      for (const chunk of chunksOf(spool)) {
        onRead?.((read += chunk.length) / spool.size);
        const lines = decoder.write(chunk).split('\n');
        lines[0] = unfinished + (lines[0] ?? '');
        unfinished = lines.pop() ?? '';
        for (const json of lines) {
          const [line, isHidden, isTotal, cells] = JSON.parse(json) as StoredRow;
          yield { line, cells, isHidden, isTotal };
        }
      }
    },
  };
}
