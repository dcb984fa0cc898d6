import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Locator, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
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

const tabLooks = {
  Plain: '',
  Centred: '"alignment": "center",',
  Right: '"alignment": "right",',
  Upright: '"direction": "vertical",',
  Stacked: '"stacked": true,',
};

const tabFunctions = Object.entries(tabLooks).map(
  ([name, look]) => `json tabs${name}() { return /%{${look} "activeTab": 1, "items": [
    {"id": 1, "label": "Dug", "icon": "water"}, {"id": 2, "label": "Drilled", "icon": null}]}%/; }`,
);

const app = {
  ...staff,
  'web-app/lang/en.lang': 'presses = {presses} so far',
  'Wells.mez': `
    persistent object Well { string name; decimal north; decimal east; blob sign; }
    persistent object Can { string name; bigint serial; }
    enum LOOK { Success, Error }
    unit Wells;
    string said; string text; string mobile; int presses; datetime due;
    void count() { if (presses == null) { presses = 0; } presses++; said = "Pressed " + presses; }
    void tell() { said = "Invited " + mobile; }
    LOOK look() { if (presses == null) { return LOOK.Success; } return LOOK.Error; }
    Can[] cans() { return Can:all(); }
    void remove(Can can) { Can:delete(can); }
    DSL_ANIMATION bounce(Well well) { return DSL_ANIMATION.Bounce; }
    decimal northOf(Well well) { return well.north; }
    decimal eastOf(Well well) { return well.east; }
    void edit(Can can) { text = can.name; }
    void rest() {}
    void fail() { throw "No water"; }
    void find() { said = "Found " + text; }
    bool never() { return false; }
    ${tabFunctions.join('\n')}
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
  ...page('Tucked', 'hideMenu="true"', said),
  ...page(
    'Helped',
    '',
    `<textfield label="Depth" tooltip="In metres"><binding variable="text"/></textfield>
    <info label="Yield" tooltip="In litres" value="Unknown"/>`,
  ),
  ...page(
    'Cans',
    '',
    `<table><collectionSource function="cans"/>
      <column heading="Name"><attributeName>name</attributeName></column>
      ${'<column heading="Again"><attributeName>name</attributeName></column>'.repeat(16)}
      <column heading="Serial"><attributeName>serial</attributeName></column>
      <column heading="Last"><attributeName>name</attributeName></column>
      <rowAction label="Remove" action="remove"/></table>`,
  ),
  ...page(
    'Feed',
    '',
    `<wall><collectionSource function="all"/><itemIcon value="symbolOf"/>
      <itemLatitude value="northOf"/><itemLongitude value="eastOf"/></wall>`,
  ),
  ...page(
    'Dated',
    '',
    `<datefield label="Due"><binding variable="due"/></datefield>
    <submit label="Count" action="count"/>${said}`,
  ),
  ...page(
    'Grouped',
    '',
    `<table actionsDisplay="close" actionsLabel="More"><collectionSource function="cans"/>
      <column heading="Name"><attributeName>name</attributeName></column>
      <rowAction label="Count" action="count"><confirm subject="Count?"/></rowAction></table>${said}`,
  ),
  ...page(
    'Kept',
    '',
    `<map lat="north" long="east" maintainState="true" markerClustering="enabled" maxDefaultZoom="6">
      <collectionSource function="all"/></map>`,
  ),
  'web-app/views/Nested.vxml': view(
    'unit="Wells"',
    `<menuitem label="Nested"><userRole>Clerk</userRole>
      <subMenuItem label="Count up" action="count"/></menuitem>`,
  ),
  ...page(
    'Tabbed',
    '',
    Object.keys(tabLooks)
      .map((name) => `<raw id="${name}" type="TabWidget"><content function="tabs${name}"/></raw>`)
      .join(''),
  ),
  ...page(
    'Watched',
    '',
    `<table refreshIntervalSeconds="45"><collectionSource function="cans"/>
      <column heading="Name"><attributeName>name</attributeName><cellAction action="count"/></column></table>`,
  ),
  ...page(
    'Editing',
    '',
    `<textfield label="Title"><binding variable="text"/></textfield>
    <submit label="Delete" action="count"/><submit label="Look up" action="find"/>
    <textfield label="Mobile"><binding variable="mobile"/></textfield>
    <submit label="Save" action="tell"/>${said}
    <table><collectionSource function="cans"/>
      <column heading="Name"><attributeName>name</attributeName></column>
      <rowAction label="Edit" action="edit"/></table>
    <button label="Count" action="count"/><button label="Rest" action="rest"/>
    <button label="Fail" action="fail"/>`,
  ),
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
    `<map lat="north" long="east" size="40%"><collectionSource function="all"/>
      <markerIcon value="symbolOf"/><markerAnimation value="bounce"/>
      <legendKey label="Shown"/><legendKey label="Hidden"><visible function="never"/></legendKey></map>`,
  ),
  'sql-scripts/wells.sql': `
    INSERT INTO well (name, north, east, sign)
    VALUES ('Deep', 1, 36, decode('${pixel}', 'base64')), ('Dry', 1.2, 36.2, NULL), ('Lost', 91, 0, NULL);
    INSERT INTO can (name) SELECT 'Can ' || n FROM generate_series(101, 135) n;`,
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
  expect(await texts('.map-legend li')).toEqual(['Shown']);
  expect(await shown.locator('.map-bounce').count()).toBe(2);
  expect((await shown.locator('.map-canvas').boundingBox())?.height).toBe(0.4 * 800);
});

test('a cluster opens into its markers, and maintainState keeps that zoom', async () => {
  const shown = await open('Kept');
  await shown.locator('.map-cluster', { hasText: '2' }).click();
  await eventually(() => shown.locator('.map-marker').count()).toBe(2);
  await shown.locator('.leaflet-zoom-anim').waitFor({ state: 'detached' });
  await shown.getByRole('link', { name: 'Buttons' }).click();
  await shown.getByRole('heading', { name: 'Buttons' }).waitFor();
  await settled(shown);
  await shown.getByRole('link', { name: 'Kept' }).click();
  await eventually(() => shown.locator('.map-marker').count()).toBe(2);
});

test("a sub-item acts from a phone's menu, which closes as it is pressed", async () => {
  const shown = await open('Bare', phone);
  await press(shown, 'Menu');
  await shown.getByText('Nested').click();
  await press(shown, 'Count up');
  await see(shown, 'Pressed 1');
});

test('a date without its time is not submitted as empty', async () => {
  const shown = await open('Dated');
  await field(shown, 'Due').pressSequentially('01022024');
  await press(shown, 'Count');
  await settled(shown);
  expect(await shown.locator(':focus').getAttribute('type')).toBe('datetime-local');
  await field(shown, 'Due').fill('2024-01-02T09:30');
  await press(shown, 'Count');
  await see(shown, 'Pressed 1');
});

test("a wall shows its items' icons and positions", async () => {
  const shown = await open('Feed');
  expect(await shown.locator('.wall-details').allTextContents()).toContain('1.2, 36.2');
  expect(await shown.locator('.wall .tile svg').count()).toBe(3);
});

test('tabs stand at the left, the centre or the right, in a column, or under their icons', async () => {
  const shown = await open('Tabbed');
  async function layout(name: string) {
    const box = async (part: string) => (await shown.locator(`#${name} ${part}`).boundingBox())!;
    const [bar, icon] = [await box('.tabs'), await box('.icon')];
    const [first, last] = [await box('.tab:first-child'), await box('.tab:last-child')];
    const [left, right] = [first.x - bar.x, bar.x + bar.width - last.x - last.width];
    const isCentred = (offset: number) => Math.abs(offset) < 2;
    if (last.y >= first.y + first.height) return 'column';
    if (isCentred(icon.x + icon.width / 2 - first.x - first.width / 2)) return 'icon above';
    return isCentred(left - right) ? 'centre' : left < right ? 'left' : 'right';
  }
  expect(await Promise.all(Object.keys(tabLooks).map(layout))).toEqual([
    'left',
    'centre',
    'right',
    'column',
    'icon above',
  ]);
});

