import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { callWithText, findCallee } from '../../src/host/call-function.ts';
import { writeJson } from '../../src/runtime/values/json.ts';
import { startApp, type TestApp } from '../support/app.ts';
import { helium } from '../support/cli.ts';
import { testDatabase } from '../support/database.ts';
import { sharedProject, tempProject } from '../support/project.ts';

const files = {
  'helium.json': '{}',
  'web-app/lang/en.lang': 'heavy = That is heavy.',
  'Model.mez': 'persistent object Hive { string site; decimal weight; bigint bees; }',
  'Hives.mez': `unit Hives;
    Hive add(string site, decimal weight, bigint bees) {
      Hive hive = Hive:new();
      hive.site = site; hive.weight = weight; hive.bees = bees;
      hive.save();
      Mez:log("added");
      Mez:alertWarn("heavy");
      return hive;
    }
    string siteOf(Hive hive) { return hive.site; }
    int count(Hive[] hives) { return hives.length(); }
    int[] same(int[] numbers) { return numbers; }
    string echo(string text) { return text; }
    void collapse() { add("Lost", 1.0, null); swarm(); }
    void swarm() { throw "They have left"; }`,
};

const project = sharedProject(files);
let app: TestApp;
beforeAll(async () => void (app = await startApp(files)));
afterAll(project.dispose);

describe('the command', () => {
  const run = (...words: string[]) =>
    helium(['run', '--schema', app.database.schema, ...words], {
      cwd: project.root,
      env: { DATABASE_URL: app.database.url },
    });

  test('prints an exact result, with the log and the alerts beside it', async () => {
    const { stdout, stderr, json } = await run(
      '--json',
      '--',
      'Hives:add',
      '007',
      '-10',
      '9007199254740993',
    );
    expect(json).toMatchObject({ ok: true, result: { site: '007' } });
    expect(stdout).toMatch(/"weight": -10\.0,\s+"bees": 9007199254740993/);
    expect(stderr).toMatch(/INFO Hives:add: added\nAlert \(warning\): That is heavy\./);
    expect(await app.rows("SELECT FROM hive WHERE site = '007'")).toHaveLength(1);
  });

  test('--profile shows what each line cost, also when the function fails', async () => {
    const { stdout } = await run('Hives:add', 'Ridge', '1', '2', '--profile');
    expect(stdout).toMatch(/Hives\.mez:2 +Hives:add +1 +1 +[\d.]+ ms[^]*1 × INSERT INTO/);
    const { json } = await run('Hives:collapse', '--profile', '--json');
    expect(json).toMatchObject({
      ok: false,
      error: { message: 'They have left', stack: [expect.any(String), expect.any(String)] },
      profile: { count: 0, lines: [{ file: 'Hives.mez', line: 14, name: 'Hives:collapse' }] },
    });
  });

  test('prints text as it is', async () => {
    expect((await run('Hives:echo', '5%s "x"')).stdout).toBe('5%s "x"\n');
  });

  test("shows an error's DSL stack, and stores nothing", async () => {
    const { code, stderr } = await run('Hives:collapse');
    expect(code).toBe(1);
    expect(stderr).toMatch(
      /They have left\n {2}at Hives:swarm \(Hives.mez:15\)\n {2}at Hives:collapse/,
    );
    expect(await app.rows("SELECT FROM hive WHERE site = 'Lost'")).toEqual([]);
  });

  test('takes a misspelt name as wrong usage', async () => {
    const { code, stderr } = await run('Hives:colapse');
    expect([code, stderr]).toEqual([2, expect.stringContaining('Did you mean "Hives:collapse"?')]);
  });
});

describe('arguments', () => {
  async function call(name: string, ...texts: string[]) {
    const callee = findCallee(app.runtime.functions, name, texts.length);
    return writeJson((await callWithText(app.runtime, callee, texts)).result ?? null);
  }

  test('give objects by id or as JSON, and collections as arrays', async () => {
    const { _id } = JSON.parse(await call('Hives:add', 'Orchard', 'null', 'null'));
    expect(await call('Hives:siteOf', _id)).toBe('"Orchard"');
    expect(await call('Hives:siteOf', '{"site": "Roof"}')).toBe('"Roof"');
    expect(await call('Hives:count', `["${_id}"]`)).toBe('1');
    expect(await call('Hives:count', '[{}, {}]')).toBe('2');
    expect(await call('Hives:same', '[1, null, 3]')).toBe('[1,null,3]');
  });

  test.each([
    [['Hives:add', 'x', 'heavy', '1'], /^weight: Expected a decimal/, /decimal weight/],
    [['Hives:add'], /takes 3 arguments, not 0/, /string site/],
    [['Hives:siteOf', 'Roof'], /by its id, or as JSON/, /Hive hive/],
    [['Hives:siteOf', '00000000-0000-4000-8000-000000000000'], /no Hive with the id/, /./],
    [['Hives:same', '[1,'], /^numbers: Invalid JSON/, /./],
    [['swarm'], /no function/, /"Hives:swarm"/],
    [['Hives:unheardOf'], /no function/, /Hives has: add, siteOf/],
  ])('%j is refused', async ([name, ...texts], message, remedy) => {
    await expect(call(name, ...texts)).rejects.toMatchObject({
      message: expect.stringMatching(message),
      remedy: expect.stringMatching(remedy),
    });
  });
});

test('a lost connection is explained, and not taken for a bug', async () => {
  const project = tempProject({
    'Cut.mez':
      'unit Cut; void off() { sql:execute("select pg_terminate_backend(pg_backend_pid())"); }',
  });
  const { url, schema } = testDatabase();
  const flags = ['--project', project.root, '--database-url', url, '--schema', schema, '--json'];
  await helium(['migrate', ...flags]);
  const { json } = await helium(['run', 'Cut:off', ...flags]);
  expect(json.error.message).toBe('The connection to the database was lost.');
});
