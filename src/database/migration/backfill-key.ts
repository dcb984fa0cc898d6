/** Whether a script's statement can be run in batches, as far as only the catalogue can tell. */
import type { ClientBase } from 'pg';
import { expected, Failure } from '../../model/index.ts';
import { placeAt, readsOwnTable, type ScriptStatement } from '../scripts/index.ts';

/**
 * The relations ($2) and functions ($3) that read the table ($1). PostgreSQL knows what a view reads,
 * but of most functions it has only the text.
 */
const readers = String.raw`
WITH RECURSIVE reader (oid) AS (
  SELECT to_regclass($1)::oid
  UNION
  SELECT ev_class FROM reader
  JOIN pg_depend ON refclassid = 'pg_class'::regclass AND refobjid = reader.oid
  JOIN pg_rewrite rule ON classid = 'pg_rewrite'::regclass AND objid = rule.oid
  JOIN pg_class view ON view.oid = ev_class AND relkind = 'v')
SELECT CASE relkind WHEN 'v' THEN 'the view ' || relname END AS through
FROM reader JOIN pg_class USING (oid) WHERE oid IN (SELECT to_regclass(unnest($2::text[])))
UNION ALL
SELECT 'the function ' || proname FROM pg_proc p, reader JOIN pg_class USING (oid),
  regexp_matches(coalesce(pg_get_function_sqlbody(p.oid), prosrc),
    '\m(?:from|join)\s+(?:"?\w+"?\.)?"?(\w+)', 'gi') AS source
WHERE proname = ANY ($3) AND pronamespace <> 'pg_catalog'::regnamespace AND lower(source[1]) = lower(relname)
LIMIT 1`;

/** The columns by which the batches are cut. A plain migration asks too, so that CI shows a refusal. */
export async function backfillKey(
  client: ClientBase,
  { script, statement }: ScriptStatement,
): Promise<string[]> {
  const writes = expected(statement.writes, 'the table of a backfill');
  const { relation, table, columns, reads, calls } = writes;
  const place = placeAt(script, statement.offset);
  const found = await client.query<{ through: string | null }>(readers, [
    relation,
    reads.map((each) => each.relation),
    calls,
  ]);
  const [reader] = found.rows;
  if (reader) {
    const { problem, remedy } = readsOwnTable(table, reader.through ?? undefined);
    throw new Failure(problem, { place, remedy });
  }
  const { rows } = await client.query<{ name: string }>(
    `SELECT attname AS name
     FROM pg_index, unnest(indkey[0:indnkeyatts - 1]) WITH ORDINALITY AS key (number, place), pg_attribute
     WHERE indrelid = to_regclass($1) AND indisprimary AND attrelid = indrelid AND attnum = number
     ORDER BY place`,
    [relation],
  );
  const key = rows.map(({ name }) => name);
  if (key.length > 0 && !key.some((name) => columns.includes(name))) return key;
  const problem =
    key.length > 0
      ? `it changes the key of ${table}`
      : `there is no table ${table} with a primary key`;
  throw new Failure(`This statement cannot be run in batches, because ${problem}.`, {
    place,
    remedy: 'Correct it, or remove the line "-- helium: online" before it.',
  });
}
