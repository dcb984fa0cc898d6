import { beforeAll, describe, expect, test } from 'vitest';
import { openPage, signIn } from '../../support/browser.ts';
import { homeOf, menuItem, Page, view } from '../../support/pages.ts';
import { serveApp, type TestServer } from '../../support/server.ts';
import { addUser, visitor } from '../../support/users.ts';
import { staff } from './staff.ts';
import { cells, column, send } from './tables.ts';

const field = (label: string, root: string, attribute = '', more = '') =>
  `<textfield label="${label}">${more}<binding ${root}>${attribute && `<attribute name="${attribute}"/>`}</binding></textfield>`;

const buttons = (...names: string[]) =>
  names.map((name) => `<button label="${name}" action="${name}"/>`).join('');

const files = {
  ...staff,
  'web-app/lang/en.lang': 'many = Too many.\nfew = Too few.\nthanks = Thank you.',
  'web-app/lang/de.lang': 'few = Zu wenige.',
  'Model.mez': `validator some { notnull(); minval(1); }
    persistent object Farm { @some("few") int cows; }
    persistent object Churn { string name; @some("few") int litres; decimal fee; @ManyToOne Farm farm via churns;
      beforeCreate { if (before.litres > 9000) { Mez:alertError("many"); throw "many"; } } }
    object Slip { string text; blob file; date due; }`,
  'Dock.mez': `unit Dock; Churn churn; Churn picked; Slip slip; string remark; bool isOpen;
    void init() { churn = Churn:equals(name, "A").first(); slip = Slip:new(); isOpen = true; }
    Churn current() { return churn; }
    Churn[] churns() { return Churn:all(); }
    void nothing() {}
    void cancel() {}
    void comment(string text) { Mez:alert("thanks"); }
    string nameOf(Churn each) { return each.name; }
    void toggle() { isOpen = isOpen == false; }
    void wipe() { remark = null; slip.text = null; }
    void refill() { churn.litres = churn.litres + 1; }
    void next() { churn = Churn:equals(name, "B").first(); }
    void crash() { throw "broken"; }
    string astray() { remark = "went"; return "onwrd"; }
    string status() { return "saved"; }
    string stay() { return "Dock"; }
    void load() { foreach (Churn each: Churn:fromCsv(slip.file)) { each.save(); } }`,
  'web-app/views/Dock.vxml': view(
    'label="Dock" unit="Dock" init="init"',
    `${menuItem('Dock', 'Clerk')} <navigation outcome="onward" target="Dock"/>
     ${field('Litres', 'variable="churn"', 'litres')} ${field('Fee', 'function="current"', 'fee')}
     ${field('Text', 'variable="slip"', 'text')}
     ${field('Remark', 'variable="remark"', '', '<visible variable="isOpen"/>')}
     <fileupload label="File"><binding variable="slip"><attribute name="file"/></binding></fileupload>
     <datefield label="Due"><binding variable="slip"><attribute name="due"/></binding></datefield>
     <wall commentHandler="comment"><collectionSource function="churns"/><itemText value="nameOf"/></wall>
     <submit label="Save" action="nothing"/> <submit label="Load" action="load"/>
     ${buttons('nothing', 'cancel', 'toggle', 'wipe', 'refill', 'next', 'crash', 'astray', 'status', 'stay')}
     <table><collectionSource function="churns"/><searchEnabled variable="isOpen"/>
       ${column('Churn', 'name')} ${column('Volume', 'litres')} ${column('Cost', 'fee')}
       <rowAction label="Pick" action="nothing"><binding variable="picked"/></rowAction></table>`,
  ),
};

let server: TestServer;
let first: Page;
beforeAll(async () => {
  server = await serveApp(files);
  await server.rows(`INSERT INTO churn (name, litres, fee) VALUES ('A', 40, NULL), ('B', 50, NULL),
    ('C', 7, 12345678.9), ('D', 1500, 102.64694478384711), ('E', 9, -1500.5), ('F', 3, 1.5)`);
  first = await homeOf(server, 'Clerk');
});

const open = () => first.go('/');
const typed = { Litres: '-3', Fee: 'half', Text: 'slip', Remark: 'note' };
const shown = (page: Page) =>
  Object.fromEntries(Object.keys(typed).map((label) => [label, page.value(label) ?? '']));
const csv = (text: string) => ({ File: new File([text], 'churns.csv') });

