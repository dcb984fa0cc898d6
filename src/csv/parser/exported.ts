/**
 * A file of `csv-export` has all its text in quotes and nothing for null, so it leaves no doubts.
 * Programs that quote every cell quote the header too, and are not taken for it.
 */
import { isReasonHeader } from '../reason-header.ts';
import type { Row } from './row.ts';
import { writtenCells } from './rows.ts';

export function isExportHeader(header: Row, separator: string): boolean {
  const names = writtenCells(header, separator).slice(
    isReasonHeader(header.cells[0] ?? '') ? 1 : 0,
  );
  return names[0] === '_id' && names.every((name) => /^[\w.]*$/.test(name));
}

export function isQuoted(row: Row, position: number, separator: string): boolean {
  return writtenCells(row, separator)[position]?.startsWith('"') ?? false;
}

/** The decimals that have no digits. In any other file, such a word is a mistake. */
export const nonFinite = new Map([NaN, Infinity, -Infinity].map((each) => [String(each), each]));
