import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { paths } from '../../../src/server/console/paths.ts';
import { platformName } from '../../../src/database/index.ts';
import { desktop, expectAccessible, openPage, phone } from '../../support/browser.ts';
import { scriptsStarted } from '../../support/browsing.ts';
import { serveApp } from '../../support/server.ts';
import { visitor } from '../../support/users.ts';
import { ferry } from './ferry.ts';

const app = await serveApp(ferry);
const post = (path: string) => app.api(`/rest/ferry/${path}`, { method: 'POST' });

const sections = Object.values(paths).filter(
  (path) => path !== paths.openApi && path !== paths.edits,
);

async function open(path: string, { url } = app) {
  const page = await openPage(url);
  await page.goto(path);
  await scriptsStarted(page);
  return page;
}

const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();
const see = (page: Page, text: string | RegExp) => page.getByText(text).first().waitFor();

test('one click signs in as a new user of a role, and another as the same user again', async () => {
  const page = await open(paths.signIn);
  await press(page, 'Sign in as a new Captain');
  await page.getByRole('heading', { name: 'The bridge' }).waitFor();

  const other = await open(paths.signIn);
  expect(await other.locator('.console-user').innerText()).toMatch(/Invited\s+Mobile \+\d+/);
  await other.getByRole('button', { name: /^Sign in as Captain \d+/ }).click();
  await other.getByRole('heading', { name: 'The bridge' }).waitFor();
  expect(await app.rows('SELECT name FROM captain')).toEqual([{ name: 'Invited' }]);
  expect(await app.rows(`SELECT FROM ${platformName(app.database.schema, 'outbox')}`)).toEqual([]);
});

test('a role with no @InviteUser function gets a made-up object, or else an explanation', async () => {
  const browser = visitor(app.url);
  for (let times = 0; times < 2; times++) await browser.post(paths.signIn, { object: 'Hand' });
  expect(await browser.isSignedIn()).toBe(true);
  const hand = { name: 'New Deck hand', shifts: null };
  expect(await app.rows('SELECT name, shifts FROM hand')).toEqual([hand, hand]);
  const contacts = await app.rows('SELECT cellnumber, email FROM hand ORDER BY 1');
  expect(contacts).toEqual(
    ['27825550102', '27825550103'].map((cellnumber) => ({
      cellnumber,
      email: `${cellnumber}@example.org`,
    })),
  );
  for (const path of [paths.sms, paths.ussd])
    expect((await browser.get(path)).html).toMatch(/value="2782555010[23]"/);

  const { status, html } = await browser.post(paths.signIn, { object: 'Inspector' });
  expect(status).toBe(422);
  expect(html).toMatch(/No Inspector could be made up.*badge[^]*Inspector inviteInspector\(\)/);
});

test('an SMS reaches its function, and the reply or the error shows', async () => {
  const page = await open(paths.sms);
  const send = async (text: string) => {
    await page.getByLabel('Text').fill(text);
    await press(page, 'Send');
  };
  await page.getByLabel('From').fill('27829990000');
  await send('<i>ahoy</i>');
  await see(page, 'You said <i>ahoy</i>');
  await send('sink');
  await see(page, /at Desk:receive \(Desk.mez:\d+\)/);
  await page.getByLabel('Function').selectOption('bridge');
  await send('turn');
  await see(page, "No user of the function's role has the number 27829990000.");
  await expectAccessible(page);
});

test('an e-mail shows in the open outbox, and nothing in its preview runs or is fetched', async () => {
  const page = await open(paths.outbox);
  await post('mail');
  await page.getByRole('link', { name: 'Your <b>crossing</b>' }).click();
  await page.frameLocator('iframe').getByText('Sail at noon.').waitFor();
  await expectAccessible(page);

  const body = `<p>Calm</p><script>document.body.textContent = 'Ran'</script>
    <img src="/health?seen" onerror="document.body.textContent = 'Ran'">`;
  const outbox = platformName(app.database.schema, 'outbox');
  await app.rows(`UPDATE ${outbox} SET body = $1 WHERE channel = 'email'`, [body]);
  // Apart, since what the policy blocks would otherwise count as a fault of the page.
  const reader = await (await page.context().browser()!.newContext()).newPage();
  await reader.goto(page.url());
  expect(await reader.frameLocator('iframe').locator('body').innerText()).toContain('Calm');
  await reader.goto(`${page.url()}/preview`);
  expect(await reader.locator('body').innerText()).toContain('Calm');
  await reader.context().close();
  expect(app.log.join('\n')).not.toContain('seen');
});

