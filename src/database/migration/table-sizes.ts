import type { ClientBase } from 'pg';
import { counted, qualifiedName } from '../../model/index.ts';
import { liveTable, type Catalogue } from '../schema/catalogue.ts';

export interface TableSize {
  /** Exact for a small table, and estimated from a sample of a large one. */
  readonly rows: number;
  readonly bytes: number;
}

export type TableSizes = ReadonlyMap<string, TableSize>;

const sampledBytes = 4 * 2 ** 20;

/** PostgreSQL's own statistics would not do: they are missing just after an import or a restore. */
export async function measureTables(
  client: ClientBase,
  schema: string,
  relations: Catalogue['relations'],
  tables: Iterable<string>,
): Promise<TableSizes> {
  const sizes = new Map<string, TableSize>();
  for (const table of new Set(tables)) {
    const live = liveTable(relations, table);
    if (!live) continue;
    const name = qualifiedName(schema, live.name);
    const { rows } = await client.query<TableSize>(
      `WITH sample AS (SELECT least(1, $2::float8 / greatest(1, pg_relation_size($1::regclass))) AS share)
       SELECT pg_table_size($1::regclass)::float8 AS bytes, round((
         SELECT count(*) FROM ${name} TABLESAMPLE SYSTEM (100 * (TABLE sample)) REPEATABLE (0)
       ) / (TABLE sample)) AS rows`,
      [name, sampledBytes],
    );
    if (rows[0]) sizes.set(table, rows[0]);
  }
  return sizes;
}

/** Whether rewriting it would take long enough to be felt. */
export function isLarge(size: TableSize | undefined): size is TableSize {
  return size !== undefined && (size.rows > 10_000 || size.bytes > 32 * 2 ** 20);
}

export function describeSize({ rows, bytes }: TableSize): string {
  if (bytes <= sampledBytes) return counted(rows, 'row');
  const rounded = Number(rows.toPrecision(2)).toLocaleString('en');
  return `about ${rounded} rows, ${Math.round(bytes / 1e6).toLocaleString('en')} MB`;
}
