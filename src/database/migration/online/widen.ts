/** Takes the steps of `schema/widening.ts`. */
import { setTimeout as sleep } from 'node:timers/promises';
import { Failure, idColumn, qualifiedName } from '../../../model/index.ts';
import { nextRange, runTimed } from '../backfill.ts';
import { lockTimeoutSecondsOf } from '../options.ts';
import { inBatches } from './batches.ts';
import type { OnlineSession } from './session.ts';
import type { WideningStep } from './stages.ts';

export async function widen(session: OnlineSession, { changes }: WideningStep): Promise<void> {
  const [begin, fill, swap, ...validations] = changes;
  const [alias = ''] = fill.tables;
  const table = { relation: qualifiedName(session.schema, alias), alias, key: [idColumn] };
  await session.apply([begin]);
  await inBatches(session, fill.description, async ({ client }, after, size) => {
    const { condition, last } = await nextRange(client, table, after, size);
    const sql = fill.sql.replace(/;$/, ` AND ${condition}`);
    return { last, milliseconds: await runTimed(client, sql) };
  });
  await awaitOlderSnapshots(session);
  await session.apply([swap]);
  for (const validation of validations) await session.apply([validation]);
}

/** The transactions of other clients that have a snapshot, or those of `among` that still do. */
const withSnapshots = `
SELECT pid, virtualxid AS id FROM pg_stat_activity JOIN pg_locks USING (pid)
WHERE datname = current_database() AND usesysid IS NOT NULL AND backend_xmin IS NOT NULL
  AND pid <> pg_backend_pid() AND virtualxid = virtualtransaction AND coalesce(virtualxid = ANY ($1), true)`;

/** To a transaction that began before the last batch, some rows of the copy are still null. */
async function awaitOlderSnapshots(session: OnlineSession): Promise<void> {
  const deadline = performance.now() + lockTimeoutSecondsOf(session.options) * 1000;
  let among: string[] | undefined;
  for (;;) {
    const { rows } = await session.transaction(({ client }) =>
      client.query<{ pid: number; id: string }>(withSnapshots, [among]),
    );
    if (rows.length === 0) return;
    among = rows.map(({ id }) => id);
    if (performance.now() > deadline) {
      throw new Failure(
        `A transaction that began before the values were copied is still open, in process ${rows.map(({ pid }) => pid).join(', ')}.`,
        { remedy: 'Let it end, or wait longer with --lock-timeout SECONDS.' },
      );
    }
    await sleep(100);
  }
}
