import { beforeAll, beforeEach, expect, test } from 'vitest';
import { homeOf, Page, view } from '../../support/pages.ts';
import { serveApp, type TestServer } from '../../support/server.ts';
import { staff } from './staff.ts';

const page = (name: string, menu: string) => ({
  [`web-app/views/${name}.vxml`]: view(
    `label="${name}" unit="Harbour" init="init"`,
    `${menu}<button label="Wait"/>`,
  ),
});

const [clerk, guest] = ['<userRole>Clerk</userRole>', '<userRole>Guest</userRole>'];

const app = {
  ...staff,
  'web-app/images/Anchor.png': '',
  'web-app/images/Buoy.png': '',
  'Harbour.mez': `
    persistent object Lock { string name; string sign; int place; bool open; }
    unit Harbour;
    Lock lock; string caption; bool ready;
    void init() { ready = true; }
    bool isOpen() { return Lock:all().first().open; }
    DSL_ROLES[] admitted() {
      lock = Lock:all().first();
      caption = lock.name;
      if (ready == true) { caption = "After init"; }
      DSL_ROLES[] roles;
      if (isOpen()) { roles.append(DSL_ROLES.Clerk); roles.append(DSL_ROLES.Guest); }
      return roles;
    }
    DSL_VIEWS toTides() { return DSL_VIEWS.Tides; }`,
  ...page(
    'Berths',
    `<menuitem label="Our berths" icon="Anchor" order="1">${clerk}</menuitem>
     <menuitem label="Free berths" icon="Buoy" order="9">${guest}</menuitem>`,
  ),
  ...page('Tides', `<menuitem label="Tides" order="2">${clerk}${guest}</menuitem>`),
  ...page(
    'Lock',
    `<menuitem><dynamicUserRoles function="admitted"/><dynamicLabel variable="caption"/>
       <dynamicIcon variable="lock"><attribute name="sign"/></dynamicIcon>
       <dynamicOrder variable="lock"><attribute name="place"/></dynamicOrder></menuitem>`,
  ),
  ...page(
    'Office',
    `<menuitem label="Office">${clerk}
       <subMenuItem label="Passages" action="toTides" order="2"><visible function="isOpen"/></subMenuItem>
       <subMenuItem label="Charts" action="toTides" order="1"/></menuitem>`,
  ),
  'sql-scripts/lock.sql': `INSERT INTO lock (name, sign, place) VALUES ('Sea lock', 'Buoy', 5)`,
};

let server: TestServer;
let clerks: Page;
let guests: Page;
const setOpen = (open: boolean) => server.rows('UPDATE lock SET open = $1', [open]);

beforeAll(async () => {
  server = await serveApp(app);
  [clerks, guests] = [await homeOf(server, 'Clerk'), await homeOf(server, 'Guest')];
});
beforeEach(() => setOpen(true));

test('each role has its own items of a view, and shares those that name several', async () => {
  const [ours, theirs] = [await clerks.go('/'), await guests.go('/')];
  expect(ours.menu).toEqual(['Our berths', 'Tides', 'Sea lock', 'Office', 'Charts', 'Passages']);
  expect(theirs.menu).toEqual(['Tides', 'Sea lock', 'Free berths']);
  expect(ours.find('a', 'Our berths').content).toMatch(/images\/Anchor/);
  expect(theirs.find('a', 'Free berths').content).toMatch(/images\/Buoy/);
  expect((await theirs.follow('Free berths')).title).toBe('Berths');
});

test('an item with no icon shows its initial', () => {
  expect(clerks.find('a', 'Tides').text).toBe('T Tides');
});

test('a dynamic item reads variables and attributes, before any init', async () => {
  expect((await clerks.go('/')).find('a', 'Sea lock').content).toMatch(/images\/Buoy/);
});

test('dynamic items and sub-items change at a refresh, and not at a press or a link', async () => {
  const before = await clerks.go('/');
  await setOpen(false);
  const swap = { 'hx-request': 'true' };
  const pressed = await before.post(before.fields('Wait'), swap);
  const linked = await Page.load(before.browser, pressed.find('a', 'Tides').href, {
    headers: swap,
  });
  expect([pressed.menu, linked.menu]).toEqual([before.menu, before.menu]);
  const refreshed = await linked.go(linked.form.action);
  expect(refreshed.menu).toEqual(['Our berths', 'Tides', 'Office', 'Charts']);
});

test('a view is closed to a role that its dynamic item leaves out', async () => {
  expect((await guests.go('/view/Lock')).title).toBe('Lock');
  await setOpen(false);
  expect((await guests.go('/view/Lock')).status).toBe(403);
});

test('the view of an item that has sub-items cannot be opened from the menu', async () => {
  expect((await clerks.go('/view/Office')).status).toBe(403);
});