describe('what has been typed, after a press that does not submit', () => {
  test.each(['nothing', 'Pick', 'crash'])('stays, unbound and unchecked: %s', async (button) => {
    const page = await (await open()).press(button, { ...typed, ...csv('name') });
    expect(shown(page)).toEqual(typed);
    expect(page.text).toContain('Chosen: churns.csv');
    expect(page.html).not.toContain('aria-invalid="true"');
    expect(await server.rows('SELECT FROM churn WHERE litres < 0')).toEqual([]);
  });

  test('goes where the action has assigned, even the value that was there', async () => {
    const page = await (await open()).press('wipe', typed);
    expect(shown(page)).toEqual({ ...typed, Text: '', Remark: '' });
    expect(shown(await page.press('refill'))).toMatchObject({ Litres: '41', Fee: 'half' });
    await server.rows(`UPDATE churn SET litres = 40 WHERE name = 'A'`);
  });

  test('is never shown over another record', async () => {
    const page = await (await open()).press('next', typed);
    expect(shown(page)).toEqual({ Litres: '50', Fee: '', Text: 'slip', Remark: '' });
    expect(page.text).toContain('meant for a record that is no longer chosen');
  });

  test('goes with a button that is named for that', async () => {
    const page = await (await (await open()).press('nothing', typed)).press('cancel');
    expect(shown(page)).toEqual({ Litres: '40', Fee: '', Text: '', Remark: '' });
  });

  test('is shown while its input is hidden, and comes back with it', async () => {
    const hidden = await (await open()).press('toggle', typed);
    expect(hidden.text).toMatch(/What you entered.*Remark note/);
    expect(shown(await hidden.press('toggle'))).toEqual(typed);
  });

  test("stays in a browser, past a half-filled date and a wall's own form", async () => {
    const page = await openPage(server.url);
    await signIn(page, await addUser(server, 'Clerk'));
    await page.getByLabel('Text').fill('slip');
    await page.getByLabel('Due').pressSequentially('1');
    await page.getByRole('button', { name: 'toggle' }).click();
    await page.getByLabel('Remark').waitFor({ state: 'detached' });
    await page.getByLabel('Fee').fill('half');
    await page.getByLabel('Comment').fill('Hello');
    await page.getByRole('button', { name: 'Send' }).click();
    await page.getByText('Thank you.').waitFor();
    const values = ['Text', 'Fee'].map((label) => page.getByLabel(label).inputValue());
    expect(await Promise.all(values)).toEqual(['slip', 'half']);
  });

  test("is still compared with someone else's change when it is submitted", async () => {
    const page = await open();
    await server.rows(`UPDATE churn SET litres = 44 WHERE name = 'A'`);
    const kept = await page.press('nothing', { Litres: '45' });
    expect((await kept.press('Save')).text).toContain('It is now “44”');
    await server.rows(`UPDATE churn SET litres = 40 WHERE name = 'A'`);
  });
});

test('an unknown outcome keeps what was done, and is told to the user and the developer', async () => {
  const page = await (await open()).press('astray');
  expect(page.value('Remark')).toBe('went');
  expect(page.text).toContain('could not open the next page');
  expect(page.text).toMatch(/Dock.vxml has no .* outcome "onwrd". Did you mean "onward"\?/);
  expect((await page.press('stay')).text).not.toContain('next page');
});

test('an outcome that resembles no destination is told only to the developer', async () => {
  const { text } = await (await open()).press('status');
  expect(text).toMatch(/Dock.vxml has no .* outcome "saved"/);
  expect(text).not.toContain('next page');
});

test.for([
  ['12,345,678.90', 'C'],
  ['12 345 678,9', 'C'],
  ['12,345', 'C'],
  ['1234', 'C'],
  ['102.65', 'D'],
  ['102,6', 'D'],
  ['1,500', 'D'],
  ['1.500', 'F'],
  ['-1,500.50', 'E'],
  ['b 50', ''],
  ['102.7', ''],
])('a search for %s finds the rows %s', async ([search, names]) => {
  const found = await send(await open(), 'search', { Search: search });
  expect(cells(found, 'Churn').join('')).toBe(names);
});

test('in German, an input, a conflict and a search have the decimal comma', async () => {
  const browser = visitor(server.url);
  await browser.signIn(await addUser(server, 'Clerk'));
  await browser.get('/account/profile');
  await browser.post('/account/profile', { locale: 'de' });
  const setFee = (fee: string) => server.rows(`UPDATE churn SET fee = ${fee} WHERE name = 'A'`);
  await setFee('1.125');
  const page = await Page.load(browser, '/');
  expect(page.value('Fee')).toBe('1,125');
  await setFee('2.125');
  const refused = await page.press('Save', { Fee: '1,126' });
  expect(refused.text).toContain('It is now “2,125”');
  const saved = await refused.press('Save');
  const found = async (Search: string) =>
    cells(await send(await saved.go('/'), 'search', { Search }), 'Churn');
  expect([await found('1,126'), await found('1.126'), await found('1.500')]).toEqual([
    ['A'],
    [],
    ['D'],
  ]);
  expect((await saved.press('Load', csv('litres,fee\n4,1.125'))).text).toContain('Add a zero');
  await setFee('NULL');
});

describe('an upload', () => {
  test('names the line and the column that a validator has refused', async () => {
    const load = async (text: string) => (await (await open()).press('Load', csv(text))).text;
    expect(await load('name,Litres\nX,4\n\nY,0')).toContain('Line 4, column "Litres": Too few.');
    expect(await load('litres,farm.cows\n4,0')).toContain('Line 2, column "farm.cows": Too few.');
    expect(await load('name,ltrs\nX,4')).toMatch(/Line 2: Too few.*were not used: "ltrs"/);
  });

  test('names the line that a trigger has refused', async () => {
    const page = await (await open()).press('Load', csv('name,litres\nX,4\nY,9001\nZ,5'));
    expect(page.text).toContain('Line 3: Too many.');
  });

  test('lists the columns that it has ignored', async () => {
    const page = await (await open()).press('Load', csv('name,litres,colour,\nX,4,red,'));
    expect(page.text).toContain('These columns of the file were not used: "colour".');
    expect(cells(page, 'Churn')).toContain('X');
  });
});
