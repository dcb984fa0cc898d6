/** Runs a script a statement at a time, so that an error can be traced to its line and column. */
import pg from 'pg';
import { Failure } from '../../model/index.ts';
import type { Runner } from '../schema/query-runner.ts';
import type { ParsedScript, ScriptStatement } from './parse.ts';
import { offsetOf, placeAt } from './script.ts';
import type { Statement } from './statement.ts';

/** Runs the statements that are not marked as online. Gives what they said with RAISE. */
export async function runScript(runner: Runner, script: ParsedScript): Promise<string[]> {
  const { client } = runner;
  const said: string[] = [];
  const listen = ({ routine, message = '' }: { routine?: string; message?: string }) => {
    if (routine === 'exec_stmt_raise') said.push(`${script.path}: ${message}`);
  };
  client.on('notice', listen);
  try {
    for (const statement of script.statements)
      if (!statement.online) await runStatement(runner, { script, statement });
  } finally {
    client.off('notice', listen);
  }
  return said;
}

export async function isRedundant(
  client: pg.ClientBase,
  { redundantIf }: Statement,
): Promise<boolean> {
  return (
    redundantIf !== undefined && (await client.query(`SELECT WHERE ${redundantIf}`)).rows.length > 0
  );
}

/** `sql` is what to send, if that is not the statement as it was written. */
export async function runStatement(
  runner: Runner,
  each: ScriptStatement,
  sql = each.statement.sql,
): Promise<void> {
  try {
    if (!(await isRedundant(runner.client, each.statement))) await runner.run(sql);
  } catch (error) {
    throw scriptFailure(error, each, sql);
  }
}

export function scriptFailure(
  error: unknown,
  { script, statement }: ScriptStatement,
  sent: string,
): unknown {
  if (!(error instanceof pg.DatabaseError)) return error;
  const offset = offsetOfError(error, sent);
  const isAsWritten = statement.sql.startsWith(sent.slice(0, offset + 1));
  return new Failure(
    ['The script failed: ' + error.message, error.detail].filter(Boolean).join('\n'),
    {
      place: placeAt(script, statement.offset + (isAsWritten ? offset : 0)),
      remedy: error.hint,
      cause: error,
    },
  );
}

function offsetOfError(error: pg.DatabaseError, sql: string): number {
  if (error.position) return offsetOf(sql, Number(error.position) - 1);
  // Within a DO block, PostgreSQL names a line of the body, and perhaps a place in a query there.
  const line = /inline_code_block line (\d+)/.exec(error.where ?? '')?.[1];
  const body = /\$[^$\s]*\$|'/.exec(sql);
  if (line === undefined || !body) return 0;
  let offset = body.index + body[0].length;
  for (let count = 1; count < Number(line); count++) offset = sql.indexOf('\n', offset) + 1;
  const { internalQuery: query, internalPosition: position } = error;
  const start = query ? sql.indexOf(query, offset) : -1;
  if (query && start >= 0) return start + offsetOf(query, Number(position ?? 1) - 1);
  return offset + Math.max(0, sql.slice(offset).search(/\S/));
}
