import pg from 'pg';
import { Failure, quoteName } from '../model/index.ts';
import { withTransaction, type Database } from './connection.ts';
import { migrationLockKey, migrationSettings } from './migration/lock.ts';
import { platformSchema } from './target.ts';

/**
 * What CASCADE would take from other schemas: their views, foreign keys, columns and functions.
 * What belongs to a table has no schema of its own, but is known as "rule on schema.table".
 */
const outsideDependants = `
  SELECT DISTINCT pg_describe_object(classid, objid, objsubid) AS name
  FROM pg_depend
  WHERE deptype = 'n'
    AND classid = ANY ('{pg_class,pg_type,pg_proc,pg_rewrite,pg_constraint,pg_trigger,pg_attrdef,pg_policy}'::regclass[])
    AND (pg_identify_object(refclassid, refobjid, 0)).schema = ANY (SELECT quote_ident(unnest($1::text[])))
    AND NOT EXISTS (
      SELECT FROM unnest($1::text[]) AS ours
      WHERE quote_ident(ours) = (pg_identify_object(classid, objid, 0)).schema
        OR strpos((pg_identify_object(classid, objid, 0)).identity, ' ' || quote_ident(ours) || '.') > 0
    )
  ORDER BY name`;

/** Drops the app's schema and ours beside it, and nothing else. Gives the names of those it found. */
export async function resetDatabase(database: Database): Promise<string[]> {
  const schemas = [database.schema, platformSchema(database.schema)];
  const names = ({ rows }: pg.QueryResult<{ name: string }>) => rows.map(({ name }) => name);
  try {
    return await withTransaction(database, async (client) => {
      await client.query(migrationSettings({}));
      await client.query('SELECT pg_advisory_xact_lock($1)', [migrationLockKey(database.schema)]);
      const dependants = names(await client.query(outsideDependants, [schemas]));
      if (dependants.length > 0) {
        const list = dependants.map((name) => `\n  ${name.replace(/^rule _RETURN on /, '')}`);
        throw new Failure(`Other schemas depend on ${database.schema}:${list.join('')}`, {
          remedy: 'Drop these first. Nothing was changed.',
        });
      }
      const found = names(
        await client.query(
          'SELECT nspname AS name FROM pg_namespace WHERE nspname = ANY ($1) ORDER BY length(nspname)',
          [schemas],
        ),
      );
      await client.query(`DROP SCHEMA IF EXISTS ${schemas.map(quoteName).join(', ')} CASCADE`);
      return found;
    });
  } catch (error) {
    if (!(error instanceof pg.DatabaseError)) throw error;
    throw new Failure(`The schema ${database.schema} was not dropped: ${error.message}.`, {
      remedy:
        error.code === '42501'
          ? 'Connect as the user that owns it.'
          : 'End whatever else is using it, and try again.',
      cause: error,
    });
  }
}
