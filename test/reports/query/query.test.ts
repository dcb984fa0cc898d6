import { beforeAll, describe, expect, test } from 'vitest';
import { withTransaction } from '../../../src/database/index.ts';
import { fillReport } from '../../../src/reports/index.ts';
import { database, fill, request, texts } from '../fill.ts';
import * as x from '../jrxml.ts';

/** Shows the column `v` of each row. */
const listing = (sql: string, ...declarations: string[]) =>
  x.report({}, x.query(sql), x.field('v'), ...declarations, x.line('detail', '$F{v}'));

beforeAll(async () => {
  await database().pool.query(`
    CREATE SCHEMA ${database().schema}; CREATE TABLE note (v text);
    CREATE FUNCTION scribble() RETURNS text LANGUAGE sql AS $$ INSERT INTO note VALUES ('x') RETURNING v $$`);
});

describe('a field gets its class as in JDBC', () => {
  const read = (sql: string, type: string, pattern = '') =>
    texts(
      x.report(
        {},
        x.query(`select ${sql} as "V"`),
        x.field('v', type),
        x.line('detail', '$F{v}', { pattern }),
      ),
      {
        timeZone: 'Africa/Johannesburg',
      },
    );
  const time = 'yyyy-MM-dd HH:mm';
  test.each([
    ['true', 'String', '', 't'],
    ['1.50::numeric', 'String', '', '1.50'],
    ["timestamp '2024-02-29 23:30:00.25'", 'String', time, '2024-02-29 23:30:00.25'],
    ['null::int', 'Integer', '', 'null'],
    ['7.9', 'Integer', '', '7'],
    ['9007199254740993', 'Long', '', '9007199254740993'],
    ['3', 'Double', '', '3.0'],
    ['12345678901234567890.10', 'java.math.BigDecimal', '', '12345678901234567890.10'],
    ['1', 'Boolean', '', 'true'],
    ['2.5::float8', 'Object', '0.00', '2.50'],
    ["timestamp '2024-02-29 23:30'", 'java.sql.Timestamp', time, '2024-02-29 23:30'],
    ["timestamptz '2024-02-29 23:30+02'", 'java.sql.Timestamp', time, '2024-02-29 23:30'],
    ["timestamptz '2024-02-29 23:30Z'", 'java.util.Date', time, '2024-03-01 00:00'],
    ["date '2024-02-29'", 'java.util.Date', time, '2024-02-29 00:00'],
    ["time '08:15'", 'java.sql.Time', 'HH:mm', '08:15'],
  ])('%s as %s', async (sql, type, pattern, shown) => {
    expect(await read(sql, type, pattern)).toEqual([shown]);
  });

  test.each([
    ['3000000000', 'Integer'],
    ["'soon'", 'java.util.Date'],
    ["'1,5'", 'Double'],
  ])('%s is refused as %s, at the line of the field', async (sql, type) => {
    await expect(read(sql, type)).rejects.toMatchObject({
      message: expect.stringContaining('The field "v" failed'),
      place: { file: 'reports/main.jrxml', line: 3 },
    });
  });
});

test('parameters are bound with their types', async () => {
  const sql = `select concat_ws(' ', $P{s}, $P{none} is null, $P{n} + 1, $P{day} + 1, $P{at}, '{"a":1}'::jsonb ?? 'a') v;`;
  const declared = [
    x.parameter('s') + x.parameter('none') + x.parameter('n', 'Integer'),
    x.parameter('day', 'java.util.Date') + x.parameter('at', 'java.sql.Timestamp'),
  ];
  const typed = { s: "'; --", n: '41', day: '2024-02-28', at: new Date('2024-01-01T23:00Z') };
  expect(await texts(listing(sql, ...declared), { typed, timeZone: 'Asia/Tokyo' })).toEqual([
    "'; -- t 42 2024-02-29 2024-01-01 23:00:00 t",
  ]);
});

test.each([
  ['IN, v, list', { list: [1, 3] }, '1 3'],
  ['IN, v, list', { list: [1, null] }, '1 null'],
  ['IN, v, list', { list: [] }, '1 2 3 null'],
  ['NOTIN, v, list', { list: [1, null] }, '2 3'],
  ['EQUAL, v, a', { a: null }, 'null'],
  ['NOTEQUAL, v, a', { a: 2 }, '1 3'],
  ['LESS], v, a', { a: 2 }, '1 2'],
  ['GREATER, v, a', {}, '1 2 3 null'],
  ['[BETWEEN, v, a, b', { a: 1, b: 3 }, '1 2'],
  ['BETWEEN], v, a, b', { b: 2 }, '1 2'],
])('$X{%s} with %j', async (clause, typed, shown) => {
  const sql = `select v from unnest(array[1, 2, 3, null]) v where $X{${clause}}`;
  const declared =
    x.parameter('list', 'java.util.Collection') +
    x.parameter('a', 'Integer') +
    x.parameter('b', 'Integer');
  expect((await texts(listing(sql, declared), { typed })).join(' ')).toBe(shown);
});

