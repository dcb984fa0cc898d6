/** The file of rejected rows: each row as it was written, after its reason. */
import { closeSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { Failure } from '../../model/index.ts';
import { isNumeric } from '../columns.ts';
import { locatedMessage } from '../csv-error.ts';
import { guardFormula } from '../formulas.ts';
import { usualSeparators } from '../parser/header.ts';
import type { Row } from '../parser/row.ts';
import { writtenCells } from '../parser/rows.ts';
import type { Source } from '../parser/source.ts';
import type { Table } from '../parser/table.ts';
import { typedSpelling } from '../parser/typed-spelling.ts';
import { isReasonHeader, reasonHeader } from '../reason-header.ts';
import type { RowReader } from '../row-reader.ts';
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
 * The reason comes first, where the surplus values of a row cannot slip under it. Finding the notes
 * takes a pass over the file, so the header waits for the first rejected row.
 */
export function openRejects(path: string, table: Table, reader: RowReader): RejectsFile {
  const { separator, hasReasons, isOfWorkbook } = table;
  const descriptor = explained(() => openSync(path, 'w'));
  const write = (text: string) => explained(() => writeFileSync(descriptor, text));
  const cellsOf = (row: Row) => {
    const cells = safeCells(row, separator);
    return table.sheet && row !== table.row ? withTypes(cells, row, reader) : cells;
  };
  const lineOf = (reason: string, row: Row) =>
    `${[reason, ...cellsOf(row).slice(hasReasons ? 1 : 0)].join(separator)}\r\n`;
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
      if (!hasHeader) writeHeader(reasonHeader(reader.notes(), isOfWorkbook));
      const reason = ({ problems = [] }: Entry) => textCell(problems.map(locatedMessage).join(' '));
      write(entries.map((entry) => lineOf(reason(entry), entry.row)).join(''));
    },
    close() {
      if (!hasHeader) writeHeader(reasonHeader(new Map(), isOfWorkbook));
      closeSync(descriptor);
    },
  };
}

/** As written, except where a spreadsheet could find a formula. Importing undoes that change. */
function safeCells(row: Row, separator: string): string[] {
  return writtenCells(row, separator).map((written, at) => {
    const cell = row.cells[at] ?? '';
    const isSafe = guardFormula(cell) === cell && !/[,;|\t]["\s]*[=+\-@]/.test(written);
    // In a copy of a table, space counts even without quotes.
    const keepsSpace = cell === cell.trim() || written !== cell;
    return isSafe && keepsSpace ? written : csvCell(cell, separator);
  });
}

/** Respells the cells of a sheet that are read, so that the same flags give the same values. */
function withTypes(cells: string[], row: Row, reader: RowReader): string[] {
  for (const { column, format } of reader.columns) {
    const { position } = column;
    const text = row.cells[position] ?? '';
    const spelling = format.settings.replacements.has(text.trim())
      ? csvCell(text)
      : typedSpelling(row, position, isNumeric(column));
    if (spelling !== undefined) cells[position] = spelling;
  }
  return cells;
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
