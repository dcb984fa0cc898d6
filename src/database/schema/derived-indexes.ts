/** Derived indexes are no part of the schema that a migration plans, hashes and watches for drift. */
import type { ClientBase } from 'pg';
import { qualifiedName } from '../../model/index.ts';

export const derivedPrefix = '__he_auto_';

export const isDerived = ({ name }: { readonly name: string }) => name.startsWith(derivedPrefix);

/** The statements that must come before a change of a column's type: an index may be for text only. */
export async function dropDerivedIndexes(
  { client, schema }: { readonly client: ClientBase; readonly schema: string },
  { table, column }: { readonly table: string; readonly column: string },
): Promise<string[]> {
  const { rows } = await client.query<{ name: string }>(
    `SELECT DISTINCT i.relname AS name FROM pg_depend
     JOIN pg_class i ON classid = 'pg_class'::regclass AND i.oid = objid AND i.relkind = 'i'
     JOIN pg_attribute ON attrelid = refobjid AND attnum = refobjsubid
     WHERE refclassid = 'pg_class'::regclass AND refobjid = $1::regclass AND attname = $2 ORDER BY 1`,
    [qualifiedName(schema, table), column],
  );
  return rows.filter(isDerived).map(({ name }) => `DROP INDEX ${qualifiedName(schema, name)}`);
}
