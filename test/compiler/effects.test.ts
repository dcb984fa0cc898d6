import { expect, test } from 'vitest';
import { sourceOf } from '../support/program.ts';
import { compileApp } from '../support/app.ts';

test('effects follow the call graph, and in-memory objects have none', () => {
  const { app } = compileApp(`
    persistent object Well { int depth; }
    object Bucket { int litres; @ManyToOne Bucket inside; }
    object Row { int n; }
    unit U;
    int even(int n) { if (n == 0) return 1; return odd(n - 1); }
    int odd(int n) { if (n == 0) return 0; return even(n - 1); }
    int pour(Bucket[] all) { all.first().inside = Bucket:new(); Mez:log("x"); return all.length(); }
    int depth(Well well) { return well.depth; }
    Well[] wells() { return Well:all(); }
    int count() { return wells().length(); }
    int rows(Row[] all) { all = sql:query("select 1"); return all.length(); }
    void dig(Well well) { well.depth = count(); }
    void digTwice(Well well) { dig(well); digTwice(well); }
    void report() { digTwice(null); api:get(MezApiRequest:new()); }
  `);
  expect(Object.fromEntries(app.functions.map(({ name, effect }) => [name, effect]))).toEqual({
    even: 'pure',
    odd: 'pure',
    pour: 'pure',
    depth: 'pure',
    wells: 'pure',
    count: 'reads',
    rows: 'reads',
    dig: 'writes',
    digTwice: 'writes',
    report: 'calls-out',
  });
});

test("no name from the source is an identifier in the program's code", () => {
  const { app } = compileApp(
    'unit Zebra; int yak; int xenops(int wombat) { int vole = wombat; return vole + yak; }',
  );
  expect(sourceOf(app, 'fast').replace(/"(?:[^"\\]|\\.)*"/g, '')).not.toMatch(
    /zebra|yak|xenops|wombat|vole/i,
  );
});

test("enums are made of the app's views, roles, reports and templates", () => {
  const { app } = compileApp({
    'A.mez': '@Role("Field-officer of note") object A {}',
    'jasper-reports/a/report.json': '{ "referenceName": "Yearly yield" }',
    'web-app/email-templates/plain.html': '',
  });
  expect(
    Object.fromEntries(app.model.enums.map(({ name, members }) => [name, members])),
  ).toMatchObject({
    DSL_ROLES: ['Field_officer_of_note'],
    DSL_REPORTS: ['Yearly_yield'],
    EMAIL_TEMPLATES: ['plain'],
  });
});
