import pg from 'pg';
import { Failure } from '../model/index.ts';
import { withTransaction, type Database } from './connection.ts';
import { errorCode } from './error-code.ts';

export interface SqlColumn {
  readonly name: string;
  /** The OID of its type. */
  readonly type: number;
}

/** What one statement gave. Values are PostgreSQL's own text for them, which is always exact. */
export interface SqlResult {
  readonly command: string;
  readonly rowCount: number | null;
  /** Empty unless the statement returns rows. */
  readonly columns: readonly SqlColumn[];
  readonly rows: readonly (string | null)[][];
}

/** A statement that PostgreSQL refused. `offset` counts the code points before the fault. */
export class SqlFailure extends Failure {
  readonly offset: number | undefined;

  constructor(error: pg.DatabaseError) {
    super([error.message, error.detail].filter(Boolean).join('\n'), {
      remedy: error.hint,
      cause: error,
    });
    this.offset = error.position === undefined ? undefined : Number(error.position) - 1;
  }
}

const maxRows = 100_000;
const maxCharacters = 100_000_000;

/** SQLSTATEs of statements that will not run inside a transaction, such as VACUUM. */
const needsAutocommit = ['25001', '2D000'];

/** SQLSTATEs of the warnings for a BEGIN or COMMIT that meets our own. */
const redundantControl = ['25001', '25P01'];

/**
 * Runs the statements that a user typed, in one transaction, so that an error or Ctrl-C leaves
 * nothing half done. A lone statement that cannot run in one runs without.
 */
export async function runSql(
  database: Database,
  text: string,
  onNotice: (message: string) => void,
): Promise<SqlResult[]> {
  if (text.includes('\0')) throw new Failure('The SQL has a NUL character in it.');
  const completed: string[] = [];
  const attempt = (client: pg.PoolClient) => execute(client, text, onNotice, completed);
  try {
    return await withTransaction(database, attempt).catch(async (error: unknown) => {
      if (completed.length > 0 || !needsAutocommit.includes(errorCode(error) ?? '')) throw error;
      const client = await database.pool.connect();
      return attempt(client).finally(() => client.release(true));
    });
  } catch (error) {
    throw error instanceof pg.DatabaseError ? new SqlFailure(error) : error;
  }
}

function leavesTransactionOpen(commands: readonly string[]): boolean {
  const last = commands.findLast((command) => /^(BEGIN|START|COMMIT|ROLLBACK)/.test(command));
  return last === 'BEGIN' || last === 'START TRANSACTION';
}

/** Adds each statement's command to `completed` as it ends. */
function execute(
  client: pg.PoolClient,
  text: string,
  onNotice: (message: string) => void,
  completed: string[],
): Promise<SqlResult[]> {
  const config = { text, rowMode: 'array', types: { getTypeParser: () => String } };
  const query = new pg.Query(config);
  const rowsOf = new Map<unknown, (string | null)[][]>();
  const size = { rows: 0, characters: 0 };

  const notice = ({ severity, code, message }: Partial<pg.DatabaseError>) => {
    if (!redundantControl.includes(code ?? '')) onNotice(`${severity ?? ''}: ${message ?? ''}`);
  };
  // A result has only the first word of its tag: CREATE, for CREATE TABLE.
  const complete = (tag: { text: string }) => completed.push(tag.text.replace(/[ \d]+$/, ''));

  return new Promise<SqlResult[]>((resolve, reject) => {
    /** Cutting the connection is the one way to stop a server that is sending. It rolls back. */
    const refuse = (message: string, remedy: string) => {
      reject(new Failure(message, { remedy }));
      client.connection.stream.destroy();
    };
    const refuseCopy = () =>
      refuse('COPY cannot use STDIN or STDOUT here.', 'Use \\copy in psql "$(helium db url)".');

    client.on('notice', notice);
    client.connection
      .on('commandComplete', complete)
      .once('copyInResponse', refuseCopy)
      .once('copyOutResponse', refuseCopy);

    query.on('row', (row: (string | null)[], result) => {
      size.characters += row.reduce((sum, value) => sum + (value?.length ?? 0), 0);
      if (++size.rows > maxRows || size.characters > maxCharacters) {
        refuse(
          `The result is too large to show: the limit is ${maxRows} rows or ${maxCharacters / 1e6} MB.`,
          'Add a LIMIT, or use psql "$(helium db url)".',
        );
      } else if (!rowsOf.get(result)?.push(row)) {
        rowsOf.set(result, [row]);
      }
    });
    query.on('error', (error) => {
      const lost = () =>
        new Failure(`The connection was lost: ${error.message}.`, { cause: error });
      reject(error instanceof pg.DatabaseError ? error : lost());
    });
    query.on('end', (outcome: pg.ResultBuilder | pg.ResultBuilder[]) => {
      const results = [outcome].flat().filter(({ command }) => command);
      if (leavesTransactionOpen(completed)) {
        refuse(
          'The SQL begins a transaction and does not end it, so that was rolled back.',
          'End it with COMMIT.',
        );
      }
      resolve(
        results.map((result, index) => ({
          command: completed[index] ?? result.command,
          rowCount: result.rowCount,
          columns: result.fields.map(({ name, dataTypeID }) => ({ name, type: dataTypeID })),
          rows: rowsOf.get(result) ?? [],
        })),
      );
    });
    client.query(query);
  }).finally(() => {
    client.off('notice', notice);
    client.connection.off('commandComplete', complete);
  });
}
