/** What an app's own SQL has added to its tables, that the runtime must not optimise past. */
import type { Database } from '../connection.ts';

export interface UserRules {
  /**
   * Whether the database may store or compare other values than the program's, or change other rows:
   * by a trigger, a rule, a policy, a foreign key, or a column's precision or collation.
   */
  readonly hasSideEffects: boolean;
  /** The columns in checks and unique indexes that we did not make. */
  readonly constrainedColumns: readonly string[];
}

const isUsers = (name: string) => `${name} !~ '^__(he|idx_he)_'`;

/** By the name of the table. */
export async function readUserRules({
  pool,
  schema,
}: Pick<Database, 'pool' | 'schema'>): Promise<Map<string, UserRules>> {
  const { rows } = await pool.query<UserRules & { name: string }>(
    `SELECT relname AS name,
       relhasrules OR relrowsecurity
         OR EXISTS (SELECT FROM pg_attribute JOIN pg_type t ON t.oid = atttypid
                    WHERE attrelid = c.oid AND attnum > 0 AND (atttypmod >= 0 OR attgenerated <> ''
                      OR attcollation <> typcollation OR (typtype <> 'e' AND typnamespace <> 'pg_catalog'::regnamespace)))
         OR EXISTS (SELECT FROM pg_trigger WHERE tgrelid = c.oid AND NOT tgisinternal AND ${isUsers('tgname')})
         OR c.oid IN (SELECT unnest(ARRAY[conrelid, confrelid]) FROM pg_constraint
                      WHERE contype = 'f' AND ${isUsers('conname')}) AS "hasSideEffects",
       ARRAY(SELECT attname::text FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0 AND (
         EXISTS (SELECT FROM pg_constraint WHERE conrelid = c.oid AND contype = 'c'
                 AND ${isUsers('conname')} AND attnum = ANY(conkey))
         OR EXISTS (SELECT FROM pg_index WHERE indrelid = c.oid AND (indisunique OR indisexclusion)
                    AND (attnum = ANY(indkey) OR indexprs IS NOT NULL OR indpred IS NOT NULL))
       )) AS "constrainedColumns"
     FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
     WHERE nspname = $1 AND relkind IN ('r', 'p')`,
    [schema],
  );
  return new Map(rows.map(({ name, ...rules }) => [name, rules]));
}
