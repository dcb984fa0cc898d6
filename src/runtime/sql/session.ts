import type pg from 'pg';
import {
  beginTransaction,
  type Database,
  errorCode,
  queryAlone,
  withSideTransaction,
} from '../../database/index.ts';
import { type Isolation, IsolationChange, isolationLevels, type TableLocks } from './isolation.ts';
import { pipeline } from './pipeline.ts';
import { queryOf, type Result, type Row, type Statement } from './statement.ts';

export interface SessionOptions {
  readonly timeoutSeconds: number;
  readonly prepare: boolean;
  /** Called before each statement. */
  readonly onStatement: (text: string) => void;
  /** Called as each statement is sent. */
  readonly onSent?: (statement: Statement, answer: Promise<Result>) => void;
}

const lockNotAvailable = '55P03';

/** Sends the statements of one transaction. It holds no connection until it has to send `BEGIN`. */
export class Session {
  isolation: Isolation = 'read-committed';
  /** To be set before the first statement. */
  locks: TableLocks | undefined;
  /** False once the transaction has done something that a rollback cannot undo. */
  mayRunAgain = true;
  /** The statements that the isolation has applied to so far. */
  statementCount = 0;
  /** The texts of those statements, which show the tables that they use. */
  readonly texts = new Set<string>();
  private client: Promise<pg.PoolClient> | undefined;
  /** The answer to the last `writeBehind`. Whatever uses the connection waits for it, and fails with it. */
  private lastWriteBehind: Promise<unknown> | undefined;
  private openSavepoints = 0;
  /** How many of the open savepoints have been sent. The rest wait for a statement that may write. */
  private sentSavepoints = 0;

  constructor(
    private readonly database: Database,
    private readonly options: SessionOptions,
  ) {}

  get begun(): boolean {
    return this.client !== undefined;
  }

  /** Whether the next read needs no transaction around it. */
  get readsWithoutTransaction(): boolean {
    if (this.isolation === 'single-read') return this.statementCount === 0;
    return this.isolation === 'read-committed' && !this.begun;
  }

  /** Changes the isolation. If statements have already run, it throws so that they are run again. */
  isolate(isolation: Isolation): void {
    if (isolation === this.isolation) return;
    if (this.statementCount > 0 || this.begun) throw new IsolationChange(isolation);
    this.isolation = isolation;
  }

  /** To be called before the app's tables are written to. */
  willWrite(): void {
    if (this.isolation !== 'read-committed') this.isolate('serializable');
  }

  /** Runs a statement in the transaction, which it begins if the isolation calls for that. */
  async run(statement: Statement): Promise<Result> {
    const alone = this.readsWithoutTransaction;
    if (!alone) this.willBegin();
    const query = this.note(statement);
    if (alone) return this.sent(statement, this.runWithoutTransaction(query));
    if (!this.client) return this.sent(statement, this.send(query, false));
    const client = await this.connection();
    return this.sent(
      statement,
      this.guard(client, query, () => client.query<Row>(query)),
    );
  }

  /** Sends a statement of a transaction that has begun several times at once, and joins the rows. */
  async runRepeatedly(statement: Statement, times: number): Promise<Result> {
    const queries = new Array<pg.QueryArrayConfig>(times).fill(this.note(statement));
    const answer = pipeline(await this.connection(), queries).then((results) => {
      const rows = ([] as Row[]).concat(...results.map((result) => result.rows as Row[]));
      return { ...(results[0] as Result), rows, rowCount: rows.length };
    });
    return this.sent(statement, answer);
  }

  /** Reads one of our own tables before the transaction begins, so that it conflicts with nothing. */
  runBeforeTransaction(statement: Statement): Promise<Result> {
    if (this.begun) return this.run(statement);
    this.options.onStatement(statement.text);
    const query = queryOf(statement, this.options.prepare);
    return this.sent(statement, this.runWithoutTransaction(query));
  }

  /**
   * Reads what has been committed, without this transaction's changes. It gives no rows if this
   * transaction has locked the table, as a TRUNCATE does, since each would wait for the other.
   */
  async readOnOtherConnection({ text, values }: Statement): Promise<Row[]> {
    this.options.onStatement(text);
    try {
      return await withSideTransaction(this.database, async (client) => {
        await client.query("SET LOCAL lock_timeout = '1s'");
        return (await client.query<Row>({ text, values: [...values], rowMode: 'array' })).rows;
      });
    } catch (error) {
      if (errorCode(error) === lockNotAvailable) return [];
      throw error;
    }
  }

  /** Runs a statement that writes. With `commits`, the transaction ends in the same round trip. */
  async write(statement: Statement, commits = false): Promise<Result> {
    this.willWrite();
    return this.sent(statement, this.send(this.note(statement), commits));
  }

  /** Sends a statement that writes, and does not wait for its answer. The next statement throws its error. */
  async writeBehind(statement: Statement): Promise<void> {
    await this.begin();
    (this.lastWriteBehind = this.write(statement)).catch(() => undefined);
  }