test('an attachment is a download, whatever it claims to be', async () => {
  await post('mail');
  const [outbox, files] = ['outbox', 'outbox_attachments'].map((name) =>
    platformName(app.database.schema, name),
  );
  const [{ id }] = await app.rows(
    `INSERT INTO ${files} SELECT id, 0, 'é"\n.html', 'text/html', '<p>' FROM ${outbox}
     WHERE channel = 'email' ORDER BY created_at DESC LIMIT 1 RETURNING message_id AS id`,
  );
  const page = await open(`${paths.outbox}/${id}`);
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('link', { name: '.html' }).click(),
  ]);
  const response = await fetch(download.url());
  expect(response.headers.get('content-type')).toBe('application/octet-stream');
  expect(await response.text()).toBe('<p>');
});

test('the phone dials, takes keys and typing, and keeps its call through an error', async () => {
  const page = await open(paths.ussd);
  const screen = (text: string) => page.locator('.phone[data-ready]').getByText(text).waitFor();
  await press(page, 'Dial');
  await screen('1. Book seats');
  await press(page, '7');
  await press(page, 'Send');
  await see(page, '"7" is not on the menu');
  await screen('1. Book seats');
  for (const key of ['2', 'Clear', '1', 'Send']) await press(page, key);
  await screen('How many?');
  await expectAccessible(page);
  await page.getByLabel('Your answer').fill('13');
  await page.keyboard.press('Enter');
  await see(page, 'Unlucky');
  await page.getByLabel('Your answer').fill('four');
  await page.keyboard.press('Enter');
  await screen('Booked four');
  await screen('Call ended');

  await press(page, 'Dial');
  await screen('In a call');
  await press(page, 'End');
  await screen('Call ended');
});

test('a payment is confirmed or declined by its buttons, and only once', async () => {
  const page = await open(paths.payments);
  const paid = await (await post('refunds/450')).json();
  await post('refunds/75');
  const row = (amount: number) => page.getByRole('row').filter({ hasText: `KES ${amount}` });
  // Until both have come to rest, the list may be replaced in the middle of a click.
  await expect.poll(() => page.getByRole('button', { name: 'Confirm' }).count()).toBe(2);
  await row(450).getByRole('button', { name: 'Confirm' }).click();
  await see(page, 'The payment of KES 450 is now Confirmed.');
  await expectAccessible(page);
  await row(75).getByRole('button', { name: 'Decline' }).click();
  await see(page, 'The payment of KES 75 is now Manual.');

  const again = await visitor(app.url).post(paths.payments, {
    id: String(paid),
    outcome: 'Manual',
  });
  expect(again.html).toContain('The payment has already ended as Confirmed.');
  await page.getByRole('link', { name: 'KES 450' }).click();
  await see(page, 'Result_Received');
  await expectAccessible(page);
});

test('a schedule runs now, and its result shows, as does the log of it', async () => {
  const log = await open(paths.log);
  const page = await open(paths.schedules);
  await press(page, 'Run now: Desk:sweep');
  await see(page, 'Desk:sweep is queued.');
  await see(page, 'Succeeded');
  await press(page, 'Run now: Desk:bail');
  await see(page, /No bucket\s+at Desk:bail/);

  await see(log, 'Swept the deck');
  await log.getByRole('link', { name: 'Warnings and errors' }).click();
  await log.waitForURL(/only=problems/);
  await see(log, 'No bucket');
  expect(await log.getByText('Swept the deck').count()).toBe(0);
  expect(app.log.filter((line) => / \/_dev\S* 20\d /.test(line))).toEqual([]);
});

test('a curl line, once there is an API user, is a request that succeeds', async () => {
  const page = await open(paths.rest);
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await press(page, 'Make an API user');
  await see(page, 'These lines act as the API user');
  const card = page.locator('.card').filter({ hasText: 'Desk:launch' });
  await expect
    .poll(async () => {
      await card.getByRole('button', { name: 'Copy the request' }).click();
      return card.getByRole('status').textContent();
    })
    .toBe('Copied');
  const line = await page.evaluate<string>('navigator.clipboard.readText()');
  const [, user, url, body] = /^curl -X POST -u (\S+) \\\s+'(.*)'[^]*-d '(.*)'$/.exec(line) ?? [];
  const headers = { authorization: `Basic ${btoa(user)}` };
  expect(await (await fetch(url, { method: 'POST', headers, body })).json()).toMatchObject({
    name: 'name',
    deck: 'Upper',
  });
  await see(page, `'${app.url}/rest/ferry/it'\\''s/word'`);
});

