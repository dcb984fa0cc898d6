import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { eventually, field, press, see, settled, signedIn } from '../../support/browsing.ts';
import { homeOf, menuItem, type Page, view } from '../../support/pages.ts';
import { serveApp, type TestServer } from '../../support/server.ts';
import { staff } from './staff.ts';

const bound = (variable: string, path = '') =>
  `<binding variable="${variable}">${path && `<attribute name="${path}"/>`}</binding>`;

const form = (name: string, init: string, variable: string, path = '', more = '') => ({
  [`web-app/views/${name}.vxml`]: view(
    `label="${name}" unit="Hives" init="${init}"`,
    `${menuItem(name, 'Clerk')}
     <select label="Hive" ${more}>${bound(variable, path)}
       <collectionSource function="all"><displayAttribute name="name"/></collectionSource></select>
     <textfield label="Frames">${bound(variable, path ? `${path}.frames` : 'frames')}</textfield>
     <textfield label="Remark">${bound('remark')}</textfield>
     <submit label="Save" action="save"/>`,
  ),
});

const files = {
  ...staff,
  'web-app/lang/en.lang': 'saved = Stored.',
  'Hives.mez': `persistent object Hive { string name; int frames; }
    object Check { @ManyToOne Hive hive; }
    unit Hives; Hive hive; Check check; string remark;
    void first() { hive = Hive:equals(name, "A").first(); check = Check:new(); check.hive = hive; }
    void none() { hive = null; }
    void fresh() { hive = Hive:new(); }
    Hive[] all() { return Hive:all(); }
    void save() { Mez:alert("saved"); }`,
  ...form('Direct', 'first', 'hive'),
  ...form('Chooser', 'first', 'hive', '', 'submitOnChange="true"'),
  ...form('Linked', 'first', 'check', 'hive'),
  ...form('Empty', 'none', 'hive'),
  ...form('Unsaved', 'fresh', 'hive'),
};

let server: TestServer;
let home: Page;
beforeAll(async () => {
  server = await serveApp(files);
  await server.rows("INSERT INTO hive (name) VALUES ('A'), ('B')");
  home = await homeOf(server, 'Clerk');
});
beforeEach(() => server.rows("UPDATE hive SET frames = CASE name WHEN 'A' THEN 1 ELSE 2 END"));

const frames = async () =>
  (await server.rows('SELECT frames FROM hive ORDER BY name')).map((row) => row.frames);
const notice = 'went to the record that the form was showing';

describe('when a select chooses another record', () => {
  test.each(['Direct', 'Linked'])('an edit goes to the one that was shown: %s', async (name) => {
    const page = await (await home.go(`/view/${name}`)).press('Save', { Hive: 'B', Frames: '7' });
    expect([await frames(), page.value('Frames')]).toEqual([[7, 2], '2']);
    expect(page.text).toContain(notice);
    expect((await page.press('Save', { Frames: '8' })).text).not.toContain(notice);
    expect(await frames()).toEqual([7, 8]);
  });

  test('so does an edit that was first refused', async () => {
    const refused = await (await home.go('/view/Direct')).press('Save', { Hive: 'B', Frames: 'x' });
    await refused.press('Save', { Frames: '7' });
    expect(await frames()).toEqual([7, 2]);
  });

  test.each(['Empty', 'Unsaved'])('a field that had no record writes to it: %s', async (name) => {
    const page = await (await home.go(`/view/${name}`)).press('Save', { Hive: 'B', Frames: '7' });
    expect(await frames()).toEqual([1, 7]);
    expect(page.text).not.toContain(notice);
  });
});

describe('what is entered while a reply is awaited', () => {
  let open: Awaited<ReturnType<typeof signedIn>>;
  beforeAll(async () => void (open = await signedIn(server, 'Clerk')));

  /** No post is answered until `release` is called. */
  async function withHeldReply() {
    const page = await open('Chooser');
    let release = () => {};
    const held = new Promise<void>((resolve) => (release = resolve));
    await page.route('**/view/**', (route) => held.then(() => route.continue()));
    return { page, release: () => (release(), settled(page)) };
  }

  test('stays with the focus and the caret, unless its input is now for another record', async () => {
    const { page, release } = await withHeldReply();
    await field(page, 'Hive').selectOption({ label: 'B' });
    await field(page, 'Frames').fill('9');
    await field(page, 'Remark').pressSequentially('125');
    await page.keyboard.press('ArrowLeft');
    await release();
    await see(page, 'while the page was loading was not kept');
    await page.keyboard.type('34');
    await page.keyboard.press('Enter');
    await see(page, 'Stored.');
    expect(await field(page, 'Remark').inputValue()).toBe('12345');
    expect(await frames()).toEqual([1, 2]);
  });

  test('stays after a button, and a choice that submits is then sent', async () => {
    const { page, release } = await withHeldReply();
    await press(page, 'Save');
    await field(page, 'Frames').fill('9');
    await field(page, 'Hive').selectOption({ label: 'B' });
    await release();
    await eventually(() => field(page, 'Frames').inputValue()).toBe('2');
    expect(await frames()).toEqual([9, 2]);
  });

  test('is not sent to the old record if it follows a choice that is waiting', async () => {
    const { page, release } = await withHeldReply();
    await press(page, 'Save');
    await field(page, 'Hive').selectOption({ label: 'B' });
    await field(page, 'Frames').fill('9');
    await release();
    await eventually(() => field(page, 'Frames').inputValue()).toBe('2');
    await see(page, 'while the page was loading was not kept');
    expect(await frames()).toEqual([1, 2]);
  });

  test('is not saved by a further press, and the user is told, unless nothing was entered', async () => {
    const { page, release } = await withHeldReply();
    await field(page, 'Frames').fill('7');
    await press(page, 'Save');
    await field(page, 'Frames').fill('78');
    await page.keyboard.press('Enter');
    await release();
    await see(page, 'your last press was not carried out');
    expect(await field(page, 'Frames').inputValue()).toBe('78');
    expect(await frames()).toEqual([7, 2]);

    const again = await withHeldReply();
    await again.page.getByRole('button', { name: 'Save' }).dblclick({ force: true });
    await again.release();
    await see(again.page, 'Stored.');
    expect(await again.page.locator('.toasts').innerText()).not.toContain('last press');
  });
});
