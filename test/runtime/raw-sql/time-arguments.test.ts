import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { openDatabase } from '../../../src/database/index.ts';
import { startApp, type TestApp } from '../../support/app.ts';
import { testDatabase } from '../../support/database.ts';
import { poolers } from '../../support/pooler.ts';

// In Johannesburg the moves are at 23:00 on 28 February, 01:00 and 23:00 on 1 March, and 01:00 on 2 March.
const files = {
  'helium.json':
    '{ "timeZone": "Africa/Johannesburg", "database": { "preparedStatements": false } }',
  'App.mez': `
    persistent object Move { int n; datetime at; date due; }
    persistent object Plan { date at; }
    object Row { string found; }
    unit U;
    string one(Row[] rows) { return rows.first().found; }
    string day(string text, date d) { return one(sql:query(text, d)); }
    string twice(string text, date d) { return one(sql:query(text, d, d)); }
    string counted(string text, date d) { return one(sql:query(text, 1, d, 1)); }
    string moment(string text, datetime t) { return one(sql:query(text, t)); }
    string days(string text, date d) { date[] all; all.append(d); return one(sql:query(text, all)); }
    string write(string text, date d, datetime t) {
      int changed = sql:execute(text, d, t);
      Move move = Move:equals(n, 9).first();
      string stored = move.at + " " + move.due;
      Move:delete(move);
      return stored;
    }
    bool agree(date d, datetime t) {
      Row[] from = sql:query("select count(*) as found from move where at >= ?", d);
      Row[] until = sql:query("select count(*) as found from move where due < ?", t);
      return one(from) + one(until) == "" + Move:greaterOrEqual(at, d).length() + Move:lessThan(due, t).length();
    }`,
  'sql-scripts/rows.sql': `
    INSERT INTO move (n, at, due) VALUES (1, '2026-02-28 21:00', '2026-02-28'), (2, '2026-02-28 23:00', '2026-03-01'),
      (3, '2026-03-01 21:00', '2026-03-01'), (4, '2026-03-01 23:00', '2026-03-02');
    INSERT INTO plan (at) VALUES ('2026-03-01');
    CREATE VIEW daily AS SELECT n, date_trunc('day', at) AS day, at::date AS at FROM move;`,
};

const march = Date.parse('2026-03-01');
const earlyInMarch = Date.parse('2026-02-28T23:30Z');
const moves = (condition: string, from = 'move') =>
  `select string_agg(n::text, '' order by n) as found from ${from} where ${condition}`;

let app: TestApp;
beforeAll(async () => {
  app = await startApp(files);
});

describe("a date beside a datetime column is the start of the user's day", () => {
  test.for([
    ['day', 'at >= ?', '234'],
    ['day', '? > move."at"', '1'],
    ['day', 'at >= ?::date', '234'],
    ['day', 'at >= cast(? as timestamp)', '234'],
    ['day', 'at >= coalesce(?, at)', '234'],
    ['day', 'coalesce(at, now()) >= (?)', '234'],
    ['day', '(at, n) > (?, 0)', '234'],
    ['day', "? between at and _tstamp_ + interval '99 years'", '1'],
    ['day', '(select max(at) from move m where m.n = move.n) < ?', '1'],
    ['twice', 'at >= ? and at < ? + 1', '23'],
    ['twice', "at between ? and ? + interval '1 day'", '23'],
    ['twice', "at not between ? - '1 month'::interval and ?", '234'],
    ['twice', '? is null or at < ?', '1'],
    ['twice', 'at >= ? and due = ?', '23'],
    ['counted', 'n > ? and at < ? + ?', '23'],
    ['counted', "n > ? and at < ? + ? * interval '1 day'", '23'],
  ] as const)('%s: %s', async ([name, condition, found]) => {
    expect(await app.call(`U:${name}`, moves(condition), march)).toBe(found);
  });

  test('also under another name', async () => {
    const text = moves('moment >= ?', '(select n, at as moment from move) m');
    expect(await app.call('U:day', text, march)).toBe('234');
  });

  test('also where another part of the statement gives the name to something else', async () => {
    const text = `with days as (select at::date from move), late as (select * from move where at >= ?)
      ${moves('true', 'late')}`;
    expect(await app.call('U:day', text, march)).toBe('234');
  });

  test.for([
    ['day', 'at in (?)'],
    ['days', 'at = any(?)'],
  ])('%s: %s', async ([name, condition]) => {
    const actor = { role: 'x', timeZone: 'Africa/Nairobi' };
    expect(await app.callAs(actor, `U:${name}`, moves(condition), march)).toBe('1');
  });

  test('a null stays null', async () => {
    expect(await app.call('U:twice', moves('? is null or at < ? + 1'), null)).toBe('1234');
  });
});