test('the diagram has a box for each object, none over another, and leads to their rows', async () => {
  const page = await open(paths.model);
  expect((await page.locator('.diagram-name').allTextContents()).sort().join(' ')).toBe(
    'Boat Captain Hand Inspector Passenger Pier Timetable',
  );
  expect((await page.locator('.diagram-line title').allTextContents()).sort()).toEqual([
    'Passenger: @ManyToOne Boat boat via passengers',
    'Pier: @ManyToMany Boat boats via piers',
  ]);
  await see(page, '↻ tender');
  const boxes = await Promise.all(
    (await page.locator('.diagram-box').all()).map(async (box) => (await box.boundingBox())!),
  );
  for (const a of boxes) {
    const overlapping = boxes.filter(
      (b) =>
        a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height,
    );
    expect(overlapping).toEqual([a]);
  }
  await page.locator('.diagram-name').getByText('Pier').click();
  await see(page, 'The table is empty');
});

test('a table is paged, sorted and searched, and a link leads to its partner', async () => {
  await app.rows(`
    WITH boat AS (INSERT INTO boat (_id_, name, plan) VALUES (gen_random_uuid(), '<b>Heron</b>', 'abc') RETURNING _id_)
    INSERT INTO passenger (_id_, mobilenumber, boat_fk)
    SELECT gen_random_uuid(), '5%' || n, boat._id_ FROM boat, generate_series(10, 39) n`);
  const page = await open(`${paths.tables}/Passenger`);
  await page.getByRole('searchbox').fill('5%');
  await press(page, 'Search');
  await see(page, '1–25 of 30');
  await page.getByRole('link', { name: 'mobileNumber' }).click();
  await page.waitForURL(/sort=/);
  await page.getByRole('link', { name: 'Next page' }).click();
  await see(page, '26–30 of 30');
  expect(await page.locator('td[data-label=mobileNumber]').allTextContents()).toEqual([
    '5%35',
    '5%36',
    '5%37',
    '5%38',
    '5%39',
  ]);
  await page.locator('td[data-label=boat] a').first().click();
  await see(page, '<b>Heron</b>');
  await see(page, '3 bytes');
  await see(page, '1–1 of 1');
});

test('odd addresses and forms get a page that says what is wrong', async () => {
  const { get, post: send } = visitor(app.url);
  for (const query of ['page=-1', 'page=1e99', 'page=x', 'id=1', 'sort=%22;', 'search=%00%27'])
    expect((await get(`${paths.tables}/Pier.boats?${query}`)).status, query).toBe(200);
  for (const path of ['nothing', 'tables/Timetable', 'outbox/1', 'outbox/1/preview', 'payments/1'])
    expect((await get(`/_dev/${path}`)).status, path).toBe(404);
  for (const path of [paths.signIn, paths.sms, paths.ussd, paths.payments, paths.schedules])
    expect((await send(path, { grant: 'x', key: 'dial', name: 'x' })).status, path).toBe(422);
  expect((await send(paths.sms, { text: 'x'.repeat(70_000) })).status).toBe(413);
  expect((await get('/_dev/')).location).toBe('/_dev');
});

test('an open page follows an edit and keeps what was typed, or shows why it cannot', async () => {
  const edited = await serveApp(ferry);
  const page = await open(paths.sms, edited);
  await page.getByLabel('Text').fill('half written');
  await edited.reload({ ...ferry, 'More.mez': 'unit More; void f() { missing(); }' });
  await see(page, 'This edit cannot be served');
  await edited.reload({
    ...ferry,
    'More.mez': 'unit More; @ReceiveSms("more") void f(string a, string b) {}',
  });
  await page.locator('option[value=more]').waitFor({ state: 'attached' });
  await expect.poll(() => page.getByLabel('Text').inputValue()).toBe('half written');
});

test('every page opens for an app that has nothing', async () => {
  const { get } = visitor((await serveApp('unit Empty;')).url);
  for (const path of sections) expect((await get(path)).status, path).toBe(200);
  expect((await get(paths.ussd)).html).toContain('The app has no @USSD function');
});

test.each([
  ['desktop', desktop],
  ['phone', phone],
])('every page is accessible on a %s', { timeout: 120_000 }, async (_name, device) => {
  const page = await openPage(app.url, device);
  for (const path of [...sections, `${paths.tables}/Passenger`]) {
    expect((await page.goto(path))?.status(), path).toBe(200);
    await expectAccessible(page);
  }
});
