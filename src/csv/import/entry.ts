import type { Problem } from '../csv-error.ts';
import type { Values } from '../object-mapping.ts';
import type { Row } from '../parser/rows.ts';

/** A row on its way to the database. */
export interface Entry {
  readonly row: Row;
  readonly values: Values;
  /** Why it is rejected. */
  problems: Problem[] | undefined;
  /** The id of the stored object that `--key` has found for it. */
  existing: string | undefined;
  /** Whether writing it made a difference. */
  changed: boolean;
}

export function reject(entry: Entry, problem: Omit<Problem, 'line'>): void {
  (entry.problems ??= []).push({ line: entry.row.line, ...problem });
}

export function isGood({ problems }: Entry): boolean {
  return problems === undefined;
}

/** Does what needs no database, and gives the rest, so that the two can overlap between batches. */
export type Writer = (entries: readonly Entry[]) => () => Promise<void>;
