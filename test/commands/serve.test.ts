import { randomUUID } from 'node:crypto';
import { cpSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { helium, startHelium, type Options } from '../support/cli.ts';
import { testDatabase } from '../support/database.ts';
import { embeddedAt } from '../support/embedded.ts';
import { tempProject, type Files } from '../support/project.ts';
import { basic } from '../support/server.ts';

const repository = join(import.meta.dirname, '../..');

async function serve(options: Options, flags: string[] = []) {
  const running = startHelium(['serve', '--port', '0', ...flags], options);
  const [, url] = await running.waitFor(/Ready at (http:\S+)\n/);
  return { ...running, url };
}

/** A project on the shared server, with the flags that choose its schema. */
function projectWithSchema(files: Files) {
  const project = tempProject(files);
  const { url, schema } = testDatabase();
  const options = { cwd: project.root, env: { DATABASE_URL: url } };
  return { project, options, flags: ['--schema', schema] };
}

test('a new app is migrated, served, edited and restarted, and keeps its data', async () => {
  const project = tempProject({}, 'clinics');
  const options = { cwd: project.root };
  const edit = (file: string, from: string, to: string) =>
    project.write({ [file]: project.read(file).replace(from, to) });
  expect((await helium(['init', '--yes'], options)).code).toBe(0);
  const embedded = embeddedAt(project.root);
  expect((await helium(['migrate'], options)).code).toBe(0);
  const { password } = (await helium(['api-user', 'add', 'me', '--json'], options)).json;

  let server = await serve(options);
  const [, consoleUrl] = await server.waitFor(/The development console is at (\S+)\n/);
  expect((await fetch(consoleUrl)).status).toBe(200);
  const api = async (path: string, body?: object) => {
    const reply = await fetch(`${server.url}/rest/clinics/v1/${path}`, {
      method: body ? 'POST' : 'GET',
      headers: { authorization: basic('me', password) },
      body: JSON.stringify(body),
    });
    return { status: reply.status, json: await reply.json() };
  };
  const firstClinic = async () => (await api('clinics')).json[0].name;

  const first = { _id: randomUUID(), fullName: 'Lindiwe Dube' };
  expect(await api('patients', first)).toEqual({ status: 201, json: first });
  expect((await api(`patients/${first._id}`)).json).toMatchObject(first);

  expect(await firstClinic()).toBe('Hilltop Clinic');
  edit('services/Api.mez', 'sortAsc', 'sortDsc');
  await server.waitFor(/services\/Api\.mez:\d+:\d+[^]*Not reloaded/);
  expect(await firstClinic()).toBe('Hilltop Clinic');
  edit('services/Api.mez', 'sortDsc', 'sortDesc');
  await server.waitFor(/Reloaded/);
  expect(await firstClinic()).toBe('Riverside Clinic');

  edit('model/Patient.mez', 'date dateOfBirth;', 'date dateOfBirth; string address;');
  await server.waitFor(/Patient\.address[^]*Reloaded/);
  const second = { _id: randomUUID(), fullName: 'Musa Dube', address: '4 Mill Lane' };
  expect(await api('patients', second)).toEqual({ status: 201, json: second });

  expect((await server.stop('SIGINT')).code).toBe(0);
  expect((await embedded.db(['stop'])).code).toBe(0);
  server = await serve(options);
  expect((await api('patients?name=Dube')).json).toEqual([first, second]);
});

test('an edit that the database refused is served once it has been migrated by hand', async () => {
  const model = (type: string) => ({
    'model/Hive.mez': `persistent object Hive { ${type} frames; }`,
  });
  const { project, options, flags } = projectWithSchema({
    ...model('string'),
    'helium.json': '{}',
  });
  const server = await serve(options, flags);
  project.write(model('int'));
  await server.waitFor(/Hive\.frames is text[^]*Not reloaded/);
  await helium(
    ['db', 'sql', 'ALTER TABLE hive ALTER frames TYPE integer USING 0', ...flags],
    options,
  );
  expect((await helium(['migrate', ...flags], options)).code).toBe(0);
  await server.waitFor(/Reloaded/);

  project.write({ '.env': 'UNRELATED=1', 'helium.json': '{ "timeZone": 2 }' });
  await server.waitFor(/helium\.json:1:\d+[^]*Not reloaded/);
});

test('--production refuses an outdated schema, and logs as JSON', async () => {
  const { options, flags } = projectWithSchema({
    'helium.json': '{}',
    'Api.mez': 'unit Api; @GET("fail") int fail() { throw "no luck"; }',
  });
  const refused = await helium(['serve', '--production', '--port', '0', ...flags], options);
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('helium migrate') });

  await helium(['migrate', ...flags], options);
  const { password } = (await helium(['api-user', 'add', 'me', '--json', ...flags], options)).json;
  const server = await serve(options, ['--production', ...flags]);
  const headers = { authorization: basic('me', password) };
  const { error } = await (await fetch(`${server.url}/rest/app/fail`, { headers })).json();
  const [line] = await server.waitFor(/^\{.*no luck.*\n/m);
  expect(JSON.parse(line)).toMatchObject({ level: 'error', logId: error.logId });
  expect((await fetch(`${server.url}/_dev`)).status).toBe(404);
  expect(server.output()).not.toContain('_dev');
  expect((await server.stop()).code).toBe(0);
});

test('an app that does not compile is not served', async () => {
  const { root } = tempProject({
    'helium.json': '{}',
    'Api.mez': 'unit Api; int f() { return x; }',
  });
  const result = await helium(['serve', '--port', '0'], { cwd: root });
  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining('Api.mez:1:') });
});

test('a port in use is named, with the remedy', async () => {
  const other = createServer();
  onTestFinished(() => void other.close());
  await new Promise<void>((resolve) => other.listen(0, '127.0.0.1', resolve));
  const { port } = other.address() as AddressInfo;
  const { options, flags } = projectWithSchema({ 'helium.json': '{}', 'Api.mez': 'unit Api;' });
  const { code, json } = await helium(['serve', `--port=${port}`, '--json', ...flags], options);
  expect([code, json.error.message]).toEqual([1, `Port ${port} is already in use on 127.0.0.1.`]);
  expect(json.error.remedy).toContain('--port');
});

test('npm start prints a request that works, and the same one the next time', async () => {
  const { root } = tempProject();
  const filter = (path: string) => !path.endsWith('.helium');
  cpSync(join(repository, 'examples/dairy'), root, { recursive: true, filter });
  embeddedAt(root);
  const passwords = new Set();
  for (let run = 0; run < 2; run++) {
    const bin = join(repository, 'scripts/start.js');
    const started = startHelium(['--port', '0', '--project', root], { bin });
    const [, user, password, url] = await started.waitFor(/curl -u (\w+):(\w+) (\S+)\n/);
    const reply = await fetch(url, { headers: { authorization: basic(user, password) } });
    expect(await reply.json()).toContainEqual(expect.objectContaining({ number: 'M001' }));
    passwords.add(password);
    expect((await started.stop('SIGINT')).code).toBe(0);
  }
  expect(passwords.size).toBe(1);
  expect((await helium(['test', '--json'], { cwd: root })).json).toMatchObject({ failed: 0 });
});
