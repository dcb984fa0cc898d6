/** Turns what PostgreSQL says of a failed migration into what the user can do about it. */
import pg from 'pg';
import { Failure } from '../../model/index.ts';
import { isUnavailable } from '../availability.ts';
import type { Database } from '../connection.ts';
import { errorCode } from '../error-code.ts';
import type { Change } from '../schema/change.ts';
import { platformSchema } from '../target.ts';

const rolledBack = 'The whole migration was rolled back.';

export function sqlState(error: unknown): string | undefined {
  return errorCode(error instanceof Failure ? error.cause : error);
}

export async function applyChange(client: pg.ClientBase, change: Change): Promise<void> {
  await client.query(change.sql).catch((error: unknown) => {
    throw error instanceof pg.DatabaseError ? failed(`"${change.description}"`, error) : error;
  });
}

function failed(what: string, error: pg.DatabaseError): Failure {
  const message = [`${what} failed: ${error.message}`, error.detail].filter(Boolean).join('\n');
  return new Failure(message, { remedy: rolledBack, cause: error });
}

export async function explain(thrown: unknown, database: Database): Promise<unknown> {
  if (!(thrown instanceof Failure) && isUnavailable(thrown)) {
    return new Failure('The connection to the database was lost during the migration.', {
      remedy: 'It was applied either in full or not at all. Migrate again.',
      cause: thrown,
    });
  }
  const error = thrown instanceof pg.DatabaseError ? failed('The migration', thrown) : thrown;
  if (!(error instanceof Failure)) return error;
  const { message, place, cause } = error;
  const advised = (advice: string, more = '') =>
    new Failure(message + more, { place, cause, remedy: `${advice} ${rolledBack}` });
  switch (sqlState(error)) {
    case '55P03':
      return advised(
        'Migrate again when that transaction has ended, or wait longer with --lock-timeout SECONDS.',
        `\nAnother transaction is using a table that the migration needs.${await describeLockHolders(database)}`,
      );
    case '42501':
      if (place) return error;
      return advised(
        `The database user must own the schemas ${database.schema} and ${platformSchema(database.schema)} and their tables, or be allowed to create them (GRANT CREATE ON DATABASE).`,
      );
    case '53200':
      return advised(
        "Raise the server's max_locks_per_transaction: a new table takes about ten locks.",
      );
    default:
      return error;
  }
}

/** The oldest transactions that hold a lock in the schema. */
async function describeLockHolders({ pool, schema }: Database): Promise<string> {
  const { rows } = await pool.query<{ line: string }>(
    `SELECT format('  process %s (%s) holds %s', pid,
       concat_ws(', ', usename, nullif(application_name, ''), state,
         'for ' || round(extract(epoch FROM now() - xact_start)) || ' s'),
       string_agg(DISTINCT relname, ', ')) AS line
     FROM pg_locks JOIN pg_stat_activity a USING (pid)
     JOIN pg_class c ON c.oid = relation JOIN pg_namespace n ON n.oid = relnamespace
     WHERE granted AND database = a.datid AND datname = current_database()
       AND nspname = $1 AND relkind IN ('r', 'p', 'v', 'm')
     GROUP BY pid, usename, application_name, state, xact_start ORDER BY xact_start LIMIT 3`,
    [schema],
  );
  return rows.map(({ line }) => `\n${line}`).join('');
}
