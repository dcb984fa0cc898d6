import { beforeAll, expect, test } from 'vitest';
import { database, texts } from '../fill.ts';
import * as x from '../jrxml.ts';

const attributes = [
  { name: 'at', type: { kind: 'datetime' } },
  { name: 'day', type: { kind: 'date' } },
];
const objects = [{ name: 'Sale', persistent: true, attributes }];
const id = (n) => `00000000-0000-4000-8000-00000000000${n}`;

beforeAll(async () => {
  await database().pool.query(`
    CREATE SCHEMA ${database().schema}; CREATE TYPE state AS ENUM ('Open', 'Paid');
    CREATE TABLE sale (n int, id uuid, state state, at timestamp, day date);
    INSERT INTO sale VALUES (1, '${id(1)}', 'Open', '2026-02-28 22:30', '2026-02-28'),
      (2, '${id(2)}', 'Paid', '2026-03-01 22:30', '2026-03-01'),
      (3, '${id(3)}', 'Paid', '2026-03-03 00:00', '2026-03-15');
    CREATE VIEW monthly AS SELECT n, date_trunc('month', day) AS month FROM sale;
    CREATE VIEW lagos AS WITH lagos AS (SELECT n, at, timezone('Africa/Lagos', timezone('UTC', at)) AS wall FROM sale)
      SELECT n, coalesce(at, '2000-01-01') AS stored, wall, at - interval '8 hours' AS moved FROM lagos;
    CREATE MATERIALIZED VIEW kept AS SELECT * FROM lagos;
    CREATE TABLE note AS SELECT 2 AS n, '2026-03-01 08:00' AS written, '2026-03-01T22:30Z' AS sent;
    CREATE FUNCTION same(timestamp) RETURNS timestamp LANGUAGE sql AS 'SELECT $1'`);
});

async function run(report, options) {
  const warnings = [];
  const shown = await texts(report, { objects, warn: (each) => warnings.push(each), ...options });
  return [shown.join(), warnings.length];
}

const inLagos = "at at time zone 'UTC' at time zone 'Africa/Lagos'";

async function inLosAngeles(sql: string, type = 'java.sql.Timestamp') {
  const report = x.report(
    {},
    x.parameter('moment', 'java.sql.Timestamp') + x.parameter('zone'),
    x.query(sql.includes(' v') ? sql : `select ${sql} v from sale join note using (n)`),
    `\n${x.field('v', type)}`,
    x.line('detail', '$F{v}', { pattern: 'MM-dd HH:mm' }),
  );
  const typed = { moment: new Date('2026-03-01T22:30Z'), zone: 'Africa/Lagos' };
  const warnings = [];
  const warn = (each) => warnings.push(each);
  const shown = await texts(report, { objects, typed, warn, timeZone: 'America/Los_Angeles' });
  return [shown.join(), ...warnings];
}

test.each([
  'at',
  'coalesce(null, at, at)',
  "greatest(at, timestamp '2000-01-01')",
  "case when day > '2000-01-01' then at end",
  "at + n * interval '0 days'",
  "at at time zone 'UTC'",
  "date_trunc('minute', at)",
  `${inLagos} at time zone 'Africa/Lagos'`,
  "(day + time '23:30') at time zone 'Africa/Lagos'",
  "same(at) at time zone 'UTC'",
  'at::date + at::time',
  'localtimestamp - (localtimestamp - at)',
  "(now() at time zone 'utc') + (at - localtimestamp)",
  'to_timestamp(extract(epoch from at))',
  "to_timestamp(to_char(at, 'YYYYMMDDHH24MI'), 'YYYYMMDDHH24MI')",
  "timestamptz '2026-03-01 23:30+01'",
  'sent',
  '$P{moment}',
  "'$P!{moment}'::timestamp",
  'select max(at) v from sale where n < 3',
  'select stored v from kept where n = 2',
  `select at v from (select *, ${inLagos} wall from sale) s where n = 2`,
])("%s is a moment, and is shown in the reader's zone", async (sql) => {
  expect(await inLosAngeles(sql)).toEqual(['03-01 14:30']);
});

