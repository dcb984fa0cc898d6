import type { End } from '../../runtime/index.ts';
import type { Problem } from '../csv-error.ts';
import type { ObjectMapping, Values } from '../object-mapping.ts';
import type { Row } from '../parser/row.ts';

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
  /** The attributes and relationships of the stored object that writing it has emptied. */
  cleared?: string[];
  /** Its object's id, where that must be known before it is written. */
  id?: string;
  /** The objects that it refers to, and that `--create-missing` has to make first. */
  missing?: NewObject[];
  /** Its partners in the many-to-many relationships that the file lists. */
  links?: Link[];
  /** Its links to later rows of the file, which are made at the end. */
  laterLinks?: Link[];
}

export interface NewObject {
  readonly id: string;
  readonly mapping: ObjectMapping;
  /** A copy of the first entry that referred to it. */
  readonly entry: Entry;
  /** Such as `Village "Soroti"`. */
  readonly description: string;
}

export interface Link {
  readonly end: End;
  readonly target: string;
  /** In microseconds. It gives a many-to-many link its place among the others. */
  readonly stamp: number;
}

export function reject(entry: Entry, problem: Omit<Problem, 'line'>): void {
  (entry.problems ??= []).push({ ...problem, line: entry.row.line });
}

export function isGood({ problems }: Entry): boolean {
  return problems === undefined;
}

/** Fills in, or rejects, the entries of one batch from what the database holds. */
export type Lookup = (entries: readonly Entry[]) => Promise<void>;

/** Does what needs no database, and gives the rest, so that the two can overlap between batches. */
export type Writer = (entries: readonly Entry[]) => () => Promise<void>;