test('hideMenu folds the menu away, on a wide screen too', async () => {
  const shown = await open('Tucked');
  const menu = shown.getByRole('navigation', { name: 'Menu' });
  expect(await menu.isVisible()).toBe(false);
  await press(shown, 'Menu');
  await menu.waitFor();
});

test('a tooltip has a mark that shows it to a tap or the keyboard, and describes its input', async () => {
  const shown = await open('Helped', phone);
  const visible = () => shown.locator('.tooltip:visible').allTextContents();
  expect(await visible()).toEqual([]);
  await shown.getByRole('img', { name: 'In litres' }).tap();
  expect(await visible()).toEqual(['In litres']);
  await field(shown, 'Depth').press('Shift+Tab');
  expect(await visible()).toContain('In metres');
  const description = await field(shown, 'Depth').getAttribute('aria-describedby');
  expect(await shown.locator(`#${description}`).textContent()).toBe('In metres');
  await expectAccessible(shown);
});

describe('a press', () => {
  const isInView = (element: Locator) =>
    element.evaluate((shown) => {
      const { x, y, width, height } = shown.getBoundingClientRect();
      return shown.contains(shown.ownerDocument.elementFromPoint(x + width / 2, y + height / 2));
    });

  /** Gives the function that reads them all. Each is shown only briefly, so a look could miss it. */
  async function acknowledgementsOn(shown: Page) {
    await shown.evaluate(`{
      window.taken = [];
      new MutationObserver((changes) => {
        for (const node of changes.flatMap(({ addedNodes }) => [...addedNodes]))
          if (node.matches?.('.press-taken') && node.checkVisibility()) taken.push(node.textContent);
      }).observe(document.documentElement, { childList: true, subtree: true });
    }`);
    return () => shown.evaluate('taken');
  }

  test('brings what it has changed into view on a phone, or says that it was taken', async () => {
    const shown = await open('Editing', phone);
    const taken = await acknowledgementsOn(shown);
    // The second press changes nothing, and must still lead to the form.
    for (let presses = 0; presses < 2; presses++) {
      await shown.getByRole('button', { name: 'Edit' }).last().click();
      await eventually(() => isInView(field(shown, 'Title'))).toBe(true);
      await settled(shown);
      expect(await shown.locator(':focus input').inputValue()).toMatch(/^Can/);
    }
    await press(shown, 'Count');
    await eventually(() => isInView(shown.getByText('Pressed 1'))).toBe(true);
    expect(await taken()).toEqual([]);
    await press(shown, 'Rest');
    await eventually(taken).toEqual([expect.stringContaining('Done')]);
  });

  test("by Enter goes to the field's own submit, and an error covers no field", async () => {
    const shown = await open('Editing');
    await shown.getByRole('button', { name: 'Edit' }).last().click();
    await shown.locator('input:focus').press('Enter');
    await see(shown, 'Found Can');
    await settled(shown);
    await shown.evaluate('scrollTo(0, 100)');
    const taken = await acknowledgementsOn(shown);
    await press(shown, 'Look up');
    await eventually(taken).toHaveLength(1);
    expect(await shown.evaluate('scrollY')).toBe(100);
    await field(shown, 'Mobile').fill('0821');
    await shown.keyboard.press('Enter');
    await see(shown, 'Invited 0821');
    await settled(shown);
    await press(shown, 'Fail');
    await eventually(() => isInView(shown.locator('.fault pre'))).toBe(true);
    const error = (await shown.locator('.toasts').boundingBox())!;
    expect(error.y + error.height).toBeLessThan((await field(shown, 'Title').boundingBox())!.y);
  });
});

