import { beforeAll, expect, test } from 'vitest';
import { homeOf, type Page } from '../../support/pages.ts';
import { serveApp, type TestServer } from '../../support/server.ts';
import { expectClean, generated } from './support.ts';

const model = `
validator needed { notnull(); minlen(2); }
validator given { notnull(); }
@Role("Keeper") persistent object Keeper { string name; }
@Role("Guest") persistent object Guest { string name; }

@RolesAllowed("Keeper", "rw")
persistent object Supplier { string name; }

@NotTracked @RolesAllowed("Keeper", "rw") @RolesAllowed("Guest", "r")
persistent object Tool {
    @needed("tool.name_needed") string name;
    json specification;
    uuid tag;
    blob manual;
    @ManyToOne Supplier supplier via tools;
    @OneToOne Hook hook via tool;
    @ManyToMany Tool accessories via fits;
}

@NotTracked persistent object Gauge { string name; @given("given") json settings; @given("given") uuid tag; }

persistent object Hook { string name; }

@Restrict("Keeper", relationshipIn(keeper, Keeper:user()))
persistent object Note {
    string title;
    @ManyToOne Keeper keeper via notes;
}`;

const files = generated(
  {
    'model/Model.mez': model,
    'Invitations.mez': `unit Invitations;
      @InviteUser Keeper inviteKeeper() { return Keeper:new(); }
      @InviteUser Guest inviteGuest() { return Guest:new(); }`,
  },
  ...['Tool', 'Supplier', 'Hook', 'Note', 'Guest', 'Gauge'].map((object) => ({
    object,
    role: 'Keeper',
  })),
  { object: 'Tool', role: 'Guest' },
);

let server: TestServer;
let home: Page;

beforeAll(async () => {
  server = await serveApp(files, { mode: 'production' });
  home = await homeOf(server, 'Keeper');
});

const form = async (object: string, from = home) =>
  (await from.go(`/view/${object}List`)).press(`New ${object.toLowerCase()}`);
const add = async (object: string, entries) => (await form(object)).press('Save', entries);
const toolsNamed = (name: string) => server.rows('SELECT * FROM tool WHERE name = $1', [name]);
const optionsOf = (page: Page, label: string) => page.options(label).map(({ text }) => text);

test('the app draws no warning, and its menu is in the order of generating', () => {
  expectClean(files);
  expect(home.menu).toEqual(['Tools', 'Suppliers', 'Hooks', 'Notes', 'Guests', 'Gauges']);
});

const [tagA, tagB, tagC] = [1, 2, 3].map((n) => `00000000-0000-4000-8000-00000000000${n}`);
const gauge = (Name: string) => ({ Name, Settings: '{"a": 1}', Tag: tagA });
const gaugesNamed = (name: string) => server.rows('SELECT * FROM gauge WHERE name = $1', [name]);

test('bad input and cancelling store nothing, in a new object or a stored one', async () => {
  for (const Name of ['x', ''])
    expect((await add('Tool', { Name })).text).toContain('This is required. Enter at least 2');
  const malformed = await add('Gauge', { ...gauge('Rain'), Settings: '{a: 1}' });
  expect([malformed.status, malformed.value('Settings')]).toEqual([200, '{a: 1}']);
  expect(malformed.text).toContain('Enter valid JSON.');
  expect((await malformed.press('Cancel')).title).toBe('Gauges');
  expect(await gaugesNamed('Rain')).toEqual([]);

  const editing = await (await add('Gauge', gauge('Rain'))).press('Edit');
  const refused = await editing.press('Save', { Name: 'Snow', Tag: 'seven' });
  expect(refused.text).toContain('Enter an id of 36 characters.');
  expect(refused.value('Name')).toBe('Snow');
  expect((await refused.press('Cancel')).text).toContain('Name Rain');
  expect(await gaugesNamed('Rain')).toMatchObject([{ settings: { a: 1 }, tag: tagA }]);
});

test('a json or a uuid that is not required is shown, but has no input', async () => {
  const detail = await add('Tool', { Name: 'Awl' });
  await server.rows(`UPDATE tool SET tag = $1 WHERE name = 'Awl'`, [tagA]);
  const editing = await detail.press('Edit');
  expect(editing.text).not.toMatch(/Tag|Specification/);
  expect((await editing.press('Save', { Name: 'Bradawl' })).text).toContain(`Tag ${tagA}`);
});

test("an edit leaves another user's change to JSON alone", async () => {
  const editing = await (await add('Gauge', gauge('Oil'))).press('Edit');
  await server.rows(`UPDATE gauge SET settings = '{"a": 2}' WHERE name = 'Oil'`);
  await editing.press('Save', { Name: 'Fuel' });
  expect(await gaugesNamed('Fuel')).toMatchObject([{ settings: { a: 2 } }]);
});

