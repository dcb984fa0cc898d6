/** Asks PostgreSQL which types it infers for a statement's parameters, without running it. */
import { randomUUID } from 'node:crypto';
import pg from 'pg';
import type { Tables } from '../sql/tables.ts';
import type { RawSqlContext } from './context.ts';

/** SQL that is joined together with values is never the same twice. */
const maxRemembered = 1_000;

/** A migration may change a column's type, and the tables are then described anew. */
const remembered = new WeakMap<Tables, Map<string, readonly string[]>>();

/** As `format_type` spells them. Undefined if PostgreSQL cannot prepare the statement as it is. */
export async function inferredTypes(
  context: RawSqlContext,
  text: string,
): Promise<readonly string[] | undefined> {
  const known = remembered.get(context.tables) ?? new Map<string, readonly string[]>();
  remembered.set(context.tables, known);
  const types = known.get(text) ?? (await askDatabase(context, text));
  if (known.size >= maxRemembered) known.clear();
  // A refusal is not remembered: it may be for want of a table that is made later.
  if (types) known.set(text, types);
  return types;
}

async function askDatabase({ session }: RawSqlContext, statement: string) {
  await session.begin();
  return preparedTypes((text) => session.run({ text, values: [], unprepared: true }), statement);
}

/** `run` must be within a transaction, since a pooler may give the next one another session. */
export async function preparedTypes(
  run: (text: string) => Promise<{ readonly rows: readonly (readonly (string | null)[])[] }>,
  statement: string,
): Promise<string[] | undefined> {
  const name = `helium_types_${randomUUID().replaceAll('-', '')}`;
  await run(`SAVEPOINT ${name}`);
  try {
    await run(`PREPARE ${name} AS ${statement}`);
  } catch (error) {
    if (!isRefusal(error)) throw error;
    await run(`ROLLBACK TO ${name}`);
    await run(`RELEASE ${name}`);
    return undefined;
  }
  const { rows } = await run(
    `SELECT unnest(parameter_types)::text FROM pg_prepared_statements WHERE name = '${name}'`,
  );
  await run(`DEALLOCATE ${name}`);
  await run(`RELEASE ${name}`);
  return rows.map(([type]) => type ?? '');
}

/** A deadlock, a timeout or a lost connection says nothing about the types, and must end the transaction as usual. */
function isRefusal(error: unknown): boolean {
  return error instanceof pg.DatabaseError && /^(?:0A|22|3F|42)/.test(error.code ?? '');
}
