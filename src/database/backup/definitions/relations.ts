/** Tables, views and sequences. */
import { collateClause, optionList, type DefinitionQuery } from './query.ts';

const unlogged = `CASE relpersistence WHEN 'u' THEN 'UNLOGGED' END`;

const sequenceOptions = `format('INCREMENT %s MINVALUE %s MAXVALUE %s START %s CACHE %s %s',
  seqincrement, seqmin, seqmax, seqstart, seqcache, CASE WHEN seqcycle THEN 'CYCLE' ELSE 'NO CYCLE' END)`;

const storage = `(SELECT 'USING ' || quote_ident(amname) FROM pg_am WHERE oid = r.relam AND amname <> 'heap'),
  'WITH (' || nullif(concat_ws(', ', ${optionList('r.reloptions')},
    ${optionList('(SELECT reloptions FROM pg_class WHERE oid = r.reltoastrelid)', 'toast.%I = %L')}), '') || ')'`;

/** From PostgreSQL 18, NOT NULL is a constraint with a name, which earlier versions accept and ignore. */
const notNull = `CASE WHEN attnotnull THEN coalesce((
  SELECT CASE WHEN convalidated AND NOT connoinherit THEN format('CONSTRAINT %I NOT NULL', conname) ELSE '' END
  FROM pg_constraint WHERE conrelid = attrelid AND contype = 'n' AND conkey = ARRAY[attnum]), 'NOT NULL') END`;

const column = `concat_ws(' ', quote_ident(attname), format_type(atttypid, atttypmod),
  'OPTIONS (' || ${optionList('attfdwoptions', '%I %L')} || ')',
  ${collateClause('attcollation', 'atttypid')}, ${notNull},
  (SELECT format('GENERATED ALWAYS AS (%s) %s', pg_get_expr(adbin, adrelid),
     CASE attgenerated WHEN 's' THEN 'STORED' ELSE 'VIRTUAL' END)
   FROM pg_attrdef WHERE adrelid = attrelid AND adnum = attnum AND attgenerated <> ''),
  (SELECT format('GENERATED %s AS IDENTITY (SEQUENCE NAME %s %s)',
     CASE attidentity WHEN 'a' THEN 'ALWAYS' ELSE 'BY DEFAULT' END, seqrelid::regclass, ${sequenceOptions})
   FROM pg_depend JOIN pg_sequence ON seqrelid = objid AND classid = 'pg_class'::regclass
   WHERE refclassid = classid AND refobjid = attrelid AND refobjsubid = attnum AND deptype = 'i'))`;

/** A partition is made as a table of its own and then attached, which keeps the order of its columns. */
export const tables: DefinitionQuery = {
  catalogue: 'pg_class',
  creates: true,
  query: `
SELECT r.oid, concat_ws('; ',
  concat_ws(' ', 'CREATE', ${unlogged}, CASE relkind WHEN 'f' THEN 'FOREIGN' END, 'TABLE', r.oid::regclass,
    (SELECT format('(%s)', string_agg(${column}, ', ' ORDER BY attnum)) FROM pg_attribute
     WHERE attrelid = r.oid AND attnum > 0 AND NOT attisdropped AND (attislocal OR relispartition)),
    CASE WHEN NOT relispartition THEN 'INHERITS (' || parents || ')' END,
    'PARTITION BY ' || pg_get_partkeydef(r.oid), ${storage},
    (SELECT concat('SERVER ', quote_ident(srvname), ' OPTIONS (' || ${optionList('ftoptions', '%I %L')} || ')')
     FROM pg_foreign_table JOIN pg_foreign_server s ON s.oid = ftserver WHERE ftrelid = r.oid)),
  'ALTER TABLE ' || r.oid::regclass || ' OF ' || nullif(reloftype, 0)::regtype,
  'ALTER TABLE ' || parents || ' ATTACH PARTITION ' || r.oid::regclass || ' ' || pg_get_expr(relpartbound, r.oid)
) AS sql
FROM relation r, LATERAL (
  SELECT string_agg(inhparent::regclass::text, ', ' ORDER BY inhseqno) AS parents
  FROM pg_inherits WHERE inhrelid = r.oid) inheritance
WHERE relkind IN ('r', 'p', 'f')`,
};

/** What a table has set on a column that it inherits. */
export const inheritedNotNulls: DefinitionQuery = {
  catalogue: 'pg_class',
  query: `
SELECT r.oid, format('ALTER TABLE %s ALTER %I SET NOT NULL', r.oid::regclass, attname) AS sql
FROM relation r JOIN pg_attribute a ON attrelid = r.oid
WHERE attnotnull AND NOT attislocal AND NOT relispartition AND NOT EXISTS (
  SELECT FROM pg_inherits JOIN pg_attribute parent ON parent.attrelid = inhparent
  WHERE inhrelid = r.oid AND parent.attname = a.attname AND parent.attnotnull)`,
};

/** The sequence of an identity column comes with its table. */
export const sequences: DefinitionQuery = {
  catalogue: 'pg_class',
  creates: true,
  query: `
SELECT r.oid, concat_ws(' ', 'CREATE SEQUENCE', r.oid::regclass, 'AS', seqtypid::regtype,
  ${sequenceOptions}, 'OWNED BY ' || attrelid::regclass || '.' || quote_ident(attname)) AS sql
FROM relation r JOIN pg_sequence ON seqrelid = r.oid
LEFT JOIN pg_depend ON classid = 'pg_class'::regclass AND objid = r.oid AND refclassid = classid
LEFT JOIN pg_attribute ON attrelid = refobjid AND attnum = refobjsubid
WHERE deptype IS DISTINCT FROM 'i'`,
};

