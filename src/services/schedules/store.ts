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

/**
 * Removes the schedules that the app no longer has, once they are too old to be caught up under any
 * setting.
 */
export async function sweepSchedules({ pool, schema }: Database): Promise<void> {
  await pool.query(
    `DELETE FROM ${platformName(schema, 'schedules')} WHERE checked_to < now() - interval '32 days'`,
  );
}
