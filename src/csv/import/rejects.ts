import { closeSync, openSync, writeFileSync } from 'node:fs';
import { Failure } from '../../model/index.ts';
import { cellText } from '../collection-csv.ts';
import { typeOf } from '../columns.ts';
import { locatedMessage } from '../csv-error.ts';
import { numericDate } from '../values/dates.ts';
import { ambiguousMark } from '../values/numbers.ts';
import { byteOrderMark, csvRow } from '../writer.ts';
import type { Entry } from './entry.ts';
import type { Plan } from './plan.ts';

/** The brackets keep it from matching an attribute when the file is imported again. */
const reasonHeader = '(reason)';

export interface RejectsFile {
  add(entries: readonly Entry[]): void;
  close(): void;
}

/** The reason comes first, where the surplus values of a row cannot slip under it. */
export function openRejects(path: string, plan: Plan): RejectsFile {
  const { headers, separator } = plan.table;
  const start = headers[0] === reasonHeader ? 1 : 0;
  const rowOf = (reason: string, cells: readonly string[]) =>
    csvRow([reason, ...cells.slice(start)], separator);
  const descriptor = explained(() => openSync(path, 'w'));
  const write = (text: string) => explained(() => writeFileSync(descriptor, text));
  write(byteOrderMark + rowOf(reasonHeader, headers));
  return {
    add(entries) {
      if (entries.length === 0) return;
      const reason = ({ problems = [] }: Entry) => problems.map(locatedMessage).join(' ');
      write(entries.map((entry) => rowOf(reason(entry), settledCells(entry, plan))).join(''));
    },
    close: () => closeSync(descriptor),
  };
}

/** The rows that showed how to read `03/04/2021` are not in this file, so such a cell is respelt. */
function settledCells({ row, values }: Entry, { columns, written }: Plan): string[] {
  const cells = [...row.cells];
  for (const column of columns.filter((each) => written.includes(each))) {
    const { position } = column;
    const [cell = '', value] = [cells[position]?.trim(), values[position]];
    const isDoubtful = numericDate(cell) ?? ambiguousMark(cell);
    if (isDoubtful && (typeof value === 'number' || typeof value === 'bigint')) {
      cells[position] = cellText(value, typeOf(column)) ?? cell;
    }
  }
  return cells;
}

function explained<T>(work: () => T): T {
  try {
    return work();
  } catch (cause) {
    throw new Failure(`The rejected rows cannot be written: ${(cause as Error).message}`, {
      remedy: 'Give --rejects the path of a file that you may write. Nothing was imported.',
      cause,
    });
  }
}
