/**
 * Widens a column without rewriting its table. A trigger keeps a wider copy of it equal, the rows are
 * copied in batches, and the copy then takes the column's place.
 */
import { qualifiedName, quoteName } from '../../model/index.ts';
import type { Relation } from './catalogue.ts';
import { change, exclusive, type Change } from './change.ts';
import { addColumn, addElement, changeColumn, dropStorage } from './ddl.ts';
import { derivedPrefix } from './derived-indexes.ts';
import type { Column } from './layout.ts';
import type { PlanContext } from './plan-context.ts';
import type { Storage } from './preconditions.ts';
import { dollarQuoted, nameFor } from './sql.ts';
import type { Trigger } from './table-elements.ts';

const copy = '__he_wider__';

/** Triggers fire in order of name, and this one must follow that of change tracking. */
function copyTrigger(table: string): Trigger {
  return {
    kind: 'trigger',
    name: '__he_on_widening',
    event: 'BEFORE INSERT OR UPDATE',
    level: 'FOR EACH ROW',
    routine: nameFor('__he_widen', table),
    arguments: [],
  };
}

/**
 * What a script has attached to the column would be lost, and a trigger of its own would fire for
 * every row. A derived index is lost too, but is built again after the migration. A view is left
 * out, since it blocks any change of type and has a refusal of its own.
 */
export async function obstaclesToBatches(
  { client, schema }: PlanContext,
  { table, column }: Required<Storage>,
): Promise<string[]> {
  const { rows } = await client.query<{ reason: string }>(
    `SELECT DISTINCT reason FROM pg_attribute JOIN pg_class t ON t.oid = attrelid, LATERAL (
       SELECT 'the tables that inherit from it or partition it' WHERE relkind <> 'r' OR relhassubclass
       UNION ALL SELECT 'its NOT NULL' WHERE attnotnull
       UNION ALL SELECT 'the grants on the column' WHERE attacl IS NOT NULL
       UNION ALL SELECT 'its comment' WHERE col_description(attrelid, attnum) IS NOT NULL
       UNION ALL SELECT 'the ' || pg_describe_object(classid, objid, objsubid)
         FROM pg_depend LEFT JOIN pg_constraint c ON classid = 'pg_constraint'::regclass AND c.oid = objid
         WHERE refclassid = 'pg_class'::regclass AND refobjid = attrelid AND refobjsubid = attnum
           AND NOT coalesce(starts_with(conname, '__he_ck_'), false)
           AND NOT EXISTS (
             SELECT FROM pg_class i WHERE classid = 'pg_class'::regclass AND i.oid = objid AND starts_with(i.relname, $3))
           AND NOT EXISTS (
             SELECT FROM pg_rewrite r WHERE classid = 'pg_rewrite'::regclass AND r.oid = objid AND rulename = '_RETURN')
       UNION ALL SELECT 'the ' || pg_describe_object(g.tableoid, g.oid, 0) FROM pg_trigger g
         WHERE tgrelid = attrelid AND NOT tgisinternal AND NOT starts_with(tgname, '__he_on_')
     ) AS found (reason)
     WHERE attrelid = $1::regclass AND attname = $2 ORDER BY 1`,
    [qualifiedName(schema, table), column, derivedPrefix],
  );
  return rows.map(({ reason }) => reason);
}

/** `restoredChecks` are the statements that put back the checks which go with the old column. */
export async function wideningChanges(
  schema: string,
  { description, tables: [table = ''] }: Change,
  { name, type }: Column,
  restoredChecks: readonly string[],
): Promise<[begin: Change, fill: Change, swap: Change]> {
  const trigger = copyTrigger(table);
  const routine = `${qualifiedName(schema, trigger.routine)}()`;
  // Only the batches set the copy. They change nothing else, so that no row looks changed to a sync.
  const body = `
BEGIN
  IF TG_OP = 'UPDATE' AND NEW.${copy} IS DISTINCT FROM OLD.${copy} THEN NEW := OLD; END IF;
  NEW.${copy} := NEW.${quoteName(name)};
  RETURN NEW;
END`;
  const begin = [
    ...(await addColumn(schema, table, { name: copy, type })),
    `CREATE FUNCTION ${routine} RETURNS trigger LANGUAGE plpgsql AS ${dollarQuoted(body)}`,
    ...(await addElement(schema, table, trigger)),
  ];
  const fill = `UPDATE ${qualifiedName(schema, table)} SET ${copy} = ${quoteName(name)} WHERE ${copy} IS NULL AND ${quoteName(name)} IS NOT NULL`;
  const swap = [
    `DROP FUNCTION ${routine} CASCADE`,
    ...(await dropStorage(schema, table, name)),
    ...(await changeColumn(schema, table, copy, { name })),
    ...restoredChecks,
  ];
  return [
    change(`${description}: add a wider copy`, begin, exclusive(table)),
    change(`${description}: copy the values in batches`, [fill], {
      tables: [table],
      duration: 'rewrite',
    }),
    change(`${description}: put the copy in its place`, swap, exclusive(table)),
  ];
}

/** An interrupted widening is undone. The column itself has had every write, so nothing is lost. */
export async function dropUnfinishedCopy(
  schema: string,
  table: string,
  live: Relation,
): Promise<Change[]> {
  if (live.kind !== 'table' || !live.columns.has(copy)) return [];
  const statements = [
    `DROP FUNCTION IF EXISTS ${qualifiedName(schema, copyTrigger(live.name).routine)}() CASCADE`,
    ...(await dropStorage(schema, live.name, copy)),
  ];
  return [change(`Undo the unfinished widening in ${table}`, statements, exclusive(table))];
}
