/** Finds the rows that the database or a trigger refuses, without losing the others. */
import pg from 'pg';
import { tableName } from '../../model/index.ts';
import {
  Conflict,
  type Context,
  FatalError,
  ProgramError,
  ValidationError,
} from '../../runtime/index.ts';
import { quoted } from '../quoted.ts';
import { type Column, storedName } from '../columns.ts';
import type { Problem } from '../csv-error.ts';
import { type Entry, reject, type Writer } from './entry.ts';
import type { Plan } from './plan.ts';
import { sentence } from './validation.ts';

/** Bad data, a broken constraint, a value too large for an index, and an SQL trigger's RAISE. */
const rowErrorCodes = /^(?:22|23|27|44|54|P0)/;

function isRowError(error: unknown): error is Error {
  return error instanceof pg.DatabaseError
    ? rowErrorCodes.test(error.code ?? '')
    : error instanceof ProgramError || error instanceof FatalError;
}

/**
 * Writes a batch under a savepoint. One that is refused is tried again in halves, until the rows at
 * fault stand alone or, by `wantsMore`, enough of them have been found.
 */
export function bisectingWriter(
  context: Context,
  plan: Plan,
  writer: Writer,
  wantsMore: (found: number) => boolean,
): Writer {
  return (batch) => {
    const whole = writer(batch);
    let found = 0;

    async function attempt(entries: readonly Entry[], write: () => Promise<void>): Promise<void> {
      const result = await retryingConflict(context, write);
      const [first] = entries;
      if (!(result instanceof Error) || !first) return;
      if (entries.length === 1) {
        reject(first, problemOf(result, first, plan));
        found++;
        return;
      }
      const middle = entries.length >> 1;
      for (const half of [entries.slice(0, middle), entries.slice(middle)]) {
        if (wantsMore(found)) await attempt(half, writer(half));
      }
    }
    return () => attempt(batch, whole);
  };
}

/**
 * The runtime may read ahead what the batch's triggers look up. If someone else changes such a row
 * before the batch does, the batch is written again, with each row read only when it is needed.
 */
async function retryingConflict(context: Context, write: () => Promise<void>): Promise<unknown> {
  context.retriesConflicts = true;
  const result = await underSavepoint(context, write);
  context.retriesConflicts = false;
  return result instanceof Conflict ? underSavepoint(context, write) : result;
}

/** Gives the error instead of the result if a row is refused, and then the work has been undone. */
export async function underSavepoint<T>(
  context: Context,
  work: () => Promise<T>,
): Promise<T | Error> {
  const client = await context.session.begin();
  const logged = context.log.entries.length;
  await client.query('SAVEPOINT batch');
  try {
    const result = await work();
    await client.query('RELEASE batch');
    return result;
  } catch (error) {
    if (!isRowError(error) && !(error instanceof Conflict && context.mayReorder)) throw error;
    await client.query('ROLLBACK TO batch; RELEASE batch');
    context.log.entries.length = logged;
    return error;
  } finally {
    context.forgetObjects();
    context.variables.length = 0;
    // Nobody is there to see what triggers leave for a user.
    context.alerts.length = context.downloads.length = 0;
  }
}

function problemOf(error: Error, { row }: Entry, { written, mapping, matches }: Plan): Problem {
  const ownerOf = ({ through }: Column) => through.at(-1)?.target ?? mapping.shape;
  if (error instanceof ValidationError) {
    const column = written.find(
      (each) =>
        each.kind === 'field' &&
        each.field.name === error.attribute &&
        ownerOf(each).name === error.object,
    );
    return { column: column?.header, message: sentence(error.message) };
  }
  if (!(error instanceof pg.DatabaseError)) return { message: sentence(error.message) };

  const name = error.column ?? /^Key \("?(\w+)"?\)=/.exec(error.detail ?? '')?.[1];
  const column = written.find(
    (each) => storedName(each) === name && tableName(ownerOf(each).name) === error.table,
  );
  const cell = column && quoted(row.cells[column.position] ?? '');
  if (column?.kind === 'link' && error.code === '23503') {
    const { name: target } = column.end.target;
    return {
      column: column.header,
      message: matches.some(({ link }) => link === column)
        ? `${cell ?? ''} matches a ${target} whose own row is bad, or that has just been deleted.`
        : `There is no ${target} with the id ${cell ?? ''}.`,
    };
  }
  if (column && error.code === '23505') {
    return {
      column: column.header,
      message: `Another ${ownerOf(column).name} already has ${cell ?? ''}, which must be unique.`,
      remedy: 'To update stored rows, add --key.',
    };
  }
  // The detail of a failed check only repeats the row.
  const detail = error.detail?.startsWith('Failing row') ? undefined : error.detail;
  const message = [`The database refuses the row: ${sentence(error.message)}`, detail, error.hint];
  return { column: column?.header, message: message.filter(Boolean).join(' ') };
}
