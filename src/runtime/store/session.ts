import type pg from 'pg';
import { beginTransaction, type Database, isUnavailable } from '../../database/index.ts';

export interface Statement {
  readonly text: string;
  readonly values: readonly unknown[];
  /** For a text that users wrote, which may never come again. */
  readonly unprepared?: boolean;
}

/** Every value is in PostgreSQL's text form, since the model knows better how to read it. */
export type Row = (string | null)[];

export type Result = pg.QueryArrayResult<Row>;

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

export interface SessionOptions {
  readonly timeoutSeconds: number;
  readonly prepare: boolean;
  /** Called before each statement. */
  readonly onStatement: (text: string) => void;
}

/**
 * One transaction's way to the database. Under READ COMMITTED a read sees the same with or without
 * a transaction around it, so `BEGIN` waits for the first write, and until then no connection is held.
 */
export class Session {
  private client: Promise<pg.PoolClient> | undefined;

  constructor(
    private readonly database: Database,
    private readonly options: SessionOptions,
  ) {}

  get begun(): boolean {
    return this.client !== undefined;
  }

  /** Runs a statement in the transaction if that has begun, and otherwise on its own. */
  async run({ text, values, unprepared }: Statement): Promise<Result> {
    this.options.onStatement(text);
    const name = this.options.prepare && !unprepared ? preparedName(text) : undefined;
    const query = {
      text,
      values: values as unknown[],
      name,
      rowMode: 'array',
      types: asText,
    } as const;
    if (this.client) return (await this.client).query<Row>(query);

    // The pool's own `query` would close the connection after any error, even a duplicate key.
    const client = await this.database.pool.connect();
    try {
      const result = await client.query<Row>(query);
      client.release();
      return result;
    } catch (error) {
      client.release(isUnavailable(error));
      throw error;
    }
  }

  /** The transaction's connection, which reads values as the rest of the toolchain does. */
  begin(): Promise<pg.PoolClient> {
    return (this.client ??= this.connect());
  }

  async end(outcome: 'COMMIT' | 'ROLLBACK'): Promise<void> {
    const client = await this.client?.catch(() => undefined);
    this.client = undefined;
    if (!client) return;
    try {
      const { command } = await client.query(outcome);
      if (command !== outcome) throw new Error('The transaction had failed and was rolled back');
      client.release();
    } catch (error) {
      client.release(true);
      if (outcome === 'COMMIT') throw error;
    }
  }

  private async connect(): Promise<pg.PoolClient> {
    const { pool, schema } = this.database;
    const client = await pool.connect();
    try {
      const timeout = Math.ceil(this.options.timeoutSeconds * 1000);
      await client.query(`${beginTransaction(schema)}; SET LOCAL statement_timeout = ${timeout}`);
      return client;
    } catch (error) {
      client.release(true);
      throw error;
    }
  }
}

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
