import { beforeAll, describe, expect, test } from 'vitest';
import { homeOf, menuItem, type Page, view } from '../../support/pages.ts';
import { serveApp, type TestServer } from '../../support/server.ts';
import { staff } from './staff.ts';
import { cells, column, download, pressLabelled, send } from './tables.ts';

const page = (name: string, body: string) => ({
  [`web-app/views/${name}.vxml`]: view(
    `label="${name}" unit="Hives" init="init"`,
    `${menuItem(name, 'Clerk')}${body}<info label="Said"><binding variable="said"/></info>`,
  ),
});

const table = (source: string, variable: string, attributes = '', more = '') => `
  <table ${attributes}>
    ${source}${column('Name', 'name')}${column('Frames', 'frames')}
    <rowAction label="Open" action="open_${variable}"><binding variable="${variable}"/></rowAction>
    ${more}
  </table>`;

const called = (name: string) => `<collectionSource function="${name}"/>`;
const related = (name: string) =>
  `<collectionSource variable="yard"><attribute name="${name}"/></collectionSource>`;

const sources = {
  OneToMany: table(related('hives'), 'hive'),
  ManyToMany: table(related('visitors'), 'hive'),
  QueryOfStored: table(called('queried'), 'hive'),
  QueryOfRows: table(called('tallies'), 'tally'),
  QueryInVariable: table('<collectionSource variable="held"/>', 'tally'),
  DatabaseView: table(called('summaries'), 'summary'),
};

const model = (frames = 'int') => `
  persistent object Yard { string name; @OneToMany Tally tallies via yard; }
  persistent object Hive {
    string name; int frames; string notes; blob photo;
    @ManyToOne Yard yard via hives;
    @ManyToMany Yard visited via visitors;
  }
  persistent object Summary { string name; int frames; }
  object Tally { string name; ${frames} frames; }
  validator Needed { notnull(); }
  object Form { @Needed("Say why") string reason; }
  unit Hives;
  Yard yard; Hive hive; Tally tally; Summary summary; Tally[] held; Form form; string said; bool searching;
  void init() { yard = Yard:all().first(); held = tallies(); form = Form:new(); }
  Hive[] all() { return Hive:all(); }
  Hive[] queried() { Hive[] found = sql:query("SELECT * FROM hive WHERE frames < 50"); return found; }
  Tally[] tallies() { Tally[] found = sql:query("SELECT name, frames::${frames === 'int' ? 'int' : 'text'} FROM hive WHERE frames < 50"); return found; }
  Summary[] summaries() { return Summary:all(); }
  void open_hive() { said = hive.name + " has " + hive.frames + form.reason; }
  void open_tally() { said = tally.name + " has " + tally.frames; }
  void open_summary() { said = summary.name + " has " + summary.frames; }
  void rank() { yard.hives.sortDesc("frames"); }
  void toggle() { searching = searching != true; }`;

const reason = `<textfield label="Reason"><binding variable="form"><attribute name="reason"/></binding></textfield>`;

const app = {
  ...staff,
  'Hives.mez': model(),
  ...Object.assign({}, ...Object.entries(sources).map(([name, body]) => page(name, body))),
  ...page(
    'Ranked',
    `<button label="Strongest first" action="rank"/><table>${related('hives')}${column('Notes', 'notes')}${column('Name', 'name')}</table>`,
  ),
  ...page('Unstored', table(related('tallies'), 'tally')),
  ...page('Sized', table(called('all'), 'hive', 'defaultMaxRows="7"')),
  ...page(
    'Options',
    `${reason}<button label="Toggle" action="toggle"/><submit label="Keep"/>
    <table defaultSort="frames" defaultSortDirection="descending">
      ${called('all')}<searchEnabled variable="searching"/>
      ${column('Name', 'name')}${column('Notes', 'notes', 'allowMarkdown="true"')}${column('Plain', 'notes')}
      <rowAction label="Open" action="open_hive" submit="true"><binding variable="hive"/></rowAction>
    </table>`,
  ),
  ...page(
    'Photos',
    `${reason}<submit label="Choose" action="open_hive"/>
    <gallery imageAttribute="photo" descriptionAttribute="name" carousel="true">
      ${called('all')}<binding variable="hive"/>
    </gallery>`,
  ),
  'sql-scripts/hives.sql': `
    INSERT INTO yard (_id_, name) VALUES (md5('yard')::uuid, 'Home') ON CONFLICT DO NOTHING;
    INSERT INTO hive (_id_, name, frames, yard_fk)
    SELECT md5(n::text)::uuid, 'hive ' || (10 + n), n, md5('yard')::uuid FROM generate_series(1, 12) n
    ON CONFLICT DO NOTHING;
    INSERT INTO hive_visited (hive_fk, yard_fk) SELECT _id_, yard_fk FROM hive WHERE yard_fk IS NOT NULL ON CONFLICT DO NOTHING;
    INSERT INTO hive (_id_, name, frames, notes)
    VALUES (md5('wild')::uuid, 'wild', 99, '[Map](https://example.org/) **far** <i>off</i>') ON CONFLICT DO NOTHING;
    DO $$ BEGIN PERFORM __he_delete_table_or_view__('summary'); END $$;
    CREATE VIEW summary AS SELECT gen_random_uuid() AS _id_, name, frames FROM hive WHERE frames < 50;`,
};

let server: TestServer;
let home: Page;
beforeAll(async () => {
  server = await serveApp(app);
  home = await homeOf(server, 'Clerk');
});

