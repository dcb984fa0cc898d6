/** The views that scripts have put in a schema, some of which stand in for an object's table. */
import { Failure, qualifiedName, tableName } from '../../model/index.ts';
import type { Database } from '../connection.ts';
import { errorCode } from '../error-code.ts';
import { withRunner } from './query-runner.ts';

/** The columns of each view, materialised view and foreign table, by its name. */
export async function readViews({
  pool,
  schema,
}: Pick<Database, 'pool' | 'schema'>): Promise<Map<string, Set<string>>> {
  const { rows } = await pool.query<{ name: string; columns: string[] }>(
    `SELECT relname AS name,
       ARRAY(SELECT attname::text FROM pg_attribute
             WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped) AS columns
     FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
     WHERE nspname = $1 AND relkind IN ('v', 'm', 'f')`,
    [schema],
  );
  return new Map(rows.map(({ name, columns }) => [name, new Set(columns)]));
}

/** Each after all that it reads, directly or through plain views. */
const materialisedViews = `
WITH RECURSIVE reads (view, source, depth) AS (
  SELECT c.oid, c.oid, 0 FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
  WHERE nspname = $1 AND relkind = 'm'
  UNION
  SELECT view, refobjid, depth + 1 FROM reads
  JOIN pg_rewrite rule ON ev_class = source AND ev_type = '1'
  JOIN pg_depend ON classid = 'pg_rewrite'::regclass AND objid = rule.oid
  WHERE refclassid = 'pg_class'::regclass AND refobjid <> source AND depth < 100
)
SELECT relname AS name, relispopulated AND EXISTS (
  SELECT FROM pg_index
  WHERE indrelid = c.oid AND indisunique AND indisvalid AND indpred IS NULL AND indexprs IS NULL
) AS concurrently
FROM pg_class c JOIN (SELECT view, max(depth) AS depth FROM reads GROUP BY view) d ON view = c.oid
ORDER BY depth, name`;

/**
 * Refreshes one materialised view, named as itself or as its object, or else all of them. One that
 * has a unique index can be read meanwhile. Gives their names.
 */
export function refreshViews(
  database: Database,
  chosen?: string,
  onView?: (name: string) => void,
): Promise<string[]> {
  const { schema } = database;
  return withRunner(database, (runner) =>
    runner.transaction(async () => {
      const { rows } = await runner.client.query<{ name: string; concurrently: boolean }>(
        materialisedViews,
        [schema],
      );
      const views = chosen === undefined ? rows : [find(rows, chosen, schema)];
      for (const { name, concurrently } of views) {
        onView?.(name);
        const how = concurrently ? 'CONCURRENTLY ' : '';
        await runner
          .run(`REFRESH MATERIALIZED VIEW ${how}${qualifiedName(schema, name)}`)
          .catch((error: unknown) => {
            if (!(error instanceof Error) || errorCode(error) === undefined) throw error;
            throw new Failure(`The view ${name} could not be refreshed: ${error.message}`, {
              remedy: "No view was changed. Check the view's query against the rows that it reads.",
              cause: error,
            });
          });
      }
      return views.map(({ name }) => name);
    }),
  );
}

function find<View extends { name: string }>(views: View[], chosen: string, schema: string): View {
  const view =
    views.find(({ name }) => name === chosen) ??
    views.find(({ name }) => name === tableName(chosen));
  if (view) return view;
  const names = views.map(({ name }) => name).sort();
  throw new Failure(`The schema ${schema} has no materialised view ${chosen}.`, {
    remedy:
      names.length > 0
        ? `Choose from: ${names.join(', ')}.`
        : 'Create one in a file under sql-scripts/, and run "helium migrate".',
  });
}
