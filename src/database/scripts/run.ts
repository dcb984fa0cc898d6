/** Runs a script a statement at a time, so that an error can be traced to its line and column. */
import pg from 'pg';
import { Failure } from '../../model/index.ts';
import { returnsRows } from './forbidden.ts';
import type { ParsedScript, Statement } from './parse.ts';
import { offsetOf, placeAt } from './script.ts';

/** Gives what the script said with RAISE NOTICE or RAISE WARNING. */
export async function runScript(client: pg.ClientBase, script: ParsedScript): Promise<string[]> {
  const said: string[] = [];
  const listen = ({ routine, message = '' }: { routine?: string; message?: string }) => {
    if (routine === 'exec_stmt_raise') said.push(`${script.path}: ${message}`);
  };
  client.on('notice', listen);
  try {
    for (const statement of script.statements) await runStatement(client, script, statement);
  } finally {
    client.off('notice', listen);
  }
  return said;
}

async function runStatement(client: pg.ClientBase, script: ParsedScript, statement: Statement) {
  const { command, fields } = await client.query(statement.sql).catch((error: unknown) => {
    if (!(error instanceof pg.DatabaseError)) throw error;
    throw new Failure(
      ['The script failed: ' + error.message, error.detail].filter(Boolean).join('\n'),
      {
        place: placeAt(script, statement.offset + offsetOfError(error, statement.sql)),
        remedy: [error.hint, 'The whole migration was rolled back.'].filter(Boolean).join(' '),
        cause: error,
      },
    );
  });
  // What EXECUTE gives cannot be told from its text.
  if (fields.length > 0 && command !== 'CALL') {
    const place = placeAt(script, statement.offset);
    throw new Failure(returnsRows.problem, { remedy: returnsRows.remedy, place });
  }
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
