import { beforeEach, describe, expect, it } from 'vitest';
import { withTransaction } from '../../../src/database/index.ts';
import { sweep } from '../../../src/host/jobs.ts';
import { runNow } from '../../../src/services/schedules/index.ts';
import { drained, platformSql } from '../../support/jobs.ts';
import { eventually } from '../../support/provider.ts';
import { serveApp } from '../../support/server.ts';

const never = '0 0 31 2 *';
const files = (more = '', settings = {}) => ({
  'helium.json': JSON.stringify(settings),
  'Jobs.mez': `unit Jobs;
    persistent object Note { string words; }
    persistent object Heard { string name; bool success; }
    void note(string words) { Note n = Note:new(); n.words = words; n.save(); }
    @Scheduled("${never}") void good() { note(Mez:userRole()); }
    @Scheduled("${never}") void bad() { note("undone"); throw "It broke"; }
    @Scheduled("${never}") void other() {}
    @OnScheduledFunctionResultUpdate void hear(__scheduled_function_result__ result) {
      if (result.qualifiedName == "Jobs:good") {
        Note[] spanners = Note:equals(words, "spanner");
        if (spanners.length() > 0) { throw "Jammed"; }
      }
      Heard h = Heard:new(); h.name = result.qualifiedName; h.success = result.success; h.save();
    }
    ${more}`,
});
const app = await serveApp(files());
const { database } = app;
const run = (name: string) => runNow(app.host.current().runtime, name);
const results = () => app.rows('SELECT * FROM __scheduled_function_result__ ORDER BY _tstamp_');
const heard = () => app.rows('SELECT name, success FROM heard ORDER BY _tstamp_');

beforeEach(() =>
  app.rows('DELETE FROM note; DELETE FROM heard; DELETE FROM __scheduled_function_result__'),
);

describe('a scheduled run', () => {
  it('acts as the scheduler, and leaves a result for the callback', async () => {
    await run('Jobs:good');
    await drained(database);
    expect(await app.rows('SELECT words FROM note')).toEqual([{ words: '__scheduler__' }]);
    const [result] = await results();
    expect(result).toMatchObject({
      qualifiedname: 'Jobs:good',
      schedule: never,
      success: true,
      error: null,
    });
    expect(result.datetimestampfinished - result.datetimestampstarted).toBeGreaterThanOrEqual(0);
    expect(await heard()).toEqual([{ name: 'Jobs:good', success: true }]);
  });

  it('that fails is undone, is not repeated, and leaves its error and stack', async () => {
    await run('Jobs:bad');
    await drained(database);
    expect(await app.rows('SELECT FROM note')).toEqual([]);
    expect(await results()).toMatchObject([
      { success: false, error: 'It broke', stacktrace: 'It broke\n  at Jobs:bad (Jobs.mez:6)' },
    ]);
    expect(await heard()).toEqual([{ name: 'Jobs:bad', success: false }]);
  });

  it('never overlaps itself, and the ticks that come meanwhile make one more run', async () => {
    const jobs = () =>
      platformSql(
        database,
        "SELECT locked_by IS NOT NULL AS running FROM @jobs WHERE queue_name = 'schedule Jobs:good' ORDER BY id",
      );
    await withTransaction(database, async (client) => {
      await client.query('LOCK TABLE note IN SHARE MODE');
      await run('Jobs:good');
      await eventually(async () => expect(await jobs()).toEqual([{ running: true }]));
      for (const name of ['Jobs:good', 'Jobs:good', 'Jobs:other']) await run(name);
      await eventually(async () => expect(await heard()).toMatchObject([{ name: 'Jobs:other' }]));
      expect(await jobs()).toEqual([{ running: true }, { running: false }]);
    });
    await drained(database);
    expect(await app.rows('SELECT FROM note')).toHaveLength(2);
  });

  it('whose callback fails has that tried again, and holds up no other', async () => {
    await app.rows("INSERT INTO note (words) VALUES ('spanner')");
    await run('Jobs:good');
    await eventually(() =>
      expect(app.log).toContainEqual(expect.stringContaining('attempt 1, and will be tried again')),
    );
    await run('Jobs:other');
    await eventually(async () => expect(await heard()).toMatchObject([{ name: 'Jobs:other' }]));
    await app.rows('DELETE FROM note');
    await drained(database);
    expect(await heard()).toMatchObject([{ name: 'Jobs:other' }, { name: 'Jobs:good' }]);
    expect(await results()).toHaveLength(2);
  });

  it('that keeps being cut short ends as a failure', async () => {
    await platformSql(
      database,
      `SELECT @add_job('run-scheduled', '{"name":"Jobs:good","schedule":"${never}"}', max_attempts => 4);
       UPDATE @_private_jobs SET attempts = 3`,
    );
    await drained(database);
    expect(await results()).toMatchObject([
      { success: false, error: expect.stringContaining('cut short 3 times') },
    ]);
  });

  it('has a time limit of its own', async () => {
    const endless = `@Scheduled("${never}") void endless() { for (int i = 0; true; i = 0) {} }`;
    await app.reload(files(endless, { schedules: { runSeconds: 1 } }));
    await run('Jobs:endless');
    await drained(database);
    expect(await results()).toMatchObject([
      { error: expect.stringMatching(/limit of 1 s.*schedules.runSeconds/) },
    ]);
  });

  it('cannot be asked of a function that is not scheduled', async () => {
    await expect(run('Jobs:note')).rejects.toThrow('The app has no scheduled function Jobs:note.');
  });
});

it('takes up a schedule that a reload brings, and lists it for API users', async () => {
  await app.reload(
    files('@Scheduled("0 0 29 2 *") void leap() {}', { timeZone: 'Africa/Nairobi' }),
  );
  await eventually(async () =>
    expect(
      await platformSql(database, "SELECT FROM @schedules WHERE name = 'Jobs:leap'"),
    ).toHaveLength(1),
  );
  const path = '/built-in/scheduled-functions';
  expect(await (await app.api(path)).json()).toContainEqual({
    qualifiedName: 'Jobs:leap',
    schedule: '0 0 29 2 *',
    timeZone: 'Africa/Nairobi',
    nextRun: expect.stringMatching(/-02-28T21:00:00.000Z$/),
  });
  expect((await fetch(app.url + path)).status).toBe(401);
});

it('sweeps away jobs that gave up long ago, old claims and forgotten schedules', async () => {
  await platformSql(
    database,
    `SELECT @add_job(name, run_at => now() - interval '31 days') FROM unnest('{spent,waiting}'::text[]) name;
     SELECT @permanently_fail_jobs(array_agg(id)) FROM @jobs WHERE task_identifier = 'spent';
     DELETE FROM @claimed_jobs;
     INSERT INTO @claimed_jobs SELECT id, run_at FROM @jobs;
     INSERT INTO @schedules VALUES ('Gone:away', '* * * * *', now() - interval '33 days')`,
  );
  await sweep(app.host.current());
  const left = `SELECT task_identifier AS name FROM @jobs FULL JOIN @claimed_jobs USING (id)
    UNION ALL SELECT name FROM @schedules WHERE name IN ('Gone:away', 'Jobs:good')`;
  expect(await platformSql(database, left)).toEqual([{ name: 'waiting' }, { name: 'Jobs:good' }]);
});
