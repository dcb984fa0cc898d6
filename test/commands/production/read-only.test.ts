import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { dumpDatabase } from '../../../src/database/backup/index.ts';
import { openDatabase } from '../../../src/database/index.ts';
import { runNow } from '../../../src/services/schedules/index.ts';
import { helium } from '../../support/cli.ts';
import { eventually } from '../../support/provider.ts';
import { temporaryServer } from '../../support/temporary-server.ts';
import { pharmacy } from './pharmacy.ts';

test('a read-only database is not ready and refuses writes with 503, until it takes them again', async () => {
  let data = '';
  const postgres = await temporaryServer({ prepare: (cluster) => (data = cluster.data) });
  onTestFinished(postgres.stop);
  const database = openDatabase({ url: postgres.url, schema: 'pharmacy' });
  onTestFinished(database.close);
  const app = await pharmacy({}, database);
  const server = await app.serve();
  onTestFinished(async () => void (await server.stop()));
  const ready = (status: number) =>
    eventually(async () => expect(await server.get('/ready')).toMatchObject({ status }));

  async function refusesWritesUntil(change: string) {
    await eventually(async () => {
      expect(await server.get('packs')).toMatchObject({ status: 200 });
      expect(await server.get('/ready')).toMatchObject({
        text: '{"ok":false,"reason":"database"}',
      });
    });
    for (const path of ['restock', 'order/aspirin']) {
      const { status, headers } = await server.get(path);
      expect([status, headers.get('retry-after')]).toEqual([503, '2']);
    }
    const flags = ['--schema', 'pharmacy', '--database-url', postgres.url];
    const { stderr } = await helium(['api-user', 'add', 'late', ...flags], {
      cwd: app.project.root,
    });
    expect(stderr).toContain('The database is read-only.');

    await eventually(() => app.rows(change));
    database.pool.renew();
    await ready(200);
    for (let n = 0; n < 3; n++) expect(await server.get('restock')).toMatchObject({ status: 200 });
  }

  // Only new sessions get this setting, and they keep it after it has been taken away.
  await app.rows('ALTER DATABASE postgres SET default_transaction_read_only = on');
  await postgres.halt('fast');
  await postgres.resume();
  await refusesWritesUntil('BEGIN READ WRITE; ALTER DATABASE postgres RESET ALL; COMMIT');

  await app.rows('CREATE UNLOGGED TABLE notes (id serial)');
  await postgres.halt('fast');
  writeFileSync(join(data, 'standby.signal'), '');
  await postgres.resume();
  expect((await dumpDatabase(database, app.project.path('standby.dump'))).warnings).toEqual([
    expect.stringContaining('unlogged tables: pharmacy.notes'),
  ]);
  await refusesWritesUntil('SELECT pg_promote()');

  expect(server.output()).toContain('The database is read-only');
  await runNow(app.runtime, 'Api:count');
  await eventually(async () =>
    expect(await app.rows('SELECT medicine FROM "order"')).toEqual([{ medicine: 'counted' }]),
  );
});
