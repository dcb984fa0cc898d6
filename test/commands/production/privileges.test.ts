import { expect, onTestFinished, test } from 'vitest';
import { runNow } from '../../../src/services/schedules/index.ts';
import { eventually } from '../../support/provider.ts';
import { pharmacy } from './pharmacy.ts';

test('a user who owns nothing is told which rights it needs, and with them serves and runs jobs', async () => {
  const app = await pharmacy();
  const { schema } = app.database;
  const user = `${schema}_server`;
  await app.rows(`CREATE ROLE ${user} LOGIN PASSWORD 'secret' IN ROLE pg_read_all_data`);
  onTestFinished(async () => void (await app.rows(`DROP OWNED BY ${user}; DROP ROLE ${user}`)));
  const url = Object.assign(new URL(app.database.url), { username: user, password: 'secret' });

  const { code, stderr } = await app.start('--port', '0', '--database-url', url.href).finished;
  expect(code).toBe(1);
  expect(stderr).toContain('so no job could run');

  await app.rows(`REVOKE pg_read_all_data FROM ${user}; ${stderr.slice(stderr.indexOf('GRANT'))}
    REVOKE DELETE ON shelf FROM ${user}`);
  const server = await app.serve('--database-url', url.href);
  onTestFinished(async () => void (await server.stop()));
  expect(server.output()).toContain(`lacks rights on ${schema}.shelf. Requests`);
  expect(await server.get('restock')).toMatchObject({ status: 200, text: '1' });
  await runNow(app.runtime, 'Api:count');
  await eventually(async () =>
    expect(await app.rows('SELECT medicine FROM "order"')).toEqual([{ medicine: 'counted' }]),
  );
});
