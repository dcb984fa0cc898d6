import { mdiChartBar } from '@mdi/js';
import { beforeAll, describe, expect, test } from 'vitest';
import { platformSchema } from '../../../src/database/index.ts';
import { clearOldPages } from '../../../src/server/pages/state/page-table.ts';
import { homeOf, menuItem, Page, view } from '../../support/pages.ts';
import { serveApp, type TestServer } from '../../support/server.ts';
import { addUser, visitor } from '../../support/users.ts';
import { staff } from './staff.ts';

const trail = '<info label="Trail"><binding variable="trail"/></info>';

const files = {
  ...staff,
  'web-app/lang/en.lang':
    'home = Home of {Desk:who}\ncounted = Counted to {count}\nhello = Hello {Desk:who}',
  'Note.mez': 'persistent object Note { string text; }',
  'Desk.mez': `unit Desk;
    string trail; string who; int count; Note[] notes;
    void mark(string step) { trail = String:concat(trail, step, ";"); }
    void enterHome() { mark("+home"); Clerk me = Clerk:user(); who = me.name; }
    void leaveHome() { mark("-home"); }
    void enterOther() { mark("+other"); }
    void countUp() { if (count == null) { count = 0; } count++; }
    DSL_VIEWS toOther() { return DSL_VIEWS.Other; }
    DSL_VIEWS toHome() { return DSL_VIEWS.Home; }
    DSL_VIEWS toBroken() { write("before a broken view"); return DSL_VIEWS.Broken; }
    DSL_VIEWS toUnready() { write("before a broken init"); return DSL_VIEWS.Unready; }
    string byOutcome() { return "onward"; }
    void write(string text) { Note note = Note:new(); note.text = text; note.save(); }
    void fail() {
      countUp(); write("doomed");
      throw "the <till> is empty";
    }
    string unreadable() { throw "cannot be read"; }
    void greet() { Mez:alert("hello"); Mez:alertWarn("careful"); Mez:alertError("wrong"); }
    void wipe() { write("confirmed"); }
    void hoard() { who = "x"; for (int i = 0; i < 24; i++) { who = String:concat(who, who); } }
    bool never() { return false; }
    DSL_ROLES[] clerks() { DSL_ROLES[] roles; roles.append(DSL_ROLES.Clerk); return roles; }
    string reportsLabel() { return "Reports today"; }
    string reportsIcon() { return "chart-bar"; }
    json sections() {
      return /%{"activeId": 2, "items": [{"id": 0, "label": "People", "subMenuItems": [
        {"id": 2, "label": "Staff"}, {"id": 3, "label": "Guests"}]}]}%/;
    }
    void choose(json choice) { string id = choice.jsonGet("id"); mark(String:concat("chose ", id)); }
    int second() { return 2; }`,
  'web-app/views/Home.vxml': view(
    'label="home" unit="Desk" init="enterHome" destroy="leaveHome"',
    `${menuItem('Start', 'Clerk')} ${trail} <info value="counted"/>
     <navigation outcome="onward" target="Other"/>
     <action label="Greet" action="greet"/>
     <button label="Count" action="countUp"/> <button label="Stay" action="toHome"/>
     <button label="By view" action="toOther"/> <button label="By result" action="byOutcome"/>
     <button label="By outcome" outcome="onward"/> <button label="Fail" action="fail"/>
     <button label="To broken" action="toBroken"/> <button label="To unready" action="toUnready"/>
     <button label="Hoard" action="hoard"/>
     <button label="Wipe" action="wipe"><confirm subject="Wipe it all?" body="For good."/></button>
     <info label="Hidden"><visible function="never"/><binding function="unreadable"/></info>`,
  ),
  'web-app/views/Other.vxml': view(
    'label="Other" unit="Desk" init="enterOther"',
    `<breadcrumbAction label="Up" action="toHome"/> <barcode label="Scan"/> ${trail}
     <raw type="LayoutSubMenu" action="choose"><content function="sections"/></raw>
     <menuitem label="More" order="3"><userRole>Clerk</userRole>
       <subMenuItem label="Sub" action="toOther" order="1"/>
       <subMenuItem label="Secret" action="toOther" order="2"><visible function="never"/></subMenuItem>
     </menuitem>`,
  ),
  'web-app/views/Reports.vxml': view(
    'label="Reports" unit="Desk"',
    `<menuitem><dynamicUserRoles function="clerks"/><dynamicLabel function="reportsLabel"/>
       <dynamicOrder function="second"/><dynamicIcon function="reportsIcon"/></menuitem>
     <info value="x"><visible function="never"/></info>`,
  ),
  'web-app/views/Broken.vxml': view('unit="Desk"', '<info><binding function="unreadable"/></info>'),
  'web-app/views/Unready.vxml': view('unit="Desk" init="fail"', trail),
  'web-app/views/Everywhere.vxml': `<ui xmlns="http://uiprogram.mezzanine.com/View"><globalview>
    <globalAction label="Go home" action="Desk:toHome"/></globalview></ui>`,
};

