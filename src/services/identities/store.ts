import type pg from 'pg';
import { type Database, platformName, type Store } from '../../database/index.ts';
import type { Context, LoadedApp, Runtime } from '../../runtime/index.ts';

/** An identity is a person. A grant lets one act as a role object, and a session is one sign-in to a grant. */
export const identityStore: Store = {
  name: 'identities',
  objectNames: [{ table: 'grants', column: 'object' }],
  steps: [
    `CREATE TABLE identities (
  id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
  mobile text NOT NULL UNIQUE,
  email text,
  first_names text,
  nick_name text,
  surname text,
  locale text,
  time_zone text,
  password_hash text,
  password_expires_at timestamptz,
  must_reset_password boolean NOT NULL DEFAULT false,
  last_password_reset timestamptz,
  reset_code_hash text,
  reset_code_expires_at timestamptz,
  created_at timestamptz NOT NULL DEFAULT now()
);
CREATE TABLE grants (
  id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
  identity_id uuid NOT NULL REFERENCES identities ON DELETE CASCADE,
  object text NOT NULL,
  object_id uuid NOT NULL,
  created_at timestamptz NOT NULL DEFAULT clock_timestamp(),
  last_used_at timestamptz,
  UNIQUE (object_id, object)
);
CREATE INDEX ON grants (identity_id);
CREATE TABLE sessions (
  id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
  token_hash bytea NOT NULL UNIQUE,
  grant_id uuid NOT NULL REFERENCES grants ON DELETE CASCADE,
  must_reset_password boolean NOT NULL,
  idle_limit interval NOT NULL,
  seen_at timestamptz NOT NULL DEFAULT now(),
  expires_at timestamptz NOT NULL
);
CREATE INDEX ON sessions (grant_id);
CREATE INDEX ON sessions (expires_at);
CREATE TABLE attempts (
  subject text PRIMARY KEY,
  count integer NOT NULL,
  expires_at timestamptz NOT NULL
);
CREATE INDEX ON attempts (expires_at);
CREATE TABLE installation (id uuid PRIMARY KEY);
INSERT INTO installation VALUES (gen_random_uuid())`,
    `DELETE FROM sessions;
DROP INDEX sessions_expires_at_idx;
ALTER TABLE sessions
  DROP must_reset_password,
  ADD awaits text,
  ADD started_at timestamptz NOT NULL DEFAULT now(),
  ADD address text NOT NULL,
  ADD user_agent text NOT NULL,
  ADD enrolment_secret text,
  ADD enrolment_expires_at timestamptz;
CREATE TABLE second_factors (
  identity_id uuid PRIMARY KEY REFERENCES identities ON DELETE CASCADE,
  sealed_secret text NOT NULL,
  used_period bigint NOT NULL,
  recovery_hashes bytea[] NOT NULL,
  created_at timestamptz NOT NULL DEFAULT now()
)`,
  ],
};

/** Runs SQL on these tables, and gives their qualified names. */
export interface Tables {
  readonly table: (
    name: 'identities' | 'grants' | 'sessions' | 'second_factors' | 'attempts' | 'installation',
  ) => string;
  readonly query: <Row extends pg.QueryResultRow>(
    text: string,
    values?: unknown[],
  ) => Promise<Row[]>;
}

/** For SQL that also looks at the app's role objects. */
export interface IdentityDatabase extends Tables {
  readonly runtime: LoadedApp;
}

/** On the pool, each statement commits by itself. */
export function tablesOf(
  { schema, pool }: Database,
  connect = (): Promise<Pick<pg.ClientBase, 'query'>> => Promise.resolve(pool),
): Tables {
  return {
    table: (name) => platformName(schema, name),
    query: async <Row extends pg.QueryResultRow>(text: string, values?: unknown[]) =>
      (await (await connect()).query<Row>(text, values)).rows,
  };
}

export function identityDatabaseOf(runtime: Runtime): IdentityDatabase {
  return { runtime, ...tablesOf(runtime.database) };
}

export function identityDatabaseIn({ runtime, session }: Context): IdentityDatabase {
  return { runtime, ...tablesOf(runtime.database, () => session.begin()) };
}

/** Tells this app's data from any other's, even that of a second copy of the same project. */
export async function installationId(runtime: Runtime): Promise<string | undefined> {
  const { query, table } = identityDatabaseOf(runtime);
  return (await query<{ id: string }>(`SELECT id FROM ${table('installation')}`))[0]?.id;
}
