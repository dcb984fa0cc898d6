import { Cron } from 'croner';
import { platformName, withTransaction } from '../../database/index.ts';
import { entryPoints, memberName } from '../../model/index.ts';
import type { Runtime } from '../../runtime/index.ts';
import { queueRun, type Schedule } from './runs.ts';

export const minute = 60_000;

function schedulesOf({ app }: Runtime): Schedule[] {
  return entryPoints(app, 'scheduled').map((entry) => ({
    name: memberName(entry.function),
    schedule: entry.schedule,
  }));
}

/** Null for a day that never comes, such as 31 February. */
function nextTick({ settings }: Runtime, schedule: string, after: Date): Date | null {
  return new Cron(schedule, { timezone: settings.timeZone, sloppyRanges: true }).nextRun(after);
}

export interface ScheduleListing extends Schedule {
  readonly timeZone: string;
  readonly nextRun: Date | null;
}

export function listSchedules(runtime: Runtime, now = new Date()): ScheduleListing[] {
  return schedulesOf(runtime).map((each) => ({
    ...each,
    timeZone: runtime.settings.timeZone,
    nextRun: nextTick(runtime, each.schedule, now),
  }));
}

/**
 * Queues a run of each function that has had a tick since any process last looked, and gives their
 * names. Several ticks make one run. A schedule that is seen for the first time starts from now.
 */
export function fireDue(runtime: Runtime, now: Date, catchUpMinutes: number): Promise<string[]> {
  const { schema } = runtime.database;
  const table = platformName(schema, 'schedules');
  const schedules = schedulesOf(runtime);
  const values = [
    schedules.map(({ name }) => name),
    schedules.map(({ schedule }) => schedule),
    now,
  ];
  const earliest = now.getTime() - (catchUpMinutes + 1) * minute;

  return withTransaction(runtime.database, async (client) => {
    await client.query(`LOCK TABLE ${table} IN EXCLUSIVE MODE`);
    const { rows } = await client.query<Schedule & { checkedTo: Date }>(
      `WITH wanted AS (SELECT DISTINCT * FROM unnest($1::text[], $2::text[]) AS each (name, schedule)),
       advanced AS (
         INSERT INTO ${table} AS known SELECT name, schedule, $3 FROM wanted
         ON CONFLICT (name, schedule) DO UPDATE SET checked_to = $3 WHERE known.checked_to < $3
       )
       SELECT name, schedule, checked_to AS "checkedTo"
       FROM ${table} JOIN wanted USING (name, schedule) ORDER BY name, schedule`,
      values,
    );
    const fired = new Set<string>();
    for (const { name, schedule, checkedTo } of rows) {
      const tick = nextTick(runtime, schedule, new Date(Math.max(checkedTo.getTime(), earliest)));
      if (!tick || tick > now || fired.has(name)) continue;
      fired.add(name);
      await queueRun({ client, schema }, { name, schedule });
    }
    return [...fired];
  });
}
