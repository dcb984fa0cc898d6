import { expect, onTestFinished, test } from 'vitest';
import { openDatabase } from '../../../src/database/index.ts';
import { runNow } from '../../../src/services/schedules/index.ts';
import { eventually } from '../../support/provider.ts';
import { temporaryServer } from '../../support/temporary-server.ts';
import { pharmacy } from './pharmacy.ts';

test('PostgreSQL stops and crashes under load, no acknowledged write is lost, and all recovers', async () => {
  const postgres = await temporaryServer({ durable: true });
  onTestFinished(postgres.stop);
  const database = openDatabase({ url: postgres.url, schema: 'pharmacy' });
  onTestFinished(() => database.close());
  const app = await pharmacy({}, database);
  const servers = await Promise.all([app.serve(), app.serve('--workers', '1')]);
  onTestFinished(async () => void (await Promise.all(servers.map((each) => each.stop()))));

  const acknowledged: string[] = [];
  const answers = new Set<string>();
  let isLoading = true;
  const clients = Array.from({ length: 6 }, async (_, client) => {
    for (let n = 0; isLoading; n++) {
      const { status, headers } = await servers[client % 2].get(`order/${client}-${n}`);
      answers.add(`${status} ${headers.get('retry-after')}`);
      if (status === 204) acknowledged.push(`${client}-${n}`);
      else await new Promise((resolve) => setTimeout(resolve, 50));
    }
  });
  const everywhere = (path: string, expected: object) =>
    eventually(async () => {
      for (const server of servers) expect(await server.get(path)).toMatchObject(expected);
    });
  async function writesGoOn() {
    await everywhere('/ready', { status: 200 });
    const before = acknowledged.length;
    await eventually(() => expect(acknowledged.length).toBeGreaterThan(before + 20));
  }

  try {
    for (const manner of ['fast', 'immediate'] as const) {
      await writesGoOn();
      await postgres.halt(manner);
      await everywhere('/ready', { status: 503, text: '{"ok":false,"reason":"database"}' });
      await everywhere('/health', { status: 200 });
      const page = await servers[0].get('/', { accept: 'text/html' });
      expect(page).toMatchObject({ status: 503, text: expect.stringContaining('<h1') });
      await postgres.resume();
    }
    await writesGoOn();
  } finally {
    isLoading = false;
    await Promise.allSettled(clients);
  }
  await Promise.all(clients);

  expect([...answers].sort()).toEqual(['204 null', '503 2']);
  const stored = async () =>
    (await app.rows('SELECT medicine FROM "order"')).map((r) => r.medicine);
  expect(await stored()).toEqual(expect.arrayContaining(acknowledged));
  await runNow(app.runtime, 'Api:count');
  await eventually(async () => expect(await stored()).toContain('counted'));
  expect(servers[1].output()).not.toContain('has gone');
});
