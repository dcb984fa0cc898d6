import { expect, it, onTestFinished } from 'vitest';
import { runNow } from '../../../src/services/schedules/index.ts';
import { startApp } from '../../support/app.ts';
import { startHelium } from '../../support/cli.ts';
import { drained, platformSql } from '../../support/jobs.ts';
import { tempProject } from '../../support/project.ts';
import { eventually } from '../../support/provider.ts';
import { library, secrets, smsProvider } from '../messaging/library.ts';

it('loses no work to kill -9 at any step, and two processes fire a schedule once', async () => {
  const provider = await smsProvider();
  const earlier = new Date(Date.now() - 600_000);
  const files = {
    ...library,
    ...provider.settings('africas-talking', { timeoutSeconds: 300 }),
    'services/Jobs.mez': `unit Jobs;
      @Scheduled("0 0 31 2 *") void committed() { Post:join("committed"); }
      @Scheduled("${earlier.getUTCMinutes()} ${earlier.getUTCHours()} * * *") void daily() { Post:join("daily"); }`,
  };
  // This process only posts: the jobs are worked by the commands.
  const app = await startApp(files);
  const { database } = app;
  const sql = (text: string, values?: unknown[]) => platformSql(database, text, values);
  const text = (words: string) => app.call('Post:text', '27825550101', words);
  const { root } = tempProject(files);
  const serve = () =>
    startHelium(['serve', '--production', '--port', '0', '--schema', database.schema], {
      cwd: root,
      env: { ...secrets, DATABASE_URL: database.url },
    });

  // Locks of ours hold the first process still, with one job at each step.
  const gate = await database.pool.connect();
  onTestFinished(() => gate.release(true));
  const [{ pid }] = (await gate.query('SELECT pg_backend_pid() AS pid')).rows;
  const hold = (text: string) => platformSql({ schema: database.schema, pool: gate }, text);
  const held = 'FROM pg_stat_activity WHERE $1 = ANY (pg_blocking_pids(pid))';
  await gate.query('BEGIN; LOCK TABLE heard IN SHARE MODE');

  provider.script('in flight', 'stall');
  const ids = [await text('in flight'), await text('unrecorded'), await text('in its callback')];
  await hold("SELECT FROM @outbox WHERE body = 'unrecorded' FOR UPDATE");

  const first = serve();
  await first.waitFor(/Ready at/);
  await eventually(async () => expect(await sql(`SELECT ${held}`, [pid])).toHaveLength(2));

  // The last step: the job's work has committed, and the job has not yet been deleted.
  await app.runtime.transaction({ actor: { role: 'test' } }, async (context) => {
    await (await context.session.begin()).query('LOCK TABLE member IN SHARE MODE');
    await runNow(app.runtime, 'Jobs:committed');
    const running =
      "SELECT FROM @_private_jobs WHERE key = 'schedule Jobs:committed' AND locked_by IS NOT NULL FOR UPDATE";
    await eventually(async () => expect(await hold(running)).toHaveLength(1));
  });
  await eventually(async () => expect(await sql(`SELECT ${held}`, [pid])).toHaveLength(3));
  await eventually(() => expect(provider.got('in flight')).toHaveLength(1));

  await first.stop('SIGKILL');
  await sql(`SELECT pg_terminate_backend(pid, 10000) ${held}`, [pid]);
  await gate.query('ROLLBACK');
  ids.push(await text('not started'));
  await sql("UPDATE @schedules SET checked_to = now() - interval '30 minutes'");

  await Promise.all([serve(), serve()].map((each) => each.waitFor(/Ready at/)));
  await eventually(async () => {
    expect(await sql('SELECT FROM @queue_workers')).toHaveLength(2);
    expect(await sql("SELECT FROM member WHERE name = 'daily'")).not.toEqual([]);
  });
  await drained(database);

  const timesSent = ['in flight', 'unrecorded', 'in its callback', 'not started'].map(
    (words) => provider.got(words).length,
  );
  expect(timesSent).toEqual([2, 2, 1, 1]);
  expect(await sql('SELECT sms, success FROM heard ORDER BY sms')).toEqual(
    ids.sort().map((sms) => ({ sms, success: true })),
  );
  expect(await sql('SELECT name FROM member ORDER BY name')).toEqual([
    { name: 'committed' },
    { name: 'daily' },
  ]);
}, 240_000);
