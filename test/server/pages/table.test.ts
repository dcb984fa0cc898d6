import { beforeAll, describe, expect, test } from 'vitest';
import { homeOf, menuItem, type Page, view } from '../../support/pages.ts';
import { serveApp, type TestServer } from '../../support/server.ts';
import { staff } from './staff.ts';
import { cells, column, download, pressLabelled, send } from './tables.ts';

const table = (source: string, attributes = '', more = '') => `
  <table title="Trees" ${attributes}>
    <collectionSource function="${source}"/>
    ${column('Name', 'name nickname', '', '<cellAction action="pick"><binding variable="chosen"/><field variable="cell"/></cellAction>')}
    ${column('Height', 'height')}
    ${column('Kind', 'kind')}
    ${column('Orchard', 'orchard.name')}
    ${column('Pruned', 'pruned', 'csvIgnore="true"')}
    ${column('Secret', 'secret', '', '<visible function="never"/>')}
    <rowAction label="Fell" action="fell"><binding variable="chosen"/></rowAction>
    <rowAction label="Burn" action="fell"><visible function="never"/></rowAction>
    <filterDestination variable="filtered"/>
    ${more}
  </table>
  <button label="Count" action="count"/>
  <info label="Said"><binding variable="said"/></info>`;

const page = (name: string, order: number, body: string) => ({
  [`web-app/views/${name}.vxml`]: view(
    `label="${name}" unit="Trees"`,
    menuItem(name, 'Clerk', order) + body,
  ),
});

const app = {
  ...staff,
  'helium.json': '{ "timeZone": "Africa/Nairobi" }',
  'web-app/lang/en.lang': 'enum.FRUIT.Persea = Avocado',
  'Trees.mez': `
    enum FRUIT { Mango, Persea }
    @Restrict("Clerk", notEquals(name, "Hidden"))
    persistent object Orchard { string name; }
    persistent object Tree {
      string name; string nickname; string secret; int height; FRUIT kind; datetime pruned;
      @ManyToOne Orchard orchard via trees;
    }
    unit Trees;
    Tree chosen; Tree[] filtered; string cell; string said;
    Tree[] stored() { return Tree:lessThan(height, 100); }
    Tree[] listed() { Tree[] all; foreach (Tree tree: stored()) { all.append(tree); } return all; }
    Tree[] forest() { return Tree:greaterThan(height, 99); }
    bool never() { return false; }
    bool always() { return true; }
    void pick() { said = cell + " is " + chosen.height; }
    void fell() { said = "felled " + chosen.name; }
    void count() { said = filtered.length() + " pass"; }`,
  ...page('Stored', 1, table('stored')),
  ...page('Listed', 2, table('listed')),
  ...page(
    'Resetting',
    3,
    table('stored', 'resetFilters="true" defaultSortColumn="1" defaultSortDirection="descending"'),
  ),
  ...page('Limited', 4, table('stored', 'searchRowLimit="5" csvExport="disabled"')),
  ...page('Forest', 5, table('forest', 'csvColumnHeader="false"')),
  ...page('Roomy', 6, table('stored', 'searchRowLimit="15"', '<searchEnabled function="always"/>')),
  ...page(
    'Cramped',
    7,
    table('stored', 'searchRowLimit="14"', '<searchEnabled function="always"/>'),
  ),
  ...page('Shut', 8, table('stored', 'searchRowLimit="15"', '<searchEnabled function="never"/>')),
  ...page(
    'Acting',
    9,
    table(
      'stored',
      '',
      `<cellAction label="Height" action="pick">
         <binding variable="chosen"/><field variable="cell"/><confirm subject="Measure it?"/></cellAction>
       <cellAction label="Kind" action="pick"><visible function="never"/></cellAction>
       <rowAction label="Tally" action="count"/>`,
    ),
  ),
  'sql-scripts/trees.sql': `
    INSERT INTO orchard (name) VALUES ('East'), ('west'), ('Hidden');
    INSERT INTO tree (name, nickname, secret, height, kind, pruned, orchard_fk)
    SELECT name, nickname, 'zebra', height, kind, pruned::timestamp, (SELECT _id_ FROM orchard o WHERE o.name = place)
    FROM (VALUES
      ('apple', NULL, 3, 'Mango', '2024-03-08 20:59:59', 'west'),
      ('Baobab', 'Big', 20, 'Persea', '2024-03-08 21:00:00', 'East'),
      ('cedar', NULL, 9, 'Mango', '2024-03-09 20:59:59', 'Hidden'),
      ('=1+1', '100%', 1, NULL, NULL, NULL)
    ) v (name, nickname, height, kind, pruned, place);
    INSERT INTO tree (name, height) SELECT 'pine ' || (10 + n), 30 + n FROM generate_series(1, 11) n;
    INSERT INTO tree (name, height) SELECT 'n' || lpad(n::text, 4, '0'), 100 FROM generate_series(1, 4500) n;`,
};

