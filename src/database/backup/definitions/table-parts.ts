/** What is added to a table once its rows are in: indexes, constraints, triggers and the like. */
import { dumped, optionList, qualified, type DefinitionQuery } from './query.ts';

/** An index whose build failed or is under way is left out. One that awaits a partition's is not. */
export const indexes: DefinitionQuery = {
  catalogue: 'pg_class',
  creates: true,
  query: `
SELECT indexrelid AS oid, pg_get_indexdef(indexrelid) AS sql
FROM relation r JOIN pg_index ON indrelid = r.oid
WHERE (indisvalid OR relkind = 'p') AND NOT EXISTS (
  SELECT FROM pg_constraint WHERE conrelid = r.oid AND conindid = indexrelid AND contype IN ('p', 'u', 'x'))`,
};

/** PostgreSQL's definition of a primary or unique key lacks the options of its index. */
export const keys: DefinitionQuery = {
  catalogue: 'pg_constraint',
  creates: true,
  query: `
SELECT c.oid, concat_ws('; ',
  format('ALTER TABLE ONLY %s ADD CONSTRAINT %I %s', r.oid::regclass, conname, pg_get_constraintdef(c.oid)),
  'ALTER INDEX ' || conindid::regclass || ' SET (' || ${optionList('i.reloptions')} || ')') AS sql
FROM relation r JOIN pg_constraint c ON conrelid = r.oid JOIN pg_class i ON i.oid = conindid
WHERE contype IN ('p', 'u', 'x')`,
};

export const indexSettings: DefinitionQuery = {
  catalogue: 'pg_class',
  query: `
SELECT indexrelid AS oid, sql FROM relation r JOIN pg_index ON indrelid = r.oid, LATERAL (
  SELECT format('ALTER INDEX %s ATTACH PARTITION %s', inhparent::regclass, indexrelid::regclass)
  FROM pg_inherits WHERE inhrelid = indexrelid
  UNION ALL
  SELECT format('ALTER INDEX %s ALTER %s SET STATISTICS %s', indexrelid::regclass, attnum, attstattarget)
  FROM pg_attribute WHERE attrelid = indexrelid AND attstattarget >= 0
  UNION ALL
  SELECT format('ALTER TABLE %s CLUSTER ON %I', r.oid::regclass, relname)
  FROM pg_class WHERE oid = indexrelid AND indisclustered
  UNION ALL
  SELECT format('ALTER TABLE ONLY %s REPLICA IDENTITY USING INDEX %I', r.oid::regclass, relname)
  FROM pg_class WHERE oid = indexrelid AND indisreplident
) setting (sql)`,
};

/**
 * Stored rows can break a valid constraint: a check may look at the clock, and a foreign key's
 * triggers can be switched off. The dump must restore all the same.
 */
export const constraints: DefinitionQuery = {
  catalogue: 'pg_constraint',
  creates: true,
  onError: 'not valid',
  query: `
SELECT c.oid, format('ALTER TABLE %s ADD CONSTRAINT %I %s', r.oid::regclass, conname, pg_get_constraintdef(c.oid)) AS sql
FROM relation r JOIN pg_constraint c ON conrelid = r.oid
WHERE conislocal AND (contype IN ('c', 'f') OR contype = 'n' AND (connoinherit OR NOT convalidated))`,
};

export const statistics: DefinitionQuery = {
  catalogue: 'pg_statistic_ext',
  creates: true,
  query: `
SELECT oid, concat_ws('; ', pg_get_statisticsobjdef(oid),
  'ALTER STATISTICS ' || ${qualified('stxnamespace', 'stxname')} || ' SET STATISTICS ' || nullif(stxstattarget, -1)) AS sql
FROM ${dumped('pg_statistic_ext', 'stxnamespace')} s`,
};

/** A partition gets the triggers of its table. */
export const triggers: DefinitionQuery = {
  catalogue: 'pg_trigger',
  creates: true,
  query: `
SELECT t.oid, pg_get_triggerdef(t.oid) AS sql FROM relation r JOIN pg_trigger t ON tgrelid = r.oid
WHERE NOT tgisinternal AND tgparentid = 0`,
};

export const rules: DefinitionQuery = {
  catalogue: 'pg_rewrite',
  creates: true,
  query: `
SELECT w.oid, pg_get_ruledef(w.oid) AS sql FROM relation r JOIN pg_rewrite w ON ev_class = r.oid
WHERE rulename <> '_RETURN'`,
};

/** Triggers and rules that are switched off, or that have been told when to fire on a replica. */
export const firingModes: DefinitionQuery = {
  query: `
SELECT catalogue, part.oid, format('ALTER TABLE ONLY %s %s %s %I', r.oid::regclass,
  CASE mode WHEN 'D' THEN 'DISABLE' WHEN 'R' THEN 'ENABLE REPLICA' ELSE 'ENABLE ALWAYS' END, kind, name) AS sql
FROM relation r, LATERAL (
  SELECT 'pg_trigger', oid, 'TRIGGER', tgname, tgenabled FROM pg_trigger t
  WHERE tgrelid = r.oid AND (NOT tgisinternal OR tgparentid <> 0 AND tgconstraint = 0)
  UNION ALL
  SELECT 'pg_rewrite', oid, 'RULE', rulename, ev_enabled FROM pg_rewrite WHERE ev_class = r.oid
) part (catalogue, oid, kind, name, mode)
WHERE mode <> 'O'`,
};

export const tableSettings: DefinitionQuery = {
  catalogue: 'pg_class',
  query: `
SELECT oid, format('ALTER TABLE ONLY %s %s', oid::regclass, setting) AS sql FROM relation, unnest(ARRAY[
  CASE relreplident WHEN 'f' THEN 'REPLICA IDENTITY FULL' WHEN 'n' THEN 'REPLICA IDENTITY NOTHING' END,
  CASE WHEN relrowsecurity THEN 'ENABLE ROW LEVEL SECURITY' END,
  CASE WHEN relforcerowsecurity THEN 'FORCE ROW LEVEL SECURITY' END]) setting
WHERE relkind IN ('r', 'p') AND setting IS NOT NULL`,
};
