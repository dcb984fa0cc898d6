import { expect, it, onTestFinished } from 'vitest';
import { startApp } from '../../support/app.ts';
import { startHelium } from '../../support/cli.ts';
import { platformSql } from '../../support/jobs.ts';
import { tempProject } from '../../support/project.ts';
import { eventually } from '../../support/provider.ts';
import { ending, marketFiles, observe, routed } from './market.ts';
import { collectionNotice, momo, mpesa, payoutNotice } from './providers.ts';

it('makes each payment exactly once, at whichever step the server is killed', async () => {
  const [mtn, safaricom] = [await momo(), await mpesa()];
  const accounts = [...mtn.accounts, ...safaricom.accounts];
  const files = marketFiles({ accounts, timeoutSeconds: 300 });
  // This process only pays: the jobs are worked by the commands.
  const app = await startApp(files);
  const { database } = app;
  const { reaches, heard, hasten } = observe(database);
  const sql = (text: string, values?: unknown[]) => platformSql(database, text, values);
  const { root } = tempProject(files);
  const serve = () =>
    startHelium(['serve', '--production', '--port', '0', '--schema', database.schema], {
      cwd: root,
      env: { ...mtn.environment, ...safaricom.environment, DATABASE_URL: database.url },
    });

  // A trigger holds each step's transaction still, just before it would commit, for one amount.
  const steps = {
    1: ['@payments', "NEW.amount = 1 AND NEW.status = 'Promise_To_Pay'"],
    2: ['@payments', 'NEW.amount = 2 AND NEW.sending_since IS NOT NULL'],
    3: ['@payments', "NEW.amount = 3 AND NEW.status = 'Instructed'"],
    4: ['@payments', "NEW.amount = 4 AND NEW.status = 'Confirmed'"],
    5: ['heard', "NEW.status = 'Confirmed'"],
  };
  const gate = await database.pool.connect();
  onTestFinished(() => gate.release(true));
  const [{ pid }] = (await gate.query('SELECT pg_backend_pid() AS pid')).rows;
  await sql(`CREATE TABLE gate ();
    CREATE FUNCTION wait() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM FROM gate; RETURN NULL; END'`);
  for (const [step, [table, when]] of Object.entries(steps)) {
    await sql(`CREATE CONSTRAINT TRIGGER step${step} AFTER INSERT OR UPDATE ON ${table}
      INITIALLY DEFERRED FOR EACH ROW WHEN (${when}) EXECUTE FUNCTION wait()`);
  }
  const held = 'FROM pg_stat_activity WHERE $1 = ANY (pg_blocking_pids(pid))';
  const holding = (count: number) =>
    eventually(async () => expect(await sql(`SELECT ${held}`, [pid])).toHaveLength(count));
  async function killDuring(work: () => Promise<void>) {
    await gate.query('BEGIN; LOCK TABLE gate');
    const server = serve();
    await server.waitFor(/Ready at/);
    await work();
    await server.stop('SIGKILL');
    await sql(`SELECT pg_terminate_backend(pid, 10000) ${held}`, [pid]);
    await gate.query('ROLLBACK');
  }
  const start = (how: string, number: string, amount: number) =>
    app.call(
      `Till:${how}`,
      number,
      number.startsWith('256') ? 'UGX' : 'KES',
      amount,
    ) as Promise<string>;
  const success = { status: 'SUCCESSFUL' };
  const byMomo = new Map<string, string>();
  const payByMomo = async (number: string, amount: number) => {
    byMomo.set(number, await start('payOut', number, amount));
    return byMomo.get(number)!;
  };

  // While routing, before sending, with the reply unrecorded, while settling, and in the callback.
  // A held step that announces a status can also hold the end of the last announcement's job, and
  // with it one of the queue's two connections. So those that cannot avoid it come last.
  await killDuring(async () => {
    for (const [index, step] of [4, 5, 2, 1, 3].entries()) {
      const id = await payByMomo(`25677000000${step}`, step);
      if (step >= 4) {
        await reaches(id, 'Instructed');
        const announcing =
          "SELECT FROM @_private_jobs WHERE payload->>'id' = $1 AND run_at < now()";
        await eventually(async () => expect(await sql(announcing, [id])).toEqual([]));
        mtn.conclude(id, success);
        await hasten(id, 'check-payment');
      }
      await holding(index + 1);
    }
  });

  // With a request on its way: one that the provider then has, and one that it never gets.
  mtn.script('256770000006', { after: 'stall' });
  mtn.script('256770000007', 'stall');
  safaricom.script('254700000001', { after: 'stall' });
  safaricom.script('254700000002', { after: 'stall' });
  for (const [step, [table]] of Object.entries(steps))
    await sql(`DROP TRIGGER step${step} ON ${table}`);
  await payByMomo('256770000006', 50);
  await payByMomo('256770000007', 50);
  const payout = await start('payOut', '254700000001', 50);
  const collection = await start('charge', '254700000002', 50);
  await killDuring(() =>
    eventually(() => {
      const bodies = [...mtn.requests, ...safaricom.requests].map(({ body }) => body).join();
      for (const number of ['256770000006', '256770000007', '254700000001', '254700000002'])
        expect(bodies).toContain(number);
    }),
  );

  // Before any step at all. Two servers then share what is left.
  await payByMomo('256770000008', 50);
  const [ready] = await Promise.all(
    [serve(), serve()].map((each) => each.waitFor(/Ready at (\S+)/)),
  );
  for (const [number, id] of byMomo) {
    if (!/[45]$/.test(number)) {
      await reaches(id, 'Instructed');
      mtn.conclude(id, success);
      await hasten(id, 'check-payment');
    }
  }
  await reaches(payout, 'Instructed');
  await reaches(collection, 'DEFERRED', /not sent again/);
  for (const [number, notice] of [
    ['254700000001', payoutNotice(payout, 0)],
    ['254700000002', collectionNotice('ws_1', 0)],
  ] as const) {
    const [transfer, ...others] = safaricom.transfersTo(number);
    expect(others).toEqual([]);
    const { pathname } = new URL(transfer!.body.ResultURL ?? transfer!.body.CallBackURL!);
    const headers = { 'content-type': 'application/json' };
    await fetch(ready![1] + pathname, { method: 'POST', headers, body: JSON.stringify(notice) });
  }

  for (const id of [...byMomo.values(), payout, collection]) {
    await reaches(id, 'Confirmed');
    const statuses = (await heard(id)).filter((status) => status !== 'DEFERRED');
    expect(statuses).toEqual([...routed, ...ending('Confirmed')]);
  }
  for (const number of byMomo.keys()) expect(mtn.transfersTo(number)).toHaveLength(1);
}, 300_000);
