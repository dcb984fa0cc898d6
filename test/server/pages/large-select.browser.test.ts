import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { expectAccessible, phone } from '../../support/browser.ts';
import { eventually, press, see, signedIn } from '../../support/browsing.ts';
import { serveApp } from '../../support/server.ts';
import { depots } from './depots.ts';

const app = await serveApp(depots);
const open = await signedIn(app, 'Clerk');
const stored = async () =>
  (await app.rows('SELECT name FROM delivery LEFT JOIN depot d ON d._id_ = depot_fk'))[0].name;

async function boxOf(page: Page, label: string) {
  const box = page.getByRole('combobox', { name: label }).and(page.locator('input'));
  await box.waitFor();
  return box;
}

const option = (page: Page, name: string) => page.getByRole('option', { name, exact: true });

test('by keyboard: Escape keeps the value, arrows and Enter choose, and emptying clears', async () => {
  const page = await open('Desk');
  const box = await boxOf(page, 'Depot');
  await box.fill('coast');
  await option(page, 'Depot 7 500007 Coast').waitFor();
  await expectAccessible(page);
  await box.press('Escape');
  expect(await box.inputValue()).toBe('Depot 300 500300');

  await box.fill('50432');
  await option(page, 'Depot 4329 504329').waitFor();
  for (const key of ['ArrowDown', 'Enter']) await box.press(key);
  expect([await box.inputValue(), await stored()]).toEqual(['Depot 4328 504328', 'Depot 300']);
  await box.press('Enter');
  await eventually(stored).toBe('Depot 4328');

  const next = await open('Desk');
  await (await boxOf(next, 'Depot')).click();
  await next.getByRole('option', { name: 'Depot 4328 504328', selected: true }).waitFor();
  for (const key of ['Backspace', 'Tab']) await next.keyboard.press(key);
  await press(next, 'Save');
  await eventually(stored).toBe(null);
});

test('Enter before the results takes the best match, and submitOnChange keeps the focus', async () => {
  const page = await open('Lists');
  const box = await boxOf(page, 'Slot');
  await box.fill('599');
  await box.press('Enter');
  await page.locator('dd', { hasText: '<b>599</b>' }).waitFor();
  await eventually(() => page.evaluate('document.activeElement.value')).toBe('<b>599</b>');
});

test.for([
  ['Tab', '502113'],
  ['Enter', '502132'],
  ['Shift', '502150'],
])('Save waits for a search that %s has followed', async ([key, code]) => {
  const page = await open('Desk');
  const box = await boxOf(page, 'Depot');
  await box.click();
  await see(page, 'The first 50 are listed');
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route('**/*', (route) => released.then(() => route.continue()));
  await box.fill(code);
  await box.press(key);
  await page.getByRole('button', { name: 'Save' }).focus();
  await page.keyboard.press('Enter');
  release();
  await eventually(stored).toBe(`Depot ${Number(code) - 500_000}`);
});

test('on a phone: tap, show more, and choose', async () => {
  const page = await open('Desk', phone);
  await (await boxOf(page, 'Depot')).tap();
  await see(page, 'The first 50 are listed');
  await expectAccessible(page);
  await option(page, 'Show more').tap();
  await option(page, 'Depot 11910 511910').tap();
  await press(page, 'Save');
  await eventually(stored).toBe('Depot 11910');
});

test('without JavaScript: search with Enter, choose and save', async () => {
  const page = await open('Desk', { ...phone, javaScriptEnabled: false });
  await page.getByLabel('Search in Depot').fill('coast');
  await page.keyboard.press('Enter');
  await page.locator('select[autofocus]').waitFor();
  await page.getByLabel('Depot', { exact: true }).selectOption('Depot 7 500007 Coast');
  await press(page, 'Save');
  await eventually(stored).toBe('Depot 7');
});
