import { expect, test } from 'vitest';
import { bufferSource, importCsv } from '../../src/csv/import/index.ts';
import { startApp } from '../support/app.ts';

const source = `
  persistent object Balance { string code; int total; }
  persistent object Payment {
    string code; int amount;
    afterCreate {
      Balance balance = Balance:equals(code, after.code).first();
      balance.total = balance.total + after.amount;
    }
  }`;
const lines = Array.from({ length: 900 }, (_, n) => `c${n % 300},2`);
const file = () => bufferSource(Buffer.from(['code,amount', ...lines].join('\n')));

async function start() {
  const app = await startApp(source);
  await app.rows(`INSERT INTO balance (_id_, code, total)
    SELECT md5('balance' || n)::uuid, 'c' || n, 0 FROM generate_series(0, 299) n`);
  const totals = () => app.rows('SELECT total, count(*)::int FROM balance GROUP BY 1 ORDER BY 1');
  return { app, totals };
}

test("the lookups of an import's triggers are answered in batches", async () => {
  const { app, totals } = await start();
  await importCsv(app.runtime, 'Payment', file());
  expect(await totals()).toEqual([{ total: 6, count: 300 }]);
  expect(app.statements.length).toBeLessThan(15);
});

test('a row that someone changes after it was read ahead keeps both changes', async () => {
  const { app, totals } = await start();
  const other = await app.database.pool.connect();
  await other.query("BEGIN; UPDATE balance SET total = 100 WHERE code = 'c250'");
  const importing = importCsv(app.runtime, 'Payment', file());
  const blocked = 'SELECT FROM pg_stat_activity WHERE $1 = ANY(pg_blocking_pids(pid))';
  const [{ pid }] = (await other.query('SELECT pg_backend_pid() AS pid')).rows;
  await expect.poll(() => app.rows(blocked, [pid])).toHaveLength(1);
  await other.query('COMMIT');
  other.release();
  await importing;
  expect(await totals()).toEqual([
    { total: 6, count: 299 },
    { total: 106, count: 1 },
  ]);
});
