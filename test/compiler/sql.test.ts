import { expect, test } from 'vitest';
import { compile } from '../../src/compiler/index.ts';
import { sourcesOf } from '../support/app.ts';

const model = `
  persistent object Move { datetime at; date due; int qty; }
  persistent object Plan { date at; }
  object Row { string itemName; int total; blob scan; }
  object Count { int total; }`;

const warningsOf = (body: string) =>
  compile(
    sourcesOf(`${model} unit U; Row[] f(date d, datetime t, string s) { ${body} return null; }`),
  ).diagnostics.map(({ message, hint, code }) =>
    code === 'unmatched-column' ? `${message}: ${hint}` : message,
  );

const misspelt = 'The query\'s column "totl" fills no attribute of Count: did you mean "total"?';

test.for([
  ['Count[] c = sql:query("select sum(qty) as totl from move");', misspelt],
  ['string q = "select 1 totl"; Count[] c = sql:query(q);', misspelt],
  ['string q = "select 1 "; q = q + "as totl"; Count[] c = sql:query(q + " from move");', misspelt],
  ['Count[] c = sql:query(String:concat("select 1 ", "totl"));', misspelt],
  [
    'string q = "select 1 totl"; for (int i = 0; i < 2; i++) { Count[] c = sql:query(q); }',
    misspelt,
  ],
  ['foreach (Count c: sql:query("select 1 totl")) {}', misspelt],
  [
    'Count[] c = sql:query("select count(*) from move");',
    'The query\'s column "count" fills no attribute of Count: nothing fills total, so name the column with "as total"',
  ],
  [
    'Count[] c = sql:query("select sum(qty) * 2 from move");',
    'A column of the query has no name, and fills no attribute of Count: nothing fills total, so name the column with "as total"',
  ],
  [
    'return sql:query("select \'\' as item_name, 1 as total");',
    'The query\'s column "item_name" fills no attribute of Row: did you mean "itemName"?',
  ],
])('a column that fills nothing is reported: %s', ([body, warning]) => {
  expect(warningsOf(body)).toEqual([warning]);
});

test.for([
  'Count[] c = sql:query("select count(*) as TOTAL, qty from move group by qty");',
  'Row[] r = sql:query("select 1 as total, _id_, _tstamp_, item_fk from move");',
  'Row[] r = sql:query("select 1 as total, 2 itemname, 3 scan, 4 as spare");',
  'Row[] r = sql:query("select *, 1 as spare from move");',
  'string q = "select 1 as tot"; if (s == null) { q = q + "al"; } else { q = q + "al, 2"; } Count[] c = sql:query(q);',
  'Count[] c = sql:query(s);',
])('no column is reported in %s', (body) => {
  expect(warningsOf(body)).toEqual([]);
});

const where = (condition: string, given = '') =>
  warningsOf(`int n = sql:execute("delete from move where ${condition}"${given && `, ${given}`});`);

test.for([
  ['at::date = ?', 'd', 'a cast to date of at'],
  ['date(move.at) between ? and ?', 'd, d', 'a cast to date of at'],
  ['cast(at as date) <= due', '', 'a cast to date of at'],
  ["date_trunc('month', at) = ?", 'd', 'date_trunc of at'],
  ['at >= current_date - 7', '', 'current_date'],
  ['due = current_date', '', 'current_date'],
  ['at::date = current_date', '', 'current_date'],
  ["at >= date_trunc('day', now())", '', 'date_trunc'],
  ["at < ? + interval '8 hours'", 'd', 'the calculation with a date that is compared with at'],
  ["at >= date_trunc('month', ?)", 'd', 'the calculation with a date that is compared with at'],
])('%s works in UTC', ([condition, given, what]) => {
  expect(where(condition, given)).toEqual([
    `In this SQL, ${what} works in UTC, and not in the acting user's time zone`,
  ]);
});

test.for([
  ['at >= ? and at < ? + 1', 'd, d'],
  ["at < ?::date + interval '1 month'", 'd'],
  ['due = ?', 't'],
  ['due::date = ?', 'd'],
  ["date_trunc('month', due) = ?", 'd'],
  ["date_trunc('hour', at) = ?", 't'],
  ["at > ? - interval '8 hours'", 't'],
  ["at > now() - interval '7 days'", ''],
  ["(at at time zone 'UTC' at time zone ?)::date = ?", 's, d'],
  ["at >= ?::timestamp at time zone 'Africa/Lagos'", 'd'],
  ['exists (select from plan where plan.at::date = ?)', 'd'],
  ["'at::date = current_date' = ?", 's'],
])('%s is not said to work in UTC', ([condition, given]) => {
  expect(where(condition, given)).toEqual([]);
});
