/** Reads all that a dump holds besides rows. */
import type { ClientBase } from 'pg';
import { literal } from '../schema/sql.ts';
import { hasRows, readDefinitions, scope } from './definitions/index.ts';
import { readDependencies } from './dependencies.ts';
import { readDrift } from './drift.ts';
import type { DumpedTable, Extension, Manifest, Statement } from './manifest.ts';
import { readOmissions } from './omissions.ts';
import { orderDefinitions } from './order.ts';

const tables = `${scope}
SELECT oid::regclass::text AS name, coalesce(pg_partition_root(oid), oid::regclass)::text AS "into",
  ARRAY(SELECT quote_ident(attname) FROM pg_attribute
        WHERE attrelid = r.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
        ORDER BY attnum) AS columns
FROM relation r WHERE relkind = 'r' AND ${hasRows} ORDER BY name`;

const extensions = `
SELECT extname AS name, nspname AS schema, extname = ANY ($1) AS required
FROM pg_extension x JOIN pg_namespace n ON n.oid = extnamespace WHERE extname <> 'plpgsql' ORDER BY x.oid`;

export async function readManifest(
  client: ClientBase,
  source: Pick<Manifest, 'server' | 'schema' | 'schemas'>,
): Promise<Manifest> {
  const { server, schema, schemas } = source;
  const createdAt = new Date().toISOString();
  const drift = await readDrift(client, schema, server);
  // With no search path, PostgreSQL gives every name with its schema.
  await client.query("SET LOCAL search_path = ''");
  const graph = await readDependencies(client, schemas);
  const { warnings, leftOut } = await readOmissions(client, schemas, graph);
  // A name that is free in this version may be a keyword in the one that is restored to.
  await client.query('SET LOCAL quote_all_identifiers = on');
  const definitions = await readDefinitions(client, schemas);
  const { beforeRows, afterRows } = orderDefinitions(definitions, graph, leftOut);
  const used = new Set(graph.dependencies.flatMap(({ extension }) => extension ?? []));
  return {
    createdAt,
    ...source,
    extensions: (await client.query<Extension>(extensions, [[...used]])).rows,
    beforeRows,
    tables: (await client.query<DumpedTable>(tables, [schemas])).rows,
    afterRows: [...(await readSequencePositions(client, schemas)), ...afterRows],
    drift,
    warnings,
  };
}

/** A sequence is in no snapshot. Read after it was taken, each is past every value in the rows. */
async function readSequencePositions(
  client: ClientBase,
  schemas: readonly string[],
): Promise<Statement[]> {
  const sequences = await client.query<{ name: string; subject: string }>(
    `${scope} SELECT oid::regclass::text AS name, 'the sequence ' || relname AS subject
     FROM relation WHERE relkind = 'S' AND ${hasRows} ORDER BY name`,
    [schemas],
  );
  const statements = [];
  for (const { name, subject } of sequences.rows) {
    const { rows } = await client.query<{ sql: string }>(
      `SELECT format('SELECT pg_catalog.setval(%L, %s, %L)', ${literal(name)}, last_value, is_called) AS sql
       FROM ${name}`,
    );
    statements.push(...rows.map(({ sql }) => ({ subject, sql })));
  }
  return statements;
}
