/** Whether a user who does not own the app's schemas has the rights that serving it takes. */
import { Failure, quoteName } from '../model/index.ts';
import type { Database } from './connection.ts';
import { platformSchema } from './target.ts';

/** Only a migration writes to these. */
const migrationTables =
  '^(store_versions|migrations|last_migration|migration_history|deletions_recorded|__he_data_version__)$';
const queueTables = /^(_private_(jobs|job_queues|tasks)|jobs|queue_workers|claimed_jobs)$/;

/** The sequence of an identity column is used with its table's rights. */
const outOfReach = `
SELECT nspname AS schema, relname AS name, current_user AS "user"
FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
WHERE nspname = ANY ($1) AND relkind IN ('r', 'p', 'v', 'm', 'S') AND NOT relispartition
  AND NOT (has_schema_privilege(n.oid, 'USAGE') AND CASE
    WHEN relkind = 'S' THEN has_sequence_privilege(c.oid, 'USAGE, UPDATE') OR EXISTS (
      SELECT FROM pg_depend WHERE (classid, objid, deptype) = (c.tableoid, c.oid, 'i'))
    WHEN relkind IN ('v', 'm') OR relname ~ $2 THEN has_table_privilege(c.oid, 'SELECT')
    ELSE (SELECT bool_and(has_table_privilege(c.oid, each)) FROM unnest('{SELECT,INSERT,UPDATE,DELETE}'::text[]) each)
      AND NOT (nspname = $3 AND row_security_active(c.oid))
  END)
ORDER BY nspname, relname`;

/**
 * Fails if no job could run, since nothing else would show that. Any other right may have been
 * withheld on purpose, so its lack is a warning.
 */
export async function checkPrivileges({ pool, schema }: Database): Promise<string[]> {
  const platform = platformSchema(schema);
  const { rows } = await pool.query<{ schema: string; name: string; user: string }>(outOfReach, [
    [schema, platform],
    migrationTables,
    platform,
  ]);
  const [first] = rows;
  if (!first) return [];
  const [user, schemas] = [quoteName(first.user), [schema, platform].map(quoteName).join(', ')];
  const remedy = `As their owner, run:
GRANT USAGE ON SCHEMA ${schemas} TO ${user};
GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA ${schemas} TO ${user};
GRANT USAGE ON ALL SEQUENCES IN SCHEMA ${schemas} TO ${user};`;
  const queue = rows.filter((row) => row.schema === platform && queueTables.test(row.name));
  const shown = queue.length > 0 ? queue : rows;
  const names = shown
    .slice(0, 5)
    .map((row) => `${row.schema}.${row.name}`)
    .join(', ');
  const more = shown.length > 5 ? ` and ${shown.length - 5} more` : '';
  const lack = `The database user ${first.user} lacks rights on ${names}${more}`;
  if (queue.length > 0) throw new Failure(`${lack}, so no job could run.`, { remedy });
  return [`${lack}. Requests that need them will fail. ${remedy}`];
}
