/** Asks PostgreSQL which types it infers for a statement's parameters, without running it. */
import { randomUUID } from 'node:crypto';
import pg from 'pg';
import type { Context } from '../execution/context.ts';

/** SQL that is joined together with values is never the same twice. */
const maxRemembered = 1_000;

/** A migration may change a column's type, and is followed by a new runtime. */
const remembered = new WeakMap<Context['runtime'], Map<string, readonly string[]>>();

/** As `format_type` spells them. Undefined if PostgreSQL cannot prepare the statement as it is. */
export async function inferredTypes(
  context: Context,
  text: string,
): Promise<readonly string[] | undefined> {
  const known = remembered.get(context.runtime) ?? new Map<string, readonly string[]>();
  remembered.set(context.runtime, known);
  const types = known.get(text) ?? (await ask(context, text));
  if (known.size >= maxRemembered) known.clear();
  // A refusal is not remembered: it may be for want of a table that is made later.
  if (types) known.set(text, types);
  return types;
}

/** All within the transaction, since a pooler may give the next one another session. */
async function ask(context: Context, statement: string): Promise<string[] | undefined> {
  const run = (text: string) => context.session.run({ text, values: [], unprepared: true });
  const name = `helium_types_${randomUUID().replaceAll('-', '')}`;
  await context.session.begin();
  await run(`SAVEPOINT ${name}`);
  try {
    await run(`PREPARE ${name} AS ${statement}`);
  } catch (error) {
    if (!isRefusal(error)) throw error;
    await run(`ROLLBACK TO ${name}; RELEASE ${name}`);
    return undefined;
  }
  const { rows } = await run(
    `SELECT unnest(parameter_types)::text FROM pg_prepared_statements WHERE name = '${name}'`,
  );
  await run(`DEALLOCATE ${name}; RELEASE ${name}`);
  return rows.map(([type]) => type ?? '');
}

/** A deadlock, a timeout or a lost connection is no answer, and must end the transaction as usual. */
function isRefusal(error: unknown): boolean {
  return error instanceof pg.DatabaseError && /^(?:0A|22|3F|42)/.test(error.code ?? '');
}
