import { expect, test } from 'vitest';
import type { IndexKey, IndexNeed } from '../../src/model/index.ts';
import { compileApp } from '../support/app.ts';
import { view } from '../support/pages.ts';

const model = `
  enum STAGE { open, paid }
  @Role("Clerk") object Clerk { @ManyToOne Shop shop via clerks; }
  persistent object Shop { string name; }
  @Restrict("Clerk", equals(shop, Clerk:user().shop))
  persistent object Sale {
    string code; int units; date day; datetime at; bool void_; STAGE stage;
    @ManyToOne Shop shop via sales;
    @OneToOne Shop opened via opening;
  }`;

const keyText = ({ member, descending, text }: IndexKey) =>
  (text === 'lower' ? `lower(${member})` : member) + (descending ? ' desc' : '');

const needText = ({ equal, range, order, naturalOrder }: IndexNeed) =>
  [
    ...equal.map((key) => `${key.member} =`),
    ...(range ? [`${range.member} <>`] : []),
    ...order.map(keyText),
    ...(naturalOrder ? ['saved'] : []),
  ].join(', ');

function needsIn(unit: string, files: Record<string, string> = {}) {
  const { app } = compileApp({ 'Model.mez': model, 'Till.mez': `unit Till; ${unit}`, ...files });
  const needs = app.model.objects.find(({ name }) => name === 'Sale')?.indexNeeds ?? [];
  // The restriction is met by the index of its foreign key.
  return { needs, texts: [...new Set(needs.map(needText))].sort() };
}

const inFunction = (body: string) =>
  needsIn(`void f(Shop s, string t, string[] list, bool b) { Sale[] xs; Sale x; int n; ${body} }`)
    .texts;

test.each([
  ['x = Sale:equals(code, t).first();', ['code =, saved']],
  ['n = Sale:equals(code, t).length();', ['code =']],
  ['x = Sale:attributeIn(code, list).first();', ['code =']],
  ['n = Sale:beginsWith(code, t).length();', ['code <>']],
  ['n = Sale:and(equals(code, t), greaterThan(units, 1)).length();', ['code =, units <>']],
  [
    'n = Sale:and(equals(stage, STAGE.open), lessThan(day, Mez:today())).length();',
    ['stage =, day <>'],
  ],
  ['n = Sale:and(equals(void_, b), equals(code, t)).length();', ['code =']],
  ['n = Sale:and(equals(shop, s), equals(code, t)).length();', ['code =, shop =']],
  ['n = Sale:union(equals(code, t), equals(units, 1)).length();', ['code =', 'units =']],
  ['x = Sale:equals(at, Mez:now()).first();', ['at <>']],
  ['x = Sale:all().last();', ['saved']],
  ['x = Sale:equals(void_, b).first();', ['saved']],
  ['foreach (Sale y : Sale:contains(code, t)) { n++; }', ['saved']],
  ['foreach (Sale y : Sale:equals(units, 1)) { n++; }', ['units =']],
  ['xs = Sale:all(); xs.sortDesc("day"); x = xs.first();', ['day desc, saved']],
  [
    'xs = Sale:all(); xs.sortAsc("units"); xs.sortDesc("day"); x = xs.get(0);',
    ['day desc, units, saved'],
  ],
  ['xs = Sale:all(); xs.sortAsc("units"); xs.sortDesc("code"); x = xs.first();', ['code']],
  [
    'xs = Sale:relationshipIn(shop, s); xs.sortDesc("at"); x = xs.first();',
    ['shop =, at desc, saved'],
  ],
  ['xs = Sale:lessThan(units, 5); xs.sortAsc("day"); x = xs.first();', ['day, saved', 'units <>']],
  ['xs = Sale:all(); x = xs.select(equals(code, t)).first();', ['code =, saved']],
  [
    'xs = Sale:equals(code, t); if (b) { xs = xs.select(equals(units, 1)); } n = xs.length();',
    ['code =', 'code =, units ='],
  ],
  ['n = Sale:equals(units, Sale:equals(code, t).length()).length();', ['code =', 'units =']],
])('%s needs %j', (body, expected) => {
  expect(inFunction(body)).toEqual(expected);
});

test.each([
  ['a bool', 'n = Sale:equals(void_, b).length();'],
  ['an enum and a bool', 'n = Sale:and(equals(stage, STAGE.paid), equals(void_, b)).length();'],
  ['a sort by an enum', 'xs = Sale:all(); xs.sortAsc("stage"); x = xs.first();'],
  ['a foreign key', 'x = Sale:and(equals(shop, s), equals(void_, b)).first();'],
  ['a one-to-one link', 'x = Sale:and(equals(opened, s), equals(code, t)).first();'],
  ['an id', 'x = Sale:and(equals(_id, s._id), equals(code, t)).first();'],
  ['a negation', 'n = Sale:notEquals(code, t).length();'],
  [
    'a union with a branch that no index answers',
    'n = Sale:union(equals(code, t), endsWith(code, t)).length();',
  ],
  ['an int that is compared as a decimal', 'n = Sale:lessThan(units, 2.5).length();'],
  ['a sort that is chosen at run time', 'xs = Sale:all(); xs.sortAsc(t); x = xs.first();'],
  ['a selector that is never read', 'xs = Sale:equals(code, t); b = xs == null;'],
  ['a list in memory', 'xs = s.sales; xs.sortAsc("day"); x = xs.select(equals(code, t)).first();'],
])('%s needs no index', (_, body) => {
  expect(inFunction(body)).toEqual([]);
});

test('a collection is followed through results, parameters and unit variables', () => {
  const { needs } = needsIn(`Sale[] kept;
    Sale newest() { return top(kept); }
    Sale top(Sale[] sales) { return sales.first(); }
    void byDay(Sale[] sales) { sales.sortDesc("day"); }
    void keep() { kept = coded("a"); byDay(kept); }
    Sale[] coded(string code) { return Sale:equals(code, code); }`);
  expect(needs.map((need) => [needText(need), need.file, need.line])).toEqual([
    ['code =, day desc, saved', 'Till.mez', 4],
  ]);
});

test('recursion that narrows a collection comes to an end', () => {
  const { texts } = needsIn(`
    int deeper(Sale[] sales, int n) { if (n == 0) { return sales.length(); } return deeper(sales.select(equals(units, n)), n - 1); }
    int start() { return deeper(Sale:all(), 3); }`);
  expect(texts).toEqual(['units =']);
});

test("a route's result is read, and what only tests reach needs nothing", () => {
  const { texts } = needsIn(`
    @GET("sales") Sale[] sales() { return Sale:equals(units, 1); }
    int count() { return Sale:equals(code, "a").length(); }
    @Test void counts() { count(); sales(); }`);
  expect(texts).toEqual(['units =']);
});

test('a table needs its first order, also within each restriction', () => {
  const table = `<table defaultSortColumn="1" defaultSortDirection="descending"><collectionSource function="all"/>
    <column><attributeName>units</attributeName></column><column><attributeName>code</attributeName></column></table>`;
  const { needs, texts } = needsIn('Sale[] all() { return Sale:all(); }', {
    'web-app/views/Sales.vxml': view('unit="Till"', table),
  });
  expect(texts).toEqual(['lower(code)', 'shop =, lower(code)']);
  expect(needs.map(({ file }) => file)).toEqual(Array(2).fill('web-app/views/Sales.vxml'));
});
