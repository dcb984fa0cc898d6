import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { openPage, signIn } from '../support/browser.ts';
import { eventually, field, press, see, settled } from '../support/browsing.ts';
import { follow } from './walkthrough.ts';

const tutorial = readFileSync(join(import.meta.dirname, '../../docs/tutorial.md'), 'utf8');

async function useThePage(url: string) {
  const [, mobile, password] = /--mobile (\d+) --password "(.*)"/.exec(tutorial) ?? [];
  const page = await openPage(url);
  await signIn(page, { mobile, password });
  await see(page, 'Spirit level');
  await press(page, 'New tool');
  await field(page, 'Name').fill('Wheelbarrow');
  await press(page, 'Save');
  await page.getByRole('heading', { name: 'Wheelbarrow' }).waitFor();
  await page.goto('/');
  const barrow = page.getByRole('row', { name: 'Wheelbarrow' });
  async function lend() {
    await barrow.getByText('Actions').last().click();
    await barrow.getByText('Lend').click();
  }
  await lend();
  await eventually(() => barrow.textContent()).toMatch(/20\d\d/);
  await settled(page);
  await lend();
  await see(page, 'Somebody has that one already.');
}

test('the tutorial works as it is written', { timeout: 600_000 }, async () => {
  await useThePage(await follow(tutorial, 'toolshed'));
});
