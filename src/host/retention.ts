/** Removes old rows from the app's log and result tables, as the retention settings ask. */
import { createdColumn, idColumn, qualifiedName } from '../model/index.ts';
import type { Settings } from '../project/index.ts';
import type { Runtime } from '../runtime/index.ts';
import { resultObjects } from '../services/queue/index.ts';

/**
 * Each batch is a transaction of its own, so that a first sweep of years of rows holds no lock for
 * long.
 */
const batchRows = 5000;

export async function applyRetention(
  runtime: Runtime,
  { logDays, resultDays }: Settings['retention'],
): Promise<void> {
  const { pool, schema } = runtime.database;

  async function trim(table: string, days: number): Promise<void> {
    for (let removed: number | null = batchRows; removed === batchRows;) {
      ({ rowCount: removed } = await pool.query(
        `DELETE FROM ${table} WHERE ${idColumn} = ANY (ARRAY(
           SELECT ${idColumn} FROM ${table}
           WHERE ${createdColumn} < now() AT TIME ZONE 'UTC' - make_interval(days => $1)
           LIMIT $2 FOR UPDATE SKIP LOCKED))`,
        [days, batchRows],
      ));
    }
  }

  if (logDays) await trim(qualifiedName(schema, '__logging_log__'), logDays);
  if (!resultDays) return;
  for (const name of Object.values(resultObjects))
    await trim(runtime.tables.of(runtime.shapes.get(name)).name, resultDays);
}
