import { quoteName } from '../model/index.ts';
import type { Random } from './random.ts';

/** A value as PostgreSQL reads it. */
export type Cell = string | null;

/** A column that is filled, and where its values come from. */
export interface Column {
  readonly name: string;
  /** In the model's words, such as `Visit.nurse`. */
  readonly subject: string;
  /** Its SQL type, without a length. */
  readonly type: string;
  readonly stream: number;
  /** Whether the validators and the database both allow null. */
  readonly optional: boolean;
  /** Whether a value may be somebody's phone number or e-mail address. */
  readonly mayBeContact?: boolean;
  /** A value that the validators allow. An attempt after 0 is for a row that SQL has refused. */
  draw(row: number, attempt: number): Cell;
  /** A value that the validators allow, suggested by a constant in a script's check. */
  near?(constant: string, random: Random): string | undefined;
}

/** Some rows of one table. `cells` has a list for each column, in the order of `rows`. */
export interface Batch {
  readonly rows: readonly number[];
  readonly cells: ReadonlyMap<Column, Cell[]>;
}

/**
 * A query for rows that are given as one array of text for each column, from that parameter on.
 * With `ordinal`, a further column of that name numbers them from 1.
 */
export function selectCells(columns: readonly Column[], first: number, ordinal?: string): string {
  const names = columns.map(({ name }) => quoteName(name));
  const list = columns.map(({ name, type }) => `${quoteName(name)}::${type} AS ${quoteName(name)}`);
  const arrays = columns.map((_, index) => `$${first + index}::text[]`);
  const extra = ordinal === undefined ? [] : [ordinal];
  return `SELECT ${[...list, ...extra].join()} FROM unnest(${arrays.join()})
    ${ordinal === undefined ? '' : 'WITH ORDINALITY'} AS given (${[...names, ...extra].join()})`;
}

export function subjectsOf(columns: readonly Column[]): string {
  return columns.map(({ subject }) => subject).join(' and ');
}
