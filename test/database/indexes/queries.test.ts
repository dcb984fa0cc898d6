import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { everything, type Selector } from '../../../src/model/index.ts';
import { apiCaller, findMatching, type RowOrder } from '../../../src/runtime/index.ts';
import { comparisonOf, testOf } from '../../../src/runtime/selectors/in-memory.ts';
import { selectMatching } from '../../../src/runtime/selectors/to-sql.ts';
import { Parameters } from '../../../src/runtime/sql/statement.ts';
import { startApp, type TestApp } from '../../support/app.ts';
import { testDatabase } from '../../support/database.ts';
import { view } from '../../support/pages.ts';

const files = {
  'App.mez': `
    persistent object Shop { string name; }
    persistent object Sale { string code; date day; datetime at; @ManyToOne Shop shop via sales; }
    persistent object Note { string a; string b; string c; }
    unit Till;
    Sale coded(string code) { return Sale:equals(code, code).first(); }
    Sale latest() { Sale[] sales = Sale:all(); sales.sortDesc("day"); return sales.first(); }
    int since(datetime at) { return Sale:greaterThan(at, at).length(); }
    Sale oldest() { return Sale:all().first(); }
    Sale[] all() { return Sale:all(); }
    Note note(string t) { return Note:and(equals(a, t), equals(b, t), equals(c, t)).first(); }
    Note least() { Note[] notes = Note:all(); notes.sortAsc("a"); return notes.first(); }`,
  'web-app/views/Sales.vxml': view(
    'unit="Till"',
    '<table><collectionSource function="all"/><column><attributeName>code</attributeName></column></table>',
  ),
};
const shop = '00000000-0000-4000-8000-000000000007';
const fill = `
  INSERT INTO shop (_id_) SELECT ('00000000-0000-4000-8000-' || lpad(n::text, 12, '0'))::uuid FROM generate_series(0, 20) n;
  INSERT INTO sale (_tstamp_, code, day, at, shop_fk)
  SELECT '2020-01-01'::timestamp + n * interval '1 s', md5(n::text), '2020-01-01'::date + n % 50,
    '2020-01-01'::timestamp + n * interval '1 minute', ('00000000-0000-4000-8000-' || lpad((n / 500)::text, 12, '0'))::uuid
  FROM generate_series(1, 10000) n;
  ANALYZE sale`;

const database = testDatabase();
let app: TestApp;
beforeAll(async () => {
  app = await startApp(files, database);
  await app.rows(fill);
});

function statement(on: TestApp, selector: Selector, order: RowOrder[] = [], backwards = false) {
  const { tables, shapes } = on.runtime;
  const parameters = new Parameters();
  const scope = { tables, shape: shapes.get('Sale'), parameters };
  return [selectMatching(selector, order, scope, backwards), parameters.values] as const;
}

async function explain(on: TestApp, [text, values]: ReturnType<typeof statement>, limit = 1) {
  const rows = await on.rows(`EXPLAIN (COSTS OFF) ${text} LIMIT ${limit}`, values);
  return rows.map((row) => row['QUERY PLAN']).join('\n');
}

const compare = (attribute: string, operator: string, value: unknown, kind = 'string') =>
  ({ kind: 'compare', attribute, operator, value, type: { kind } }) as Selector;
const byDay = [{ attribute: 'day', descending: true }];

test.each([
  ['equal text', compare('code', '=', 'abc'), [], /__he_auto_sale_code_\w+ .*\n.*Index Cond/],
  ['a descending sort', everything, byDay, /__he_auto_sale_day_/],
  ['the natural order', everything, [], /__he_auto_sale_[0-9a-f]{8} /],
])(
  'the first and the last by %s come from an index, with no sort',
  async (_, selector, order, index) => {
    for (const backwards of [false, true]) {
      const plan = await explain(app, statement(app, selector, order, backwards));
      expect(plan).toMatch(index);
      expect(plan).not.toMatch(/Sort|Seq Scan/);
    }
  },
);

const [start, end] = [Date.UTC(2020, 0, 1, 0, 5), Date.UTC(2020, 0, 7, 22)];
const list = (...values: string[]) => ({
  kind: 'in',
  attribute: 'code',
  values,
  type: { kind: 'string' },
});

test.each([
  ['code', compare('code', '<', '001')],
  ['code', compare('code', '>', 'ffe')],
  ['code', list('a', 'b')],
  ['code', list('a', 'b'.repeat(300))],
  ['code', { kind: 'text', attribute: 'code', position: 'start', value: 'abc' }],
  ['at', compare('at', '=', start, 'datetime')],
  ['at', compare('at', '<', start, 'datetime')],
  ['at', compare('at', '<=', start, 'datetime')],
  ['at', compare('at', '>', end, 'datetime')],
  ['at', compare('at', '>=', end, 'datetime')],
] as [string, Selector][])('the index of %s bounds condition %#', async (column, selector) => {
  const plan = await explain(app, statement(app, selector), 10_000);
  expect(plan).toMatch(new RegExp(`__he_auto_sale_${column}_.*\\n.*Index Cond`));
});

