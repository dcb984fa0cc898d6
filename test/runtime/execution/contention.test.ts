import { beforeAll, beforeEach, expect, onTestFinished, test } from 'vitest';
import { openDatabase } from '../../../src/database/index.ts';
import { apiCaller, createRuntime, type Runtime, type Value } from '../../../src/runtime/index.ts';
import { compileApp, startApp, type TestApp } from '../../support/app.ts';

const source = `
persistent object Seat { int number; string name; }
persistent object Till { int cash; }
persistent object Stamp {
  @ManyToOne Till till;
  afterCreate {
    int rows = sql:execute("update till set cash = cash + 1");
    api:get(MezApiRequest:new());
  }
}
object Row { int n; }
unit U;
Seat add(int number, string name) { Seat s = Seat:new(); s.number = number; s.name = name; s.save(); return s; }
int count() { return add(Seat:all().length() + 1, null).number; }
int last() { Seat last = Seat:all().last(); if (last == null) { return add(1, null).number; } return add(last.number + 1, null).number; }
int raw() { Row[] r = sql:query("select coalesce(max(number), 0) + 1 as n from seat"); return add(r.first().n, null).number; }
int mayCall(bool calls) { int number = Seat:all().length() + 1; if (calls) { api:get(MezApiRequest:new()); } return add(number, null).number; }
void atMostThree() { if (Seat:all().length() < 3) { add(0, null); } }
uuid findOrCreate(string name) { Seat s = Seat:equals(name, name).first(); if (s == null) { s = add(0, name); } return s._id; }
void pause() { Row[] r = sql:query("select 1 as n from pg_sleep(0.05)"); r.length(); }
Till till(int position) { return Till:all().get(position); }
void take() { till(0).cash++; }
void takeSlowly() { int cash = till(0).cash; pause(); till(0).cash = cash + 1000000; }
void move() { till(0).cash--; till(1).cash++; }
int total() { Till first = Till:all().first(); pause(); return first.cash + Till:all().last().cash; }
void stamp() { Till till = till(0); try { Stamp s = Stamp:new(); s.save(); } catch (e) {} till.cash = till.cash + 10; }`;

let app: TestApp;
let calls = 0;
let runtimes: Runtime[];
beforeAll(async () => {
  app = await startApp(source);
});

/** Each runtime has a pool of its own, and knows nothing of the others, as a process would. */
beforeEach(async () => {
  await app.rows(
    `TRUNCATE seat, stamp, till; INSERT INTO till (cash, _tstamp_) VALUES (0, '2020-01-01'), (0, '2020-01-02')`,
  );
  calls = 0;
  const ports = { 'api:get': () => (calls++, null) };
  const databases = [1, 2, 3].map(() => openDatabase(app.database));
  runtimes = await Promise.all(
    databases.map(async (database) => {
      const { app: compiled } = compileApp(source);
      return createRuntime({ ...app.runtime.options, app: compiled, database, ports });
    }),
  );
  onTestFinished(async () => void (await Promise.all(databases.map((each) => each.close()))));
});

function call(position: number, name: string, ...given: Value[]) {
  const runtime = runtimes[position % runtimes.length];
  return runtime.transaction({ actor: apiCaller }, (context) =>
    context.call(runtime.functions.get(`U:${name}`)!, given),
  );
}

const atOnce = (count: number, name: string, ...given: Value[]) =>
  Promise.all(Array.from({ length: count }, (_, position) => call(position, name, ...given)));
const upTo = (count: number) => Array.from({ length: count }, (_, position) => position + 1);
const sorted = (numbers: Value[]) => (numbers as number[]).toSorted((a, b) => a - b);

/** Keeps calling a function from several callers until `until` settles. Gives how often it did. */
async function meanwhile(name: string, until: Promise<unknown>): Promise<number> {
  let [done, count] = [false, 0];
  const callers = [0, 1, 2].map(async (position) => {
    for (; !done; count++) await call(position, name);
  });
  await until.finally(() => (done = true));
  await Promise.all(callers);
  return count;
}

test.for(['count', 'last', 'raw'])('numbering by %s gives each number once', async (name) => {
  expect(sorted(await atOnce(90, name))).toEqual(upTo(90));
});

test('a check holds for the insert that follows it', async () => {
  await atOnce(40, 'atMostThree');
  expect(await app.rows('SELECT FROM seat')).toHaveLength(3);
});

test('find-or-create makes one object', async () => {
  expect(new Set(await atOnce(30, 'findOrCreate', 'aisle')).size).toBe(1);
});

test('a slow function gets its turn among quick ones that never stop', async () => {
  const count = await meanwhile('take', call(0, 'takeSlowly'));
  expect(await app.rows('SELECT max(cash) AS cash FROM till')).toEqual([
    { cash: 1_000_000 + count },
  ]);
});

test('a long writer of the table, whose lock cannot be had, stops nobody', async () => {
  const importing = await app.database.pool.connect();
  onTestFinished(() => importing.release(true));
  await importing.query("BEGIN; INSERT INTO seat (name) VALUES ('imported')");
  expect(sorted(await atOnce(30, 'count'))).toEqual(upTo(30));
});

test('a function that only reads sees one moment', async () => {
  const totals = atOnce(6, 'total');
  await meanwhile('move', totals);
  expect(await totals).toEqual([0, 0, 0, 0, 0, 0]);
});

test('functions that call out all succeed, and each calls once', async () => {
  await atOnce(30, 'mayCall', true);
  expect([calls, (await app.rows('SELECT FROM seat')).length]).toEqual([30, 30]);
});

test('one that could call out is serializable when it does not', async () => {
  expect(sorted(await atOnce(30, 'mayCall', false))).toEqual(upTo(30));
  expect(calls).toBe(0);
});

test("a trigger's call is made once, and its SQL under a savepoint is no conflict", async () => {
  await call(0, 'stamp');
  expect(calls).toBe(1);
  expect(await app.rows('SELECT cash FROM till ORDER BY _tstamp_')).toEqual([
    { cash: 11 },
    { cash: 1 },
  ]);
});
