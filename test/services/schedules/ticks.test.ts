import { describe, expect, it } from 'vitest';
import { Runtime } from '../../../src/runtime/index.ts';
import { fireDue, listSchedules } from '../../../src/services/schedules/index.ts';
import { compileApp, startApp } from '../../support/app.ts';
import { platformSql } from '../../support/jobs.ts';

const { runtime, database } = await startApp('unit Empty;');

async function scheduled(schedules: string[], timeZone = 'UTC') {
  await platformSql(database, 'DELETE FROM @schedules');
  const annotations = schedules.map((schedule) => `@Scheduled("${schedule}")`).join(' ');
  const { app } = compileApp(`unit Jobs; ${annotations} void run() {}`);
  return new Runtime(
    { ...runtime.options, app, settings: { ...runtime.settings, timeZone } },
    runtime.tables.catalogue,
  );
}

/** Looks every half hour, and gives the times in UTC at which the function fired. */
async function firings(app: Runtime, from: string, hours: number) {
  const fired: string[] = [];
  for (let step = 0; step <= hours * 2; step++) {
    const now = new Date(Date.parse(from) + step * 1_800_000 + 7);
    if ((await fireDue(app, now, 0)).length > 0) fired.push(now.toISOString().slice(11, 16));
  }
  return fired;
}

const fires = async (app: Runtime, time: string, catchUpMinutes = 60) =>
  (await fireDue(app, new Date(`2026-05-04T${time}Z`), catchUpMinutes)).length > 0;

describe('a tick', () => {
  it("is in the app's time zone", async () => {
    const app = await scheduled(['0 6 * * 1-5'], 'Africa/Johannesburg');
    expect(await firings(app, '2026-05-04T03:00Z', 4)).toEqual(['04:00']);
    expect(await firings(app, '2026-05-09T03:00Z', 4)).toEqual([]);
  });

  it('in the hour that the clocks skip comes when they change', async () => {
    const app = await scheduled(['30 2 * * *'], 'Europe/Berlin');
    expect(await firings(app, '2026-03-28T23:00Z', 4)).toEqual(['01:00']);
  });

  it('in the hour that the clocks repeat comes once, unless it comes every hour', async () => {
    const [daily, frequent] = ['30 2 * * *', '*/30 * * * *'];
    const from = '2026-10-24T23:30Z';
    expect(await firings(await scheduled([daily], 'Europe/Berlin'), from, 3)).toEqual(['00:30']);
    expect(await firings(await scheduled([frequent], 'Europe/Berlin'), from, 3)).toHaveLength(6);
  });

  it('fires once however many processes check it, and even if the clock steps back', async () => {
    const app = await scheduled(['0 8 * * *', '0 */2 * * *', '0 8 * * *']);
    await fires(app, '07:59:00');
    const looks = await Promise.all([1, 2, 3, 4].map(() => fires(app, '08:00:00')));
    expect(looks.filter(Boolean)).toHaveLength(1);
    expect([await fires(app, '07:59:30'), await fires(app, '08:00:30')]).toEqual([false, false]);
  });

  it('from before a schedule was first seen is not fired', async () => {
    expect(await fires(await scheduled(['0 8 * * *']), '08:00:30')).toBe(false);
  });

  it.each([
    ['08:59:00', 60, true],
    ['09:02:00', 60, false],
    ['08:02:00', 0, false],
  ])(
    'missed at 08:00 and seen at %s with %i minutes to catch up: %s',
    async (time, minutes, fired) => {
      const app = await scheduled(['0 8 * * *']);
      await fires(app, '07:00:00');
      expect(await fires(app, time, minutes)).toBe(fired);
    },
  );

  it('that never comes is listed as such', async () => {
    expect(listSchedules(await scheduled(['0 0 31 2 *']))).toMatchObject([{ nextRun: null }]);
  });
});
