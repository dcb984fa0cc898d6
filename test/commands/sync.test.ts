import { expect, it } from 'vitest';
import { helium, startHelium } from '../support/cli.ts';
import { orchardSource } from '../sync/support/orchard.ts';
import { pair } from '../sync/support/pair.ts';

/** The configuration names the database, as one written for Helium's engine does. */
async function project(more = {}) {
  const both = await pair();
  const { url, schema } = both.app.database;
  const { hostname, port, pathname, username, password } = new URL(url);
  const database = {
    dbServer: hostname,
    dbPort: port,
    dbName: pathname.slice(1),
    dbSchema: schema,
    dbCredentials: { userName: username, password: decodeURIComponent(password) },
  };
  both.folder.write({
    'helium.json': '{}',
    'model/Orchard.mez': orchardSource,
    'sync.json': both.configText({ helium: database, ...more }),
  });
  return { ...both, inProject: { cwd: both.folder.root } };
}

it('drains both directions with --once, and says what it did', async () => {
  const { journey, insert, inProject } = await project({ colour: 'green' });
  await insert('tree', { health: 'Thriving' });
  await insert('tag', { code: 'ours' });
  journey.save('tree', { photo_id: journey.attach('bark') });
  const { code, json, stderr } = await helium(['sync', 'sync.json', '--once', '--json'], inProject);
  expect([code, json]).toEqual([
    0,
    {
      ...{ ok: true, enabled: true, pushed: 1, pulled: 1, files: 1, conflicts: 0, refused: 1 },
      waiting: { changes: 0, refused: 1, references: 0, files: 0 },
    },
  ]);
  expect(stderr).toContain('warning: There is no option "colour"');
  expect(stderr).toMatch(/Tree \S+: Journey did not take the record: .* Kept in .*journey-errors/);
});

it('runs until it is stopped, and meanwhile a second engine refuses to start', async () => {
  const { inProject } = await project();
  const first = startHelium(['sync', 'sync.json'], inProject);
  await first.waitFor(/Syncing 3 objects/);
  const second = await helium(['sync', 'sync.json'], inProject);
  expect(second.code).toBe(1);
  expect(second.stderr).toContain('Another sync engine is running on the schema');
  expect(await first.stop()).toMatchObject({
    code: 0,
    stdout: 'Sent 0 changes to Journey. Received 0 changes and 0 files.\n',
  });
});

it('does nothing when it is not enabled', async () => {
  const { journey, inProject } = await project({ enabled: 'false' });
  const { json } = await helium(['sync', 'sync.json', '--json'], inProject);
  expect([json, journey.paths]).toEqual([{ ok: true, enabled: false }, []]);
});

it('says when the configuration is not there', async () => {
  const { code, stderr } = await helium(['sync', 'no-such-file.json']);
  expect([code, stderr]).toEqual([1, expect.stringContaining('cannot be read (ENOENT)')]);
});
