import pg from 'pg';
import { beforeAll, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { apiCaller, createRuntime, type RunFailure } from '../../../src/runtime/index.ts';
import { startApp, type TestApp } from '../../support/app.ts';

const source = `persistent object Tank { int litres; string note; } @Role("Keeper") object Keeper {}
unit Tanks;
uuid add() { Tank tank = Tank:new(); tank.litres = 0; tank.save(); return tank._id; }
int level(uuid id) { return Tank:read(id).litres; }
void fill(uuid id) { Tank tank = Tank:read(id); tank.litres = tank.litres + 1; }
void pour(uuid from, uuid to) { Tank:read(from).litres--; Tank:all().length(); fill(to); }
void spill() {
  add();
  Mez:log("added " + Tank:all().length());
  measure(null);
}
int measure(Tank tank) {
  Tank:all().length();
  return tank.litres;
}
string swallow() {
  try { sql:execute("select * from nowhere"); } catch (e) { return "caught"; } finally { return "finally"; }
}
void fillAfterCall(uuid id) { Tank tank = Tank:read(id); api:get(MezApiRequest:new()); tank.litres = 7; }
string when() { return String:translate("hi") + " " + Date:fromUnixTimestamp(0) + " " + Mez:userRole(); }
int calls;
int count() { if (calls == null) { calls = 0; } calls++; return calls; }
bool isKeeper() { return Keeper:user() != null; }`;

let app: TestApp;
beforeAll(async () => {
  app = await startApp({
    'Tanks.mez': source,
    'web-app/lang/en.lang': 'hi=Hello',
    'web-app/lang/sw.lang': 'hi=Jambo',
  });
});
beforeEach(async () => {
  await app.rows('TRUNCATE tank, __logging_log__');
});

const failureOf = (run: Promise<unknown>) =>
  run.then(
    () => expect.unreachable(),
    (error: RunFailure) => error,
  );

test('an uncaught error rolls back the data, and shows the DSL stack', async () => {
  const failure = await failureOf(app.call('Tanks:spill'));
  expect(failure.messageWithStack).toBe(
    'tank is null, so it has no litres\n  at Tanks:measure (Tanks.mez:14)\n  at Tanks:spill (Tanks.mez:10)',
  );
  expect(await app.rows('SELECT FROM tank')).toEqual([]);
});

test('log entries outlive a rollback, and the error is among them', async () => {
  const { logId, messageWithStack } = await failureOf(app.call('Tanks:spill'));
  expect(
    await app.rows('SELECT _id_, level, key, value FROM __logging_log__ ORDER BY _tstamp_'),
  ).toMatchObject([
    { level: 'INFO', key: 'Tanks:spill', value: 'added 1' },
    { _id_: logId, level: 'SEVERE', key: 'Runtime Error', value: messageWithStack },
  ]);
});

test('neither catch nor finally can swallow an error of the database', async () => {
  const failure = await failureOf(app.call('Tanks:swallow'));
  expect(failure.message).toBe('The database reports: relation "nowhere" does not exist.');
  expect(failure.place).toEqual({ file: 'Tanks.mez', line: 17 });
});

test.for([
  ['a lone read', 'level', ['SELECT']],
  ['a lone insert', 'add', ['BEGIN INSERT COMMIT']],
  ['a read and then a write', 'fill', ['BEGIN SELECT', 'UPDATE COMMIT']],
] as const)('%s takes no round trip for BEGIN or COMMIT', async ([, name, expected]) => {
  const id = await app.call('Tanks:add');
  const trips: string[][] = [];
  const query = pg.Client.prototype.query;
  const spy = vi.spyOn(pg.Client.prototype, 'query').mockImplementation(function (sent, ...rest) {
    const word = (sent.text ?? sent).split(' ')[0];
    if (this.pipeline && this.connection.stream.writableLength > 0) trips.at(-1)!.push(word);
    else trips.push([word]);
    return query.call(this, sent, ...rest);
  });
  onTestFinished(() => spy.mockRestore());
  await app.call(`Tanks:${name}`, id);
  expect(trips.map((words) => words.join(' '))).toEqual(expected);
});

test('only changed columns are written', async () => {
  const id = await app.call('Tanks:add');
  app.statements.length = 0;
  await app.call('Tanks:fill', id);
  expect(app.statements[1]).toMatch(/SET "litres" = v\.c2 FROM/);
});

test('simultaneous increments lose no update', async () => {
  const id = await app.call('Tanks:add');
  await Promise.all(Array.from({ length: 100 }, () => app.call('Tanks:fill', id)));
  expect(await app.call('Tanks:level', id)).toBe(100);
});

test('transfers in opposite directions all succeed', async () => {
  const [a, b] = [await app.call('Tanks:add'), await app.call('Tanks:add')];
  await Promise.all([
    app.call('Tanks:pour', a, b),
    app.call('Tanks:pour', b, a),
    app.call('Tanks:pour', a, b),
  ]);
  expect([await app.call('Tanks:level', a), await app.call('Tanks:level', b)]).toEqual([-1, 1]);
});

test('a function that has called out is not run again after a conflict', async () => {
  const id = await app.call('Tanks:add');
  let calls = 0;
  const interfere = async () => {
    calls++;
    await app.call('Tanks:fill', id);
    return null;
  };
  const runtime = await createRuntime({ ...app.runtime.options, ports: { 'api:get': interfere } });
  const run = runtime.transaction({ actor: apiCaller }, (context) =>
    context.call(app.find('Tanks:fillAfterCall'), [id]),
  );
  expect((await failureOf(run)).message).toMatch(
    /^Someone else changed the same Tank.*outside service/,
  );
  expect([calls, await app.call('Tanks:level', id)]).toEqual([1, 1]);
});

test("text follows the actor's language and zone, or else the app's", async () => {
  expect(await app.call('Tanks:when')).toBe('Hello 1970-01-01 00:00:00 __web_services__');
  const actor = { role: 'Clerk', locale: 'sw_KE', timeZone: 'Africa/Nairobi' };
  expect(await app.callAs(actor, 'Tanks:when')).toBe('Jambo 1970-01-01 03:00:00 Clerk');
});

test('unit variables start fresh in each call', async () => {
  expect([await app.call('Tanks:count'), await app.call('Tanks:count')]).toEqual([1, 1]);
});

test('user() gives an object only in its own role', async () => {
  const [{ id }] = await app.rows('INSERT INTO keeper DEFAULT VALUES RETURNING _id_ AS id');
  const isKeeper = (object: string) =>
    app.callAs({ ...apiCaller, role: object, user: { object, id } }, 'Tanks:isKeeper');
  expect([await isKeeper('Keeper'), await isKeeper('Clerk')]).toEqual([true, false]);
});
