/** Functions, procedures, aggregates and operators. */
import { dumped, functionOption, qualified, type DefinitionQuery } from './query.ts';

/** The constructors of a range come with their type. */
export const functions: DefinitionQuery = {
  catalogue: 'pg_proc',
  creates: true,
  query: `
SELECT p.oid, pg_get_functiondef(p.oid) AS sql FROM routine p
WHERE prokind <> 'a' AND NOT EXISTS (
  SELECT FROM pg_depend WHERE classid = 'pg_proc'::regclass AND objid = p.oid AND deptype = 'i')`,
};

/** `OPERATOR(schema.+)`, or null if there is no such operator. */
function operatorName(oid: string): string {
  return `(SELECT format('OPERATOR(%s.%s)', other.oprnamespace::regnamespace, other.oprname)
    FROM pg_operator other WHERE other.oid = ${oid})`;
}

/** An aggregate has these options twice: plain, and with an M for a moving frame. */
function stateOptions(mode: '' | 'm'): string {
  const [label, column] = [mode.toUpperCase(), `agg${mode}`];
  return `${functionOption(`${label}SFUNC`, `${column}transfn`)},
  '${label}STYPE = ' || nullif(${column}transtype, 0)::regtype,
  '${label}SSPACE = ' || nullif(${column}transspace, 0),
  '${label}INITCOND = ' || quote_literal(${column}initval),
  ${functionOption(`${label}FINALFUNC`, `${column}finalfn`)} || ', ${label}FINALFUNC_MODIFY = ' ||
    CASE ${column}finalmodify WHEN 'r' THEN 'READ_ONLY' WHEN 's' THEN 'SHAREABLE' ELSE 'READ_WRITE' END,
  CASE WHEN ${column}finalextra THEN '${label}FINALFUNC_EXTRA' END`;
}

export const aggregates: DefinitionQuery = {
  catalogue: 'pg_proc',
  creates: true,
  query: `
SELECT p.oid, format('CREATE AGGREGATE %s(%s) (%s)', ${qualified('pronamespace', 'proname')},
  coalesce(nullif(pg_get_function_arguments(p.oid), ''), '*'), concat_ws(', ',
  ${stateOptions('')}, ${stateOptions('m')},
  ${functionOption('MINVFUNC', 'aggminvtransfn')}, ${functionOption('COMBINEFUNC', 'aggcombinefn')},
  ${functionOption('SERIALFUNC', 'aggserialfn')}, ${functionOption('DESERIALFUNC', 'aggdeserialfn')},
  'SORTOP = ' || ${operatorName('aggsortop')}, CASE aggkind WHEN 'h' THEN 'HYPOTHETICAL' END,
  CASE proparallel WHEN 's' THEN 'PARALLEL = SAFE' WHEN 'r' THEN 'PARALLEL = RESTRICTED' END)) AS sql
FROM routine p JOIN pg_aggregate ON aggfnoid = p.oid`,
};

export const operators: DefinitionQuery = {
  catalogue: 'pg_operator',
  creates: true,
  query: `
SELECT o.oid, format('CREATE OPERATOR %s.%s (%s)', oprnamespace::regnamespace, oprname, concat_ws(', ',
  ${functionOption('FUNCTION', 'oprcode')},
  'LEFTARG = ' || nullif(oprleft, 0)::regtype, 'RIGHTARG = ' || oprright::regtype,
  'COMMUTATOR = ' || ${operatorName('o.oprcom')}, 'NEGATOR = ' || ${operatorName('o.oprnegate')},
  ${functionOption('RESTRICT', 'oprrest')}, ${functionOption('JOIN', 'oprjoin')},
  CASE WHEN oprcanhash THEN 'HASHES' END, CASE WHEN oprcanmerge THEN 'MERGES' END)) AS sql
FROM ${dumped('pg_operator', 'oprnamespace')} o WHERE oprcode <> 0`,
};