let server: TestServer;
let home: Page;
beforeAll(async () => {
  server = await serveApp(app);
  home = await homeOf(server, 'Clerk');
});

const open = async (name: string) => (await home.go('/')).follow(name);
const names = (shown: Page) =>
  cells(shown, 'Name')
    .map((name) => name.replace(/^(\D+?) .*/, '$1'))
    .join();

const search = async (name: string, text: string) =>
  send(await open(name), 'search', { Search: text });
const filter = async (name: string, entries: Record<string, string>) =>
  send(await (await open(name)).press('Filters'), 'filters', entries);

describe.for(['Stored', 'Listed'])('over a source that is %s', (name) => {
  test('rows are sorted by the first column, whatever the case, ten to a page', async () => {
    const first = await open(name);
    expect(cells(first, 'Name').slice(0, 5)).toEqual([
      '=1+1 100%',
      'apple',
      'Baobab Big',
      'cedar',
      'pine 11',
    ]);
    expect(first.text).toContain('1–10 of 15');
    expect(cells(await pressLabelled(first, 'Next page'), 'Height')).toEqual([
      '37',
      '38',
      '39',
      '40',
      '41',
    ]);
    expect(cells(await send(first, 'pagesize', { 'Rows on a page': '20' }), 'Name')).toHaveLength(
      15,
    );
  });

  test('a heading sorts, also through a relationship, and again reverses', async () => {
    const sorted = await (await open(name)).press('Orchard');
    expect(cells(sorted, 'Orchard').slice(0, 3)).toEqual(['East', 'west', '']);
    const reversed = await (await sorted.press('Height')).press('Height');
    expect(cells(reversed, 'Height')[0]).toBe('41');
  });

  test.for([
    ['BAO', 'Baobab'],
    ['big baobab', 'Baobab'],
    ['we', 'apple'],
    ['avo', 'Baobab'],
    ['persea', 'Baobab'],
    ['100%', '=1+1 100%'],
    ['%', ''],
    ['obab', ''],
    ['20', 'Baobab'],
    ['zebra', ''],
    ['hidden', ''],
  ])('searching for "%s" finds "%s"', async ([text, found]) => {
    expect(names(await search(name, text))).toBe(found);
  });

  test.for([
    [{ 'Condition for Name': 'contains', Name: 'DA' }, 'cedar'],
    [
      {
        'Condition for Name': 'not_starts',
        Name: 'pine',
        'Condition for Kind': 'not_is',
        Kind: 'Mango',
      },
      '=1+1 100%,Baobab',
    ],
    [
      { 'Condition for Height': 'between', Height: '3', 'Upper limit for Height': '9' },
      'apple,cedar',
    ],
    [{ 'Condition for Height': 'between', 'Upper limit for Height': '2' }, '=1+1 100%'],
    [{ 'Condition for Pruned': 'is', Pruned: '2024-03-09' }, 'Baobab,cedar'],
    [
      {
        'Condition for Orchard': 'is',
        Orchard: 'WEST',
        'Condition for Height': 'is',
        Height: '20',
        'How filters combine': 'any',
      },
      'apple,Baobab',
    ],
  ] as const)('the filter %j gives %s', async ([entries, found]) => {
    expect(names(await filter(name, entries))).toBe(found);
  });

  test('the presenter gets the rows that pass', async () => {
    expect((await (await search(name, 'east')).press('Count')).text).toContain('1 pass');
  });

  test('a row or cell action binds its row', async () => {
    const shown = await search(name, 'baobab');
    expect((await shown.press('Baobab Big')).text).toContain('Baobab Big is 20');
    expect((await (await search(name, 'cedar')).press('Fell')).text).toContain('felled cedar');
    expect(shown.text).not.toMatch(/Burn|Secret|zebra/);
  });

  test('the export has the visible columns of the rows that pass, and no live formula', async () => {
    const shown = await filter(name, {
      'Condition for Height': 'between',
      'Upper limit for Height': '20',
    });
    expect(await download(shown)).toBe(
      "Name,Height,Kind,Orchard\r\n'=1+1 100%,1,,\r\napple,3,Mango,west\r\nBaobab Big,20,Avocado,East\r\ncedar,9,Mango,\r\n",
    );
  });
});

