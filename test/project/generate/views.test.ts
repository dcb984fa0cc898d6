import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compile } from '../../../src/compiler/index.ts';
import { viewsFor, writeViews } from '../../../src/project/generate/index.ts';
import { pluralOf } from '../../../src/project/generate/words.ts';
import { readProject } from '../../../src/project/index.ts';
import { compileApp } from '../../support/app.ts';
import { helium } from '../../support/cli.ts';
import { tempProject } from '../../support/project.ts';
import { expectClean, generated } from './support.ts';

const tool = 'persistent object Tool { string name; }';
const shed = {
  'model/Model.mez': `${tool} @Role("Keeper") object Keeper { } @Role("Head Guest") object Guest { }`,
};
const request = { object: 'Tool', role: 'Keeper' };
const english = 'web-app/lang/en.lang';

function write(root: string, more = {}) {
  const files = readProject(root);
  writeViews(
    root,
    files.sources,
    viewsFor({ ...files, app: compile(files.sources).app! }, { ...request, ...more }),
  );
  return compile(readProject(root).sources, { portable: true });
}

test('no two objects of a generated test share a value, which a script may make unique', () => {
  const model = `
    validator coded { notnull(); regex("^[A-Z]{2}[0-9]{3}$"); }
    validator short { notnull(); maxlen(4); }
    validator small { notnull(); minval(0); maxval(1); }
    @Role("Keeper") object Keeper { }
    persistent object Shelf { @short("bad") string name; }
    persistent object Tool {
      @coded("bad") string code; @small("bad") decimal wear; int number; date bought; uuid tag;
      string email; @ManyToOne Shelf shelf via tools; afterCreate { }
    }
    persistent object Loan { @ManyToOne Tool tool via loans; afterCreate { } }`;
  const files = generated({ 'model/Model.mez': model, [english]: 'bad = Bad' }, request);
  const assignments = files['tests/ToolPresenterTests.mez'].match(
    /(?<=entered|partner)\.\w+ = (?!null).*/g,
  )!;
  for (const name of ['name', 'code', 'wear', 'number', 'bought', 'tag', 'email']) {
    const values = assignments.filter((each) => each.startsWith(`.${name} `));
    expect([values.length, new Set(values).size], name).toEqual([2, 2]);
  }
  compileApp(files);
});

describe('the command', () => {
  test('gives an app its first role, and says what to do next', async () => {
    const project = tempProject({ 'model/Model.mez': `${tool} persistent object Loan { }` });
    const { code, stdout } = await helium(['generate', 'views', 'tool', '--role', 'Store Keeper'], {
      cwd: project.root,
    });
    expect([code, stdout]).toEqual([0, expect.stringContaining('Store Keeper is a new role.')]);
    expect(stdout).toContain("helium generate views Loan --role 'Store Keeper'");
    expect(project.read('model/StoreKeeper.mez')).toContain('@Role("Store Keeper")');
    expect(compile(readProject(project.root).sources, { portable: true }).diagnostics).toEqual([]);
  });

  test('says what is missing when there is no terminal', async () => {
    const { code, json } = await helium(['generate', 'views', '--json'], {
      cwd: tempProject(shed).root,
    });
    expect([code, json.error.message]).toEqual([2, 'Missing OBJECT and --role.']);
    expect(json.error.remedy).toMatch(/"Tool".*\n.*"Keeper", "Head Guest"/);
  });

  test('lists its files in JSON', async () => {
    const { json } = await helium(['generate', 'views', 'Tool', '--role', 'Keeper', '--json'], {
      cwd: tempProject(shed).root,
    });
    expect(json).toEqual({
      ok: true,
      files: [
        ...['List', 'Form', 'Detail'].map((view) => `web-app/views/Tool${view}.vxml`),
        'web-app/presenters/ToolPresenter.mez',
        'tests/ToolPresenterTests.mez',
      ],
      translations: [english],
      notes: [],
    });
  });
});

test.each([
  [{ object: 'Tol' }, 'no object "Tol"'],
  [{ object: 'Draft' }, 'lives in memory'],
  [{ object: 'MezBatch' }, 'is built in'],
  [{ object: 'Safe' }, 'does not let Keeper read Safe'],
  [{ role: 'Keper' }, 'no role "Keper"'],
  [{ role: 'Safe', newRole: true }, 'Safe is an object, but not a role'],
  [{ role: 'a"); b', newRole: true }, 'cannot name a role'],
  [{ name: '../Up' }, 'cannot start the name of a view'],
  [{ plural: '{tools}' }, 'no braces'],
])('%j is refused', (more, message) => {
  const others = 'object Draft { } @RolesAllowed("Head Guest", "r") object Safe { }';
  expect(() =>
    viewsFor(compileApp({ ...shed, 'Others.mez': others }), { ...request, ...more }),
  ).toThrow(message);
});

