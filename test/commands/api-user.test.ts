import { expect, test } from 'vitest';
import { isApiUser } from '../../src/services/api-users/index.ts';
import { helium } from '../support/cli.ts';
import { testDatabase } from '../support/database.ts';
import { tempProject } from '../support/project.ts';

test('API users are added, listed and removed, before any migration and in a broken app', async () => {
  const { root } = tempProject({ 'helium.json': '{}', 'Api.mez': 'not a program' });
  const database = testDatabase();
  const flags = ['--database-url', database.url, '--schema', database.schema];
  const apiUser = (...words: string[]) => helium(['api-user', ...words, ...flags], { cwd: root });

  const { json: added } = await apiUser('add', 'billing', '--json');
  expect(added).toEqual({ ok: true, user: 'billing', password: expect.stringMatching(/^\w{48}$/) });
  const again = await apiUser('add', 'billing');
  expect(again).toMatchObject({ code: 1, stderr: expect.stringContaining('already an API user') });
  expect(await isApiUser(database, added)).toBe(true);
  expect((await apiUser('add', 'a:b')).code).toBe(2);

  const { stdout } = await apiUser('list');
  expect(stdout).toMatch(/^billing +\d{4}-\d\d-\d\d/m);
  expect(stdout).not.toContain(added.password);

  expect((await apiUser('remove', 'biling')).stderr).toContain('Did you mean "billing"?');
  expect((await apiUser('remove', 'billing')).code).toBe(0);
  expect(await isApiUser(database, added)).toBe(false);
});
