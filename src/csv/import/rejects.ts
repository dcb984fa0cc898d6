/** The file of rejected rows: each row as it was written, after its reason. */
import { closeSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { Failure } from '../../model/index.ts';
import { locatedMessage } from '../csv-error.ts';
import { guardFormula } from '../formulas.ts';
import { usualSeparators } from '../parser/header.ts';
import type { Row } from '../parser/row.ts';
import { writtenCells } from '../parser/rows.ts';
import type { Source } from '../parser/source.ts';
import type { Table } from '../parser/table.ts';
import { isReasonHeader, type Notes, reasonHeader } from '../reason-header.ts';
import { byteOrderMark, csvCell, textCell } from '../writer.ts';
import type { Entry } from './entry.ts';

export interface RejectsFile {
  add(entries: readonly Entry[]): void;
  close(): void;
}

export function isRejectsFile(source: Source): boolean {
  return isReasonHeader(
    source
      .read(0, 64)
      .toString()
      .replace(/^\ufeff?(?:sep=.\r?\n)?"?/, ''),
  );
}

/**
 * The reason comes first, where the surplus values of a row cannot slip under it. Finding the `notes`
 * takes a pass over the file, so the header waits for the first rejected row.
 */
export function openRejects(path: string, table: Table, notes: () => Notes): RejectsFile {
  const { separator, hasReasons } = table;
  const descriptor = explained(() => openSync(path, 'w'));
  const write = (text: string) => explained(() => writeFileSync(descriptor, text));
  const lineOf = (reason: string, row: Row) =>
    `${[reason, ...safeCells(row, separator).slice(hasReasons ? 1 : 0)].join(separator)}\r\n`;
  let hasHeader = false;
  function writeHeader(title: string): void {
    hasHeader = true;
    const declaration = usualSeparators.includes(separator) ? '' : `sep=${separator}\r\n`;
    const isQuoted = table.row.text.startsWith('"') || title.includes(separator);
    write(byteOrderMark + declaration + lineOf(isQuoted ? textCell(title) : title, table.row));
  }
  return {
    add(entries) {
      if (entries.length === 0) return;
      if (!hasHeader) writeHeader(reasonHeader(notes()));
      const reason = ({ problems = [] }: Entry) => textCell(problems.map(locatedMessage).join(' '));
      write(entries.map((entry) => lineOf(reason(entry), entry.row)).join(''));
    },
    close() {
      if (!hasHeader) writeHeader(reasonHeader(new Map()));
      closeSync(descriptor);
    },
  };
}

/** As written, except where a spreadsheet could find a formula. Importing undoes that change. */
function safeCells(row: Row, separator: string): string[] {
  return writtenCells(row, separator).map((written, at) => {
    const cell = row.cells[at] ?? '';
    const isSafe = guardFormula(cell) === cell && !/[,;|\t]["\s]*[=+\-@]/.test(written);
    return isSafe ? written : csvCell(cell, separator);
  });
}

/**
 * Lets a file of rejected rows be its own `--rejects`. It is replaced only if `work` says that its
 * good rows are stored, since until then it is their only copy.
 */
export async function replacingRejects<T>(
  path: string,
  work: (temporary: string) => Promise<T>,
  isStored: (result: T) => boolean,
): Promise<T> {
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    const result = await work(temporary);
    if (isStored(result)) replace(path, temporary);
    return result;
  } finally {
    rmSync(temporary, { force: true });
  }
}

function replace(path: string, temporary: string): void {
  try {
    renameSync(temporary, path);
  } catch (cause) {
    throw new Failure(
      `The good rows were imported, but ${path} still holds them: ${(cause as Error).message}`,
      {
        remedy: 'Remove them before you import it again.',
        cause,
      },
    );
  }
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