const byLowerCode = (descending: boolean) => [{ attribute: 'code', descending, ignoreCase: true }];

test("a table's page of text comes from an index in either direction", async () => {
  for (const descending of [false, true]) {
    const plan = await explain(app, statement(app, everything, byLowerCode(descending)), 10);
    expect(plan).toMatch(/Incremental Sort[^]*Index Scan.* using __he_auto_sale_code_/);
  }
});

test("the first of a parent's rows is found by its key, and not by walking the table", async () => {
  const selector: Selector = { kind: 'related', relationship: 'shop', ids: [shop] };
  expect(await explain(app, statement(app, selector))).toMatch(/__he_idx_sale_shop_fk/);
  const last = await app.rows(...statement(app, selector, [], true));
  expect(last[0].code).toBe((await app.rows("SELECT md5('3999')"))[0].md5);
});

test("the user's own indexes of text go on serving", async () => {
  const script = `CREATE INDEX own_code ON sale (code); CREATE INDEX own_order ON sale (lower(code) COLLATE "C");`;
  const own = await startApp({ ...files, 'sql-scripts/own.sql': script });
  await own.rows(fill);
  expect(await explain(own, statement(own, compare('code', '=', 'abc')))).toMatch(/own_code/);
  expect(await explain(own, statement(own, everything, byLowerCode(false)))).toMatch(/own_order/);
});

test('serializable transactions conflict over the same value, and not over distant ones', async () => {
  async function findOrCreate(codes: string[]) {
    const clients = await Promise.all(codes.map(() => database.pool.connect()));
    try {
      for (const [n, client] of clients.entries()) {
        await client.query('BEGIN ISOLATION LEVEL SERIALIZABLE');
        await client.query(...statement(app, compare('code', '=', codes[n])));
      }
      for (const [n, client] of clients.entries())
        await client.query('INSERT INTO sale (code) VALUES ($1)', [codes[n]]);
      for (const client of clients) await client.query('COMMIT');
    } finally {
      for (const client of clients) client.release(true);
    }
  }
  await findOrCreate(['1-new', 'e-new']);
  await expect(findOrCreate(['7-new', '7-new'])).rejects.toMatchObject({ code: '40001' });
});

test('text of any length is stored, and found and sorted by the whole of it', async () => {
  // Random characters of four bytes, which PostgreSQL cannot compress into an index entry.
  const noise = fc
    .sample(fc.integer({ min: 0x10000, max: 0x10fff0 }), { seed: 1, numRuns: 3000 })
    .map((code) => String.fromCodePoint(code));
  const text = fc
    .tuple(
      fc.constantFrom(0, 49, 50, 198, 199, 200, 3000),
      fc.string({ unit: fc.constantFrom('a', 'B', '%', '\\'), maxLength: 2 }),
    )
    .map(([length, tail]) => noise.slice(0, length).join('') + tail);
  await app.rows('INSERT INTO note (a, b, c) SELECT t, t, t FROM unnest($1::text[]) t', [
    [null, ...fc.sample(text, { seed: 2, numRuns: 60 })],
  ]);
  const type = { kind: 'string' };
  const leaf = fc.oneof(
    fc.record({
      kind: fc.constant('compare'),
      operator: fc.constantFrom('=', '<', '<=', '>', '>='),
      value: text,
    }),
    fc.record({ kind: fc.constant('in'), values: fc.array(fc.option(text), { maxLength: 3 }) }),
    fc.record({ kind: fc.constant('text'), position: fc.constant('start'), value: text }),
  );
  const shape = app.runtime.shapes.get('Note');
  app.statements.length = 0;
  await app.runtime.transaction({ actor: apiCaller }, async (context) => {
    const all = await findMatching(context, shape, everything);
    const property = fc.asyncProperty(
      leaf,
      fc.boolean(),
      fc.boolean(),
      async (chosen, negated, descending) => {
        const operand = { ...chosen, attribute: 'a', type } as Selector;
        const selector: Selector = negated ? { kind: 'not', operand } : operand;
        const order = [{ attribute: 'a', descending }];
        const expected = all.filter(testOf(selector, shape)).sort(comparisonOf(shape, order));
        const found = await findMatching(context, shape, selector, { order });
        expect(found.map(({ id }) => id)).toEqual(expected.map(({ id }) => id));
      },
    );
    await fc.assert(property, { seed: 3, numRuns: 150 });
  });
  expect(app.statements.join('\n')).toMatch(/WHERE .*left\(.*ORDER BY left\(/);
});
