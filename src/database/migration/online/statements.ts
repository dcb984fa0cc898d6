/** Runs the statements of scripts that are marked as online, and records how far each has come. */
import { counted, placeName } from '../../../model/index.ts';
import { indexStatement, placeAt, scriptFailure } from '../../scripts/index.ts';
import { runBatch } from '../backfill.ts';
import { recordProgress } from '../history.ts';
import { onlineStatements, type MigrationPlan, type OnlineStatement } from '../plan.ts';
import { buildIndex } from './concurrent-index.ts';
import type { OnlineSession } from './session.ts';

/** A request may have to wait for one batch. */
const batchMilliseconds = 80;
const firstBatchRows = 100;
const mostBatchRows = 10_000;
const reportMilliseconds = 5000;

export async function runOnlineStatements(session: OnlineSession, plan: MigrationPlan) {
  for (const marked of onlineStatements(plan)) {
    const { script, statement, number } = marked;
    const { file, line } = placeAt(script, statement.offset);
    const report = (doing: string) =>
      session.options.onProgress?.({
        phase: 'online',
        detail: `${placeName({ file, line })}: ${doing}`,
      });
    if (!statement.index) {
      await backfill(session, marked, report);
      continue;
    }
    report(`building the index ${statement.index.name}`);
    const sql = await indexStatement(statement.sql, { concurrently: true });
    await buildIndex(session, { ...statement.index, sql }).catch((error: unknown) => {
      throw scriptFailure(error, marked, sql);
    });
    await session.transaction(({ client, schema }) =>
      recordProgress(client, schema, { done: number + 1 }),
    );
  }
}

/** A batch and its record are committed together, so that no row is written twice after a kill. */
async function backfill(
  session: OnlineSession,
  marked: OnlineStatement,
  report: (doing: string) => void,
) {
  let { after } = marked;
  let [size, rows, reported] = [firstBatchRows, 0, -Infinity];
  do {
    if (performance.now() - reported > reportMilliseconds) {
      report(rows === 0 ? 'running in batches' : `${counted(rows, 'row')} gone through`);
      reported = performance.now();
    }
    let [tries, milliseconds] = [0, 0];
    after = await session.transaction(async ({ runner, client, schema }) => {
      if (tries++ > 0) size = Math.ceil(size / 8);
      const start = performance.now();
      const last = await runBatch(runner, marked, after, size);
      milliseconds = performance.now() - start;
      await recordProgress(client, schema, { done: marked.number + (last ? 0 : 1), after: last });
      return last;
    });
    rows += size;
    size = Math.ceil(Math.min(size * Math.min(2, batchMilliseconds / milliseconds), mostBatchRows));
  } while (after);
}
