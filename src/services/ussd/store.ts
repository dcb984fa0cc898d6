import { type Database, platformName, type Store } from '../../database/index.ts';

/** What was typed is not kept, only how much of it there was. It may hold a PIN. */
export const ussdStore: Store = {
  name: 'ussd',
  steps: [
    `CREATE TABLE ussd_steps (
  session bytea,
  path_length integer,
  screen json NOT NULL,
  at timestamptz NOT NULL DEFAULT now(),
  PRIMARY KEY (session, path_length)
)`,
  ],
};

export async function sweepUssd({ pool, schema }: Database): Promise<void> {
  await pool.query(
    `DELETE FROM ${platformName(schema, 'ussd_steps')} WHERE at < now() - interval '1 hour'`,
  );
}
