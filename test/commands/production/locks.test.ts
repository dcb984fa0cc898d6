import { expect, onTestFinished, test } from 'vitest';
import { eventually } from '../../support/provider.ts';
import { pharmacy } from './pharmacy.ts';

async function lockedPharmacy(lock: string, limits: object = {}) {
  const app = await pharmacy({ database: { connections: 4, ...limits } });
  const server = await app.serve();
  const holder = await app.database.pool.connect();
  await holder.query(`BEGIN; ${lock}`);
  onTestFinished(async () => {
    holder.release(true);
    await server.stop();
  });
  const waiting = `SELECT FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND strpos(query, $1) > 0`;
  return {
    app,
    server,
    unlock: () => holder.query('COMMIT'),
    someoneWaits: () =>
      eventually(async () =>
        expect(await app.rows(waiting, [app.database.schema])).not.toEqual([]),
      ),
  };
}

test.each(['LOCK shelf', 'SELECT FROM shelf FOR UPDATE'])(
  'other tables are served during %s, and each request that waited then runs once',
  async (lock) => {
    const { app, server, unlock, someoneWaits } = await lockedPharmacy(lock, { waitSeconds: 60 });
    const reads = Array.from({ length: 8 }, () => server.get('packs'));
    const writes = Array.from({ length: 12 }, () => server.get('restock'));
    await someoneWaits();
    for (let n = 0; n < 5; n++)
      expect(await server.get(`order/${n}`)).toMatchObject({ status: 204 });
    expect(await server.get('/ready')).toMatchObject({ status: 200 });

    await unlock();
    expect((await Promise.all(reads)).map(({ status }) => status)).toEqual(reads.map(() => 200));
    const counts = (await Promise.all(writes)).map(({ text }) => Number(text));
    expect(counts.sort((a, b) => a - b)).toEqual(writes.map((_, n) => n + 1));
    expect(await app.rows('SELECT packs FROM shelf')).toEqual([{ packs: 12 }]);
  },
);

test('the wait for a lock ends with 503, and what was refused has had no effect', async () => {
  const { app, server, unlock } = await lockedPharmacy('LOCK shelf', { waitSeconds: 1 });
  const writes = Array.from({ length: 10 }, () => server.get('restock'));
  expect(await Promise.race(writes)).toMatchObject({ status: 503 });
  await unlock();
  const statuses = (await Promise.all(writes)).map(({ status }) => status);
  expect(new Set(statuses)).toEqual(new Set([200, 503]));
  expect(await app.rows('SELECT packs FROM shelf')).toEqual([
    { packs: statuses.filter((status) => status === 200).length },
  ]);
});