test('going back to the form of a new object edits the stored one, and a refusal stores nothing', async () => {
  const blank = await form('Gauge');
  await blank.press('Save', gauge('Wind'));
  const back = await blank.refresh();
  expect([back.title, back.value('Name')]).toEqual(['Gauge details', 'Wind']);
  const refused = await back.press('Save', { Name: 'Gust', Tag: 'bad' });
  expect((await refused.press('Cancel')).text).toContain('Name Wind');
  expect(await gaugesNamed('Gust')).toEqual([]);
});

test('a uuid can be typed back to its earlier value after going back', async () => {
  const editing = await (await add('Gauge', gauge('Tide'))).press('Edit');
  await editing.press('Save', { Tag: tagB });
  const back = await editing.refresh();
  expect(back.value('Tag')).toBe(tagB);
  await back.press('Save', { Tag: tagA });
  expect(await gaugesNamed('Tide')).toMatchObject([{ tag: tagA }]);
});

test.each([
  ['Tag', tagB, tagC, tagB],
  ['Settings', '{"a": 2}', '{"a": 3}', { a: 2 }],
])("an edit of %s does not overwrite another user's", async (label, theirs, ours, stored) => {
  const column = label.toLowerCase();
  const editing = await (await add('Gauge', gauge(label))).press('Edit');
  await server.rows(`UPDATE gauge SET ${column} = $1 WHERE name = $2`, [theirs, label]);
  expect((await editing.press('Save', { [label]: ours })).text).toContain('Someone else');
  expect(await gaugesNamed(label)).toMatchObject([{ [column]: stored }]);
});

test('a one-to-one partner is offered only while it is free, or to its holder', async () => {
  await add('Hook', { Name: 'Left' });
  await add('Hook', { Name: 'Right' });
  const detail = await add('Tool', { Name: 'Rake', Hook: 'Left' });
  expect(detail.text).toContain('Hook Left');
  expect(optionsOf(await detail.press('Edit'), 'Hook')).toEqual(['Not specified', 'Left', 'Right']);
  expect(optionsOf(await form('Tool'), 'Hook')).toEqual(['Not specified', 'Right']);
  expect(optionsOf(await form('Hook'), 'Tool')).not.toContain('Rake');
});

test('the detail view links a partner, and offers neither it again nor the object itself', async () => {
  await add('Tool', { Name: 'Bit' });
  const detail = await add('Tool', { Name: 'Drill', Manual: new File(['read me'], 'drill.txt') });
  expect(detail.text).toContain('drill.txt');
  const linked = await detail.press('Link', { 'Add to the accessories': 'Bit' });
  expect(linked.all('td').map(({ text }) => text)).toContain('Bit');
  expect(
    optionsOf(linked, 'Add to the accessories').filter((name) => /Bit|Drill/.test(name)),
  ).toEqual([]);
});

test('deleting asks first', async () => {
  const question = await (await add('Tool', { Name: 'Hoe' })).press('Delete');
  expect(question.html).toContain('Delete this tool?');
  expect(await toolsNamed('Hoe')).toHaveLength(1);
});

test('a page whose object has been deleted still opens, and its actions lead to the list', async () => {
  const detail = await add('Tool', { Name: 'Pick' });
  await server.rows(`DELETE FROM tool WHERE name = 'Pick'`);
  const stale = await detail.refresh();
  expect(stale.status).toBe(200);
  const list = await stale.press('Edit');
  expect([list.title, list.html]).toEqual([
    'Tools',
    expect.stringContaining('This tool has been deleted.'),
  ]);
});

test('a role that may only read gets no way to write, and nothing that it may not read', async () => {
  await add('Supplier', { Name: 'Acme' });
  await add('Tool', { Name: 'Adze', Supplier: 'Acme' });
  const list = await homeOf(server, 'Guest');
  const detail = await list.press('View');
  expect([list.status, detail.status, detail.title]).toEqual([200, 200, 'Adze']);
  expect(list.text + detail.text).not.toMatch(/Acme|Supplier|New tool|Edit|Delete|Link/);
});

test('a new object belongs to its user, if @Restrict shows each only their own', async () => {
  const blank = await form('Note');
  expect(blank.text).not.toContain('Keeper');
  expect((await blank.press('Save', { Title: 'Oil the hinges' })).text).toContain('Oil the hinges');
  const other = await (await homeOf(server, 'Keeper')).go('/view/NoteList');
  expect([other.title, other.text.includes('Oil the hinges')]).toEqual(['Notes', false]);
});

test("the form of a role's object invites a new user, but cannot hand over a stored one", async () => {
  const blank = await form('Guest');
  const detail = await blank.press('Save', {
    Name: 'Ana',
    'Mobile number to invite': '27825550177',
  });
  const identities = `"${server.database.schema}__helium".identities`;
  expect(await server.rows(`SELECT FROM ${identities} WHERE mobile = '27825550177'`)).toHaveLength(
    1,
  );
  expect((await detail.press('Edit')).text).not.toContain('invite');
  expect((await blank.refresh()).text).not.toContain('invite');
});
