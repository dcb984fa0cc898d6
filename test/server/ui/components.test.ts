import type { Page, Route } from 'playwright-core';
import { describe, expect, test } from 'vitest';
import { assetRoutes } from '../../../src/server/ui/index.ts';
import { desktop, expectAccessible, openPage, phone } from '../../support/browser.ts';
import { serveApp } from '../../support/server.ts';
import { markup, showcase } from './showcase.tsx';

const server = await serveApp('unit Empty;', { groups: [assetRoutes, showcase()] });

async function open(device: Parameters<typeof openPage>[1] = desktop) {
  const page = await openPage(server.url, device);
  await page.goto('/');
  return page;
}

const press = (page: Page, name: string) =>
  page.getByRole('button', { name, exact: true }).first().click();
const focused = (page: Page) =>
  page.evaluate(
    'document.activeElement.ariaLabel || document.activeElement.id || document.activeElement.textContent',
  );

test.each([
  ['desktop', desktop],
  ['phone', phone],
])('every component is accessible on a %s', async (_, device) => {
  const page = await open(device);
  await press(page, 'Ask invalid');
  await expect.poll(() => focused(page)).toBe('age');
  await expectAccessible(page);
  await press(page, 'Discharge');
  await page.getByRole('dialog', { name: 'Discharge?' }).waitFor();
  await expectAccessible(page);
});

test("users' text stays text, to the character", async () => {
  const page = await open();
  expect(await page.getByRole('cell', { name: markup }).count()).toBe(1);
  expect(await page.getByLabel('Name', { exact: true }).inputValue()).toBe(markup);
  expect(await page.getByRole('textbox', { name: 'Notes' }).inputValue()).toBe(
    '\nsecond line</textarea>',
  );
  expect(await page.locator('main img').count()).toBe(0);
});

test('a width or an offset holds from its breakpoint upwards', async () => {
  const page = await open();
  const places = [];
  for (const width of [599, 600, 960, 1920]) {
    await page.setViewportSize({ width, height: 800 });
    const [grid, ...items] = await Promise.all(
      ['#form', '#half', '#offset'].map(async (id) => (await page.locator(id).boundingBox())!),
    );
    const columns = (pixels: number) => Math.round((12 * pixels) / grid.width);
    places.push(items.map(({ x, width }) => `${columns(x - grid.x)}+${columns(width)}`).join(' '));
  }
  expect(places).toEqual(['0+12 0+12', '0+6 6+6', '0+6 8+4', '0+3 5+4']);
});

describe('by keyboard', () => {
  test('the first stop skips the menu, and a dropdown gives the focus back when it closes', async () => {
    const page = await open();
    await page.keyboard.press('Tab');
    expect(await focused(page)).toBe('Skip to the content');
    await page.keyboard.press('Enter');
    await page.keyboard.press('Tab');
    expect(await focused(page)).toBe('Help');

    await page.locator('summary', { hasText: 'More' }).last().press('Enter');
    await page.keyboard.press('Tab');
    expect(await focused(page)).toBe('Print a label');
    // The last row's panel reaches beyond its card, which must not cut it off.
    await page.getByRole('link', { name: 'Download the notes' }).click({ trial: true });
    await page.keyboard.press('Escape');
    expect(await focused(page)).toBe('More');
    expect(await page.getByRole('button', { name: 'Print a label' }).count()).toBe(0);
  });

  test('the menu of a phone is out of reach until it is opened, and then the page is', async () => {
    const page = await open(phone);
    const menu = page.getByRole('navigation', { name: 'Menu' });
    expect(await menu.isVisible()).toBe(false);
    await press(page, 'Menu');
    expect(await focused(page)).toBe('Close');
    expect(await page.locator('[inert] main').count()).toBe(1);
    await menu.getByText('Reports').click();
    await menu.getByRole('link', { name: 'Stock' }).waitFor();
    await expectAccessible(page);
    await page.keyboard.press('Escape');
    expect([await menu.isVisible(), await focused(page)]).toEqual([false, 'Menu']);
  });
});

test('a button that asks first acts only when the user agrees', async () => {
  const page = await open();
  const sent: string[] = [];
  page.on('request', (request) => request.url().endsWith('/ok') && sent.push(request.url()));
  await press(page, 'Discharge');
  expect(await page.getByRole('dialog', { name: 'Discharge?' }).textContent()).toContain(
    'Amara Okafor',
  );
  await press(page, 'Cancel');
  await press(page, 'Discharge');
  expect(sent).toEqual([]);
  await press(page, 'Confirm');
  await page.getByText(/^Answer/).waitFor();
  expect(sent).toHaveLength(1);
});

test('a password can be shown', async () => {
  const page = await open();
  await press(page, 'Show the password');
  expect(await page.getByLabel('PIN').getAttribute('type')).toBe('text');
});

test('a request shows as busy, and one that fails says so and leaves the page as it was', async () => {
  const page = await open();
  const held: Route[] = [];
  await page.route('**/ok', (route) => held.push(route), { times: 1 });
  await press(page, 'Ask ok');
  await expect.poll(() => held.length).toBe(1);
  expect(await page.locator('.waiting .busy').textContent()).toBe('Ask ok');
  await held[0].abort();
  await page.getByRole('alert').getByText('could not be reached').waitFor();
  await page.locator('.waiting, .busy').first().waitFor({ state: 'detached' });

  await page.getByRole('alert').getByRole('button', { name: 'Close' }).click();
  await press(page, 'Ask gateway');
  await page.getByRole('alert').getByText('could not do that').waitFor();
  expect(await page.locator('#answer').textContent()).toBe('');
});

test("a widget's script starts once its style has loaded, and stops when its element goes", async () => {
  const page = await open();
  await press(page, 'Ask widget');
  await page.getByText('Order 7').waitFor();
  await press(page, 'Ask ok');
  await page.getByText(/^Answer/).waitFor();
  expect(await page.title()).toBe('Stopped');
});

test('a light drawing is put on a dark background, and a dark one is not', async () => {
  const page = await open();
  await page.getByRole('link', { name: 'white' }).locator('.icon-pale').waitFor();
  expect(await page.locator('.icon-pale').count()).toBe(1);
});
