import type { DefinitionQuery } from './query.ts';

/** The comment on `public` is each server's own. */
export const comments: DefinitionQuery = {
  onError: 'skip',
  query: `
SELECT relname::text AS catalogue, objoid AS oid, 'the comment on ' || replace(identity, '"', '') AS subject,
  format('COMMENT ON %s IS %L', CASE
    WHEN objsubid > 0 THEN 'COLUMN ' || identity
    WHEN type = 'table constraint' THEN 'CONSTRAINT ' || identity
    WHEN type = 'domain constraint' THEN (
      SELECT format('CONSTRAINT %I ON DOMAIN %s', conname, contypid::regtype) FROM pg_constraint WHERE oid = objoid)
    WHEN type = 'statistics object' THEN 'STATISTICS ' || identity
    WHEN type = 'aggregate' THEN 'ROUTINE ' || identity
    ELSE upper(type) || ' ' || identity
  END, description) AS sql
FROM member JOIN pg_description ON classoid = classid AND objoid = objid
JOIN pg_class c ON c.oid = classoid, pg_identify_object(classoid, objoid, objsubid)
WHERE (type, identity) <> ('schema', quote_ident('public'))`,
};
