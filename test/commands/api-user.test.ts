import { expect, test } from 'vitest';
import { findApiUser } from '../../src/services/api-users/index.ts';
import { helium } from '../support/cli.ts';
import { testDatabase } from '../support/database.ts';
import { tempProject } from '../support/project.ts';

test('API users are added, changed, listed and removed, before any migration and in a broken app', async () => {
  const { root } = tempProject({ 'helium.json': '{}', 'Api.mez': 'not a program' });
  const database = testDatabase();
  const flags = ['--database-url', database.url, '--schema', database.schema];
  const apiUser = (...words: string[]) => helium(['api-user', ...words, ...flags], { cwd: root });

  const { json: added } = await apiUser('add', 'billing', '--json');
  expect(added).toEqual({
    ok: true,
    user: 'billing',
    password: expect.stringMatching(/^\w{48}$/),
    allow: ['/**'],
    expires: null,
  });
  const again = await apiUser('add', 'billing');
  expect(again).toMatchObject({ code: 1, stderr: expect.stringContaining('already an API user') });
  expect(await findApiUser(database, added)).toMatchObject({ hasExpired: false });
  expect((await apiUser('add', 'a:b')).code).toBe(2);

  expect((await apiUser('add', '--allow', 'seeds', 'shop')).stderr).toContain(
    '"seeds" is not a rule',
  );

  await apiUser('update', 'billing', '--allow', 'GET /rest/**', '--allow', '/gateway/sms/*');
  const { json: rotated } = await apiUser('rotate', 'billing', '--days', '9', '--json');
  expect(await findApiUser(database, added)).toMatchObject({ hasExpired: true });
  expect(await findApiUser(database, rotated)).toMatchObject({ hasExpired: false });

  const { stdout } = await apiUser('list');
  expect(stdout).toMatch(/^billing( +\d{4}-\d\d-\d\d \d\d:\d\d){2} +GET \/rest\/\*\*, \/gateway/m);
  expect(stdout).not.toContain(rotated.password);

  expect((await apiUser('remove', 'biling')).stderr).toContain('Did you mean "billing"?');
  expect((await apiUser('remove', 'billing')).code).toBe(0);
  expect(await findApiUser(database, rotated)).toBeUndefined();
});
