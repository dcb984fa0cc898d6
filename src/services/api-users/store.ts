import type { Store } from '../../database/index.ts';

export const apiUsersStore: Store = {
  name: 'api-users',
  steps: [
    `CREATE TABLE api_users (
       name text PRIMARY KEY,
       password_sha256 bytea NOT NULL,
       created timestamptz NOT NULL DEFAULT now()
     )`,
    `ALTER TABLE api_users
       ADD allow text[] NOT NULL DEFAULT '{/**}',
       ADD password_days integer,
       ADD expires timestamptz,
       ADD former_sha256 bytea,
       ADD former_expires timestamptz`,
  ],
};
