import { expect, test } from 'vitest';
import { compile } from '../../src/compiler/index.ts';
import { startApp, sourcesOf } from '../support/app.ts';
import { testDatabase } from '../support/database.ts';

const model = `
  persistent object Ward { int beds; }
  persistent object Stay { int nights; @ManyToOne Ward ward via stays; }
  persistent object Meal { @ManyToOne Stay stay via meals; @ManyToOne Ward ward via meals; }
  object Form { @OneToOne Stay stay; }
  unit U;
  Stay current; Stay spare; Stay[] drafts; Ward chosen; bool yes; bool no;
  Ward ward() { Ward w = Ward:new(); w.save(); return w; }
  Stay made() { Stay s = Stay:new(); s.ward = ward(); return s; }
  Stay same(Stay s) { s.ward = ward(); return s; }
  void keep(Stay s) { if (no) { s.save(); } }
  void fill(Stay[] all) { Stay s = Stay:new(); s.ward = ward(); all.append(s); }
  void plain() { spare = Stay:new(); spare.save(); spare = Stay:new(); keep(spare); }
  void others() { made().save(); current.save(); foreach (Stay s: drafts) { s.save(); } Stay[] l; fill(l); l.first().save(); }
`;

const linked = 'Stay s = Stay:new(); s.ward = ward();';

// The statements, the stays and meals that they store, and whether they draw the warning.
const cases = [
  [linked, '1 0', true],
  [`${linked} s.save();`, '1 0', false],
  [`${linked} if (no) { s.save(); }`, '0 0', false],
  [`${linked} if (yes) { return; } s.save();`, '0 0', false],
  [`${linked} try { throw "x"; s.save(); } catch (e) {}`, '0 0', false],
  [`${linked} keep(s);`, '0 0', false],
  [`${linked} current = s;`, '0 0', false],
  [`${linked} drafts.append(s);`, '0 0', false],
  [`${linked} Form f = Form:new(); f.stay = s; if (no) { f.stay.save(); }`, '0 0', false],
  [`${linked} s.save(); s = Stay:new(); s.ward = ward();`, '2 0', true],
  [
    'Stay s; if (s == null) { s = Stay:new(); s.ward = ward(); } if (no) { s.save(); }',
    '0 0',
    false,
  ],
  [
    'Stay s; for (int i = 0; i < 2; i++) { if (s != null) { s.save(); } s = made(); }',
    '1 0',
    false,
  ],
  ['made();', '1 0', true],
  ['Stay s = made(); if (no) { s.save(); }', '0 0', false],
  ['same(Stay:new()); Stay s = Stay:new(); same(s); if (no) { s.save(); }', '1 0', true],
  ['Stay[] all; fill(all);', '0 0', false],
  [`${linked} Meal m = Meal:new(); s.meals.append(m);`, '1 1', true],
  [
    `${linked} Meal m = Meal:new(); m.ward = ward(); m.stay = s; if (no) { s.save(); }`,
    '0 0',
    false,
  ],
  [`${linked} Meal m = Meal:new(); m.ward = ward(); m.stay = s; s.save();`, '1 1', false],
  [
    `${linked} Meal m = Meal:new(); m.ward = ward(); if (no) { s.meals.append(m); } s.save();`,
    '1 0',
    false,
  ],
  ['Ward w = ward(); Stay s = Stay:new(); s.ward = w; w.save();', '1 0', false],
  [
    'Ward w = ward(); Stay s = Stay:new(); s.ward = w; if (yes) { return; } w.save();',
    '0 0',
    false,
  ],
  ['Ward w = ward(); Stay s = Stay:new(); s.ward = w; if (no) { w.save(); }', '1 0', true],
  [
    'chosen = ward(); Stay s = Stay:new(); s.ward = chosen; chosen = Ward:new(); chosen.save();',
    '1 0',
    true,
  ],
  ['Stay s = Stay:new(); s.ward = Ward:new();', '0 0', false],
  [
    'Meal m = Meal:new(); m.save(); Stay s = Stay:new(); Meal[] side = s.meals; side.append(m);',
    '1 1',
    true,
  ],
  // Another function saves what it has itself put in the same unit variable.
  ['Ward w = ward(); spare = Stay:new(); spare.ward = w; w.save();', '1 0', false],
  ['spare = Stay:new(); spare.ward = ward();', '1 0', true],
  ['spare = Stay:new(); spare.ward = ward(); if (no) { spare.save(); }', '0 0', false],
  [
    'Ward[] all; all.append(ward()); all.append(ward()); Ward last; foreach (Ward w: all) { last = w; Stay s = Stay:new(); s.ward = last; } last.save();',
    '2 0',
    true,
  ],
  // The partner is unsaved, and is stored by its own save() or by that of a sibling.
  [
    'Ward w = Ward:new(); for (int i = 0; i < 3; i++) { Stay s = Stay:new(); s.ward = w; if (i == 1) { s.save(); } }',
    '1 0',
    false,
  ],
  ['Ward w = Ward:new(); Stay s = Stay:new(); s.ward = w; keep(s); w.save();', '0 0', false],
  ['Ward w = Ward:new(); Stay s = Stay:new(); w.stays.append(s); keep(s); w.save();', '1 0', false],
] as const;

const database = testDatabase();

test.for(cases)('%s', async ([statements, stored, warns]) => {
  const source = `${model} void run() { yes = true; ${statements} }`;
  const codes = compile(sourcesOf(source)).diagnostics.map(({ code }) => code);
  const app = await startApp(source, database);
  await app.rows('DELETE FROM meal; DELETE FROM stay; DELETE FROM ward');
  await app.call('U:run');
  const [{ counts }] = await app.rows(
    "SELECT (SELECT count(*) FROM stay) || ' ' || (SELECT count(*) FROM meal) AS counts",
  );
  expect([counts, codes.includes('missing-save')]).toEqual([stored, warns]);
});

test('an object that a view lists may be saved through the variable that a row binds', () => {
  const codesWith = (action: string) =>
    compile(
      sourcesOf({
        'U.mez': `${model} Stay[] rows; void add() { ${linked} rows.append(s); }`,
        'web-app/views/V.vxml': `<ui><view unit="U"><table><collectionSource variable="rows"/>
          <column><attributeName>nights</attributeName></column>${action}</table></view></ui>`,
      }),
    ).diagnostics.map(({ code }) => code);
  expect(codesWith('')).toContain('missing-save');
  expect(codesWith('<rowAction><binding variable="current"/></rowAction>')).not.toContain(
    'missing-save',
  );
});
