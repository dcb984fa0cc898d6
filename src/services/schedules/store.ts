import { type Database, platformName, type Store } from '../../database/index.ts';

/** For each schedule, the moment up to which its ticks have been turned into jobs. */
export const scheduleStore: Store = {
  name: 'schedules',
  steps: [
    `CREATE TABLE schedules (
  name text,
  schedule text,
  checked_to timestamptz NOT NULL,
  PRIMARY KEY (name, schedule)
)`,
  ],
};

/** Forgets schedules that have left the app, once no setting could have their ticks caught up. */
export async function sweepSchedules({ pool, schema }: Database): Promise<void> {
  await pool.query(
    `DELETE FROM ${platformName(schema, 'schedules')} WHERE checked_to < now() - interval '32 days'`,
  );
}
