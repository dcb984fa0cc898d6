import { expect, test } from 'vitest';
import { sweep } from '../../src/host/jobs.ts';
import { staff } from '../server/pages/staff.ts';
import { platformSql } from '../support/jobs.ts';
import { serveApp } from '../support/server.ts';
import { addUser, visitor } from '../support/users.ts';

test('the log and results are kept for ever, unless a setting says how long', async () => {
  const server = await serveApp(staff);
  const tables = [
    '__logging_log__',
    '__sms_result__',
    '__scheduled_function_result__',
    '__payment_status_request_result__',
  ];
  for (const table of tables) {
    await server.rows(
      `INSERT INTO ${table} (_tstamp_) SELECT now() - interval '1 day' * least(days - 0.5, 100)
       FROM generate_series(1, 6000) days`,
    );
  }
  async function left() {
    await sweep(server.host.current());
    return Promise.all(tables.map(async (t) => (await server.rows(`SELECT FROM ${t}`)).length));
  }
  expect(await left()).toEqual([6000, 6000, 6000, 6000]);
  await server.reload({
    ...staff,
    'helium.json': '{ "retention": { "logDays": 7, "resultDays": 30 } }',
  });
  expect(await left()).toEqual([7, 30, 30, 30]);
});

test('a session that has gone idle is removed, and one in use is not', async () => {
  const server = await serveApp(staff);
  const user = await addUser(server, 'Clerk');
  await visitor(server.url).signIn(user);
  await platformSql(server.database, `UPDATE @sessions SET seen_at = now() - interval '2 hours'`);
  const active = visitor(server.url);
  await active.signIn(user);
  await sweep(server.host.current());
  expect(await platformSql(server.database, 'SELECT FROM @sessions')).toHaveLength(1);
  expect(await active.isSignedIn()).toBe(true);
});
