/** The tables of a schema, as far as they decide which indexes can be built and which are there. */
import type { ClientBase } from 'pg';
import { derivedPrefix } from '../schema/derived-indexes.ts';

export interface LiveTable {
  /** False for a view, and for a partitioned table, which cannot be indexed without blocking. */
  readonly plain: boolean;
  /** A script may have given a column a type or a collation of its own, which is `other`. */
  readonly columns: Readonly<Record<string, 'text' | 'fixed-length' | 'other'>>;
  readonly indexes: readonly LiveIndex[];
}

export interface LiveIndex {
  readonly name: string;
  readonly valid: boolean;
  readonly unique: boolean;
  readonly method: string;
  readonly predicate: string | null;
  readonly keys: readonly LiveKey[];
}

export interface LiveKey {
  /** A column's name, or an expression as PostgreSQL words it. */
  readonly expression: string;
  readonly collation: string | null;
  /** Whether its operator class is one for LIKE, such as `text_pattern_ops`. */
  readonly pattern: boolean;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** Wording an expression waits for any lock on its table, so only the user's own are worded. */
const query = `
SELECT t.relname AS name, t.relkind = 'r' AS plain,
  (SELECT json_object_agg(attname, CASE
      WHEN atttypid IN ('text'::regtype, 'varchar'::regtype) AND collname = 'default' THEN 'text'
      WHEN attlen > 0 THEN 'fixed-length' ELSE 'other' END)
    FROM pg_attribute LEFT JOIN pg_collation c ON c.oid = attcollation
    WHERE attrelid = t.oid AND attnum > 0 AND NOT attisdropped) AS columns,
  (SELECT coalesce(json_agg(json_build_object(
      'name', i.relname, 'valid', indisvalid, 'unique', indisunique,
      'method', (SELECT amname FROM pg_am WHERE oid = i.relam),
      'predicate', pg_get_expr(indpred, indrelid, true),
      'keys', (SELECT coalesce(json_agg(json_build_object(
          'expression', coalesce(
            (SELECT attname::text FROM pg_attribute WHERE attrelid = t.oid AND attnum = indkey[k]),
            pg_get_indexdef(indexrelid, k + 1, true)),
          'collation', (SELECT collname FROM pg_collation WHERE oid = indcollation[k]),
          'pattern', (SELECT opcname LIKE '%pattern_ops' FROM pg_opclass WHERE oid = indclass[k]),
          'descending', indoption[k] & 1 > 0, 'nullsFirst', indoption[k] & 2 > 0) ORDER BY k), '[]')
        FROM generate_series(0, indnkeyatts - 1) k WHERE NOT starts_with(i.relname, $2))
    ) ORDER BY i.relname), '[]')
    FROM pg_index JOIN pg_class i ON i.oid = indexrelid WHERE indrelid = t.oid) AS indexes
FROM pg_class t JOIN pg_namespace n ON n.oid = t.relnamespace
WHERE nspname = $1 AND t.relkind IN ('r', 'p', 'v', 'm', 'f') AND (t.relname = ANY ($3) OR t.oid IN (
  SELECT indrelid FROM pg_index JOIN pg_class i ON i.oid = indexrelid WHERE starts_with(i.relname, $2)))
ORDER BY 1`;

/** The named tables, and any other that has a derived index. */
export async function readTables(
  client: Pick<ClientBase, 'query'>,
  schema: string,
  names: readonly string[],
): Promise<Map<string, LiveTable>> {
  const values = [schema, derivedPrefix, names];
  const { rows } = await client.query<LiveTable & { name: string }>(query, values);
  return new Map(rows.map((table) => [table.name, table]));
}