test.for([
  ['due = ?', '23'],
  ['due = ?::date', '23'],
  ['due < ?', '1'],
  ['at >= ?::date', '234'],
  ['at >= ?', '34'],
])("a datetime beside a date column is the user's day: %s", async ([condition, found]) => {
  expect(await app.call('U:moment', moves(condition), earlyInMarch)).toBe(found);
});

test.for([
  [moves('due = ?'), '23'],
  [moves('due = ?::date + 1'), '4'],
  [moves('at::date = ?'), '34'],
  [moves("date_trunc('day', at) = ?"), '34'],
  [moves("date_trunc('month', due) = ?"), '234'],
  [moves("at at time zone 'UTC' at time zone 'Africa/Johannesburg' < ?"), '1'],
  [moves("at + interval '2 hours' < ?"), '1'],
  [moves("at < ? - interval '2 hours'"), '1'],
  [moves("at < ?::timestamp at time zone 'Africa/Johannesburg'"), '1'],
  [moves('day = ?', 'daily'), '34'],
  [moves('at = ?', 'daily'), '34'],
  [moves('at = ?', "(select n, date_trunc('day', at) as at from move) m"), '34'],
  [`with m (n, at) as (select n, date_trunc('day', at) from move) ${moves('(at = ?)', 'm')}`, '34'],
  [moves('exists (select from plan where at = ?)'), '1234'],
  ["select to_char(?, 'DD HH24') as found", '01 00'],
  ['select ? + 1 as found', '2026-03-02'],
])('the date stays as it is in %s', async ([text, found]) => {
  expect(await app.call('U:day', text, march)).toBe(found);
});

test.for([
  'insert into move (n, at, due) values (9, ?, ?)',
  'insert into move (n, at, due) select 9, ?, ?',
  'insert into move (n) values (9); update move set at = ?, due = ? where n = 9',
  // PostgreSQL can prepare neither of these ahead, and the transaction must go on all the same.
  `create temp table t on commit drop as select 9 as n;
   insert into move (n, at, due) select n, ?, ? from t`,
  `create temp table t on commit drop as select from move where at >= ? and due = ?;
   insert into move (n, at, due) select count(*) + 7, '2026-02-28 22:00', '2026-03-01' from t`,
])('what is stored is what an assignment would store: %s', async (text) => {
  expect(await app.call('U:write', text, march, earlyInMarch)).toBe(
    '2026-03-01 00:00:00 2026-03-01',
  );
});

test.for([
  'UTC',
  'Africa/Johannesburg',
  'America/Havana',
  'Pacific/Kiritimati',
  'Pacific/Pago_Pago',
])('SQL and selectors agree for a user in %s', async (timeZone) => {
  for (let hours = -24; hours <= 48; hours += 6) {
    const given = [march + Math.floor(hours / 24) * 86_400_000, march + hours * 3_600_000];
    expect(await app.callAs({ role: 'x', timeZone }, 'U:agree', ...given)).toBe(true);
  }
});

test('PostgreSQL is asked once for a statement, and only where the answer can matter', async () => {
  app.statements.length = 0;
  for (const condition of ['n > 0 and at > ?', 'n > 0 and at > ?', 'n > 0 and due > ?'])
    await app.call('U:day', moves(condition), march);
  expect(app.statements.filter((text) => text.startsWith('PREPARE'))).toHaveLength(1);
});

test.for(Object.entries(poolers))('it works through %s', async ([, start]) => {
  const { schema } = testDatabase();
  const database = openDatabase({ url: await start(), schema });
  onTestFinished(() => database.close());
  const pooled = await startApp(files, database);
  const conditions = [1, 2, 3, 4, 5, 6].map((n) => moves(`n <> -${n} and at >= ?`));
  const found = await Promise.all(conditions.map((text) => pooled.call('U:day', text, march)));
  expect(found).toEqual(Array(6).fill('234'));
});
