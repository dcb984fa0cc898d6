import { preparedTypes } from '../../runtime/raw-sql/parameter-types.ts';
import type { QueryResult, ReportConnection } from '../request.ts';
import { Catalogue } from './times/catalogue.ts';

export interface Statement {
  /** Its lines are those of the query, unless a spliced value has line ends. */
  readonly text: string;
  readonly values: (string | null)[];
}

export interface Cursor {
  /** Gives no more than `count` rows, and fewer only at the end. */
  fetch(count: number): Promise<QueryResult>;
  close(): Promise<void>;
}

const asText = { getTypeParser: () => (text: string) => text };

/**
 * Runs a fill's queries in the caller's transaction, under a read-only savepoint. Rolling back to
 * that closes the cursors, restores the settings, and mends the transaction if a query has failed.
 */
export class ReadOnlySession {
  private cursors = 0;
  private isOpen = false;
  /** A subreport asks the same for each row of its parent. */
  private readonly types = new Map<string, readonly string[] | undefined>();
  /** It is read only while a cursor is open, and so under the savepoint. */
  readonly catalogue = new Catalogue((text, values) => this.send(text, values));

  /** `deadline` is in epoch milliseconds. */
  constructor(
    private readonly connection: ReportConnection,
    private readonly deadline: number,
  ) {}

  /** The length of what `declare` puts before a statement. */
  static readonly prefixLength = declaration(0).length;

  async declare({ text, values }: Statement): Promise<Cursor> {
    if (!this.isOpen) await this.open();
    const number = ++this.cursors;
    await this.send(declaration(number) + text, values);
    return {
      fetch: (count) => this.send(`FETCH ${count} FROM ${cursorName(number)}`),
      close: async () => {
        await this.send(`CLOSE ${cursorName(number)}`);
      },
    };
  }

  /** The types that PostgreSQL infers for a statement's parameters, if it can prepare it. */
  async inferredTypes(statement: string): Promise<readonly string[] | undefined> {
    if (!this.isOpen) await this.open();
    if (!this.types.has(statement))
      this.types.set(statement, await preparedTypes((text) => this.send(text), statement));
    return this.types.get(statement);
  }

  async close(): Promise<void> {
    if (!this.isOpen) return;
    this.isOpen = false;
    await this.send('ROLLBACK TO helium_report');
    await this.send('RELEASE helium_report');
  }

  private async open(): Promise<void> {
    await this.send('SAVEPOINT helium_report');
    this.isOpen = true;
    const left = Math.min(Math.max(1, Math.ceil(this.deadline - Date.now())), 2 ** 31 - 1);
    await this.send(
      `SELECT set_config('transaction_read_only', 'on', true),
        set_config('statement_timeout', $1, true),
        set_config('cursor_tuple_fraction', '1', true),
        set_config('bytea_output', 'hex', true)`,
      [String(left)],
    );
  }

  /** The extended protocol takes only one statement, whatever the text holds. */
  private send(text: string, values: (string | null)[] = []): Promise<QueryResult> {
    const queryMode = 'extended';
    return this.connection.query({ text, values, rowMode: 'array', queryMode, types: asText });
  }
}

function cursorName(number: number): string {
  return `helium_report_${String(number).padStart(9, '0')}`;
}

function declaration(number: number): string {
  return `DECLARE ${cursorName(number)} NO SCROLL CURSOR FOR `;
}
