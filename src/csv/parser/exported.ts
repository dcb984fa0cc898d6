/**
 * A file of `csv-export` has all its text in quotes and nothing for null, so it leaves no doubts.
 * Programs that quote every cell quote the header too, and are not taken for it.
 */
import { isReasonHeader } from '../reason-header.ts';
import type { Row } from './row.ts';
import { writtenCells } from './rows.ts';

/** The headers as written, if none has quotes or space. */
function bareNames(header: Row, separator: string): string[] {
  const names = writtenCells(header, separator).slice(
    isReasonHeader(header.cells[0] ?? '') ? 1 : 0,
  );
  return names.every((name) => /^[\w.]*$/.test(name)) ? names : [];
}

export function isExportHeader(header: Row, separator: string): boolean {
  return bareNames(header, separator)[0] === '_id';
}

/** PostgreSQL's `COPY` pads and guards nothing, and writes `""` for empty text. */
export function isCopyHeader(header: Row, separator: string): boolean {
  const names = bareNames(header, separator);
  return (
    names[0] !== '_id' &&
    names.some((name) => name === '_id_' || name === '_tstamp_') &&
    names.every((name) => name === name.toLowerCase())
  );
}

export function isQuoted(row: Row, position: number, separator: string): boolean {
  return writtenCells(row, separator)[position]?.startsWith('"') ?? false;
}

/** The decimals that have no digits. In any other file, such a word is a mistake. */
export const nonFinite = new Map([NaN, Infinity, -Infinity].map((each) => [String(each), each]));
