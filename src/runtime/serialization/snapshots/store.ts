import type { Store } from '../../../database/index.ts';

/** Each row of `pages` is what one browser tab was shown. Its JSON is text, which may hold NUL. */
export const visitsStore: Store = {
  name: 'visits',
  steps: [
    `CREATE TABLE pages (
       id uuid PRIMARY KEY,
       owner text NOT NULL,
       touched timestamptz NOT NULL DEFAULT clock_timestamp(),
       successor uuid,
       state text NOT NULL,
       files text[] NOT NULL
     );
     CREATE INDEX ON pages (owner, touched);
     CREATE TABLE page_files (
       digest text PRIMARY KEY,
       bytes bytea NOT NULL
     )`,
  ],
};
