/** Runs the statements of scripts that are marked as online, and records how far each has come. */
import { indexStatement, inSchema, scriptFailure } from '../../scripts/index.ts';
import { backfillKey } from '../backfill-key.ts';
import { runBatch } from '../backfill.ts';
import { recordProgress } from '../history.ts';
import { onlineStatements } from '../pending-scripts.ts';
import type { MigrationPlan } from '../plan.ts';
import { inBatches } from './batches.ts';
import { buildIndex } from './concurrent-index.ts';
import type { OnlineSession } from './session.ts';

export async function runOnlineStatements(session: OnlineSession, plan: MigrationPlan) {
  for (const marked of onlineStatements(plan)) {
    const { statement, number, place } = marked;
    if (statement.index) {
      const detail = `${place}: building the index ${statement.index.name}`;
      session.options.onProgress?.({ phase: 'online', detail });
      const sql = await concurrentBuild(session, statement.sql, statement.index.relation);
      await buildIndex(session, { ...statement.index, sql }).catch((error: unknown) => {
        throw scriptFailure(error, marked, sql);
      });
      await session.transaction(({ client, schema }) =>
        recordProgress(client, schema, { done: number + 1 }),
      );
      continue;
    }
    const key = await session.transaction(({ client }) => backfillKey(client, marked));
    // A batch and its position are committed together, so that no row is written twice after a kill.
    await inBatches(
      session,
      `${place}: running in batches`,
      async ({ client, schema }, after, size) => {
        const result = await runBatch(client, marked, key, after, size);
        const { last } = result;
        await recordProgress(client, schema, { done: number + (last ? 0 : 1), after: last });
        return result;
      },
      marked.after,
    );
  }
}

/** Behind a pooler, a statement outside a transaction does not have the app's search path. */
async function concurrentBuild(session: OnlineSession, written: string, relation: string) {
  const sql = await indexStatement(written, { concurrently: true });
  const { rows } = await session.transaction(({ client }) =>
    client.query<{ schema: string }>(
      'SELECT relnamespace::regnamespace::text AS schema FROM pg_class WHERE oid = to_regclass($1)',
      [relation],
    ),
  );
  return rows[0] ? inSchema(sql, rows[0].schema) : sql;
}
