/** The objects of some schemas and what each depends on, as PostgreSQL itself has it on record. */
import type { ClientBase } from 'pg';
import { impliedObjects, scope, type Address } from './definitions/index.ts';

export interface Dependency {
  readonly object: Address;
  readonly on: Address;
  /** The description of whichever of the two is outside the schemas. */
  readonly outsider: string | null;
  /** The extension that `on` comes from. */
  readonly extension: string | null;
}

export interface DependencyGraph {
  /** Every object that the dump must hold, with its description. */
  readonly members: ReadonlyMap<Address, string>;
  /** From a part, such as the row type of a table, to the object that it is made with. */
  readonly wholes: ReadonlyMap<Address, Address>;
  readonly dependencies: readonly Dependency[];
}

/** Objects with lower oids come with every database. */
const firstUserOid = 16_384;

const address = (catalogue: string, oid: string) => `${catalogue}::regclass || '/' || ${oid}`;

const members = `
SELECT ${address('classid', 'objid')} AS object, pg_describe_object(classid, objid, 0) AS description
FROM member`;

const wholes = `
SELECT ${address('classid', 'objid')} AS part, ${address('refclassid', 'refobjid')} AS whole
FROM member JOIN pg_depend USING (classid, objid)
WHERE deptype = 'i' AND (classid, objid) <> (refclassid, refobjid)
UNION ALL
SELECT catalogue || '/' || oid, "parentCatalogue" || '/' || parent FROM (${impliedObjects}) implied`;

/** An array type is a part of its element's type, and it is only that which an extension lists. */
const dependencies = `
SELECT ${address('classid', 'objid')} AS object, ${address('refclassid', 'refobjid')} AS "on",
  CASE WHEN (refclassid, refobjid) NOT IN (TABLE member) THEN pg_describe_object(refclassid, refobjid, 0) END
    AS outsider,
  (SELECT extname FROM pg_depend e JOIN pg_extension x ON x.oid = e.refobjid
   WHERE e.deptype = 'e' AND (e.classid, e.objid) IN (
     SELECT d.refclassid, d.refobjid
     UNION ALL
     SELECT i.refclassid, i.refobjid FROM pg_depend i
     WHERE (i.classid, i.objid, i.deptype) = (d.refclassid, d.refobjid, 'i'))
   LIMIT 1) AS extension
FROM member JOIN pg_depend d USING (classid, objid)
WHERE refobjid >= ${firstUserOid}
UNION
SELECT ${address('d.classid', 'd.objid')}, ${address('refclassid', 'refobjid')},
  pg_describe_object(d.classid, d.objid, 0), NULL
FROM member m JOIN pg_depend d ON refclassid = m.classid AND refobjid = m.objid
WHERE (d.classid, d.objid) NOT IN (TABLE member)
  AND (refclassid <> 'pg_namespace'::regclass OR d.classid::regclass::text ~ 'pg_publication')`;

/** Names must not be quoted yet, since those of the catalogues are part of each address. */
export async function readDependencies(
  client: ClientBase,
  schemas: readonly string[],
): Promise<DependencyGraph> {
  const pairs = async (query: string) => {
    const text = `${scope} ${query}`;
    const { rows } = await client.query<[string, string]>({ text, rowMode: 'array' }, [schemas]);
    return new Map(rows);
  };
  return {
    members: await pairs(members),
    wholes: await pairs(wholes),
    dependencies: (await client.query<Dependency>(`${scope} ${dependencies}`, [schemas])).rows,
  };
}
