import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { beforeAll, describe, expect, test } from 'vitest';
import { desktop, expectAccessible, phone } from '../../support/browser.ts';
import { eventually, field, press, see, settled, signedIn } from '../../support/browsing.ts';
import { serveExample } from '../../support/example.ts';
import type { TestServer } from '../../support/server.ts';
import { pixel } from './pixel.ts';

let server: TestServer;
let open: Awaited<ReturnType<typeof signedIn>>;

beforeAll(async () => {
  server = await serveExample();
  open = await signedIn(server, 'Manager');
  await server.rows(
    `UPDATE delivery SET testslip = decode($1, 'base64'), testslip_fname__ = 'slip <1>.png'
     WHERE _id_ IN (SELECT _id_ FROM delivery ORDER BY deliveredat DESC LIMIT 12)`,
    [pixel],
  );
});

const cells = (page: Page, heading: string) =>
  page.locator(`td[data-label="${heading}"]`).allInnerTexts();

describe.each([
  ['desktop', desktop],
  ['phone', phone],
])('on a %s', (size, options) => {
  test('a table pages, sorts, searches and filters in place, and exports what passes', async () => {
    const page = await open('Deliveries', options);
    await expectAccessible(page);
    await press(page, 'Next page');
    await see(page, '11–20 of 21');
    await settled(page);
    await field(page, 'Rows on a page').selectOption('30');
    await see(page, '1–21 of 21');
    await settled(page);
    await press(page, 'Litres');
    await eventually(async () => (await cells(page, 'Litres'))[0]).toBe('29.0');
    await settled(page);

    await field(page, 'Search').fill('old st');
    await page.keyboard.press('Enter');
    await see(page, '1–7 of 7');
    await settled(page);
    await press(page, 'Filters');
    await field(page, 'Upper limit for Litres').fill('47');
    await settled(page);
    await expectAccessible(page);
    await press(page, 'Apply');
    await see(page, '1–2 of 2');

    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('link', { name: 'Download CSV' }).click(),
    ]);
    expect(download.suggestedFilename()).toMatch(/^Deliveries \d{4}-\d\d-\d\d \d{6}\.csv$/);
    expect(
      readFileSync(await download.path(), 'utf8').match(/Naledi Mokoena,Old Station,47,/g),
    ).toHaveLength(2);
    await press(page, 'Add up');
    await see(page, 'These deliveries come to 94 litres.');
  });

  test('a gallery binds the chosen picture across its pages, and a file browser downloads', async () => {
    const page = await open('Slips', options);
    expect(await page.locator('.gallery img').count()).toBe(9);
    await eventually(() =>
      page.evaluate(`document.querySelector('.gallery img').naturalWidth`),
    ).toBe(1);
    await expectAccessible(page);
    await page.locator('.widget-gallery').getByRole('button', { name: 'Next page' }).click();
    await see(page, '10–12 of 12');
    await settled(page);
    await page.getByRole('radio').first().check();
    await press(page, 'Show the recorded butterfat');
    await see(page, '% was recorded.');

    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('link', { name: 'slip <1>.png' }).first().click(),
    ]);
    expect(readFileSync(await download.path(), 'base64')).toBe(pixel);
  });

  test('a map shows markers without tiles, and acts on them', async () => {
    const page = await open('Points', options);
    await page.locator('.leaflet-marker-icon[title="Old Station"]').click();
    await see(page, 'Members: 1');
    await expectAccessible(page);
    await press(page, 'Count deliveries');
    await see(page, 'Old Station has taken 7 deliveries.');
  });

  test('a wall takes a comment as text, and shows the newest first', async () => {
    const page = await open('Board', options);
    for (const text of [`First on a ${size}`, `<b>Second</b> on a ${size}`]) {
      await field(page, 'Comment').fill(text);
      await press(page, 'Post');
      await eventually(() => page.locator('.wall-text').first().innerText()).toBe(text);
      await settled(page);
      expect(await field(page, 'Comment').inputValue()).toBe('');
    }
    await expectAccessible(page);
    await page.getByRole('button', { name: 'Take down' }).first().click();
    await eventually(() => page.locator('.wall-text').first().innerText()).toBe(
      `First on a ${size}`,
    );
  });
});

test('a row action asks first', async () => {
  const page = await open('Deliveries');
  await page.getByRole('button', { name: 'Reject' }).first().click();
  await see(page, 'The member will not be paid for it.');
  await press(page, 'Confirm');
  await eventually(async () => (await cells(page, 'Grade'))[0]).toBe('Rejected');
});

test('a timed refresh brings new items, and leaves a half-written comment alone', async () => {
  const page = await open('Board');
  await page.clock.install();
  await page.reload();
  await field(page, 'Comment').fill('Half a thou');
  await server.rows(
    `INSERT INTO boardnote (postedat, text) VALUES (now() + interval '1 hour', 'The tanker is late')`,
  );
  await page.clock.fastForward(31_000);
  await see(page, 'The tanker is late');
  expect(await field(page, 'Comment').inputValue()).toBe('Half a thou');
});

test('a click on a map gives a location action its place', async () => {
  const page = await open('Points');
  await page.locator('.leaflet-marker-icon').first().waitFor();
  await press(page, 'Add a point here');
  await see(page, 'Enter a latitude from -90 to 90');
  await settled(page);
  await page.locator('.leaflet-container').click({ button: 'right', position: { x: 120, y: 200 } });
  await press(page, 'Add a point here');
  await see(page, 'Point 3 has been added.');
  const [{ latitude }] = await server.rows(
    `SELECT latitude FROM collectionpoint WHERE name = 'Point 3'`,
  );
  expect(latitude).toBeCloseTo(-26.6, 0);
});
