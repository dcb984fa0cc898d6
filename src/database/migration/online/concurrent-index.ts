/** Builds an index while its table is read and written. It needs no plan, and records nothing. */
import { quoteName } from '../../../model/index.ts';
import { literal } from '../../schema/sql.ts';
import { lostLock } from '../transaction.ts';
import type { OnlineSession } from './session.ts';

export interface IndexBuild {
  /** The table, as SQL names it. */
  readonly relation: string;
  readonly name: string;
  /** Its CREATE INDEX CONCURRENTLY. */
  readonly sql: string;
}

/** Does nothing if the index is there. What an earlier attempt left of it is replaced. */
export async function buildIndex(session: OnlineSession, build: IndexBuild): Promise<void> {
  if (await dropIfInvalid(session, build)) return;
  try {
    await session.outsideTransaction(build.sql);
  } catch (error) {
    // A unique index that is invalid can still refuse writes. After a wait that has run out, the
    // drop would wait for the same transaction, and is left to the next run.
    if (!lostLock(error)) await dropIfInvalid(session, build).catch(() => undefined);
    throw error;
  }
}

/** Gives whether a valid index is there. */
async function dropIfInvalid(session: OnlineSession, { relation, name }: IndexBuild) {
  const { rows } = await session.transaction(({ client }) =>
    client.query<{ schema: string; valid: boolean }>(
      `SELECT relnamespace::regnamespace::text AS schema, indisvalid AS valid
       FROM pg_index JOIN pg_class i ON i.oid = indexrelid
       WHERE indrelid = to_regclass(${literal(relation)}) AND relname = ${literal(name)}`,
    ),
  );
  const [index] = rows;
  if (index?.valid === false)
    await session.outsideTransaction(
      `DROP INDEX CONCURRENTLY IF EXISTS ${index.schema}.${quoteName(name)}`,
    );
  return index?.valid === true;
}
