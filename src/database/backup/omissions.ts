/** Names what a dump does not hold, so that nothing is lost in silence. */
import type { ClientBase } from 'pg';
import { platformSchema } from '../target.ts';
import { hasRows, scope, type Address } from './definitions/index.ts';
import type { DependencyGraph } from './dependencies.ts';
import { listed } from './report.ts';

interface Omission {
  /** Each row has a `name`, and the `object` if it is in the schemas and is to have no definition. */
  readonly query: string;
  readonly warning: (names: string) => string;
}

const include = 'Add --include-schema NAME for each schema that is part of the app.';

const omissions: readonly Omission[] = [
  {
    query: `SELECT indexrelid::regclass::text AS name, 'pg_class/' || indexrelid AS object
      FROM relation r JOIN pg_index ON indrelid = r.oid WHERE NOT indisvalid AND relkind <> 'p'`,
    warning: (names) => `The dump leaves out indexes whose build has not finished: ${names}.`,
  },
  {
    query: `SELECT oid::regclass::text AS name FROM relation WHERE relkind = 'f'`,
    warning: (names) => `The dump does not hold the rows of foreign tables: ${names}.`,
  },
  {
    query: `SELECT oid::regclass::text AS name FROM relation WHERE relkind = 'r' AND NOT ${hasRows}`,
    warning: (names) =>
      `The dump is of a standby, which lacks the rows of unlogged tables: ${names}.`,
  },
  {
    query: `SELECT unnest(extconfig)::regclass::text AS name FROM pg_extension`,
    warning: (names) => `The dump does not hold rows added to the tables of extensions: ${names}.`,
  },
  {
    query: `SELECT count(*)::text AS name FROM pg_largeobject_metadata HAVING count(*) > 0`,
    warning: (count) => `The dump does not hold large objects, of which the database has ${count}.`,
  },
  {
    query: `SELECT pg_describe_object(classid, objid, objsubid) AS name
      FROM member JOIN pg_seclabel ON classoid = classid AND objoid = objid`,
    warning: (names) => `The dump does not hold the security labels of: ${names}.`,
  },
  {
    // The owner of any other function makes no difference to what it may do.
    query: `SELECT pg_describe_object(catalogue, oid, 0) AS name FROM (
        SELECT 'pg_class'::regclass, oid, relowner FROM relation WHERE relkind IN ('r', 'p', 'v', 'm', 'f')
        UNION ALL SELECT 'pg_proc'::regclass, oid, proowner FROM routine WHERE prosecdef
      ) AS owned (catalogue, oid, owner) WHERE owner <> (TABLE main_owner)`,
    warning: (names) =>
      `These have another owner than the rest, and will belong to whoever restores the dump: ${names}.`,
  },
];

/** Those in which the app's owner has tables or functions, as when a script has made a schema. */
const otherSchemas = `
SELECT nspname AS name FROM pg_namespace WHERE nspname <> ALL ($1) AND oid IN (
  SELECT schema FROM (
    SELECT tableoid, oid, relnamespace FROM pg_class
    WHERE relowner = (TABLE main_owner) AND relkind IN ('r', 'p', 'v', 'm', 'S')
    UNION ALL SELECT tableoid, oid, pronamespace FROM pg_proc WHERE proowner = (TABLE main_owner)
  ) AS owned (catalogue, oid, schema)
  WHERE NOT EXISTS (SELECT FROM pg_depend WHERE (classid, objid, deptype) = (catalogue, oid, 'e'))
) AND nspname !~ '^(pg_|information_schema$)'`;

export async function readOmissions(
  client: ClientBase,
  schemas: readonly string[],
  graph: DependencyGraph,
): Promise<{ warnings: string[]; leftOut: Set<Address> }> {
  const read = async (query: string) =>
    (await client.query<{ name: string; object?: Address }>(`${scope} ${query}`, [schemas])).rows;
  const warnings: string[] = [];
  const warn = (names: readonly string[], warning: Omission['warning']) => {
    if (names.length > 0) warnings.push(warning(listed([...new Set(names)].sort())));
  };
  const leftOut = new Set([...graph.members.keys()].filter((each) => /^pg_namespace\//.test(each)));

  const { needed, dependants } = outsiders(graph);
  warn(
    needed,
    (names) =>
      `The dump does not hold these, and cannot be restored without them: ${names}. ${include}`,
  );
  warn(dependants, (names) => `The dump does not hold these, which depend on the app: ${names}.`);
  warn(
    withoutOtherApps((await read(otherSchemas)).map(({ name }) => name)),
    (names) => `The dump does not hold these schemas: ${names}. ${include}`,
  );
  for (const { query, warning } of omissions) {
    const rows = await read(query);
    for (const { object } of rows) if (object) leftOut.add(object);
    warn(
      rows.map(({ name }) => name),
      warning,
    );
  }
  return { warnings, leftOut };
}

function outsiders({ members, dependencies }: DependencyGraph) {
  const [needed, dependants]: [string[], string[]] = [[], []];
  for (const { object, outsider, extension } of dependencies) {
    if (outsider === null || extension !== null) continue;
    (members.has(object) ? needed : dependants).push(outsider.replace(/^rule _RETURN on /, ''));
  }
  return { needed, dependants };
}

/** Another app has a dump of its own. */
function withoutOtherApps(schemas: readonly string[]): string[] {
  const apps = schemas.filter((name) => schemas.includes(platformSchema(name)));
  const theirs = new Set(apps.flatMap((name) => [name, platformSchema(name)]));
  return schemas.filter((name) => !theirs.has(name));
}
