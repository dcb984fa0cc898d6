import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile, createCompiler, designReaderFor } from '../../../src/compiler/index.ts';
import { reportDiagnostics } from '../../../src/compiler/diagnostics/reports.ts';
import { readDesign } from '../../../src/reports/design/index.ts';
import { sourcesOf } from '../../support/app.ts';
import { menuItem, view } from '../../support/pages.ts';
import { design, report } from '../../support/reports.ts';

const base = {
  'Model.mez': `@Role("Clerk") persistent object Clerk {} @Role("Chief") persistent object Chief {}
    persistent object Branch { string name; } object Draft { string name; }
    unit U; void setDay(date day) {} Branch[] branches() { return Branch:all(); }`,
  'web-app/lang/en.lang': 'k = Text',
};

const check = (files: Record<string, string>) =>
  compile(sourcesOf({ ...base, ...files }), { readDesign });

const asking = (parameter: object, query = "SELECT 'x' AS line") =>
  report(
    'A',
    { parameters: [{ parameterName: 'p', type: 'uuid', ...parameter }] },
    design(query, { p: 'lang.String' }),
  );

const code = (body: string) => ({ 'V.mez': `unit V; void f(string s) { ${body} }` });
const designed = (jrxml: string) => ({ 'builtin-reports/a/a.jrxml': jrxml });
const inTitle = (element: string) =>
  designed(design('SELECT 1').replace('<textField>', `${element}<textField>`));
const place = '<reportElement x="0" y="0" width="10" height="10"/>';

const cases: [Record<string, string>, keyof typeof reportDiagnostics, string, string][] = [
  [report('A', '{\n"name": "A"\n"x": 1}'), 'invalid-report', '"x"', 'comma expected'],
  [report('A', '[]'), 'invalid-report', '', 'must be an object'],
  [report('A', '['.repeat(100_000)), 'invalid-report', '', 'nested too deeply'],
  [report('A', { nmae: 'A' }), 'doubtful-report', '"nmae"', 'did you mean "name"?'],
  [report('A', '{"name": "A", "name": "B"}'), 'doubtful-report', '"name"', 'set twice'],
  [report('A', { rolesAllowed: ['Clerc'] }), 'doubtful-report', 'Clerc', 'did you mean "Clerk"?'],
  [report('A', { name: 'A\0' }), 'doubtful-report', '"A\\u0000"', 'a control character'],
  [designed(design('SELECT\u00a01')), 'doubtful-report', 'queryString', 'SELECT<U+00A0>1'],
  [report('A', { hiddenFormats: ['DOC'] }), 'doubtful-report', 'DOC', 'no format'],
  [report('A', { menuItemOrder: 'top' }), 'doubtful-report', 'top', 'not a whole number'],
  [report('A', { menuItemIconName: 'i.png' }), 'doubtful-report', 'i.png', 'no image'],
  [report('A', { referenceName: 'A_b' }), 'doubtful-report', 'A_b', 'underscore'],
  [report('A', { referenceName: '1 a' }), 'doubtful-report', '1 a', 'cannot write'],
  [{ 'jasper-reports/A/report.json': '{}' }, 'broken-report', '', 'no master.jrxml'],
  [
    { 'jasper-reports/A/master.jrxml': design('SELECT 1') },
    'doubtful-report',
    '',
    'no report.json',
  ],
  [asking({ type: 'int' }), 'broken-report', 'int', 'unknown type'],
  [asking({ parameterName: 'q' }), 'broken-report', 'q', 'does not declare'],
  [
    asking({ parameterName: 'USER_APP_ROLE_ID' }),
    'doubtful-report',
    'USER_APP_ROLE_ID',
    'not asked',
  ],
  [asking({ type: 'string' }, 'SELECT $P!{p}'), 'doubtful-report', 'p', 'splices'],
  [asking({ searchType: 'Branch.nam' }), 'broken-report', 'Branch.nam', '"Branch.name"?'],
  [asking({ searchType: 'Draft.name' }), 'broken-report', 'Draft.name', 'not persistent'],
  [asking({ searchSource: 'U:branchs' }), 'broken-report', 'U:branchs', '"U:branches"?'],
  [
    asking({ searchType: 'Draft.name', searchSource: 'U:branches' }),
    'broken-report',
    'U:branches',
    'return Draft[]',
  ],
  [asking({ searchDestination: 'U:setDay' }), 'broken-report', 'U:setDay', 'take one uuid'],
  [designed('<jasperReport>\n<title>'), 'broken-report', '', 'will fail'],
  [
    inTitle(`<pieChart><chart>${place}</chart></pieChart>`),
    'unsupported-in-report',
    '',
    'pieChart',
  ],
  [
    inTitle(`<subreport>${place}<subreportExpression>"b.jasper"</subreportExpression></subreport>`),
    'broken-report',
    '',
    'no subreport "b.jrxml"',
  ],
  [
    { ...designed(design('SELECT 1')), ...code('Mez:email(s, "k", "k", "k", "a/b.jrxml");') },
    'unknown-report',
    '"a/b.jrxml"',
    '"a/a.jrxml"?',
  ],
  [
    code('Mez:emailAttach(s, "k", "k", "k", {"a.jrxml", s});'),
    'unknown-report',
    '{',
    'not be sent',
  ],
  [code('s = Mez:generateReport(s);'), 'invalid-report-call', 'generateReport', 'throws when'],
];

