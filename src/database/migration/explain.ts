/** Turns what PostgreSQL says of a failed migration into what the user can do about it. */
import pg from 'pg';
import { Failure } from '../../model/index.ts';
import { isReadOnly, isUnavailable, readOnlyFailure, Unavailable } from '../availability.ts';
import type { Database } from '../connection.ts';
import { errorCode } from '../error-code.ts';
import { Refused } from '../schema/change.ts';
import { platformSchema } from '../target.ts';

export const sqlStates = {
  lockNotAvailable: '55P03',
  deadlock: '40P01',
  checkViolation: '23514',
  cancelled: '57014',
  idleTooLong: '25P03',
  insufficientPrivilege: '42501',
  outOfMemory: '53200',
};

export function sqlState(error: unknown): string | undefined {
  return errorCode(error instanceof Failure ? error.cause : error);
}

/** Wraps the error of an online migration that has committed some of its steps. */
export class Unfinished extends Error {
  constructor(cause: unknown) {
    super('The migration is unfinished', { cause });
  }
}

export function failed(what: string, error: pg.DatabaseError): Failure {
  const message = [`${what} failed: ${error.message}`, error.detail].filter(Boolean).join('\n');
  return new Failure(message, { cause: error });
}

/** For the error of a step that was cancelled each time, because requests were waiting for it. */
export function heldUpRequests(error: unknown): Failure {
  const place = error instanceof Failure ? error.place : undefined;
  const what = place
    ? 'The scripts were stopped here, because they'
    : 'A step was stopped, because it';
  return new Failure(`${what} kept requests waiting.`, {
    place,
    remedy: [
      'Whatever a script or a rename locks stays locked until the last script has run.',
      'Put "-- helium: online" on the line before a large UPDATE, DELETE or CREATE INDEX IF NOT EXISTS.',
      'Build a materialised view under a new name, and swap the two in the last script.',
      'Or migrate without --online at a quiet time.',
    ].join(' '),
  });
}

/** Adds to a failure what became of the migration, and what to do next. */
export async function explained<T>(database: Database, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Unfinished)) throw await explain(error, database);
    const unfinished =
      'The migration is unfinished. Migrate again to finish it, or from the folder of the running release to go back.';
    throw await explain(error.cause, database, unfinished);
  }
}

async function explain(thrown: unknown, database: Database, unfinished?: string): Promise<unknown> {
  if (isReadOnly(thrown)) return readOnlyFailure(thrown);
  const isIdle = sqlState(thrown) === sqlStates.idleTooLong;
  if (isIdle || (!(thrown instanceof Failure) && isUnavailable(thrown))) {
    return new Failure('The connection to the database was lost during the migration.', {
      remedy: unfinished ?? 'It was applied either in full or not at all. Migrate again.',
      cause: thrown,
    });
  }
  if (thrown instanceof Refused) return unfinished ? thrown.withOutcome(unfinished) : thrown;
  const error = thrown instanceof pg.DatabaseError ? failed('The migration', thrown) : thrown;
  if (!(error instanceof Failure) || error instanceof Unavailable) return error;
  const { message, place, cause, remedy } = error;
  const outcome =
    unfinished ?? (cause instanceof pg.DatabaseError && 'The whole migration was rolled back.');
  if (!outcome) return error;
  const advised = (advice: string | undefined, more = '') =>
    new Failure(message + more, {
      place,
      cause,
      remedy: [advice, outcome].filter(Boolean).join(' '),
    });
  switch (sqlState(error)) {
    case sqlStates.lockNotAvailable:
      return advised(
        'Migrate again when that transaction has ended, or wait longer with --lock-timeout SECONDS.',
        `\nAnother transaction is using a table that the migration needs.${await describeLockHolders(database)}`,
      );
    case sqlStates.insufficientPrivilege:
      if (place) return advised(remedy);
      return advised(
        `The database user must own the schemas ${database.schema} and ${platformSchema(database.schema)} and their tables, or be allowed to create them (GRANT CREATE ON DATABASE).`,
      );
    case sqlStates.outOfMemory:
      return advised(
        "Raise the server's max_locks_per_transaction: a new table takes about ten locks.",
      );
    default:
      return advised(remedy);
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
