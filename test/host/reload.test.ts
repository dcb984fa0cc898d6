import { randomUUID } from 'node:crypto';
import { expect, test, vi } from 'vitest';
import { migrate } from '../../src/database/index.ts';
import { deploymentOf } from '../../src/host/index.ts';
import { compileApp } from '../support/app.ts';
import { serveApp, type TestServer } from '../support/server.ts';

const app = (attributes: string, version = 1, more = '') => ({
  'Model.mez': `persistent object Hive { ${attributes} } ${more}`,
  'Api.mez': `unit Api;
    @GET("version") int version() { return ${version}; }
    @GET("hives/{id}") Hive hive(uuid id) { return Hive:read(id); }
    @POST("hives") void add(Hive hive) { hive.save(); }`,
});

async function add({ api }: TestServer, fields: object) {
  const hive = { _id: randomUUID(), ...fields };
  const reply = await api('/rest/app/hives', { method: 'POST', body: JSON.stringify(hive) });
  expect(reply.status, await reply.text()).toBe(204);
  return hive;
}
const get = async ({ api }: TestServer, path: string) => (await api(`/rest/app/${path}`)).json();

async function columns({ rows, database }: TestServer) {
  const found = await rows(
    `SELECT table_name || '.' || column_name AS name FROM information_schema.columns
     WHERE table_schema = $1 AND table_name ~ '^(hive|queen|que)$' AND column_name !~ '^_' ORDER BY 1`,
    [database.schema],
  );
  return found.map(({ name }) => name);
}

test('no request fails or is lost while edits, migrations and broken edits go by', async () => {
  const server = await serveApp(app('int frames;'));
  let running = true;
  let written = 0;
  const load = Promise.all(
    Array.from({ length: 6 }, async () => {
      while (running) {
        const hive = await add(server, { frames: 8 });
        written++;
        expect(await get(server, `hives/${hive._id}`)).toEqual(hive);
      }
    }),
  );
  load.catch(() => (running = false));
  const edits = [
    [app('int frames;', 2), 2],
    [app('int frames; string site;', 3), 3],
    [app('bigint frames; string site;', 4), 4],
    [app('bigint frames; strin', 5), 4],
    [app('bool frames;', 6), 4],
    [app('bigint frames;', 7), 7],
  ] as const;
  for (const [edit, version] of edits) {
    await server.reload(edit);
    expect(await get(server, 'version')).toBe(version);
    const before = written;
    await vi.waitUntil(() => !running || written > before + 20, 60_000);
  }
  running = false;
  await load;
  expect(await server.rows('SELECT count(*)::int FROM hive')).toEqual([{ count: written }]);
});

test("a server outlives another process's change of a column's type", async () => {
  const server = await serveApp(app('int frames;'), { mode: 'production' });
  const hive = await add(server, { frames: 8 });
  expect(await get(server, `hives/${hive._id}`)).toEqual(hive);
  const wider = compileApp(app('bigint frames;'));
  await migrate(server.database, deploymentOf(wider, wider.project.settings), { roles: false });
  expect(await get(server, `hives/${hive._id}`)).toEqual(hive);
});

test('half-typed names and types leave nothing behind', async () => {
  const server = await serveApp(app('int frames;'));
  await add(server, { frames: 8 });
  for (const edit of [
    app('int frames; string wei;', 1, 'persistent object Que { int age; @ManyToOne Hive hive; }'),
    app('int frames; string weight;', 1, 'persistent object Queen { int age; }'),
    app('int frames; decimal weight;', 1, 'persistent object Queen { date age; }'),
  ]) {
    expect(await server.reload(edit)).toMatchObject({
      ok: true,
      migration: { leftovers: [], notices: [] },
    });
  }
  expect(await columns(server)).toEqual(['hive.frames', 'hive.weight', 'queen.age']);
});

test('what holds data, or was there before serving began, is never dropped or retyped', async () => {
  const server = await serveApp(app('int frames; string unused;'));
  await server.reload(app('int frames; string unused; string site;'));
  const hive = await add(server, { frames: 8, site: 'Orchard' });
  expect((await server.reload(app('int frames; string unused; int site;'))).ok).toBe(false);
  await server.reload(app(''));
  expect(await columns(server)).toEqual(['hive.frames', 'hive.site', 'hive.unused']);
  await server.reload(app('int frames; string site;'));
  expect(await get(server, `hives/${hive._id}`)).toEqual(hive);
});

test('a rename that is typed in steps is pointed out by its last spelling', async () => {
  const server = await serveApp(app('string site;'));
  await add(server, { site: 'Orchard' });
  await server.reload(app('string pla;'));
  expect(await server.reload(app('string place;'))).toMatchObject({
    migration: { notices: [expect.stringContaining('--rename Hive.site=place')] },
  });
});

test('changed settings apply', async () => {
  const { api, reload } = await serveApp(app(''));
  await reload({ ...app(''), 'helium.json': '{ "apiName": "bees" }' });
  expect((await api('/rest/bees/version')).status).toBe(200);
  expect((await api('/rest/app/version')).status).toBe(404);
});

test('a reload gives the warnings of the edited files alone', async () => {
  const alerting = (unit: string) => ({
    [`${unit}.mez`]: `unit ${unit}; void tell() { Mez:alert("no.such.key"); }`,
  });
  const { reload } = await serveApp(alerting('Old'));
  expect(await reload({ ...alerting('Old'), ...alerting('New') })).toMatchObject({
    ok: true,
    diagnostics: [{ code: 'missing-translation', file: 'New.mez' }],
  });
});
