import type { QueryResult, ReportConnection } from '../request.ts';
import type { Statement } from './statement.ts';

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
