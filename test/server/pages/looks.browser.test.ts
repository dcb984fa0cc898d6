import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Page } from 'playwright-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { listGrants } from '../../../src/services/identities/index.ts';
import { expectAccessible, phone } from '../../support/browser.ts';
import { eventually, field, press, see, settled, signedIn } from '../../support/browsing.ts';
import { menuItem, view } from '../../support/pages.ts';
import { serveApp, type TestServer } from '../../support/server.ts';
import { newMobile } from '../../support/users.ts';
import { pixel } from './pixel.ts';
import { staff } from './staff.ts';

const page = (name: string, attributes: string, body: string) => ({
  [`web-app/views/${name}.vxml`]: view(
    `label="${name}" unit="Wells" ${attributes}`,
    menuItem(name, 'Clerk') + body,
  ),
});

const said = '<info label="Said"><binding variable="said"/></info>';
const long = `${'<textarea label="Line"><binding variable="text"/></textarea>'.repeat(15)}
  <button label="Count" action="count"/>${said}`;

const app = {
  ...staff,
  'web-app/lang/en.lang': 'presses = {presses} so far',
  'Wells.mez': `
    persistent object Well { string name; decimal north; decimal east; blob sign; }
    enum LOOK { Success, Error }
    unit Wells;
    string said; string text; string mobile; int presses;
    void count() { if (presses == null) { presses = 0; } presses++; said = "Pressed " + presses; }
    void tell() { said = "Invited " + mobile; }
    LOOK look() { if (presses == null) { return LOOK.Success; } return LOOK.Error; }
    Well[] all() { return Well:all(); }
    string nameOf(Well well) { return well.name; }
    blob signOf(Well well) { return well.sign; }
    string symbolOf(Well well) { return "mdi-water"; }
    MezLegendKey[] keys() {
      MezLegendKey[] keys;
      foreach (Well well: all()) {
        MezLegendKey key = MezLegendKey:new();
        key.label = "Like " + well.name;
        key.icon = well.sign;
        keys.append(key);
      }
      return keys;
    }`,
  ...page('Bare', 'hideTopBar="true"', said),
  ...page('Staying', '', long),
  ...page('Rising', 'initialScroll="top"', long),
  ...page(
    'Printed',
    'print="true"',
    `<info label="Outside" value="Outside text"/>
    <widgetgroup title="Part" pdfExport="true"><info label="Inside" value="Inside text"/></widgetgroup>`,
  ),
  ...page(
    'Buttons',
    '',
    `<button label="Count" action="count" pill="presses">
      <variant function="look"/><appearance>tonal</appearance><pillVariant>warning</pillVariant>
    </button>`,
  ),
  ...page(
    'Inviting',
    '',
    `<invite label="Mobile"><binding variable="mobile"/><role>Guest</role></invite>
    <submit label="Invite" action="tell"/>${said}`,
  ),
  ...page(
    'Pictures',
    '',
    `<map lat="north" long="east"><collectionSource function="all"/>
      <markerTitle value="nameOf"/><markerIcon value="signOf"/><legend function="keys"/></map>`,
  ),
  ...page(
    'Symbols',
    '',
    `<map lat="north" long="east"><collectionSource function="all"/><markerIcon value="symbolOf"/></map>`,
  ),
  'sql-scripts/wells.sql': `
    INSERT INTO well (name, north, east, sign)
    VALUES ('Deep', 1, 36, decode('${pixel}', 'base64')), ('Dry', 1.2, 36.2, NULL), ('Lost', 91, 0, NULL);`,
};

const tiles = createServer((_request, response) => {
  response.writeHead(200, { 'content-type': 'image/png' }).end(Buffer.from(pixel, 'base64'));
});

let server: TestServer;
let open: Awaited<ReturnType<typeof signedIn>>;

