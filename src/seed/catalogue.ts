/** What the database demands of a table's rows. A script may have added to what the model says. */
import type { ClientBase } from 'pg';

export interface ColumnFacts {
  readonly name: string;
  readonly type: string;
  readonly notNull: boolean;
  readonly maxLength: number | null;
}

/** A script's check, or any unique index but the primary key. */
export interface Constraint {
  readonly name: string;
  readonly columns: readonly string[];
  /** For a check, what must hold. For an index, which rows it covers. */
  readonly condition: string;
  /** The expressions of an index. A check has none. */
  readonly keys: readonly string[];
}

export interface TableFacts {
  /** Those that can be written. */
  readonly columns: readonly ColumnFacts[];
  readonly constraints: readonly Constraint[];
}

/** By name. Views are left out. */
export async function readTables(
  client: ClientBase,
  schema: string,
): Promise<Map<string, TableFacts>> {
  const { rows } = await client.query<TableFacts & { name: string }>(
    `SELECT relname AS name,
       ARRAY(SELECT json_build_object('name', attname, 'type', format_type(atttypid, -1), 'notNull', attnotnull,
               'maxLength', CASE WHEN atttypid IN ('varchar'::regtype, 'bpchar'::regtype) AND atttypmod > 0 THEN atttypmod - 4 END)
             FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '') AS columns,
       ARRAY(SELECT json_build_object('name', conname, 'condition', pg_get_expr(conbin, conrelid), 'keys', '[]'::json,
               'columns', ARRAY(SELECT attname FROM pg_attribute WHERE attrelid = c.oid AND attnum = ANY(conkey) ORDER BY attname))
             FROM pg_constraint WHERE conrelid = c.oid AND contype = 'c' AND conname !~ '^__he_' ORDER BY conname) ||
       ARRAY(SELECT json_build_object('name', indexrelid::regclass::text,
               'condition', coalesce(pg_get_expr(indpred, indrelid), 'true'),
               'keys', ARRAY(SELECT pg_get_indexdef(indexrelid, k, false) FROM generate_series(1, indnkeyatts) k),
               'columns', ARRAY(SELECT attname FROM pg_attribute WHERE attrelid = c.oid AND (attnum = ANY(indkey) OR attnum IN (
                 SELECT refobjsubid FROM pg_depend
                 WHERE classid = 'pg_class'::regclass AND objid = indexrelid AND refobjid = c.oid)) ORDER BY attname))
             FROM pg_index WHERE indrelid = c.oid AND indisunique AND NOT indisprimary
             ORDER BY indexrelid::regclass::text) AS constraints
     FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
     WHERE nspname = $1 AND relkind IN ('r', 'p')`,
    [schema],
  );
  return new Map(rows.map(({ name, ...facts }) => [name, facts]));
}