export const unloggedSequences: DefinitionQuery = {
  catalogue: 'pg_class',
  query: `
SELECT oid, format('ALTER SEQUENCE %s SET UNLOGGED', oid::regclass) AS sql, 15 AS since
FROM relation WHERE relkind = 'S' AND relpersistence = 'u'`,
};

/** Apart from their tables, since a default may call a function that needs the table. */
export const defaults: DefinitionQuery = {
  catalogue: 'pg_attrdef',
  creates: true,
  query: `
SELECT d.oid,
  format('ALTER TABLE ONLY %s ALTER %I SET DEFAULT %s', r.oid::regclass, attname, pg_get_expr(adbin, adrelid)) AS sql
FROM relation r JOIN pg_attrdef d ON adrelid = r.oid JOIN pg_attribute ON attrelid = r.oid AND attnum = adnum
WHERE attgenerated = ''`,
};

/** The options of a column that users set. The embedded server adds one of its own, which others refuse. */
const columnOptions = `ARRAY(SELECT option FROM unnest(attoptions) option WHERE option ~ '^n_distinct')`;

/** These only tune, and a server may lack a method of compression. */
export const columnSettings = (of: 'tables' | 'views'): DefinitionQuery => ({
  catalogue: 'pg_class',
  onError: 'skip',
  query: `
SELECT r.oid, format('ALTER TABLE ONLY %s ALTER %I SET %s', r.oid::regclass, attname, setting) AS sql
FROM relation r JOIN pg_attribute ON attrelid = r.oid JOIN pg_type t ON t.oid = atttypid, unnest(ARRAY[
  'STATISTICS ' || nullif(attstattarget, -1),
  'STORAGE ' || CASE nullif(attstorage, typstorage)
    WHEN 'p' THEN 'PLAIN' WHEN 'e' THEN 'EXTERNAL' WHEN 'm' THEN 'MAIN' WHEN 'x' THEN 'EXTENDED' END,
  'COMPRESSION ' || CASE attcompression WHEN 'p' THEN 'pglz' WHEN 'l' THEN 'lz4' END,
  '(' || ${optionList(`nullif(${columnOptions}, '{}')`)} || ')']) setting
WHERE relkind IN (${of === 'tables' ? "'r', 'p', 'f'" : "'m'"}) AND attnum > 0 AND setting IS NOT NULL`,
});

export const views: DefinitionQuery = {
  catalogue: 'pg_class',
  creates: true,
  query: `
SELECT r.oid, concat_ws(' ', 'CREATE', CASE relkind WHEN 'm' THEN 'MATERIALIZED' END, 'VIEW', r.oid::regclass,
  ${storage}, 'AS', rtrim(pg_get_viewdef(r.oid), ';'), CASE relkind WHEN 'm' THEN 'WITH NO DATA' END) AS sql
FROM relation r WHERE relkind IN ('v', 'm')`,
};

export const analyses: DefinitionQuery = {
  catalogue: 'pg_class',
  onError: 'skip',
  query: `
SELECT oid, 'the statistics of ' || relname AS subject, 'ANALYZE ' || oid::regclass AS sql
FROM relation WHERE relkind IN ('r', 'p') AND NOT relispartition`,
};

/** A view's query may fail on rows that came after its last refresh, which must not cost the restore. */
export const refreshes: DefinitionQuery = {
  catalogue: 'pg_class',
  onError: 'skip',
  query: `
SELECT oid, 'the rows of the materialised view ' || relname AS subject,
  format('REFRESH MATERIALIZED VIEW %1$s; ANALYZE %1$s', oid::regclass) AS sql
FROM relation WHERE relkind = 'm' AND relispopulated`,
};

/** What PostgreSQL makes along with another object, though its catalogue does not call it a part. */
export const impliedObjects = `
SELECT 'pg_constraint' AS catalogue, c.oid, 'pg_class' AS "parentCatalogue", r.oid AS parent
FROM relation r JOIN pg_constraint c ON conrelid = r.oid
WHERE contype IN ('c', 'n') AND NOT conislocal OR contype = 'n' AND convalidated AND NOT connoinherit
UNION ALL
SELECT 'pg_constraint', c.oid, 'pg_constraint', conparentid
FROM relation r JOIN pg_constraint c ON conrelid = r.oid WHERE contype = 'f' AND conparentid <> 0
UNION ALL
SELECT 'pg_constraint', c.oid, 'pg_type', t.oid
FROM datatype t JOIN pg_constraint c ON contypid = t.oid WHERE contype = 'n'
UNION ALL
SELECT 'pg_class', indexrelid, 'pg_class', r.oid FROM relation r JOIN pg_index ON indrelid = reltoastrelid
UNION ALL
SELECT 'pg_trigger', t.oid, 'pg_trigger', tgparentid
FROM relation r JOIN pg_trigger t ON tgrelid = r.oid WHERE tgparentid <> 0
UNION ALL
SELECT 'pg_attrdef', d.oid, 'pg_class', r.oid
FROM relation r JOIN pg_attrdef d ON adrelid = r.oid JOIN pg_attribute ON attrelid = r.oid AND attnum = adnum
WHERE attgenerated <> ''`;