test('a filter that cannot be read says so', async () => {
  const shown = await filter('Stored', { 'Condition for Height': 'is', Height: 'tall' });
  expect(shown.text).toContain('Enter a whole number.');
});

test('filters last while the user is elsewhere, until they are cleared', async () => {
  const back = await (await (await search('Stored', 'cedar')).follow('Listed')).follow('Stored');
  expect(names(back)).toBe('cedar');
  expect((await back.press('Clear')).text).toContain('of 15');
});

test('resetFilters ends them when the view is shown again, but not when the table is', async () => {
  const sorted = await (await search('Resetting', 'pine')).press('Name');
  expect(sorted.text).toContain('of 11');
  expect((await sorted.press('Count')).text).toContain('of 15');
});

test('resetFilters leaves them to the next page, and to the export', async () => {
  const second = await pressLabelled(await search('Resetting', 'pine'), 'Next page');
  expect(second.text).toContain('11–11 of 11');
  expect((await download(second)).trimEnd().split('\r\n')).toHaveLength(12);
});

test('searchRowLimit and searchEnabled must both allow the search', async () => {
  expect((await open('Roomy')).text).toContain('Search');
  expect((await open('Cramped')).text).not.toContain('Search');
  expect((await open('Shut')).text).not.toContain('Search');
});

test('page sizes go up in tens, to 100 at most, and are not offered for one short page', async () => {
  const sizes = (shown: Page) => shown.all('option').map(({ text }) => text);
  expect(sizes(await open('Forest')).join()).toBe('10,20,30,40,50,60,70,80,90,100');
  expect(sizes(await open('Stored'))).toEqual(['10', '20']);
  expect(sizes(await search('Stored', 'cedar'))).toEqual([]);
});

test("a table's own cell action goes to the column of its label, and can ask first", async () => {
  const shown = await search('Acting', 'baobab');
  const question = await shown.press('20');
  expect(question.title).toBe('Measure it?');
  const hidden = Object.fromEntries(question.all('input').map(({ name, value }) => [name, value]));
  expect((await shown.post({ ...hidden, ...question.fields('Confirm') })).text).toContain(
    '20 is 20',
  );
});

test('a hidden cell action leaves its text, and a row action needs no binding', async () => {
  const shown = await search('Acting', 'baobab');
  expect(cells(shown, 'Kind')).toEqual(['Avocado']);
  expect(shown.all('button').map(({ text }) => text)).not.toContain('Avocado');
  expect((await shown.press('Tally')).text).toContain('1 pass');
});

test('the view chooses the first order, and can turn off search and export', async () => {
  expect(cells(await open('Resetting'), 'Height')[0]).toBe('41');
  expect((await open('Limited')).text).not.toMatch(/Search|Filters|Download/);
});

test('over a selector, a page reads only its own rows, and the export reads batches', async () => {
  const start = await home.go('/');
  server.statements.length = 0;
  const forest = await start.follow('Forest');
  const ofTrees = () => server.statements.filter((text) => /"tree"|FETCH/.test(text));
  expect(ofTrees()).toEqual([
    expect.stringContaining('count(*)'),
    expect.stringContaining('LIMIT'),
  ]);

  server.statements.length = 0;
  const lines = (await download(forest)).trimEnd().split('\r\n');
  expect([lines.length, lines[0], lines.at(-1)]).toEqual([4500, 'n0001,100,,', 'n4500,100,,']);
  expect(ofTrees().filter((text) => text.startsWith('FETCH'))).toHaveLength(3);
});