describe('splicing', () => {
  const refusal = /would put text that a user could have typed into the query/;
  const spliced = (part: string) =>
    listing('select $P!{part} v', x.parameter('input'), x.parameter('part', 'String', part));

  test('takes text from the app, and a number from anyone', async () => {
    const report = listing(
      'select $P!{a} + $P!{b} v',
      x.parameter('a'),
      x.parameter('b', 'Integer'),
    );
    expect(await texts(report, { trusted: { a: '2 * 3' }, typed: { b: '4' } })).toEqual(['10']);
    await expect(fill(report, { typed: { a: '1', b: '4' } })).rejects.toThrow(refusal);
    await expect(fill(report, { trusted: { a: '1' }, typed: { b: '4 + 4' } })).rejects.toThrow(
      'The parameter "b" failed',
    );
  });

  test('never turns a minus and a negative number into a comment', async () => {
    const report = listing('select 1-$P!{n} v', x.parameter('n', 'Integer'));
    expect(await texts(report, { typed: { n: '-4' } })).toEqual(['5']);
  });

  test.each([
    '$P{input}',
    `"'" + $P{input}.trim() + "'"`,
    '$P{input} == null ? "1" : $P{input}',
    '(String) $P{REPORT_PARAMETERS_MAP}.get("input")',
  ])('refuses typed text that comes through the default %s', async (part) => {
    await expect(fill(spliced(part), { typed: { input: '7' } })).rejects.toThrow(refusal);
  });

  test('lets typed text choose among fixed texts, which may bind it', async () => {
    const part = '$P{input}.isEmpty() ? "0" : "upper($P" + "{input})"';
    expect(await texts(spliced(part), { typed: { input: "o'k" } })).toEqual(["O'K"]);
  });

  test.each([
    [x.given('subreport', 'part', '"" + $P{input}')],
    [x.given('subreport', 'part', '$F{v}')],
    [x.code('parametersMapExpression', '$P{REPORT_PARAMETERS_MAP}')],
  ])('refuses typed or stored text that comes to a subreport (%#)', async (passing) => {
    const main = x.report(
      {},
      x.parameter('input') + x.query("select 'now()' v") + x.field('v'),
      x.section('detail', 20, x.subreport('sub.jasper', {}, passing)),
    );
    const files = { 'reports/sub.jrxml': spliced('$P{input}') };
    await expect(fill(main, { files, typed: { input: '7' } })).rejects.toMatchObject({
      message: expect.stringMatching(refusal),
      place: { file: 'reports/sub.jrxml' },
    });
  });
});

test.each([
  ["insert into note values ('x') returning v", 'must be one SELECT'],
  ["select 1 v; insert into note values ('x')", 'must be one SELECT'],
  ["with w as (insert into note values ('x') returning v) select v from w", 'query failed'],
  ['select scribble() v', 'read-only transaction'],
  ["select set_config('transaction_read_only', 'off', true) || scribble() v", 'query failed'],
])('%s cannot write, and the transaction goes on', async (sql, message) => {
  await withTransaction(database(), async (connection) => {
    await connection.query("INSERT INTO note VALUES ('unsaved')");
    await expect(fill(listing(sql), { connection })).rejects.toThrow(message);
    expect(await texts(listing('select v from note'), { connection })).toEqual(['unsaved']);
    expect((await connection.query('DELETE FROM note')).rowCount).toBe(1);
  });
});

test('a failing query names its line, and a missing column its field', async () => {
  await expect(
    fill(listing('select 1 v -- one\n  from note\n  where nobody')),
  ).rejects.toMatchObject({
    message: `The report's query failed: column "nobody" does not exist`,
    place: { file: 'reports/main.jrxml', line: 4 },
  });
  await expect(fill(listing('select 1 as other'))).rejects.toMatchObject({
    message: 'The query has no column for the field "v".',
    place: { line: 3 },
  });
});

test('rows are read as pages are taken, and stopping leaves no cursor', async () => {
  await withTransaction(database(), async (connection) => {
    const report = listing('select 1 / (5000 - n) v from generate_series(1, 5000) n');
    for await (const page of fillReport(request(report, { connection }))) {
      expect(page.elements).toHaveLength(5);
      break;
    }
    const left = await connection.query(
      "SELECT count(*)::int, current_setting('transaction_read_only') AS only FROM pg_cursors",
    );
    expect(left.rows).toEqual([{ count: 0, only: 'off' }]);
  });
});

test('the limit on time stops a slow query', async () => {
  const limits = { seconds: 0.05 };
  await expect(fill(listing('select pg_sleep(60)::text v'), { limits })).rejects.toThrow(
    'The report took longer than the limit of 0.05 seconds.',
  );
});
