/** A concurrent build that fails leaves an index which no query uses and which enforces nothing. */
import { qualifiedName } from '../../model/index.ts';
import { change, type Change } from './change.ts';
import { dropElement } from './ddl.ts';
import { isDerived } from './derived-indexes.ts';
import type { PlanContext } from './plan-context.ts';

export interface InvalidIndex {
  readonly table: string;
  readonly name: string;
}

/** One that is still being built is invalid too, as is that of a partitioned table by design. */
const query = `
SELECT t.relname AS table, i.relname AS name
FROM pg_index JOIN pg_class i ON i.oid = indexrelid JOIN pg_class t ON t.oid = indrelid
JOIN pg_namespace n ON n.oid = t.relnamespace
WHERE nspname = $1 AND NOT indisvalid AND i.relkind = 'i' AND NOT EXISTS (
  SELECT FROM pg_stat_progress_create_index JOIN pg_locks USING (pid)
  WHERE datname = current_database() AND relation = indrelid AND mode = 'ShareUpdateExclusiveLock')
ORDER BY 1, 2`;

export async function invalidIndexes({
  client,
  schema,
}: Pick<PlanContext, 'client' | 'schema'>): Promise<InvalidIndex[]> {
  const { rows } = await client.query<InvalidIndex>(query, [schema]);
  // A derived index is built again, without blocking, after the migration.
  return rows.filter((index) => !isDerived(index));
}

/** The copy that an interrupted `REINDEX CONCURRENTLY` leaves is dropped, and any other rebuilt. */
export async function repairIndex(
  schema: string,
  { table, name }: InvalidIndex,
  { concurrently = false } = {},
): Promise<Change> {
  const tables = [table];
  if (/_cc(new|old)\d*$/.test(name)) {
    const drop = await dropElement(schema, table, { kind: 'index', name }, { concurrently });
    const blocks = concurrently ? 'nothing' : 'reads and writes';
    return change(`Drop the unfinished index ${name}`, drop, { blocks, tables });
  }
  const reindex = `REINDEX INDEX ${concurrently ? 'CONCURRENTLY ' : ''}${qualifiedName(schema, name)}`;
  // The planner opens every index of a table, so that one which is locked stops its readers too.
  const blocks = concurrently ? 'nothing' : 'reads and writes';
  return change(`Rebuild the invalid index ${name}`, [reindex], {
    blocks,
    tables,
    duration: 'scan',
  });
}