describe('a table', () => {
  const range = (shown: Page) => shown.locator('.pager-range').innerText();
  const focused = (shown: Page, property: string) =>
    shown.evaluate(`document.activeElement.${property}`);

  test('keeps its actions in view, and its place when it is sorted', async () => {
    const shown = await open('Cans');
    const remove = await shown.getByRole('button', { name: 'Remove' }).first().boundingBox();
    expect(remove!.x + remove!.width).toBeLessThan(1280);
    await press(shown, 'More columns');
    await shown.locator('[aria-label="Earlier columns"][aria-disabled=false]').waitFor();
    await press(shown, 'Last');
    await shown.locator('[aria-sort]', { hasText: 'Last' }).waitFor();
    expect(await shown.evaluate(`document.querySelector('.table-frame').scrollLeft`)).not.toBe(0);
  });

  test('blurs a number while the actions cover part of it', async () => {
    await server.rows('UPDATE can SET serial = 1000000');
    const shown = await open('Cans');
    const cell = shown.locator('td.cell-number').first();
    const { x, width } = (await cell.boundingBox())!;
    const actions = (await shown.locator('th.cell-actions').boundingBox())!;
    const scrollBy = (distance: number) =>
      shown.evaluate(`document.querySelector('.table-frame').scrollLeft += ${distance}`);
    const shadow = () =>
      shown.evaluate(`getComputedStyle(document.querySelector('td.cell-number')).textShadow`);
    await scrollBy(x + width / 2 - actions.x);
    await eventually(shadow).not.toBe('none');
    await scrollBy(width);
    await eventually(shadow).toBe('none');
  });

  test('can have its actions in a menu, which opens over the rows below', async () => {
    const shown = await open('Grouped');
    await shown.locator('summary', { hasText: 'More' }).first().click();
    await press(shown, 'Count');
    await press(shown, 'Confirm');
    await see(shown, 'Pressed 1');
    expect(await focused(shown, 'className')).toContain('widget-table');
  });

  test('underlines a cell that acts, and shows a changed row by itself', async () => {
    const shown = await open('Watched');
    await shown.clock.install();
    await shown.reload();
    const look = `getComputedStyle(document.querySelector('td button')).textDecorationLine`;
    expect(await shown.evaluate(look)).toBe('underline');
    await server.rows(`UPDATE can SET name = 'Can 101, dented' WHERE name = 'Can 101'`);
    await eventually(async () => {
      await shown.clock.fastForward(46_000);
      return shown.locator('td').first().innerText();
    }).toBe('Can 101, dented');
  });

  test('ends its search when the box is emptied', async () => {
    const shown = await open('Cans');
    await field(shown, 'Search').fill('Can 135');
    await shown.keyboard.press('Enter');
    await see(shown, '1–1 of 1');
    await settled(shown);
    await field(shown, 'Search').press('Escape');
    await see(shown, '1–10 of');
  });

  test('shows the next page from its head on a phone', async () => {
    const shown = await open('Cans', phone);
    await press(shown, 'Next page');
    await see(shown, '11–20 of');
    const { y } = (await shown.locator('tbody tr').first().boundingBox())!;
    expect(y).toBeGreaterThan(0);
  });

  test('keeps the focus near a button that is disabled or gone', async () => {
    const shown = await open('Cans');
    await shown.getByRole('button', { name: 'Last page' }).press('Enter');
    await eventually(() => focused(shown, 'ariaLabel')).toBe('First page');
    await settled(shown);
    await shown.getByRole('button', { name: 'Remove' }).first().press('Enter');
    await eventually(() => focused(shown, 'className')).toContain('widget-table');
  });

  test('acts once on a double click, though the answer comes between the clicks', async () => {
    const shown = await open('Cans');
    const before = (await server.rows('SELECT FROM can')).length;
    await shown.getByRole('button', { name: 'Remove' }).first().click();
    await see(shown, `of ${before - 1}`);
    await settled(shown);
    await shown.mouse.down({ clickCount: 2 });
    await shown.mouse.up({ clickCount: 2 });
    await settled(shown);
    await press(shown, 'Next page');
    await eventually(() => range(shown)).toBe(`11–20 of ${before - 1}`);
  });
});
