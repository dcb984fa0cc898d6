/** Types, and what else says how values compare and convert. */
import {
  collateClause,
  dumped,
  functionOption,
  notInExtension,
  qualified,
  type DefinitionQuery,
} from './query.ts';

/** The column for the locale has had three names, and JSON lets one query ask for each. */
export const collations: DefinitionQuery = {
  catalogue: 'pg_collation',
  creates: true,
  query: `
SELECT oid, format('CREATE COLLATION %s (%s)', ${qualified('collnamespace', 'collname')}, concat_ws(', ',
  'PROVIDER = ' || CASE collprovider WHEN 'i' THEN 'icu' WHEN 'b' THEN 'builtin' ELSE 'libc' END,
  CASE WHEN collprovider = 'c' THEN format('LC_COLLATE = %L, LC_CTYPE = %L', collcollate, collctype)
    ELSE format('LOCALE = %L', coalesce(j ->> 'colllocale', j ->> 'colliculocale', j ->> 'collcollate')) END,
  'RULES = ' || quote_literal(j ->> 'collicurules'),
  CASE WHEN NOT collisdeterministic THEN 'DETERMINISTIC = false' END)) AS sql
FROM ${dumped('pg_collation', 'collnamespace')} c, to_jsonb(c) j`,
};

export const types: DefinitionQuery = {
  catalogue: 'pg_type',
  creates: true,
  query: `
SELECT t.oid, format('CREATE TYPE %s AS ENUM (%s)', t.oid::regtype, (
  SELECT string_agg(quote_literal(enumlabel), ', ' ORDER BY enumsortorder)
  FROM pg_enum WHERE enumtypid = t.oid)) AS sql
FROM datatype t WHERE typtype = 'e'
UNION ALL
SELECT t.oid, format('CREATE TYPE %s AS (%s)', t.oid::regtype, (
  SELECT string_agg(concat_ws(' ', quote_ident(attname), format_type(atttypid, atttypmod),
    ${collateClause('attcollation', 'atttypid')}), ', ' ORDER BY attnum)
  FROM pg_attribute WHERE attrelid = typrelid AND NOT attisdropped))
FROM datatype t JOIN pg_class c ON c.oid = typrelid WHERE relkind = 'c'
UNION ALL
SELECT t.oid, concat_ws(' ', 'CREATE DOMAIN', t.oid::regtype, 'AS', format_type(typbasetype, typtypmod),
  ${collateClause('t.typcollation', 't.typbasetype')},
  'DEFAULT (' || pg_get_expr(typdefaultbin, 0) || ')', CASE WHEN typnotnull THEN 'NOT NULL' END)
FROM datatype t WHERE typtype = 'd'
UNION ALL
SELECT t.oid, format('CREATE TYPE %s AS RANGE (%s)', t.oid::regtype, concat_ws(', ',
  'SUBTYPE = ' || rngsubtype::regtype, 'MULTIRANGE_TYPE_NAME = ' || rngmultitypid::regtype,
  'COLLATION = ' || nullif(rngcollation, 0)::regcollation, ${functionOption('SUBTYPE_DIFF', 'rngsubdiff')},
  (SELECT 'SUBTYPE_OPCLASS = ' || ${qualified('opcnamespace', 'opcname')}
   FROM pg_opclass WHERE oid = rngsubopc AND NOT opcdefault)))
FROM datatype t JOIN pg_range ON rngtypid = t.oid WHERE rngcanonical = 0`,
};

/** One that is valid must come before the tables, and one that is not must come after their rows. */
export function domainConstraints(validity: 'valid' | 'not valid'): DefinitionQuery {
  return {
    catalogue: 'pg_constraint',
    creates: true,
    query: `
SELECT c.oid,
  format('ALTER DOMAIN %s ADD CONSTRAINT %I %s', t.oid::regtype, conname, pg_get_constraintdef(c.oid)) AS sql
FROM datatype t JOIN pg_constraint c ON contypid = t.oid
WHERE contype = 'c' AND convalidated = ${String(validity === 'valid')}`,
  };
}

/** A cast is in no schema, so it goes with its types. PostgreSQL makes those of ranges itself. */
export const casts: DefinitionQuery = {
  catalogue: 'pg_cast',
  creates: true,
  query: `
SELECT c.oid, concat_ws(' ', format('CREATE CAST (%s AS %s)', castsource::regtype, casttarget::regtype),
  CASE castmethod WHEN 'f' THEN 'WITH FUNCTION ' || castfunc::regprocedure
    WHEN 'i' THEN 'WITH INOUT' ELSE 'WITHOUT FUNCTION' END,
  CASE castcontext WHEN 'a' THEN 'AS ASSIGNMENT' WHEN 'i' THEN 'AS IMPLICIT' END) AS sql
FROM pg_cast c
WHERE ARRAY[castsource, casttarget] && ARRAY(SELECT oid FROM datatype) AND ${notInExtension('pg_cast', 'c.oid')}
  AND NOT EXISTS (SELECT FROM pg_range WHERE rngtypid = castsource AND rngmultitypid = casttarget)`,
};

export const searchDictionaries: DefinitionQuery = {
  catalogue: 'pg_ts_dict',
  creates: true,
  query: `
SELECT d.oid, format('CREATE TEXT SEARCH DICTIONARY %s (%s)', d.oid::regdictionary,
  concat_ws(', ', 'TEMPLATE = ' || ${qualified('tmplnamespace', 'tmplname')}, dictinitoption)) AS sql
FROM ${dumped('pg_ts_dict', 'dictnamespace')} d JOIN pg_ts_template t ON t.oid = dicttemplate`,
};

export const searchConfigurations: DefinitionQuery = {
  catalogue: 'pg_ts_config',
  creates: true,
  query: `
SELECT c.oid, concat_ws('; ',
  format('CREATE TEXT SEARCH CONFIGURATION %s (PARSER = %s)', c.oid::regconfig, ${qualified('prsnamespace', 'prsname')}),
  (SELECT string_agg(format('ALTER TEXT SEARCH CONFIGURATION %s ADD MAPPING FOR %I WITH %s',
     c.oid::regconfig, alias, dictionaries), '; ' ORDER BY tokid)
   FROM ts_token_type(cfgparser), LATERAL (
     SELECT string_agg(mapdict::regdictionary::text, ', ' ORDER BY mapseqno) AS dictionaries
     FROM pg_ts_config_map WHERE mapcfg = c.oid AND maptokentype = tokid) mapping
   WHERE dictionaries IS NOT NULL)) AS sql
FROM ${dumped('pg_ts_config', 'cfgnamespace')} c JOIN pg_ts_parser p ON p.oid = cfgparser`,
};
