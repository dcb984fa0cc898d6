/** Whole databases to dump and to restore into, since a dump keeps the names of its schemas. */
import { randomBytes } from 'node:crypto';
import { onTestFinished } from 'vitest';
import { openDatabase, platformSchema, type Database } from '../../../src/database/index.ts';
import { testDatabaseUrl } from '../../support/database.ts';
import { tempProject } from '../../support/project.ts';
import { schemaUnderTest } from '../migration/schema-under-test.ts';

export const freshName = () => `test_${randomBytes(6).toString('hex')}`;

export const dumpPath = () => tempProject().path('app.dump');

interface Options {
  server?: string;
  /** The attributes of a new user, who owns the database and connects to it. */
  owner?: string;
}

/** A new database, which is dropped when the test ends. */
export async function newDatabase(
  schema: string,
  { server = testDatabaseUrl(), owner }: Options = {},
) {
  const name = freshName();
  const admin = openDatabase({ url: server, schema });
  const url = Object.assign(new URL(server), { pathname: name });
  if (owner !== undefined) {
    await admin.pool.query(`CREATE ROLE ${name} LOGIN PASSWORD 'secret' ${owner}`);
    Object.assign(url, { username: name, password: 'secret' });
  }
  await admin.pool.query(`CREATE DATABASE ${name} ${owner === undefined ? '' : `OWNER ${name}`}`);
  const database = openDatabase({ url: url.href, schema });
  onTestFinished(async () => {
    await database.close();
    await admin.pool.query(`DROP DATABASE ${name} (FORCE)`);
    await admin.close();
  });
  return schemaUnderTest(database);
}

/** The objects of both schemas, and the rows of each relation, found without the dump's own queries. */
export async function contentsOf({ pool, schema }: Database) {
  const schemas = [schema, platformSchema(schema)];
  const objects = await pool.query(
    `WITH RECURSIVE object (catalogue, oid) AS (
       SELECT tableoid, oid FROM pg_namespace WHERE nspname = ANY ($1)
       UNION SELECT classid, objid FROM object JOIN pg_depend ON (refclassid, refobjid) = (catalogue, oid)
       WHERE deptype IN ('n', 'a') AND classid <> 'pg_default_acl'::regclass
         AND NOT EXISTS (SELECT FROM pg_depend e WHERE e.objid = pg_depend.objid AND e.deptype IN ('e', 'i')))
     SELECT concat_ws(' ', type, replace(identity, 'pg_catalog.', ''), obj_description(oid, catalogue::regclass::name)) AS line
     FROM object, pg_identify_object(catalogue, oid, 0)
     WHERE oid NOT IN (SELECT oid FROM pg_constraint WHERE contype = 'n' UNION
       SELECT d.oid FROM pg_attrdef d JOIN pg_attribute ON (attrelid, attnum) = (adrelid, adnum) WHERE attgenerated <> '')`,
    [schemas],
  );
  const relations = await pool.query(
    `SELECT c.oid::regclass::text AS name, relkind FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
     WHERE nspname = ANY ($1) AND relkind IN ('r', 'p', 'v', 'm', 'S') AND relispopulated AND NOT relispartition`,
    [schemas],
  );
  const rows: Record<string, string[]> = {};
  for (const { name, relkind } of relations.rows) {
    // The snapshot is taken again by a restore.
    const row = relkind === 'S' ? '(last_value, is_called)' : `to_jsonb(whole.*) - 'snapshot'`;
    const result = await pool.query(`SELECT (${row})::text AS line FROM ${name} AS whole`);
    rows[name] = result.rows.map(({ line }) => line).sort();
  }
  return { objects: objects.rows.map(({ line }) => line).sort(), rows };
}
