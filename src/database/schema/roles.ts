/** The three roles through which people and reporting tools are given access to an app's data. */
import type { ClientBase } from 'pg';
import { fitName, quoteName } from '../../model/index.ts';
import { change, type Change } from './change.ts';
import { dollarQuoted } from './sql.ts';

const privileges = {
  admin: { SCHEMA: 'ALL', TABLES: 'ALL', SEQUENCES: 'ALL' },
  writer: { SCHEMA: 'USAGE', TABLES: 'SELECT, INSERT, UPDATE, DELETE', SEQUENCES: 'USAGE, SELECT' },
  reader: { SCHEMA: 'USAGE', TABLES: 'SELECT', SEQUENCES: 'SELECT' },
};

export function roleNames(schema: string): string[] {
  return Object.keys(privileges).map((role) => fitName(`${schema}_${role}`));
}

/** Roles belong to the whole server, where our lock on one database cannot rule out a race. */
export function createRole(name: string): string {
  const create = `BEGIN CREATE ROLE ${quoteName(name)}; EXCEPTION WHEN duplicate_object OR unique_violation THEN END`;
  return `DO ${dollarQuoted(create)}`;
}

interface RoleState {
  name: string;
  present: boolean;
  /** Whether the tables that this user goes on to create will be open to the role. */
  granted: boolean;
  mayCreate: boolean;
  mayGrant: boolean;
}

const query = `
SELECT name, role.oid IS NOT NULL AS present,
  EXISTS (
    SELECT FROM pg_default_acl, aclexplode(defaclacl) AS acl
    WHERE defaclnamespace = space.oid AND defaclrole = me.oid AND acl.grantee = role.oid
  ) AS granted,
  me.rolsuper OR me.rolcreaterole AS "mayCreate",
  coalesce(pg_has_role(space.nspowner, 'USAGE'), true) AS "mayGrant"
FROM unnest($2::text[]) WITH ORDINALITY AS wanted (name, place)
JOIN pg_roles me ON me.rolname = current_user
LEFT JOIN pg_roles role ON role.rolname = name
LEFT JOIN pg_namespace space ON nspname = $1
ORDER BY place`;

/** Rights are granted once and ahead of the scripts, so that a script may take some away. */
export async function planRoles(
  client: ClientBase,
  schema: string,
): Promise<{ changes: Change[]; notices: string[] }> {
  const { rows } = await client.query<RoleState>(query, [schema, roleNames(schema)]);
  const space = quoteName(schema);
  const statements: string[] = [];
  const made: string[] = [];
  const beyondReach: string[] = [];
  for (const [place, { SCHEMA, ...contents }] of Object.values(privileges).entries()) {
    const state = rows[place];
    if (!state || state.granted) continue;
    if (!state.mayGrant || !(state.present || state.mayCreate)) {
      beyondReach.push(state.name);
      continue;
    }
    const role = quoteName(state.name);
    made.push(state.name);
    if (!state.present) statements.push(createRole(state.name));
    statements.push(
      `GRANT ${SCHEMA} ON SCHEMA ${space} TO ${role}`,
      ...Object.entries(contents).flatMap(([kind, rights]) => [
        `GRANT ${rights} ON ALL ${kind} IN SCHEMA ${space} TO ${role}`,
        `ALTER DEFAULT PRIVILEGES IN SCHEMA ${space} GRANT ${rights} ON ${kind} TO ${role}`,
      ]),
    );
  }
  const notice = `The roles ${beyondReach.join(', ')} were not set up, because this database user may not do that. The app runs without them.`;
  return {
    changes: made.length > 0 ? [change(`Set up the roles ${made.join(', ')}`, statements)] : [],
    notices: beyondReach.length > 0 ? [notice] : [],
  };
}
