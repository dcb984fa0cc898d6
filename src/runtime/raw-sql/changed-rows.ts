// A loop that runs an UPDATE for each of its objects must not read them all again at every turn.
import { idColumn, tableName } from '../../model/index.ts';
import type { Shape } from '../entities/shape.ts';
import type { Statement } from '../sql/statement.ts';
import type { RawSqlContext } from './context.ts';

const plainChange =
  /^\s*(?:update|delete\s+from)\s+("?(\w+)"?)\s+(?:(?:as\s+)?(\w+)\s+)??(?:set|where|using)\b/i;

/** Up to this many objects are cheap to read again, so no more ids than that are of use. */
const few = 100;

export interface ChangedRows {
  readonly shape: Shape;
  readonly changed: number;
  /** Of the first few rows that were changed. */
  readonly ids: readonly string[];
}

/**
 * Runs a plain UPDATE or DELETE on the table of one of the shapes so that it tells which rows it
 * changed. Gives undefined, having run nothing, for any other statement, or if nothing is gained.
 */
export async function runReturningIds(
  context: RawSqlContext,
  statement: Statement,
  shapes: readonly Shape[],
): Promise<ChangedRows | undefined> {
  const [, written = '', table = '', alias = written] = plainChange.exec(statement.text) ?? [];
  const shape = shapes.find(({ name }) => tableName(name) === table.toLowerCase());
  if (!shape || context.work.identityMap(shape).size <= few || /returning/i.test(statement.text))
    return undefined;
  const { rows } = await context.session.run({
    ...statement,
    text:
      `WITH changed AS (${statement.text} RETURNING ${alias}.${idColumn}) ` +
      `SELECT ${idColumn}, (SELECT count(*) FROM changed) FROM changed LIMIT ${few}`,
  });
  return { shape, changed: Number(rows[0]?.[1] ?? 0), ids: rows.map(([id]) => id ?? '') };
}
