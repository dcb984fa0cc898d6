/**
 * Keeps the record of deletions from growing in an app that does not sync.
 *
 * A deletion matters only if Journey may have the row. Until an engine has started here, that is so
 * only of rows from before the first migration, which Helium's engine may have sent. Their deletions
 * are kept however long the next engine takes to come, and there are only so many of them.
 */
import { createdColumn, qualifiedName } from '../model/index.ts';
import type { Database } from './connection.ts';
import type { Store } from './migration/index.ts';
import { tracking } from './schema/index.ts';
import { platformName } from './target.ts';

export const deletionsStore: Store = {
  name: 'deletions',
  steps: [
    `CREATE TABLE deletions_recorded (since timestamp NOT NULL);
INSERT INTO deletions_recorded VALUES (now() AT TIME ZONE 'UTC')`,
  ],
};

/** Long enough that an engine which starts during a sweep has no use for what the sweep removes. */
const keepDays = 14;

export async function sweepDeletions({ pool, schema }: Database): Promise<void> {
  const { table, rowCreatedColumn } = tracking.deletions;
  const deletions = qualifiedName(schema, table);
  const position = platformName(schema, tracking.readerTable);
  // Under preventSchemaGeneration nothing may be recorded, and an engine makes its own tables.
  const { rows } = await pool.query<{ recorded: boolean; tried: boolean }>(
    `SELECT to_regclass($1) IS NOT NULL AS recorded, to_regclass($2) IS NOT NULL AS tried`,
    [deletions, position],
  );
  if (!rows[0]?.recorded) return;
  if (rows[0].tried && (await pool.query(`SELECT FROM ${position}`)).rowCount) return;
  await pool.query(
    `DELETE FROM ${deletions}
     WHERE ${createdColumn} < now() AT TIME ZONE 'UTC' - make_interval(days => $1)
       AND ${rowCreatedColumn} >= (SELECT since FROM ${platformName(schema, 'deletions_recorded')})`,
    [keepDays],
  );
}
