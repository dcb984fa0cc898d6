/** Makes a database ready for a dump's definitions: its schemas, extensions and roles. */
import type { ClientBase } from 'pg';
import { Failure, quoteName } from '../../model/index.ts';
import { createRole, roleNames } from '../schema/roles.ts';
import type { Extension, Manifest } from './manifest.ts';
import { listed } from './report.ts';
import { attempt, type StatementRunner } from './statements.ts';

/** An empty schema will do, since an administrator may have had to create it, or an extension in it. */
const contents = `
SELECT nspname AS schema, array_agg(pg_describe_object(classid, objid, 0) ORDER BY classid DESC, objid) AS objects
FROM pg_namespace n JOIN pg_depend d ON refclassid = n.tableoid AND refobjid = n.oid
WHERE nspname = ANY ($1) AND deptype = 'n' AND classid <> 'pg_extension'::regclass
  AND NOT EXISTS (SELECT FROM pg_depend e WHERE (e.classid, e.objid, e.deptype) = (d.classid, d.objid, 'e'))
GROUP BY nspname ORDER BY nspname`;

export async function refuseToOverwrite(client: ClientBase, schemas: readonly string[]) {
  const { rows } = await client.query<{ schema: string; objects: string[] }>(contents, [schemas]);
  if (rows.length === 0) return;
  const lines = rows.map(({ schema, objects }) => `\n  ${schema} has ${listed(objects, 3)}`);
  throw new Failure(
    `A restore overwrites nothing, and this database is not empty:${lines.join('')}`,
    {
      remedy:
        'Restore into another database, or first delete the app\'s data here with "helium db reset". Nothing was changed.',
    },
  );
}

export async function prepareDestination(runner: StatementRunner, manifest: Manifest) {
  for (const name of manifest.schemas) {
    for (const sql of await schemaCreation(runner.client, name))
      await runner.run({ subject: `the schema ${name}`, sql });
  }
  for (const extension of manifest.extensions) await install(runner, extension);
  // A user who may not create them hears so when the rights for them are passed over.
  const grantees = new Set(manifest.afterRows.flatMap(({ roles = [] }) => roles));
  for (const name of roleNames(manifest.schema))
    if (grantees.has(quoteName(name))) await attempt(runner.client, createRole(name));
}

/** Not IF NOT EXISTS, which needs the right to create schemas even when this one is there. */
async function schemaCreation(client: ClientBase, name: string): Promise<string[]> {
  const { rowCount } = await client.query('SELECT FROM pg_namespace WHERE nspname = $1', [name]);
  return rowCount ? [] : [`CREATE SCHEMA ${quoteName(name)}`];
}

async function install(runner: StatementRunner, { name, schema, required }: Extension) {
  const { rows } = await runner.client.query<{ schema: string }>(
    `SELECT nspname AS schema FROM pg_extension JOIN pg_namespace n ON n.oid = extnamespace
     WHERE extname = $1`,
    [name],
  );
  const installedIn = rows[0]?.schema;
  if (installedIn === undefined) {
    const creation = `CREATE EXTENSION ${quoteName(name)} SCHEMA ${quoteName(schema)} CASCADE`;
    await runner.run({
      subject: `the extension ${name}`,
      sql: [...(await schemaCreation(runner.client, schema)), creation].join('; '),
      onError: required ? undefined : 'skip',
    });
  } else if (required && installedIn !== schema) {
    throw new Failure(
      `The dump needs the extension ${name} in the schema ${schema}, and this database has it in ${installedIn}.`,
      {
        remedy: `Create that schema and run ALTER EXTENSION ${quoteName(name)} SET SCHEMA ${quoteName(schema)}, or restore into a new database. Nothing was changed.`,
      },
    );
  }
}
