/** What the user who uploaded a file should know of how the built-ins have read it. */
import type { Context } from '../runtime/index.ts';
import type { Column } from './columns.ts';
import { locatedMessage } from './csv-error.ts';
import type { Table } from './parser/table.ts';
import { Warnings } from './warnings.ts';

interface Notes {
  /** Whether each header has been used. A program may read one file as several types of object. */
  readonly headers: Map<string, boolean>;
  readonly doubts: Set<string>;
}

const notesByWork = new WeakMap<Context['work'], Notes>();

function notesOf({ work }: Context): Notes {
  const notes = notesByWork.get(work) ?? { headers: new Map(), doubts: new Set() };
  notesByWork.set(work, notes);
  return notes;
}

/** Without `columns`, all of them are used. */
export function noteColumns(context: Context, table: Table, columns?: readonly Column[]): void {
  const { headers } = notesOf(context);
  const used = columns?.flatMap(
    ({ boxes, position }) => boxes?.map((box) => box.position) ?? position,
  );
  table.headers.forEach((header, at) => {
    if (header === '' || (at === 0 && table.hasReasons)) return;
    headers.set(header, headers.get(header) === true || (used?.includes(at) ?? true));
  });
}

/** A program has no place for a file's warnings, so they go to its log and to these notes. */
export function notedWarnings(context: Context, { namesLines = true } = {}): Warnings {
  return new Warnings((warning) => {
    const located = locatedMessage(namesLines ? warning : { ...warning, line: undefined });
    const text = [located, warning.remedy].filter(Boolean).join(' ');
    context.log.add('WARNING', `CSV: ${text}`);
    notesOf(context).doubts.add(text);
  });
}

/** Of all the files that the transaction has read so far. */
export function uploadNotesOf(context: Context): { ignoredColumns: string[]; doubts: string[] } {
  const { headers, doubts } = notesOf(context);
  const ignoredColumns = [...headers].flatMap(([header, isUsed]) => (isUsed ? [] : header));
  return { ignoredColumns, doubts: [...doubts] };
}
