/** Who may do what: policies, rights, and the rights that objects made later will get. */
import { roleName, type DefinitionQuery } from './query.ts';

export const policies: DefinitionQuery = {
  catalogue: 'pg_policy',
  creates: true,
  query: `
SELECT p.oid, format('CREATE POLICY %I ON %s AS %s FOR %s TO', polname, r.oid::regclass,
    CASE WHEN polpermissive THEN 'PERMISSIVE' ELSE 'RESTRICTIVE' END,
    CASE polcmd WHEN 'r' THEN 'SELECT' WHEN 'a' THEN 'INSERT' WHEN 'w' THEN 'UPDATE' WHEN 'd' THEN 'DELETE' ELSE 'ALL' END
  ) AS sql,
  ARRAY(SELECT ${roleName('role', 'relowner')} FROM unnest(polroles) role) AS roles,
  concat_ws(' ', 'USING (' || pg_get_expr(polqual, r.oid) || ')',
    'WITH CHECK (' || pg_get_expr(polwithcheck, r.oid) || ')') AS rest
FROM relation r JOIN pg_policy p ON polrelid = r.oid`,
};

/** The right to MAINTAIN is granted apart from the others, since PostgreSQL has it only from 17. */
const since = `CASE privilege_type WHEN 'MAINTAIN' THEN 17 END`;
const grantOption = `CASE WHEN is_grantable THEN 'WITH GRANT OPTION' END`;

/** How rights differ from those of a new object. The rights on `public` are each server's own. */
export const rights: DefinitionQuery = {
  query: `
SELECT catalogue, oid, ${since} AS since, ${grantOption} AS rest, ARRAY[${roleName('grantee', 'owner')}] AS roles,
  format('%s %s ON %s %s', verb, string_agg(concat(privilege_type, columns), ', ' ORDER BY privilege_type), name,
    CASE verb WHEN 'GRANT' THEN 'TO' ELSE 'FROM' END) AS sql,
  CASE catalogue WHEN 'pg_namespace' THEN 'skip' END AS "onError"
FROM (
  SELECT 'pg_namespace', oid, 'SCHEMA ' || oid::regnamespace, NULL, nspowner, nspacl, 'n'
  FROM space WHERE nspname <> 'public'
  UNION ALL
  SELECT 'pg_class', oid, CASE relkind WHEN 'S' THEN 'SEQUENCE ' ELSE 'TABLE ' END || oid::regclass, NULL,
    relowner, relacl, CASE relkind WHEN 'S' THEN 's' ELSE 'r' END
  FROM relation
  UNION ALL
  SELECT 'pg_class', r.oid, 'TABLE ' || r.oid::regclass, format(' (%I)', attname), relowner, attacl, 'c'
  FROM relation r JOIN pg_attribute ON attrelid = r.oid WHERE NOT attisdropped
  UNION ALL
  SELECT 'pg_proc', oid, 'ROUTINE ' || oid::regprocedure, NULL, proowner, proacl, 'f' FROM routine
  UNION ALL
  SELECT 'pg_type', oid, 'TYPE ' || oid::regtype, NULL, typowner, typacl, 'T' FROM datatype
) object (catalogue, oid, name, columns, owner, acl, kind), LATERAL (
  WITH held AS (SELECT grantee, privilege_type, is_grantable FROM aclexplode(nullif(acl, '{}'))),
    usual AS (SELECT grantee, privilege_type, is_grantable FROM aclexplode(nullif(acldefault(kind::"char", owner), '{}')))
  SELECT 'REVOKE' AS verb, * FROM (TABLE usual EXCEPT TABLE held) lost
  UNION ALL
  SELECT 'GRANT', * FROM (TABLE held EXCEPT TABLE usual) gained
) difference
WHERE acl IS NOT NULL
GROUP BY catalogue, oid, name, owner, verb, grantee, is_grantable, since
ORDER BY verb DESC, name, roles`,
};

/** They come last, or the objects of the dump would get rights that had been taken from them. */
export const defaultRights: DefinitionQuery = {
  catalogue: 'pg_namespace',
  query: `
SELECT s.oid, ${since} AS since, ${grantOption} AS rest, ARRAY[${roleName('grantee', 'defaclrole')}] AS roles,
  format('ALTER DEFAULT PRIVILEGES IN SCHEMA %s GRANT %s ON %s TO', s.oid::regnamespace,
    string_agg(privilege_type, ', ' ORDER BY privilege_type),
    CASE defaclobjtype WHEN 'r' THEN 'TABLES' WHEN 'S' THEN 'SEQUENCES' WHEN 'f' THEN 'FUNCTIONS' ELSE 'TYPES' END) AS sql
FROM space s JOIN pg_default_acl ON defaclnamespace = s.oid, aclexplode(defaclacl)
WHERE defaclrole = (TABLE main_owner)
GROUP BY s.oid, defaclrole, defaclobjtype, grantee, is_grantable, since`,
};
