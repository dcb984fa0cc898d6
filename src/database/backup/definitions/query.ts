/** What the queries for definitions share. They run with an empty search path and every name quoted. */
import type { Statement } from '../manifest.ts';

/**
 * A query for one kind of statement. Each row has the `oid` of an object and the statement's `sql`,
 * and may have any other member of a `Statement`.
 */
export interface DefinitionQuery {
  /** The system catalogue that the objects are in, unless each row has its own `catalogue`. */
  readonly catalogue?: string;
  /** Whether the statement creates its object. Otherwise it changes one that another has created. */
  readonly creates?: true;
  readonly onError?: Statement['onError'];
  readonly query: string;
}

/** Whether the object is not one that an extension has made, and will make again. */
export function notInExtension(catalogue: string, oid: string): string {
  return `NOT EXISTS (
    SELECT FROM pg_depend WHERE classid = '${catalogue}'::regclass AND objid = ${oid} AND deptype = 'e')`;
}

/** The rows of a system catalogue that are to be dumped. */
export function dumped(catalogue: string, schemaColumn: string): string {
  return `(SELECT * FROM ${catalogue} own
    WHERE ${schemaColumn} IN (SELECT oid FROM space) AND ${notInExtension(catalogue, 'own.oid')})`;
}

/**
 * Comes before each query, whose one parameter is the names of the schemas. `member` is every object
 * that a dump of them must hold, of whatever kind: what is in them, and what belongs to that.
 */
export const scope = `WITH RECURSIVE
  space AS (SELECT * FROM pg_namespace WHERE nspname = ANY ($1)),
  relation AS ${dumped('pg_class', 'relnamespace')},
  datatype AS ${dumped('pg_type', 'typnamespace')},
  routine AS ${dumped('pg_proc', 'pronamespace')},
  main_owner AS (SELECT mode() WITHIN GROUP (ORDER BY relowner) FROM relation),
  member (classid, objid) AS (
    SELECT tableoid, oid FROM pg_namespace WHERE nspname = ANY ($1)
    UNION
    SELECT d.classid, d.objid FROM member m JOIN pg_depend d ON refclassid = m.classid AND refobjid = m.objid
    WHERE (deptype IN ('a', 'i') OR refclassid = 'pg_namespace'::regclass
        OR d.classid = 'pg_cast'::regclass AND refclassid = 'pg_type'::regclass)
      AND d.classid::regclass::text !~ 'pg_(extension|default_acl|publication)'
      AND NOT EXISTS (SELECT FROM pg_depend e WHERE (e.classid, e.objid, e.deptype) = (d.classid, d.objid, 'e')))`;

/** Whether this server has the rows of a relation. A standby has none of what is unlogged. */
export const hasRows = `(relpersistence = 'p' OR NOT pg_is_in_recovery())`;

export function qualified(schemaOid: string, name: string): string {
  return `format('%s.%I', ${schemaOid}::regnamespace, ${name})`;
}

/** A catalogue's array of `name=value` as a list for SQL, or null if it is empty. */
export function optionList(array: string, pattern = '%I = %L'): string {
  return `(SELECT string_agg(format('${pattern}', option_name, option_value), ', ')
    FROM pg_options_to_table(${array}))`;
}

/** A COLLATE clause, or null if the collation is the type's own. */
export function collateClause(collation: string, type: string): string {
  return `(SELECT 'COLLATE ' || ${collation}::regcollation
    FROM pg_type base WHERE base.oid = ${type} AND base.typcollation <> ${collation})`;
}

/** `LABEL = function`, or null if there is no such function. */
export function functionOption(label: string, column: string): string {
  return `'${label} = ' || nullif(${column}::oid, 0)::regproc`;
}

/** A role as a `Statement` names it. Whoever restores a dump takes the place of its owner. */
export function roleName(role: string, owner: string): string {
  return `CASE WHEN ${role} = 0 THEN 'PUBLIC'
    WHEN ${role} IN (${owner}, (TABLE main_owner)) THEN 'CURRENT_USER'
    ELSE quote_ident(pg_get_userbyid(${role})) END`;
}
