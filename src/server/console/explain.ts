/** Asks PostgreSQL for the plan of a statement that a request has run, and changes no data. */
import { beginTransaction, type Database, errorCode } from '../../database/index.ts';
import { splitStatements } from '../../model/index.ts';
import type { StatementProfile } from '../../runtime/index.ts';

export interface Plan {
  readonly text: string;
  /** Whether the statement was run, so that the plan has real times and rows. */
  readonly measured: boolean;
}

const plannedWords = 'select with values table insert update delete merge declare'.split(' ');
const maxSeconds = 10;
/** The query locks rows or writes through a function, or it has run out of time. */
const refusalsToRun = ['25006', '57014'];

function firstWordOf(text: string): string {
  const [only, ...others] = splitStatements(text);
  return only && others.length === 0 ? only.firstWord : '';
}

export const hasPlan = ({ text }: StatementProfile) => plannedWords.includes(firstWordOf(text));

/**
 * Only the runtime's own queries are run. A query that the app wrote may call a function whose
 * effects no rollback undoes, so like a write it is only planned.
 */
export async function explain(
  database: Database,
  { text, isRaw }: StatementProfile,
  values: readonly unknown[],
): Promise<Plan> {
  const plan = async (measured: boolean) => {
    const options = measured ? 'ANALYZE, BUFFERS' : 'ANALYZE false';
    return { measured, text: await readOnly(database, `EXPLAIN (${options}) ${text}`, values) };
  };
  if (isRaw || firstWordOf(text) !== 'select') return plan(false);
  return plan(true).catch((error: unknown) => {
    if (refusalsToRun.includes(errorCode(error) ?? '')) return plan(false);
    throw error;
  });
}

async function readOnly({ pool, schema }: Database, text: string, values: readonly unknown[]) {
  const client = await pool.connect();
  try {
    await client.query(
      `${beginTransaction(schema)}; SET TRANSACTION READ ONLY; SET LOCAL statement_timeout = '${maxSeconds}s'`,
    );
    // The extended protocol refuses a text of several statements, one of which could be COMMIT.
    const query = { text, values: [...values], rowMode: 'array', queryMode: 'extended' } as const;
    return (await client.query<[string]>(query)).rows.join('\n');
  } finally {
    await client.query('ROLLBACK').then(
      () => client.release(),
      () => client.release(true),
    );
  }
}
