import { describe, expect, test } from 'vitest';
import { createAnalyser } from '../../../src/compiler/index.ts';
import { findUnused } from '../../../src/compiler/unused/index.ts';
import { sourcesOf } from '../../support/app.ts';
import { filesIn } from '../../support/example.ts';

/** What is reported: a function's name, `<View>`, `"key"`, or `?` for a note that any may be used. */
function unused(files: Record<string, string>, analyse = createAnalyser()): string[] {
  const sources = sourcesOf(files);
  const analysis = analyse(sources);
  expect(analysis.diagnostics.filter(({ severity }) => severity === 'error')).toMatchObject([]);
  return findUnused(sources, analysis).map(({ code, file, source, span }) => {
    const text = source.text.slice(span.start, span.end);
    if (code === 'unused-view') return `<${/(\w+)\.vxml/.exec(file)?.[1]}>`;
    return code === 'unused-translation' ? `"${text}"` : code === 'use-unknown' ? '?' : text;
  });
}

const lang = (...keys: string[]) => ({
  'web-app/lang/en.lang': keys.map((key) => `${key} = x\n`).join(''),
});
const view = (name: string, attributes = '', body = '') => ({
  [`web-app/views/${name}.vxml`]: `<ui><view unit="U" ${attributes}>${body}</view></ui>`,
});
const role = '@Role("R") persistent object R { string name; DSL_VIEWS home; }';
const menu = '<menuitem><userRole>R</userRole></menuitem>';

test('functions that only call each other are unused, and so is all that only they name', () => {
  const code = `unit U;
    void ping() { pong(); Mez:alert("dead"); }
    DSL_VIEWS pong() { ping(); return DSL_VIEWS.Lost; }
    void init() {}
    @Test void tests() { tested(); }
    void tested() { Mez:alert("live"); }`;
  const files = {
    'U.mez': code,
    ...view('Lost', 'init="init" label="title"'),
    ...lang('dead', 'live', 'title'),
  };
  expect(unused(files)).toEqual(['ping', 'pong', 'init', '"dead"', '"title"', '<Lost>']);
});

test('annotations, triggers, restrictions, reports and a comment are entry points', () => {
  const code = `validator needed { notnull(); }
    @Restrict("R", equals(name, U:restricts())) persistent object A {
      @needed("needed") string name;
      beforeCreate { U:triggered(); }
    }
    ${role}
    unit U;
    string restricts() { return null; }
    void triggered() {}
    @Scheduled("0 0 * * *") void nightly() {}
    @GET("v1/a") A[] all() { return null; }
    A[] source() { return null; }
    void destination(date day) {}
    // helium run U:byHand 1
    void byHand(int n) {}
    void byHandToo() {}`;
  const report = `{"name": "report", "rolesAllowed": ["R"], "parameters": [
    {"parameterName": "a", "displayName": "A", "type": "uuid", "searchType": "A.name", "searchSource": "U:source"},
    {"parameterName": "b", "displayName": "B", "type": "date", "searchDestination": "U\\u003adestination"}]}`;
  const files = {
    'U.mez': code,
    'jasper-reports/A/report.json': report,
    ...lang('needed', 'report'),
  };
  expect(unused(files)).toEqual(['byHandToo']);
});

test('menus, global actions, navigation and results lead to views, and views to functions', () => {
  const code = `${role} unit U;
    DSL_VIEWS go() { return DSL_VIEWS.ByResult; }
    bool shows() { return true; }
    void leave() {} void everywhere() {} void alsoEverywhere() {} void inHelium() {} void label() {}`;
  const home = `${menu}<navigation outcome="o" target="ByRule"/>
    <submit label="label" action="go" onHover="inHelium"><visible function="U:shows"/></submit>`;
  const files = {
    'U.mez': code,
    'web-app/views/Global.vxml':
      '<ui><globalview unit="U"><globalAction label="g" action="everywhere"/></globalview></ui>',
    ...view('Home', '', home),
    ...view('ByRule', 'destroy="leave"'),
    ...view('ByResult'),
    'web-app/views/Holder.vxml':
      '<ui><view/><globalview><globalAction label="g" action="U:alsoEverywhere"/></globalview></ui>',
    ...view('U', '', '<navigation outcome="o" target="U"/>'),
    ...lang('label', 'g', 'Home'),
  };
  expect(unused(files)).toEqual(['label', '<U>']);
});

test('the keys of enum members and of our own texts are in use, in every language', () => {
  const keys = ['enum.E.A', 'enum.E.Gone', 'enum.PAYMENT_STATUS.Pending', 'helium.menu.title'];
  const files = {
    'E.mez': 'enum E { A }',
    ...lang(...keys),
    'web-app/lang/fr.lang': 'enum.E.A=a\nold=b',
  };
  expect(unused(files)).toEqual(['"enum.E.Gone"', '"old"']);
});

test('a placeholder in a message that is in use keeps the function that it names', () => {
  const files = {
    'U.mez': 'unit U; @Test void t() { Mez:alert("a"); } void f() {} void g() {} void h() {}',
    'web-app/lang/en.lang': 'a = {U:f()} {g()}\nb = {U:h()}',
  };
  expect(unused(files)).toEqual(['h', '"b"']);
});

