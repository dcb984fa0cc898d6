/** What the tables rest on: the type and sequence of change tracking, and our functions. */
import { createHash } from 'node:crypto';
import { createdColumn, qualifiedName } from '../../model/index.ts';
import type { Catalogue } from './catalogue.ts';
import { change, type Change } from './change.ts';
import { triggerRoutines } from './table-elements.ts';
import { dollarQuoted, literal } from './sql.ts';
import { tracking } from './tracking.ts';

interface Routine {
  readonly name: string;
  /** The type of its one parameter, if it has one. */
  readonly parameter?: string;
  readonly returns: string;
  readonly body: string;
}

/** Each names the schema in full, because it runs under whatever search path its caller has. */
export function routinesOf(schema: string): Routine[] {
  const { deletions } = tracking;
  const stamp = `NEW.${tracking.transactionColumn} := txid_current();
  NEW.${tracking.sequenceColumn} := nextval(${literal(qualifiedName(schema, tracking.sequence))});`;
  const record = `INSERT INTO ${qualifiedName(schema, deletions.table)} (${deletions.tableColumn}, ${deletions.idColumn}, ${deletions.targetColumn}, ${deletions.rowCreatedColumn}) `;
  return [
    {
      name: triggerRoutines.object,
      returns: 'trigger',
      body: `
BEGIN
  ${stamp}
  NEW.${tracking.typeColumn} := 'update';
  RETURN NEW;
END`,
    },
    {
      name: triggerRoutines.link,
      returns: 'trigger',
      body: `
BEGIN
  ${stamp}
  RETURN NEW;
END`,
    },
    {
      name: triggerRoutines.deletion,
      returns: 'trigger',
      body: `
BEGIN
  EXECUTE ${literal(record)} || format(
    'SELECT $1, %I, %s, ${createdColumn} FROM %s',
    TG_ARGV[0],
    coalesce(quote_ident(TG_ARGV[1]), 'NULL'),
    CASE TG_OP
      WHEN 'DELETE' THEN 'deleted'
      WHEN 'UPDATE' THEN '(SELECT ($2).*) AS replaced'
      ELSE format('%I.%I', TG_TABLE_SCHEMA, TG_TABLE_NAME)
    END
  ) USING TG_TABLE_NAME, OLD;
  RETURN NULL;
END`,
    },
    {
      name: '__he_delete_table_or_view__',
      parameter: 'text',
      returns: 'void',
      body: `
DECLARE
  target regclass := coalesce(
    to_regclass(format('%I.%I', ${literal(schema)}, $1)),
    to_regclass(format('%I.%I', ${literal(schema)}, lower($1)))
  );
BEGIN
  IF target IS NULL THEN RETURN; END IF;
  EXECUTE format('DROP %s %s CASCADE', (
    SELECT CASE relkind
      WHEN 'v' THEN 'VIEW' WHEN 'm' THEN 'MATERIALIZED VIEW' WHEN 'f' THEN 'FOREIGN TABLE'
      ELSE 'TABLE'
    END FROM pg_catalog.pg_class WHERE oid = target
  ), target);
END`,
    },
  ];
}

export function planRoutines(schema: string, { definitions }: Catalogue): Change[] {
  const statements: string[] = [];
  if (!definitions.has(`type ${tracking.changeType}`)) {
    const type = qualifiedName(schema, tracking.changeType);
    statements.push(`CREATE TYPE ${type} AS ENUM ('create', 'update', 'delete')`);
  }
  if (!definitions.has(`sequence ${tracking.sequence}`)) {
    statements.push(`CREATE SEQUENCE ${qualifiedName(schema, tracking.sequence)}`);
  }
  for (const { name, parameter = '', returns, body } of routinesOf(schema)) {
    const signature = `${qualifiedName(schema, name)}(${parameter})`;
    const live = definitions.get(`function ${name}(${parameter})`);
    if (live === createHash('sha256').update(body).digest('hex')) continue;
    // A function of Helium's with this name may differ in what REPLACE cannot change.
    if (live !== undefined && returns !== 'trigger') statements.push(`DROP FUNCTION ${signature}`);
    statements.push(
      `CREATE OR REPLACE FUNCTION ${signature} RETURNS ${returns} LANGUAGE plpgsql AS ${dollarQuoted(body)}`,
    );
  }
  if (statements.length === 0) return [];
  return [
    change('Set up change tracking and the built-in SQL functions', statements, {
      purpose: 'built-in',
    }),
  ];
}