let server: TestServer;
let first: Page;
const home = () => first.go('/');
const notes = (text: string) => server.rows('SELECT FROM note WHERE text = $1', [text]);

beforeAll(async () => {
  server = await serveApp(files);
  first = await homeOf(server, 'Clerk');
});

describe('the menu', () => {
  test('has static, dynamic and visible sub-items in order, and its first item is home', () => {
    expect(first.menu).toEqual(['Start', 'Reports today', 'More', 'Sub']);
    expect(first.title).toBe('Home of Thandi');
    expect(first.find('a', 'Reports today').content).toContain(mdiChartBar);
  });

  test('runs init again for the view that the user is on', async () => {
    expect((await (await home()).follow('Start')).text).toContain('+home;-home;+home;');
  });

  test.each([
    ['/view/Reports?page=old', 'Reports'],
    ['/view/Unready', 'Home of Thandi'],
  ])('whoever opens %s and must sign in first comes to %s, once', async (bookmark, title) => {
    const browser = visitor(server.url);
    expect((await browser.get(bookmark)).location).toBe('/account/sign-in');
    const { location } = await browser.signIn(await addUser(server, 'Clerk'));
    expect(await Page.load(browser, location!)).toMatchObject({ status: 200, title });
    expect((await Page.load(browser, '/')).title).toBe('Home of Thandi');
  });

  test('a sub-item goes where its function says', async () => {
    expect((await (await home()).press('Sub')).title).toBe('Other');
  });

  test('a role with no item, and a view with nothing visible, say so', async () => {
    expect((await homeOf(server, 'Guest')).text).toContain('No menu item is available');
    expect((await first.follow('Reports today')).text).toContain('nothing to show');
  });
});

test('a retired widget has a placeholder', async () => {
  expect((await (await home()).press('By view')).text).toContain('Scan This part (barcode) cannot');
});

test("a raw sub-menu marks its active item, and gives its function a nested item's id", async () => {
  const other = await (await home()).press('By view');
  expect(other.find('button', 'Staff')['aria-current']).toBe('page');
  expect((await other.press('Guests')).text).toContain('chose 3;');
});

describe('an action', () => {
  test.each(['By view', 'By result', 'By outcome'])('navigates %s', async (button) => {
    const other = await (await home()).press(button);
    expect([other.title, other.text]).toEqual([
      'Other',
      expect.stringContaining('+home;-home;+other;'),
    ]);
  });

  test.each(['Count', 'Stay'])('that reloads runs neither init nor destroy: %s', async (button) => {
    expect((await (await home()).press(button)).text).toMatch(/Trail \+home; /);
  });

  test.each(['Up', 'Go home'])('can be a breadcrumb, or global: %s', async (button) => {
    const other = await (await home()).press('By view');
    expect((await other.press(button)).title).toBe('Home of Thandi');
  });

  test('shows its alerts once', async () => {
    const greeted = await (await home()).press('Greet');
    expect(greeted.html).toMatch(
      /tone-info.*Hello Thandi.*tone-warning.*careful.*tone-error.*wrong/,
    );
    expect((await greeted.refresh()).text).not.toContain('Hello');
  });

  test('is confirmed first, even without JavaScript', async () => {
    const page = await home();
    const question = await page.press('Wipe');
    expect([question.title, await notes('confirmed')]).toEqual(['Wipe it all?', []]);
    const hidden = question.all('input').map(({ name, value }) => [name, value]);
    await page.post({ ...Object.fromEntries(hidden), ...question.fields('Confirm') });
    expect(await notes('confirmed')).toHaveLength(1);
  });
});

