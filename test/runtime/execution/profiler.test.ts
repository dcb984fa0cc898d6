import { beforeAll, expect, test } from 'vitest';
import { apiCaller, Profile } from '../../../src/runtime/index.ts';
import { startApp, type TestApp } from '../../support/app.ts';

const source = `persistent object Hive { int frames; }
persistent object Swarm {
  beforeCreate {
    sql:execute("select 'trigger'");
  }
}
unit Yard;
int inner() {
  return sql:execute("select 'inner'");
}
void nested() {
  sql:execute(String:concat("select 'outer', ", inner()));
}
void triggers() {
  Swarm:new().save();
  sql:execute("select 'after'");
}
void fill() {
  for (int n = 0; n < 3; n++) { Hive:new().save(); }
  Swarm:new().save();
}
void many() {
  for (int n = 0; n < 30; n++) {
    sql:execute(String:concat("select pg_sleep(0.001), ", n));
  }
}
void fail() {
  sql:execute("select 1 / 0");
}
int add(int n) { return n + 1; }`;

let app: TestApp;
beforeAll(async () => void (app = await startApp(source)));

async function profileOf(name: string, detail: Profile['detail'] = 'statements') {
  const profile = new Profile(detail);
  const runs = app.find(`Yard:${name}`);
  await app.runtime
    .transaction({ actor: { profile, ...apiCaller }, runs }, (context) => context.call(runs))
    .catch(() => undefined);
  const lineOf = (text: string) =>
    profile.lines().find((line) => [...line.statements.keys()].some((sql) => sql.includes(text)));
  return { profile, lineOf };
}

test('a statement is charged to its own line, whatever its arguments have run', async () => {
  const { lineOf } = await profileOf('nested');
  expect(lineOf('inner')?.source).toEqual({ file: 'App.mez', line: 9, name: 'Yard:inner' });
  expect(lineOf('outer')?.source).toEqual({ file: 'App.mez', line: 12, name: 'Yard:nested' });
});

test("a trigger's statements are its own, and the line that set it off keeps the rest", async () => {
  const { lineOf } = await profileOf('triggers');
  expect(lineOf("'trigger'")?.source?.line).toBe(4);
  expect(lineOf("'after'")?.source?.line).toBe(16);
});

test('writes that go as one statement count all of their rows', async () => {
  const { profile } = await profileOf('fill');
  const inserts = profile
    .lines()
    .flatMap((line) => [...line.statements.values()])
    .filter(({ text }) => text.includes('INSERT'));
  expect(inserts.reduce((sum, { rows }) => sum + rows, 0)).toBe(4);
});

test('every statement is counted, only some texts are kept, and no time is charged twice', async () => {
  const start = performance.now();
  const { profile, lineOf } = await profileOf('many');
  const elapsed = performance.now() - start;
  const line = lineOf('pg_sleep')!;
  expect([line.source?.line, line.count, line.rows, line.statements.size]).toEqual([
    24, 30, 30, 20,
  ]);
  expect(line.databaseMilliseconds).toBeGreaterThan(30);
  expect(profile.lines().reduce((sum, each) => sum + each.milliseconds, 0)).toBeLessThan(elapsed);
});

test('a statement that fails is listed', async () => {
  expect((await profileOf('fail')).lineOf('1 / 0')).toMatchObject({ count: 1, rows: 0 });
});

test('a profile of totals keeps no statement', async () => {
  const { profile } = await profileOf('many', 'totals');
  expect(profile.total().count).toBe(30);
  expect(profile.lines().flatMap((line) => [...line.statements])).toEqual([]);
});

test('values that are too large are not kept, and leave room for later ones', () => {
  const profile = new Profile('statements');
  profile.addStatement(undefined, { text: 'large', values: [['x'.repeat(2_000_000)]] }, 0, 1);
  for (const milliseconds of [1, 3, 2])
    profile.addStatement(undefined, { text: 'small', values: [milliseconds] }, 0, milliseconds);
  const samples = [...profile.lines()[0].statements.values()].map(({ sample }) => sample?.values);
  expect(samples).toEqual([undefined, [3]]);
});

test('pure code has nothing of the profiler in it', () => {
  const emitted = (name: string) =>
    app.compiled.app.program.emit(app.find(name).index, 'fast', () => false).source;
  expect(emitted('Yard:add')).not.toContain('profiler');
  expect(emitted('Yard:inner')).toContain('profiler');
});
