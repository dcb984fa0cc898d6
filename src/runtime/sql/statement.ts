import type pg from 'pg';

export interface Statement {
  readonly text: string;
  readonly values: readonly unknown[];
  /** For a text that users wrote, which may never come again. */
  readonly unprepared?: boolean;
}

/** Every value is in PostgreSQL's text form, since the model knows better how to read it. */
export type Row = (string | null)[];

export type Result = pg.QueryArrayResult<Row>;

/** Collects a statement's values, and gives the placeholder of each. */
export class Parameters {
  readonly values: unknown[] = [];

  add(value: unknown, type: string): string {
    return `$${this.values.push(value)}::${type}`;
  }

  statement(text: string): Statement {
    return { text, values: this.values };
  }
}

const keepText = (text: string) => text;
const asText = { getTypeParser: () => keepText } as pg.CustomTypesConfig;

/** Prepared statements last as long as their connection, so there must not be ever more of them. */
const maxPrepared = 500;
const preparedNames = new Map<string, string>();
let namesGiven = 0;

/** A statement that was prepared before one of its columns changed type fails for ever after. */
export function forgetPreparedStatements(): void {
  preparedNames.clear();
}

function preparedName(text: string): string | undefined {
  let name = preparedNames.get(text);
  if (name === undefined && preparedNames.size < maxPrepared) {
    preparedNames.set(text, (name = `helium_${namesGiven++}`));
  }
  return name;
}

/**
 * PostgreSQL looks a value up in a list by hashing only if it plans for that very list. The plan that
 * it keeps for a prepared statement goes through the list again for each row.
 */
const isLongList = (value: unknown) => Array.isArray(value) && value.length > 50;

/** The statement as pg takes it. */
export function queryOf(
  { text, values, unprepared }: Statement,
  prepare: boolean,
): pg.QueryArrayConfig {
  const name = prepare && !unprepared && !values.some(isLongList) ? preparedName(text) : undefined;
  return { text, values: values as unknown[], name, rowMode: 'array', types: asText };
}