describe('an uncaught error', () => {
  test('rolls back data and variables, and shows the stack and the line', async () => {
    const failed = await (await (await home()).press('Count')).press('Fail');
    expect(failed.status).toBe(500);
    expect(failed.text).toContain('Counted to 1');
    expect(failed.text).toContain('throw "the <till> is empty";');
    expect(failed.text).toContain('at Desk:fail (Desk.mez:16)');
    expect(await notes('doomed')).toEqual([]);
    expect((await failed.press('Count')).text).toContain('Counted to 2');
  });

  test('in init undoes the action that led there', async () => {
    expect((await (await home()).press('To unready')).title).toBe('Home of Thandi');
    expect(await notes('before a broken init')).toEqual([]);
  });

  test('in showing a view keeps the action, and leaves the menu', async () => {
    const broken = await (await home()).press('To broken');
    expect(broken.text).toMatch(/could not be shown.*cannot be read/);
    expect((await broken.refresh()).text).toMatch(/^Broken .*cannot be read/);
    expect(await notes('before a broken view')).toHaveLength(1);
    expect((await broken.follow('Start')).status).toBe(200);
  });

  test('gives only a reference in production', async () => {
    const live = await serveApp(files, { mode: 'production' });
    const failed = await (await homeOf(live, 'Clerk')).press('Fail');
    const [, id] = /Reference: ([\w-]{36})/.exec(failed.text)!;
    expect(failed.html).not.toMatch(/\btill\b|Desk\.mez/);
    expect(live.log.join()).toMatch(new RegExp(`till.*${id}`, 's'));
  });

  test('is what too large a state is', async () => {
    expect((await (await home()).press('Hoard')).text).toContain('more than 8 MB');
  });
});

describe('a page', () => {
  test('is refreshed without repeating the action or init', async () => {
    const again = await (await (await home()).press('Count')).refresh();
    expect(again.text).toMatch(/Trail \+home; Counted to 1/);
  });

  test('is as it was left when the user goes back, and works', async () => {
    const counted = await (await home()).press('Count');
    await counted.press('By view');
    expect((await (await counted.refresh()).press('Count')).text).toMatch(/\+home; Counted to 2/);
  });

  test('goes its own way in a second tab', async () => {
    const one = await home();
    const two = await one.refresh();
    await (await two.press('Count')).press('Count');
    expect((await one.press('Count')).text).toContain('Counted to 1');
  });

  test('can be continued by another server', async () => {
    const counted = await (await home()).press('Count');
    const other = await serveApp(files, { database: server.database });
    const there = new Page(visitor(other.url, {}, counted.browser.cookies), '', 200, counted.html);
    expect((await there.press('Count')).text).toContain('Counted to 2');
  });

  test('that has expired starts again, says so, and is cleared away', async () => {
    const counted = await (await home()).press('Count');
    const pages = `${platformSchema(server.database.schema)}.pages`;
    await server.rows(`UPDATE ${pages} SET touched = now() - interval '25 hours'`);
    expect((await counted.press('Count')).text).toMatch(/Counted to Count.*has expired/);
    await clearOldPages(server.database);
    expect(await server.rows(`SELECT FROM ${pages}`)).toHaveLength(1);
  });
});
