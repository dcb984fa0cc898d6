import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { beforeAll, describe, expect, test } from 'vitest';
import { listGrants } from '../../../src/services/identities/index.ts';
import { desktop, expectAccessible, phone } from '../../support/browser.ts';
import { eventually, field, press, see, settled, signedIn } from '../../support/browsing.ts';
import { filesIn, serveExample } from '../../support/example.ts';
import type { TestServer } from '../../support/server.ts';
import { newMobile } from '../../support/users.ts';

let server: TestServer;
let open: Awaited<ReturnType<typeof signedIn>>;

beforeAll(async () => {
  server = await serveExample();
  open = await signedIn(server, 'Manager');
});

const seeTitle = (page: Page, name: string) =>
  page.getByRole('heading', { name, level: 1 }).waitFor();

describe.each([
  ['desktop', desktop],
  ['phone', phone],
])('on a %s', (size, options) => {
  test('a form shows its problems, keeps what was typed, and saves', async () => {
    const page = await open('Members', options);
    await press(page, 'Admit a member');
    await settled(page);
    await field(page, 'Full name').fill('Anele Zulu');
    await field(page, 'Joined on').fill('2024-02-29');
    await field(page, 'Collection point').selectOption('Old Station');
    await field(page, 'Notes').fill('Has **two** herds');
    await field(page, 'Certified organic').check();
    await field(page, 'Full name').press('Enter');
    await see(page, 'Enter an M and 3 to 6 digits');
    await eventually(() => page.locator(':focus').getAttribute('aria-invalid')).toBe('true');
    await expectAccessible(page);

    await field(page, 'Number').fill(size === 'phone' ? 'M901' : 'M902');
    await press(page, 'Save');
    await see(page, 'Anele Zulu has been saved.');
    expect(await page.locator('dd').allTextContents()).toEqual([
      '2024-02-29',
      'Old Station',
      'Yes',
    ]);
    await expectAccessible(page);
    await press(page, 'Notes');
    expect(await page.locator('.markdown strong').textContent()).toBe('two');
  });

  test("static content loads the app's files and API, and fits its frame", async () => {
    const page = await open('Overview', options);
    const bar = page.frameLocator('iframe').locator('.bar').first();
    await bar.waitFor();
    const frame = page.frames()[1];
    await eventually(() =>
      frame.evaluate('innerHeight - document.documentElement.offsetHeight'),
    ).toBe(0);
    expect(await frame.evaluate('window.origin')).toBe('null');
    await expectAccessible(page);
  });

  test('a sub-menu switches sections, one of which invites a user', async () => {
    const page = await open('Setup', options);
    const mobile = newMobile();
    await field(page, 'Full name').fill(`Clerk on a ${size}`);
    await field(page, 'Mobile number').fill(`+${mobile}`);
    await expectAccessible(page);
    await press(page, 'Add the clerk');
    await see(page, 'has been added');
    const grants = await listGrants(server.host.current().runtime, { object: 'Clerk' });
    expect(grants.map(({ identity }) => identity.mobile)).toContain(mobile);

    await press(page, 'Receipts');
    await settled(page);
    await field(page, 'Footer').fill(`== ${size} ==\n  Thank you`);
    await press(page, 'Save');
    await see(page, 'The footer has been saved.');
    expect(await server.rows('SELECT DISTINCT receiptfooter FROM collectionpoint')).toEqual([
      { receiptfooter: `== ${size} ==\n  Thank you` },
    ]);
    await expectAccessible(page);
  });
});

test('a file is uploaded with a form, even after a failed attempt', async () => {
  const page = await open('Intake');
  await field(page, 'Member').selectOption('M002 Pieter Venter');
  const slip = { name: 'slip.txt', mimeType: 'text/plain', buffer: Buffer.from('4.2') };
  await field(page, 'Test slip').setInputFiles(slip);
  await press(page, 'Record the delivery');
  await see(page, 'Chosen: slip.txt');
  await expectAccessible(page);
  await field(page, 'Litres').fill('31,5');
  await press(page, 'Record the delivery');
  await see(page, '31.5 litres from Pieter Venter, graded Standard.');
  expect(
    await server.rows('SELECT testslip_fname__ FROM delivery WHERE testslip IS NOT NULL'),
  ).toEqual([{ testslip_fname__: 'slip.txt' }]);
});

test('a select submits on change and keeps the focus, and an action downloads a file', async () => {
  const page = await open('Members');
  await field(page, 'Member').focus();
  await field(page, 'Member').selectOption('M001 Thandeka Mahlangu');
  await see(page, '2019-02-11');
  expect(await page.evaluate('document.activeElement.tagName')).toBe('SELECT');
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'Statement')]);
  expect(readFileSync(await download.path(), 'utf8')).toMatch(/litres/i);
});

test('the back button returns to each view as it was left, and a refresh stays', async () => {
  const page = await open('Overview');
  await page.getByRole('link', { name: 'Members' }).click();
  await seeTitle(page, 'Members');
  await settled(page);
  await field(page, 'Member').selectOption('M003 Naledi Mokoena');
  await settled(page);
  await press(page, 'Edit');
  await field(page, 'Full name').waitFor();
  expect(await page.title()).toBe('Member · Highveld Dairy');
  await page.reload();
  expect(await field(page, 'Full name').inputValue()).toBe('Naledi Mokoena');
  await page.goBack();
  await see(page, '2023-05-02');
  await page.goBack();
  await seeTitle(page, 'Overview');
});

test('an action with a confirmation waits for the answer', async () => {
  const page = await open('Overview');
  await press(page, 'Pay members');
  await see(page, 'This cannot be undone.');
  await press(page, 'Cancel');
  expect(await server.rows('SELECT FROM payout')).toEqual([]);
  await press(page, 'Pay members');
  await press(page, 'Confirm');
  await see(page, '3 members have been paid.');
});

test('a form works without JavaScript', async () => {
  const page = await open('Members', { ...desktop, javaScriptEnabled: false });
  await field(page, 'Member').selectOption('M002 Pieter Venter');
  await press(page, 'Apply');
  await press(page, 'Edit');
  await field(page, 'Mobile number').fill('27820009999');
  await press(page, 'Save');
  await see(page, 'Pieter Venter has been saved.');
});

test('an open page follows edits and keeps its place, and shows a broken one over itself', async () => {
  const page = await open('Members');
  await press(page, 'Admit a member');
  await settled(page);
  await field(page, 'Full name').fill('Half typed');
  const files = filesIn('examples/dairy');
  const edit = (path: string, from: string, to: string) =>
    server.reload({ ...files, [path]: files[path].replace(from, to) });

  await edit('web-app/presenters/MemberForm.mez', 'member.save()', 'membr.save()');
  await page.getByRole('dialog').getByText('MemberForm.mez:12').waitFor();
  await expectAccessible(page);

  await edit('web-app/lang/en.lang', 'Certified organic', 'Farms organically');
  await field(page, 'Farms organically').waitFor();
  await eventually(() => field(page, 'Full name').inputValue()).toBe('Half typed');
  expect(await page.getByRole('dialog').count()).toBe(0);

  await edit('web-app/presenters/MemberForm.mez', 'member.save();', 'throw "Not today";');
  await field(page, 'Certified organic').waitFor();
  await settled(page);
  await field(page, 'Number').fill('M777');
  await press(page, 'Save');
  await see(page, 'at MemberForm:save');
  expect(await field(page, 'Full name').inputValue()).toBe('Half typed');
  await server.reload(files);
});
