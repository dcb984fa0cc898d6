/** Splits scripts into statements with PostgreSQL's own parser, and refuses those that cannot run. */
import type { RawStmt } from 'libpg-query';
import { Failure } from '../../model/index.ts';
import { objectionTo } from './forbidden.ts';
import { offsetOf, placeAt, type Script } from './script.ts';

export interface Statement {
  readonly sql: string;
  /** Where it starts in the script's text. */
  readonly offset: number;
}

export interface ParsedScript extends Script {
  readonly statements: readonly Statement[];
}

/** The parser's memory is bounded, and its tree is some tens of times the size of the text. */
const maxBytes = 16 * 1024 * 1024;

export async function parseScripts(scripts: readonly Script[]): Promise<ParsedScript[]> {
  const parsed: ParsedScript[] = [];
  for (const script of scripts) parsed.push({ ...script, statements: await statementsOf(script) });
  return parsed;
}

async function statementsOf(script: Script): Promise<Statement[]> {
  const bytes = Buffer.from(script.text);
  if (bytes.length > maxBytes) {
    throw new Failure('This script is larger than 16 MiB.', {
      place: { file: script.path },
      remedy: 'Split it into several files, or load the rows with "helium csv-import".',
    });
  }
  // The tree counts bytes. Decoding only the stretch since the last statement keeps this linear.
  let [byte, offset] = [0, 0];
  return (await syntaxOf(script)).map(({ stmt, stmt_location: start = 0, stmt_len: length }) => {
    offset += bytes.toString('utf8', byte, start).length;
    byte = start;
    const objection = stmt && objectionTo(stmt);
    if (objection) {
      const { problem, remedy } = objection;
      throw new Failure(problem, { remedy, place: placeAt(script, offset) });
    }
    return { offset, sql: bytes.toString('utf8', start, length ? start + length : undefined) };
  });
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
      remedy:
        text[offset] === '\\'
          ? "Scripts are plain SQL, without psql's backslash commands. Nothing was changed."
          : 'Correct the SQL. Nothing was changed.',
      cause: error,
    });
  }
}

/** An unterminated string is quoted to the end of the file. */
function firstLine(message: string): string {
  const [line = ''] = message.slice(0, 200).split('\n');
  return line === message ? line : `${line}…`;
}