const open = (name: string) => home.go(`/view/${name}`);

describe.for(Object.keys(sources))('a table over %s', (name) => {
  test('pages and sorts, and a row action gets its row', async () => {
    const second = await pressLabelled(await open(name), 'Next page');
    expect(cells(second, 'Name')).toEqual(['hive 21', 'hive 22']);
    expect((await second.press('Open')).text).toContain('hive 21 has 11');
    const reversed = await (await open(name)).press('Name');
    expect((await reversed.press('Open')).text).toContain('hive 22 has 12');
  });

  test('exports what a search finds', async () => {
    const found = await send(await open(name), 'search', { Search: 'HIVE 2' });
    expect(await download(found)).toBe('Name,Frames\r\nhive 20,10\r\nhive 21,11\r\nhive 22,12\r\n');
  });
});

test('rows that tie keep the order that the app gave a relationship, on later pages too', async () => {
  const ranked = await (await open('Ranked')).press('Strongest first');
  expect(cells(await pressLabelled(ranked, 'Next page'), 'Name')).toEqual(['hive 12', 'hive 11']);
});

test('a table over a relationship that the database does not hold starts empty', async () => {
  const shown = await open('Unstored');
  expect([shown.status, shown.title, cells(shown, 'Name')]).toEqual([200, 'Unstored', []]);
});

test.for(['OneToMany', 'QueryOfRows'])('a search of %s ignores a NUL', async (name) => {
  const found = await send(await open(name), 'search', { Search: 'hive\0 22' });
  expect(cells(found, 'Name')).toEqual(['hive 22']);
});

test('defaultSort orders by an attribute that has no column', async () => {
  expect(cells(await open('Options'), 'Name').slice(0, 2)).toEqual(['wild', 'hive 22']);
});

test('only a column with allowMarkdown has markup, and never raw HTML', async () => {
  const [, notes, plain] = (await open('Options')).all('td');
  expect(notes.content).toMatch(/<a href="https:\/\/example.org\/".*<strong>far<\/strong>/);
  expect(notes.content).not.toContain('<i>');
  expect(plain.text).toBe('[Map](https://example.org/) **far** <i>off</i>');
});

test('searchEnabled shows the search, which stops counting when it is hidden again', async () => {
  const without = await open('Options');
  expect(without.text).not.toContain('Search');
  const found = await send(await without.press('Toggle'), 'search', { Search: 'wild' });
  expect(found.text).toContain('of 1 ');
  expect((await found.press('Toggle')).text).toContain('of 13');
});

test('a row action that submits validates and binds the inputs first', async () => {
  const refused = await (await open('Options')).press('Open');
  expect(refused.text).toContain('Say why');
  expect(refused.text).not.toContain('wild has');
  expect((await refused.press('Open', { Reason: ' to check' })).text).toMatch(
    /wild has 99 ?to check/,
  );
});

test('a submit with no function binds, and does nothing else', async () => {
  const kept = await (await open('Options')).press('Keep', { Reason: 'swarm' });
  expect((await kept.press('Toggle')).value('Reason')).toBe('swarm');
});

describe('a gallery', () => {
  const radios = (shown: Page) => shown.all('input').filter(({ type }) => type === 'radio');

  /** Submits as a browser does, with the checked radio button alone. */
  function choose(shown: Page, reason: string, radio = radios(shown).find((r) => 'checked' in r)) {
    const { name } = radios(shown)[0];
    return shown.post({ ...shown.fields('Choose', { Reason: reason }), [name]: radio?.value });
  }

  test('can be a carousel, which the keyboard can reach', async () => {
    const list = (await open('Photos')).all('ul').find((ul) => ul.class?.includes('gallery'));
    expect(list).toMatchObject({ class: 'gallery gallery-carousel', tabindex: '0' });
  });

  test('starts at its first page when the user comes back', async () => {
    const second = await pressLabelled(await open('Photos'), 'Next page');
    expect(second.text).toContain('10–13 of 13');
    const back = await (await second.follow('Options')).follow('Photos');
    expect(back.text).toContain('1–9 of 13');
    expect((await choose(back, '')).text).toContain('1–9 of 13');
  });

  test('can be submitted from another page than the one on which a submit failed', async () => {
    const second = await pressLabelled(await open('Photos'), 'Next page');
    const { text: name } = second.all('label').find((label) => label.class === 'gallery-caption')!;
    const bound = await choose(second, '!', radios(second)[0]);
    const refused = await choose(bound, '', radios(bound)[1]);
    expect(refused.text).toContain('Say why');
    const again = await choose(await pressLabelled(refused, 'Previous page'), '?');
    expect(again.text).toMatch(new RegExp(`${name} has \\d+\\?`));
  });
});

describe('after an edit', () => {
  test("a filter that no longer suits its column's type is dropped", async () => {
    const filtered = await send(await (await open('QueryOfRows')).press('Filters'), 'filters', {
      'Condition for Frames': 'between',
      'Upper limit for Frames': '2',
    });
    expect(cells(filtered, 'Frames')).toEqual(['1', '2']);
    await server.reload({ ...app, 'Hives.mez': model('string') });
    expect((await filtered.refresh()).text).toContain('of 12');
  });

  test('a page size that is no longer offered gives way to the default', async () => {
    const sized = await send(await open('Sized'), 'pagesize', { 'Rows on a page': '7' });
    await server.reload({ ...app, ...page('Sized', table(called('all'), 'hive')) });
    expect((await sized.refresh()).text).toContain('1–10 of 13');
  });
});