describe('a computed key keeps every translation that it can stand for', () => {
  const keys = ['a.x', 'a.y', 'b.x'];
  const all = keys.map((key) => `"${key}"`);
  const shared = `${role} object Note { string key; } object Row { @ManyToOne Note note; }`;
  const unusedWith = (body: string, rest = '', more = {}) =>
    unused({
      'U.mez': `${shared} unit U; string kept; @GET("v1/f") json f(string given) { ${body} return null; } ${rest}`,
      ...lang(...keys),
      ...more,
    });

  test.each<[string, string, string[], string?]>([
    ['a prefix', 'Mez:alert("a." + given);', ['"b.x"']],
    ['a suffix', 'Mez:alert(String:concat(given, ".x"));', ['"a.y"']],
    ['branches', 'string p = "a"; if (given == null) { p = "b"; } Mez:alert(p + ".x");', ['"a.y"']],
    ['a null', 'string p; Mez:alert(p + "a." + "y");', ['"a.x"', '"b.x"']],
    ['a loop', 'string p = "a"; for (;;) { Mez:alert(p + ".y"); p = given; }', ['"a.x"', '"b.x"']],
    [
      'a parameter',
      'say("a"); say("b");',
      ['"a.y"'],
      'void say(string p) { Mez:alert(p + ".x"); }',
    ],
    ['a result', 'Mez:alert(key());', ['"a.x"', '"a.y"'], 'string key() { return "b" + ".x"; }'],
    ['a variable', 'kept = "a." + given; Mez:alert(kept);', ['"b.x"']],
    [
      'an attribute',
      'Note n = Note:new(); n.key = "b." + given; Mez:alert(n.key);',
      ['"a.x"', '"a.y"'],
    ],
    ['an exception', 'try { throw "a." + given; } catch (e) { Mez:alert(e.message); }', ['"b.x"']],
    ['a log', 'Mez:log(given); Mez:warn("b." + given);', ['"a.x"', '"a.y"']],
    ['nothing', '', all],
    ['a request', 'Mez:alert(given);', ['?']],
    ['the database', 'Mez:alert(R:user().name);', ['?']],
    ['a query', 'Note[] all = sql:query("select 1 as key"); Mez:alert(all.first().key);', ['?']],
    ['a file', 'blob b; Note[] all = Note:fromCsv(b); Mez:alert(all.first().key);', ['?']],
    [
      'a body',
      '',
      ['?'],
      '@POST("v1/r") json post(Row row) { Mez:alert(row.note.key); return null; }',
    ],
    ['a built-in', 'Mez:alert(String:lower("A.X"));', ['?']],
    ['a collection', 'foreach (string s: String:split(given, ",")) { Mez:alert(s); }', ['?']],
    ['doubling', `string s = "a"; ${'s = s + s;'.repeat(200)} Mez:alert(s);`, ['?']],
  ])('from %s', (_, body, expected, rest) => {
    expect(unusedWith(body, rest)).toEqual(expected);
  });

  test('from a field of a view', () => {
    const home = view('Home', '', `${menu}<textfield><binding variable="kept"/></textfield>`);
    expect(unusedWith('Mez:alert(kept);', '', home)).toEqual(['?']);
  });

  test('but not in a function that is itself unused', () => {
    expect(unusedWith('', 'void dead() { Mez:alert(R:user().name); }')).toEqual(['dead', ...all]);
  });
});

test.each([
  [
    'an attribute',
    'Item item = Item:new(); item.target = DSL_VIEWS.A; return item.target;',
    ['<B>'],
  ],
  ['its name', 'Mez:log("B"); return null;', ['<A>']],
  ['the database', 'return R:user().home;', ['?']],
  ['JSON', 'json j = "{}"; return j.jsonGet("view");', ['?']],
])('a view may be chosen by %s', (_, body, expected) => {
  const files = {
    'U.mez': `${role} object Item { DSL_VIEWS target; } unit U; DSL_VIEWS go() { ${body} }`,
    ...view('Home', '', `${menu}<submit label="l" action="go"/>`),
    ...view('A'),
    ...view('B'),
  };
  expect(unused(files)).toEqual(expected);
});

test('functions that were checked before an edit elsewhere still share their variables', () => {
  const analyse = createAnalyser();
  const files = (extra: string) => ({
    'A.mez': 'unit A; string key; @Test void a() { Mez:alert(key); }',
    'B.mez': `unit B; @Test void b() { A:key = "x" + ".y"; ${extra} }`,
    ...lang('x.y'),
  });
  expect(unused(files(''), analyse)).toEqual([]);
  expect(unused(files('Mez:log("");'), analyse)).toEqual([]);
});

test('a key that is passed down a very long chain of calls is not lost', () => {
  const chain = Array.from({ length: 3000 }, (_, n) => `void f${n}(string k) { f${n + 1}(k); }`);
  const code = `unit U; @Test void t() { f0("a" + ".b"); } ${chain.join('')} void f3000(string k) { Mez:alert(k); }`;
  expect(unused({ 'U.mez': code, ...lang('a.b') })).toEqual(['?']);
});

test('an app with errors gets no notes', () => {
  const sources = sourcesOf({ 'U.mez': 'unit U; void f() {} @Test void t() { f( }' });
  expect(findUnused(sources)).toEqual([]);
});

test.each(['templates/starter', 'templates/blank', 'examples/dairy'])(
  '%s has nothing unused',
  (folder) => {
    expect(unused(filesIn(folder))).toEqual([]);
  },
);
