import { expect, test } from 'vitest';
import { helium, startHelium } from '../support/cli.ts';
import { testDatabase } from '../support/database.ts';
import { tempProject } from '../support/project.ts';

const source = `persistent object Seed { string name; }
unit Sums;
@Test void adds() { Seed:new().save(); Assert:isEqual(4, 2 + 2, "sum"); }
@Test void startsFromTheScripts() { Assert:isEqual(1, Seed:all().length(), "seeds"); }
@Test void differs() {
  Mez:log("about to compare");
  try { same("a<b", "a&b"); } catch (e) {}
}
@Test void crashes() { half(null); }
int half(int n) { return n / 2; }
void same(string a, string b) { Assert:isEqual(a, b, "the \\"text\\""); }`;

function setUp() {
  const database = testDatabase();
  const project = tempProject({
    'Sums.mez': source,
    'sql-scripts/seed.sql': 'INSERT INTO seed (_id_, _tstamp_) VALUES (gen_random_uuid(), now());',
  });
  const env = { DATABASE_URL: database.url };
  return {
    database,
    project,
    run: (...flags: string[]) => helium(['test', ...flags], { cwd: project.root, env }),
  };
}

test('a failure shows expected, actual, the line of source and the stack', async () => {
  const { code, stdout } = await setUp().run();
  expect(code).toBe(1);
  expect(stdout).toBe(`✓ Sums:adds
✓ Sums:startsFromTheScripts
✗ Sums:differs
✗ Sums:crashes

FAILED Sums:differs: the "text"
  expected: "a<b"
  actual:   "a&b"
  7 │ try { same("a<b", "a&b"); } catch (e) {}
  at Sums:same (Sums.mez:11)
  at Sums:differs (Sums.mez:7)
  log: INFO Sums:differs: about to compare

FAILED Sums:crashes: n is null, so it cannot be used in arithmetic
  10 │ int half(int n) { return n / 2; }
  at Sums:half (Sums.mez:10)
  at Sums:crashes (Sums.mez:9)

2 passed, 2 failed
`);
});

test('--json and --junit report every test', async () => {
  const { project, run } = setUp();
  const { json } = await run('--json', '--junit', 'out/report.xml');
  expect(json).toMatchObject({
    ok: false,
    passed: 2,
    failed: 2,
    error: { message: '2 tests failed.' },
  });
  expect(json.tests[2]).toEqual({
    name: 'Sums:differs',
    ok: false,
    message: 'the "text"',
    expected: '"a<b"',
    actual: '"a&b"',
    file: 'Sums.mez',
    line: 11,
  });
  const xml = project.read('out/report.xml');
  expect(xml).toContain('<testsuite name="Sums" tests="4" failures="1" errors="1"');
  expect(xml).toContain('<failure message="the &#34;text&#34;">expected: &#34;a&#60;b&#34;');
});

test("--filter chooses tests, and the app's own schema is not touched", async () => {
  const { database, run } = setUp();
  expect(
    (await run('--json', '--filter', 'sums:ADD', '--schema', database.schema)).json,
  ).toMatchObject({ ok: true, passed: 1, failed: 0 });
  const { rows } = await database.pool.query('SELECT FROM pg_namespace WHERE nspname = $1', [
    database.schema,
  ]);
  expect(rows).toEqual([]);
  expect(await run('--filter', 'nothing')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('No test'),
  });
});

test('--watch runs again after each change, also after a broken one, and writes the coverage', async () => {
  const { database, project } = setUp();
  const flags = ['--watch', '--filter', 'crashes', '--coverage', 'out/lcov.info'];
  const env = { DATABASE_URL: database.url };
  const watching = startHelium(['test', ...flags], { cwd: project.root, env });
  await watching.waitFor(/0 passed, 1 failed/);
  project.write({ 'Sums.mez': `${source} int` });
  await watching.waitFor(/error\[/);
  project.write({ 'Sums.mez': source.replace('half(null)', 'half(4)') });
  await watching.waitFor(/Sums\.mez +50% of 2 +50% of 2 +11\n[^]*1 passed, 0 failed/);
  expect((await watching.stop()).code).toBe(0);
  expect(project.read('out/lcov.info')).toContain('DA:10,1\nDA:11,0\n');
});