test.for(cases)('case %# is a warning, at its place', ([files, code, underlined, words]) => {
  const { app, diagnostics } = check(files);
  expect(app).toBeDefined();
  expect(diagnostics.map((each) => each.code)).toEqual([code]);
  const [{ source, span, message, hint }] = diagnostics;
  expect(source.text.slice(span.start, span.start + underlined.length)).toBe(underlined);
  expect(`${message} ${hint}`).toContain(words);
});

test('every code has a case', () => {
  expect(new Set(cases.map(([, code]) => code))).toEqual(new Set(Object.keys(reportDiagnostics)));
});

test('a mistake in who may see a report never offers it to more roles', () => {
  const rolesOf = (json: object) => check(report('A', json)).app!.menu[0].roles;
  expect(rolesOf({})).toEqual(['Clerk', 'Chief']);
  expect(rolesOf({ rolesAllowed: 'Clerk' })).toEqual(['Clerk']);
  for (const key of ['roleAllowed', 'rolesallowed', 'RolesAllowed', 'roles', 'allowedRoles'])
    expect(rolesOf({ [key]: ['Clerk'] }), key).toEqual([]);
  for (const rolesAllowed of [[], ['Nobody'], true, '', [null], {}])
    expect(rolesOf({ rolesAllowed })).toEqual([]);
});

test("reports take their places among the app's menu items, and Reports comes last", () => {
  const { app, diagnostics } = check({
    'web-app/views/Home.vxml': view('label="k"', menuItem('k', 'Clerk', 1)),
    ...report('A', {}),
    ...report('B', { menuGroupName: 'Money', rolesAllowed: ['Clerk'] }),
    ...report('C', { menuGroupName: 'Money', menuItemOrder: '0', menuItemIconName: 'Coin' }),
    ...report('D', { menuItemName: 'Stock' }),
    'jasper-reports/C/coin.png': '',
  });
  expect(diagnostics).toEqual([]);
  expect(app!.menu.map(({ label, icon }) => [label, icon])).toEqual([
    ['Money', 'jasper-reports/C/coin.png'],
    ['k', undefined],
    ['Stock', undefined],
    ['helium.reports.title', undefined],
  ]);
});

test('an app may declare DSL_REPORTS_FORMAT itself, and otherwise may use either spelling', () => {
  const calls = (name: string) => ({
    ...report('A', { referenceName: 'Open loans' }),
    ...code(`Mez:downloadReport(DSL_REPORTS.Open_loans, "{}", ${name}.Pdf);`),
  });
  expect(check(calls('DSL_REPORT_FORMAT')).diagnostics).toEqual([]);
  expect(check(calls('DSL_REPORTS_FORMAT')).diagnostics).toEqual([]);
  const own = { 'E.mez': 'enum DSL_REPORTS_FORMAT { Pdf }' };
  expect(check({ ...calls('DSL_REPORTS_FORMAT'), ...own }).app).toBeDefined();
});

test('a kept compiler notices that a report has come', () => {
  const compiler = createCompiler();
  const files = { ...base, ...code('Mez:email(s, "k", "k", "k", "a/a.jrxml");') };
  expect(compiler.compile(sourcesOf(files)).diagnostics).toHaveLength(1);
  const withReport = sourcesOf({ ...files, ...designed(design('SELECT 1')) });
  expect(compiler.compile(withReport).diagnostics).toEqual([]);
});

test('only a project that has a design is given its reader', async () => {
  expect(await designReaderFor(sourcesOf(base))).toBeUndefined();
  expect(await designReaderFor(sourcesOf(designed('')))).toBe(readDesign);
});

test('no report.json keeps an app from compiling', () => {
  const keys = fc.constantFrom(
    ...['name', 'rolesAllowed', 'parameters', 'referenceName', 'hiddenFormats', 'menuItemName'],
    ...['parameterName', 'type', 'searchType', 'searchSource', 'searchDestination', '__proto__'],
  );
  const words = fc.constantFrom('uuid', 'date', 'Branch.name', 'U:branches', 'U:setDay', 'p', ':');
  const { object } = fc.letrec((tie) => ({
    object: fc.dictionary(keys, tie('value')),
    value: fc.oneof({ maxDepth: 3 }, words, fc.jsonValue(), fc.array(tie('object'))),
  }));
  const compiles = (json: object) => expect(check(report('A', json)).app).toBeDefined();
  fc.assert(
    fc.property(object, (json) => void compiles(json)),
    { seed: 18, numRuns: 100 },
  );
});
