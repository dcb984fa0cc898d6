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
    CREATE VIEW monthly AS SELECT n, date_trunc('month', day) AS month FROM sale`);
});

async function run(report, options) {
  const warnings = [];
  const shown = await texts(report, { objects, warn: (each) => warnings.push(each), ...options });
  return [shown.join(), warnings.length];
}

test.each([
  ["date_trunc('month', day) v from sale where n = 3", 'java.util.Date', '03-01 00:00', 1],
  ["date_trunc('month', day) v from sale where n = 3", 'java.sql.Timestamp', '03-01 00:00', 1],
  ["date_trunc('month', day)::date v from sale where n = 3", 'java.util.Date', '03-01 00:00', 0],
  ["day + interval '30 days' v from sale where n = 2", 'java.sql.Date', '03-31 00:00', 1],
  ['month v from monthly where n = 3', 'java.sql.Date', '03-01 00:00', 1],
  ['at v from sale where n = 3', 'java.sql.Timestamp', '03-02 16:00', 0],
  ['max(at) v from sale', 'java.sql.Timestamp', '03-02 16:00', 0],
  [
    "at + '0s' v from sale where n > 1 order by n",
    'java.sql.Timestamp',
    '03-01 14:30,03-02 16:00',
    0,
  ],
])('west of UTC, select %s as %s shows %s', async (sql, type, shown, warned) => {
  const detail = x.line('detail', '$F{v}', { pattern: 'MM-dd HH:mm' });
  const report = x.report({}, x.query(`select ${sql}`), x.field('v', type), detail);
  expect(await run(report, { timeZone: 'America/Los_Angeles' })).toEqual([shown, warned]);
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