beforeAll(async () => {
  await once(tiles.listen(0, '127.0.0.1'), 'listening');
  const tileUrl = `http://127.0.0.1:${(tiles.address() as AddressInfo).port}/{z}/{x}/{y}.png`;
  server = await serveApp({ ...app, 'helium.json': JSON.stringify({ map: { tileUrl } }) });
  open = await signedIn(server, 'Clerk');
});

afterAll(() => void tiles.close());

const widthOf = (shown: Page, image: string) =>
  shown.evaluate(`document.querySelector('${image}')?.naturalWidth`);

test('hideTopBar leaves the bar out, but for the menu button that a phone needs', async () => {
  const shown = await open('Bare');
  expect(await shown.locator('.top-bar').isVisible()).toBe(false);
  await shown.setViewportSize(phone.viewport);
  expect(await shown.locator('.top-bar [data-drawer]').isVisible()).toBe(true);
  expect(await shown.locator('.top-bar-tools').count()).toBe(0);
});

test.for([
  ['Staying', false],
  ['Rising', true],
] as const)('after a press on %s, the page is at its top: %s', async ([name, isAtTop]) => {
  const shown = await open(name);
  await press(shown, 'Count');
  await see(shown, 'Pressed 1');
  await settled(shown);
  await eventually(() => shown.evaluate('scrollY === 0')).toBe(isAtTop);
});

test('a view prints without its menu, and a group without the rest of the view', async () => {
  const shown = await open('Printed');
  await shown.evaluate('void (window.print = () => (window.prints = (window.prints ?? 0) + 1))');
  async function printed(button: string) {
    const before = await shown.evaluate('window.prints');
    await eventually(async () => {
      await press(shown, button);
      return shown.evaluate('window.prints');
    }).not.toBe(before);
    await shown.emulateMedia({ media: 'print' });
    const text = await shown.locator('body').innerText();
    await shown.evaluate(`dispatchEvent(new Event('afterprint'))`);
    await shown.emulateMedia({ media: 'screen' });
    return text.replace(/\s+/g, ' ');
  }
  expect(await printed('Save as PDF')).toBe('Part Inside Inside text');
  expect(await printed('Print')).toBe('Printed Outside Outside text Part Inside Inside text');
});

test("a button's variant and pill follow the unit", async () => {
  const shown = await open('Buttons');
  await shown.locator('.button-tonal.tone-success').click();
  const pill = shown.locator('.button-tonal.tone-error .badge.tone-warning');
  expect(await pill.innerText()).toBe('1 so far');
  await expectAccessible(shown);
});

test('an invite that is bound to a string binds the digits, and invites them', async () => {
  const shown = await open('Inviting');
  await field(shown, 'Mobile').fill('not a number');
  await press(shown, 'Invite');
  await shown.locator('[aria-invalid="true"]').waitFor();
  await settled(shown);
  const mobile = newMobile();
  await field(shown, 'Mobile').fill(`+${mobile}`);
  await press(shown, 'Invite');
  await see(shown, `Invited ${mobile}`);
  const grants = await listGrants(server.host.current().runtime, { object: 'Guest' });
  expect(grants.map(({ identity }) => identity.mobile)).toEqual([mobile]);
});

test('a map loads tiles, marker icons and a bound legend, when reached from another view', async () => {
  const shown = await open('Buttons');
  await shown.getByRole('link', { name: 'Pictures' }).click();
  for (const image of ['.leaflet-tile', '.map-marker img', '.map-legend img'])
    await eventually(() => widthOf(shown, image)).toBe(1);
  const texts = async (selector: string) =>
    (await shown.locator(selector).allTextContents()).sort();
  expect(await texts('.map-marker')).toEqual(['Deep', 'Dry']);
  expect(await texts('.map-pin')).toEqual(['Dry']);
  expect(await texts('.map-legend li')).toEqual(['Like Deep', 'Like Dry', 'Like Lost']);

  await shown.getByRole('link', { name: 'Symbols' }).click();
  await eventually(() => shown.locator('.map-marker svg').count()).toBe(2);
});