describe('names', () => {
  const viewsOf = (files) =>
    Object.keys(files).flatMap((path) => /(\w+)List\.vxml/.exec(path)?.[1] ?? []);

  test('a second role gets views of its own, and shares the messages', () => {
    const files = generated(shed, request, { object: 'Tool', role: 'head guest' });
    expectClean(files);
    expect(viewsOf(files)).toEqual(['Tool', 'GuestTool']);
    expect(files[english].match(/= Tools$/gm)).toHaveLength(1);
  });

  test('the same role gets a second set only by a name', () => {
    expect(() => generated(shed, request, request)).toThrow('Keeper already has views of Tool');
    expect(() => generated(shed, request, { ...request, name: 'tool' })).toThrow(
      'already has toolList',
    );
    expect(viewsOf(generated(shed, request, { ...request, name: 'Spare' }))).toEqual([
      'Tool',
      'Spare',
    ]);
  });

  test("the app's own units are stepped round", () => {
    const files = generated({ ...shed, 'Mine.mez': 'unit ToolPresenter; void f() { }' }, request);
    expect(viewsOf(files)).toEqual(['KeeperTool']);
  });

  test.each([
    ...[
      'person people',
      'child children',
      'sheep sheep',
      'category categories',
      'day days',
      'box boxes',
    ],
    ...[
      'status statuses',
      'diagnosis diagnoses',
      'shelf shelves',
      'midwife midwives',
      'settings settings',
    ],
    ...[
      'foreman foremen',
      'human humans',
      'batch batches',
      'tooth teeth',
      'photo photos',
      'SMS SMSs',
    ],
  ])('%s', (pair) => {
    const [singular, plural] = pair.split(' ');
    expect(pluralOf(`old ${singular} of note`)).toBe(`old ${plural} of note`);
  });
});

test('an object that a script makes a view of gets no form', () => {
  const script = {
    'sql-scripts/tool.sql': 'DROP TABLE tool;\nCREATE MATERIALIZED VIEW tool AS SELECT 1;',
  };
  const { files, notes } = viewsFor(compileApp({ ...shed, ...script }), request);
  expect(files.map(({ path }) => path).join()).not.toContain('Form');
  expect(notes).toEqual(['Tool has no form, because it is a database view.']);
});

test('an attribute with @Restrict is named in no view', () => {
  const model =
    '@Role("Keeper") object Keeper { } persistent object Tool { string name; @Restrict("Keeper") int cost; }';
  const { files, notes } = viewsFor(compileApp(model), request);
  expect(files.filter(({ path, text }) => path.endsWith('.vxml') && text.includes('cost'))).toEqual(
    [],
  );
  expect(notes).toEqual(['Tool.cost is left out, because it has @Restrict.']);
});

test('what becomes of a json or a uuid is pointed out', () => {
  const model = `validator v { notnull(); } @Role("Keeper") object Keeper { }
    @NotTracked persistent object Tool { json extras; @v("k") uuid tag; }`;
  expect(viewsFor(compileApp(model), request).notes).toEqual([
    'Tool.extras is shown but not edited, because Helium documents no input for a json.',
    'Tool.tag is required, so the form has an input for it. Helium documents none for a uuid.',
  ]);
});

test('validators that no value passes are pointed out', () => {
  const model =
    'validator v { notnull(); regex("^a$"); minlen(5); } persistent object Tool { @v("k") string code; }';
  expect(viewsFor(compileApp(model), request).notes).toContain(
    'The tests fail until you give code a valid value in ToolPresenterTests.',
  );
});

describe('translations', () => {
  test("the app's own keys and wording are used", () => {
    const own = 'cancel = Cancel\ntool.name = Designation\ntool.heading.list = {count} tools';
    const files = generated({ ...shed, [english]: own }, request);
    expectClean(files);
    expect(files['web-app/views/ToolForm.vxml']).toMatch(/label="tool.name".*label="cancel"/s);
    expect(files[english].slice(own.length)).not.toMatch(/Cancel|tool\.name/);
    expect(files[english]).toContain('tool.heading.list2 = Tools');
  });

  const text = 'greeting = Café\r\nlast = continued\\';
  test.each([
    ['UTF-8', Buffer.from(`\ufeff${text}`), 'utf-8'],
    ['Windows-1252', Buffer.from(text, 'latin1'), 'latin1'],
    ['UTF-16LE', Buffer.from(`\ufeff${text}`, 'utf16le'), 'utf-16le'],
    ['UTF-16BE without a mark', Buffer.from(text, 'utf16le').swap16(), 'utf-16be'],
  ])('a file in %s keeps its bytes, encoding and line ends', (_, bytes, encoding) => {
    const project = tempProject({ ...shed, [english]: bytes });
    const { app, diagnostics } = write(project.root, { plural: 'narzędzia' });
    expect(diagnostics).toEqual([]);
    const after = readFileSync(project.path(english));
    expect(after.subarray(0, bytes.length)).toEqual(bytes);
    expect(new TextDecoder(encoding).decode(after)).not.toMatch(/[^\r]\n/);
    const messages = ['greeting', 'last', 'tool.heading.list'].map((key) =>
      app!.translations.get('en')!.get(key),
    );
    expect(messages).toEqual([['Café'], ['continued'], ['Narzędzia']]);
  });

  test('each language gets what it lacks, and a region falls back on its language', () => {
    const languages = { 'web-app/lang/pt.lang': 'tool.name = Nome', 'web-app/lang/pt_MZ.lang': '' };
    const files = generated({ ...shed, [english]: '', ...languages }, request);
    expect(files['web-app/lang/pt.lang']).toMatch(/still to be translated.*button.save = Save/s);
    expect(files['web-app/lang/pt.lang'].match(/tool\.name/g)).toHaveLength(1);
    expect(files['web-app/lang/pt_MZ.lang']).toBe('');
  });

  test('an app without English gets no en.lang', () => {
    const files = generated({ ...shed, 'web-app/lang/fr.lang': '' }, request);
    expectClean(files);
    expect(Object.keys(files)).not.toContain(english);
  });
});

test('if one file cannot be written, none is', () => {
  const project = tempProject({ ...shed, [english]: 'a = b\n' });
  mkdirSync(project.path('tests/ToolPresenterTests.mez'), { recursive: true });
  const before = readdirSync(project.root, { recursive: true });
  expect(() => write(project.root)).toThrow('a file is in the way. Nothing was changed.');
  expect([readdirSync(project.root, { recursive: true }), project.read(english)]).toEqual([
    before,
    'a = b\n',
  ]);
});