  /** The connection, ready for writing. It reads values as the rest of the toolchain does. */
  async begin(): Promise<pg.PoolClient> {
    this.willBegin();
    const commands = this.commandsDue(false);
    const client = await this.connection();
    if (commands) await client.query(commands);
    return client;
  }

  openSavepoint(): void {
    this.openSavepoints++;
  }

  /** Gives whether anything had been sent under it. `abandon` is for a transaction that has failed. */
  async closeSavepoint(outcome: 'release' | 'roll-back' | 'abandon'): Promise<boolean> {
    const name = `helium_${this.openSavepoints--}`;
    if (this.sentSavepoints <= this.openSavepoints) return false;
    this.sentSavepoints = this.openSavepoints;
    if (outcome === 'abandon') return true;
    const rollBack = outcome === 'roll-back' ? `ROLLBACK TO ${name}; ` : '';
    await (await this.connection()).query(`${rollBack}RELEASE ${name}`);
    return true;
  }

  async end(outcome: 'COMMIT' | 'ROLLBACK'): Promise<void> {
    if (this.lastWriteBehind)
      await (outcome === 'COMMIT'
        ? this.lastWriteBehind
        : this.lastWriteBehind.catch(() => undefined));
    this.lastWriteBehind = undefined;
    const client = await this.client?.catch(() => undefined);
    this.client = undefined;
    if (!client) return;
    try {
      checkOutcome(await client.query(outcome), outcome);
      client.release();
    } catch (error) {
      client.release(outcome === 'ROLLBACK' || !isSerializationFailure(error));
      if (outcome === 'COMMIT') throw error;
    }
  }

  private willBegin(): void {
    if (this.isolation === 'single-read') this.isolate('snapshot');
  }

  private note(statement: Statement): pg.QueryArrayConfig {
    this.options.onStatement(statement.text);
    this.statementCount++;
    this.texts.add(statement.text);
    return queryOf(statement, this.options.prepare);
  }

  private sent(statement: Statement, answer: Promise<Result>): Promise<Result> {
    this.options.onSent?.(statement, answer);
    return answer;
  }

  private connection(): Promise<pg.PoolClient> {
    const client = (this.client ??= this.database.pool.connect());
    return this.lastWriteBehind?.then(() => client) ?? client;
  }

  private async send(query: pg.QueryArrayConfig, commits: boolean): Promise<Result> {
    const commands = this.commandsDue(commits);
    const client = await this.connection();
    if (!commands && !commits) return this.guard(client, query, () => client.query<Row>(query));
    const queries = [...(commands ? [commands] : []), query, ...(commits ? ['COMMIT'] : [])];
    const results = await this.guard(client, query, () => pipeline(client, queries));
    if (commits) {
      checkOutcome(results.pop(), 'COMMIT');
      this.client = undefined;
      client.release();
    }
    return results.at(-1) as Result;
  }

  /** What must be sent before the next statement that may write. */
  private commandsDue(isLast: boolean): string {
    const commands = this.begun ? [] : [this.opening(isLast)];
    while (this.sentSavepoints < this.openSavepoints)
      commands.push(`SAVEPOINT helium_${++this.sentSavepoints}`);
    return commands.join('; ');
  }

  /** None of these commands takes a snapshot, so the transaction sees all that the locks' last holder did. */
  private opening(isLoneStatement: boolean): string {
    const { locks } = this;
    const level = isolationLevels[this.isolation];
    if (isLoneStatement && !locks) return `BEGIN ISOLATION LEVEL ${level}`;
    const timeout = Math.ceil(this.options.timeoutSeconds * 1000);
    const opening = `${beginTransaction(this.database.schema, level)}; SET LOCAL statement_timeout = ${timeout}`;
    if (!locks || this.isolation !== 'serializable') return opening;
    return (
      `${opening}; SET LOCAL lock_timeout = ${locks.waitMilliseconds}; ` +
      `LOCK ${locks.tables.join(', ')} IN SHARE ROW EXCLUSIVE MODE`
    );
  }

  private runWithoutTransaction(query: pg.QueryArrayConfig): Promise<Result> {
    return queryAlone(this.database.pool, query.text, (client) => client.query<Row>(query));
  }

  /** Throws `Blocked` if the transaction is to give up its connection while it waits for a lock. */
  private guard<T>(
    client: pg.PoolClient,
    { text }: pg.QueryConfig,
    send: () => Promise<T>,
  ): Promise<T> {
    return this.mayRunAgain ? this.database.pool.lockWaits.run(client, text, send) : send();
  }
}

/** PostgreSQL answers `COMMIT` with `ROLLBACK`, and no error, if an earlier statement's error was swallowed. */
function checkOutcome(result: pg.QueryResult | undefined, outcome: string): void {
  if (result?.command !== outcome)
    throw new Error('The transaction had failed and was rolled back');
}

function isSerializationFailure(error: unknown): boolean {
  return errorCode(error) === '40001';
}