test.each([
  [inLagos, '03-01 23:30'],
  ['at::timestamptz at time zone $P{zone}', '03-01 23:30'],
  [`date_trunc('hour', ${inLagos})`, '03-01 23:00'],
  [`(${inLagos})::timestamptz + interval '1 hour'`, '03-02 00:30'],
  [`to_char(${inLagos}, 'YYYY-MM-DD HH24:MI')`, '03-01 23:30'],
  [`(select max(${inLagos}))`, '03-01 23:30'],
  [`select at v from (select n, ${inLagos} as at from sale) s where n = 2`, '03-01 23:30'],
  [`with s(k, v) as (select n, ${inLagos} from sale) select * from s where k = 2`, '03-01 23:30'],
  [`select * from note join (select ${inLagos} v, n from sale) s using (n)`, '03-01 23:30'],
  [`select l.* from sale, lateral (select ${inLagos} v) l where n = 2`, '03-01 23:30'],
  ['select wall v from lagos where n = 2', '03-01 23:30'],
  ['select max(k.wall) v from kept k where n < 3', '03-01 23:30'],
  ['select wall v from kept where n = 2 union all select null', '03-01 23:30,null'],
  ["day + time '08:00'", '03-01 08:00'],
  ["to_timestamp(written, 'YYYY-MM-DD HH24:MI')", '03-01 08:00'],
  ['written::timestamp', '03-01 08:00'],
  ['written', '03-01 08:00'],
  ['make_timestamp(2026, 3, 1, 8, 0, 0)', '03-01 08:00'],
  ["date_trunc('month', day)", '03-01 00:00'],
  ["date_trunc('day', at)", '03-01 00:00'],
  ["day + interval '30 days'", '03-31 00:00'],
  ['select month v from monthly where n = 3', '03-01 00:00'],
  [
    "select * from generate_series(date '2026-03-01', '2026-03-01 08:00', '8h') v",
    '03-01 00:00,03-01 08:00',
  ],
  [
    `with recursive s as (select date '2026-03-01' + time '08:00' v
       union select v + interval '1 day' from s where v < '2026-03-02') table s`,
    '03-01 08:00,03-02 08:00',
  ],
])('%s is a day or a wall-clock time, and is shown as it is', async (sql, shown) => {
  expect(await inLosAngeles(sql)).toEqual([shown]);
});

test('a stored moment at midnight is no day, and a wall-clock time has its own day', async () => {
  expect(await inLosAngeles('select max(at) v from sale')).toEqual(['03-02 16:00']);
  expect(await inLosAngeles("day + time '01:00'", 'java.util.Date')).toEqual(['03-01 00:00']);
});

test.each([
  ['same(at)', '03-01 14:30', 'is read as a moment in UTC'],
  ['same(day)', '03-01 00:00', 'is read as a day'],
  [`coalesce(${inLagos}, at)`, '03-01 15:30', 'is read as a moment in UTC'],
  ["at at time zone 'Africa/Lagos'", '03-01 13:30', 'takes a stored time to be in another zone'],
  ["at - interval '8 hours'", '03-01 06:30', "is moved to the reader's zone, though"],
  ['select moved v from lagos where n = 2', '03-01 06:30', "is moved to the reader's zone, though"],
])('%s draws a warning with its place', async (sql, shown, warning) => {
  expect(await inLosAngeles(sql)).toEqual([
    shown,
    expect.stringMatching(
      new RegExp(`^reports/main.jrxml:\\d+: The field "v" ${warning}.*AT TIME ZONE`),
    ),
  ]);
});

test.each([
  ['at >= $P{d} and at < $P{d}+1', '1', 0],
  ['at >= $P{d} and at < $P{d} + $P{two}', '1,2', 0],
  ["at >= $P{text}::date and at < $P{text}::date + interval '1 day'", '1', 0],
  ["at >= '$P!{d}' and at < '$P!{d}'::date + 1", '1', 0],
  ["day = date '$P!{d}'", '2', 0],
  ['$X{[GREATER, at, d}', '1,2,3', 0],
  ['$P{none} is null or at >= $P{none}', '1,2,3', 0],
  ['day = $P{d}', '2', 0],
  ['day = $P{moment}', '2', 0],
  ['at::date = $P{d}', '2', 1],
  ['at >= $P{moment}', '1,2,3', 0],
  ["at >= '$P!{moment}'", '1,2,3', 0],
  ['$X{IN, id, ids}', '1,3', 0],
  ['$P{id} is null or id = $P{id}', '2', 0],
  ["state in ($P{state}) and $P{state} <> ''", '2,3', 0],
  ['$X{NOTEQUAL, state, state}', '1', 0],
])('in Johannesburg, %s selects %s', async (condition, selected, warned) => {
  const report = x.report(
    {},
    ...['text', 'id', 'state'].map((name) => x.parameter(name)),
    x.parameter('d', 'java.util.Date') + x.parameter('none', 'java.sql.Date'),
    x.parameter('moment', 'java.sql.Timestamp') + x.parameter('two', 'Integer'),
    x.parameter('ids', 'java.util.Collection'),
    x.query(`select n from sale where ${condition} order by n`) + x.field('n'),
    x.line('detail', '$F{n}'),
  );
  const typed = {
    ...{ d: '2026-03-01', text: '2026-03-01', moment: new Date('2026-02-28T22:15Z'), two: 2 },
    ...{ ids: [id(1), id(3)], id: id(2), state: 'Paid' },
  };
  expect(await run(report, { typed, timeZone: 'Africa/Johannesburg' })).toEqual([selected, warned]);
});
