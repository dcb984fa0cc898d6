/** Runs the statements of scripts that are marked as online, and records how far each has come. */
import { placeName } from '../../../model/index.ts';
import { indexStatement, placeAt, scriptFailure } from '../../scripts/index.ts';
import { runBatch } from '../backfill.ts';
import { recordProgress } from '../history.ts';
import { onlineStatements } from '../pending-scripts.ts';
import type { MigrationPlan } from '../plan.ts';
import { inBatches } from './batches.ts';
import { buildIndex } from './concurrent-index.ts';
import type { OnlineSession } from './session.ts';

export async function runOnlineStatements(session: OnlineSession, plan: MigrationPlan) {
  for (const marked of onlineStatements(plan)) {
    const { script, statement, number } = marked;
    const { file, line } = placeAt(script, statement.offset);
    const place = placeName({ file, line });
    if (statement.index) {
      const detail = `${place}: building the index ${statement.index.name}`;
      session.options.onProgress?.({ phase: 'online', detail });
      const sql = await indexStatement(statement.sql, { concurrently: true });
      await buildIndex(session, { ...statement.index, sql }).catch((error: unknown) => {
        throw scriptFailure(error, marked, sql);
      });
      await session.transaction(({ client, schema }) =>
        recordProgress(client, schema, { done: number + 1 }),
      );
      continue;
    }
    // A batch and its position are committed together, so that no row is written twice after a kill.
    await inBatches(
      session,
      `${place}: running in batches`,
      async ({ runner, client, schema }, after, size) => {
        const last = await runBatch(runner, marked, after, size);
        await recordProgress(client, schema, { done: number + (last ? 0 : 1), after: last });
        return last;
      },
      marked.after,
    );
  }
}
