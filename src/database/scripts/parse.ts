/** Splits scripts into statements with PostgreSQL's own parser, and refuses those that cannot run. */
import type { Node, RawStmt } from 'libpg-query';
import { expected, Failure, unseenCharacterIn } from '../../model/index.ts';
import { objectionTo, objectionToOnline, preparesQuery, returnsRows } from './forbidden.ts';
import { offsetOf, placeAt, type Script } from './script.ts';
import { analyse, type Statement } from './statement.ts';

export interface ParsedScript extends Script {
  readonly statements: readonly Statement[];
}

export interface ScriptStatement {
  readonly script: Script;
  readonly statement: Statement;
}

export function statementsOf(scripts: readonly ParsedScript[]): ScriptStatement[] {
  return scripts.flatMap((script) => script.statements.map((statement) => ({ script, statement })));
}

/** The parser's memory is bounded, and its tree is some tens of times the size of the text. */
const maxBytes = 16 * 1024 * 1024;

export async function parseScripts(scripts: readonly Script[]): Promise<ParsedScript[]> {
  const parsed: ParsedScript[] = [];
  const queries = new Set<string>();
  for (const script of scripts)
    parsed.push({ ...script, statements: await split(script, queries) });
  return parsed;
}

/** `queries` are the names of the prepared statements that return rows. */
async function split(script: Script, queries: Set<string>): Promise<Statement[]> {
  const bytes = Buffer.from(script.text);
  if (bytes.length > maxBytes) {
    throw new Failure('This script is larger than 16 MiB.', {
      place: { file: script.path },
      remedy: 'Split it into several files, or load the rows with "helium csv-import".',
    });
  }
  // The tree counts bytes. Decoding only the stretch since the last statement keeps this linear.
  let [byte, offset, previousEnd] = [0, 0, 0];
  return (await syntaxOf(script)).map(({ stmt, stmt_location: start = 0, stmt_len: length }) => {
    const node = expected(stmt, 'the tree of a statement');
    offset += bytes.toString('utf8', byte, start).length;
    byte = start;
    const online = isMarked(bytes.toString('utf8', previousEnd, start));
    previousEnd = length ? start + length : bytes.length;
    const analysis = analyse(node);
    const objection = executesQuery(node, queries)
      ? returnsRows
      : online
        ? objectionToOnline(node, analysis)
        : objectionTo(node);
    if (objection) {
      const { problem, remedy } = objection;
      throw new Failure(problem, { remedy, place: placeAt(script, offset) });
    }
    return { offset, online, sql: bytes.toString('utf8', start, previousEnd), ...analysis };
  });
}

/** `comments` is all that stands between two statements. To Helium, the mark is a comment like any other. */
function isMarked(comments: string): boolean {
  const each = comments.match(/--.*|\/\*[^]*?\*\//g);
  return each?.some((comment) => /^--\s*helium:\s*online\s*$/i.test(comment)) ?? false;
}

function executesQuery(node: Node, queries: Set<string>): boolean {
  if ('PrepareStmt' in node)
    queries[preparesQuery(node.PrepareStmt) ? 'add' : 'delete'](node.PrepareStmt.name ?? '');
  return 'ExecuteStmt' in node && queries.has(node.ExecuteStmt.name ?? '');
}

async function syntaxOf(script: Script): Promise<RawStmt[]> {
  const { text } = script;
  if (text.trim() === '') return [];
  // The parser would take it for the end of the text, and the rest would silently never run.
  if (text.includes('\0')) {
    throw new Failure('This script holds a NUL character.', {
      place: placeAt(script, text.indexOf('\0')),
      remedy: 'Remove it, or save the file as UTF-8.',
    });
  }
  const { parse, hasSqlDetails } = await import('libpg-query');
  try {
    return (await parse(text)).stmts ?? [];
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    const position = hasSqlDetails(error) ? error.sqlDetails?.cursorPosition : undefined;
    const offset = offsetOf(text, position ?? 0);
    throw new Failure(`This script cannot be read: ${firstLine(error.message)}`, {
      place: position === undefined ? { file: script.path } : placeAt(script, offset),
      remedy: `${remedyAt(text, offset)} Nothing was changed.`,
      cause: error,
    });
  }
}

function remedyAt(text: string, offset: number): string {
  if (text[offset] === '\\') return "Scripts are plain SQL, without psql's backslash commands.";
  const lineEnd = text.indexOf('\n', offset);
  const unseen = unseenCharacterIn(lineEnd < 0 ? text : text.slice(0, lineEnd));
  return unseen ? `${unseen.problem} ${unseen.remedy}` : 'Correct the SQL.';
}

/** Helium runs such a script too, and its odd names may be in use, so it is not refused. */
export function unseenCharacterWarnings(scripts: readonly ParsedScript[]): string[] {
  return scripts.flatMap((script) => {
    for (const { sql, offset } of script.statements) {
      const unseen = unseenCharacterIn(sql);
      if (unseen)
        return `${script.path}:${placeAt(script, offset).line}: ${unseen.problem} ${unseen.remedy}`;
    }
    return [];
  });
}

/** An unterminated string is quoted to the end of the file. */
function firstLine(message: string): string {
  const [line = ''] = message.slice(0, 200).split('\n');
  return line === message ? line : `${line}…`;
}
