import { statSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readCredentials } from '../../src/services/credentials/index.ts';
import { apiCaller } from '../../src/runtime/index.ts';
import { startApp } from '../support/app.ts';
import { helium } from '../support/cli.ts';
import { testDatabase } from '../support/database.ts';
import { tempProject } from '../support/project.ts';

function setUp() {
  const project = tempProject({ 'helium.json': '{}' });
  const database = testDatabase();
  const run = (args: string[], input: string | Buffer = '') =>
    helium(['credentials', ...args, '--schema', database.schema], {
      cwd: project.root,
      env: { DATABASE_URL: database.url },
      input,
    });
  return { project, database, run };
}

it('sets credentials from standard input, lists them without passwords, and removes them', async () => {
  const { project, database, run } = setUp();
  const set = await run(['set', 'weather', '--user', 'station7'], '\uFEFF pä:ss \r\n');
  expect(set).toMatchObject({ code: 0, stderr: expect.stringContaining('credentials.key') });
  expect(statSync(project.path('.helium/credentials.key')).mode & 0o077).toBe(0);
  expect(project.read('.helium/.gitignore')).toBe('*\n');

  const { runtime } = await startApp('unit Empty;', database);
  const source = { root: project.root, environment: {}, production: false };
  expect(
    await runtime.transaction({ actor: apiCaller }, (context) =>
      readCredentials(context, source, 'weather'),
    ),
  ).toEqual({ user: 'station7', password: ' pä:ss ' });

  expect((await run(['list', '--json'])).json.credentials).toEqual([
    { name: 'weather', user: 'station7', updated: expect.any(String) },
  ]);
  expect((await run(['remove', 'wether'])).stderr).toContain('Did you mean "weather"?');
  expect((await run(['remove', 'weather'])).code).toBe(0);
  expect((await run(['list'])).stdout).toContain('There are no credentials');
});

it('refuses an empty password, one of several lines, and a user with a colon', async () => {
  const { run } = setUp();
  const results = await Promise.all([
    run(['set', 'a']),
    run(['set', 'a'], 'hunter2\nhunter3\n'),
    run(['set', 'a', '--user', 'me:hunter2'], 'x'),
  ]);
  expect(results.map(({ code }) => code)).toEqual([2, 2, 2]);
  expect(results.map(({ stderr }) => stderr).join()).not.toContain('hunter');
});
