import { beforeEach, expect, test } from 'vitest';
import { homeOf, type Page } from '../../support/pages.ts';
import { serveApp } from '../../support/server.ts';
import { depots } from './depots.ts';

const app = await serveApp(depots);
const home = await homeOf(app, 'Clerk');
const idOf = async (n: number) =>
  (await app.rows('SELECT _id_ FROM depot WHERE code = $1', [500_000 + n]))[0]._id_;
const stored = async () =>
  (await app.rows('SELECT name, note FROM delivery LEFT JOIN depot d ON d._id_ = depot_fk'))[0];
const link = async (n: number) =>
  app.rows('UPDATE delivery SET note = NULL, depot_fk = $1', [await idOf(n)]);

let desk: Page;
beforeEach(async () => {
  await link(300);
  desk = await home.go('/view/Desk');
});

const searchField = (page: Page, label: string) => `${page.control(label).name}_search`;
const chosen = (page: Page, label: string) =>
  page.options(label).find((o) => 'selected' in o)?.text;
const save = (page: Page, label: string, key: string) =>
  page.post({ ...page.fields('Save'), [page.control(label).name]: key });

/** As the script does. */
async function search(page: Page, label: string, text: string, more = {}) {
  const name = searchField(page, label);
  const found = await page.post({ _do: name, [name]: text, ...more }, { 'hx-request': 'true' });
  return found.all('li').filter((option) => option['data-value']);
}

const labels = async (...given: Parameters<typeof search>) =>
  (await search(...given)).map(({ content }) => content.replace(/<[^>]*>/g, ''));

test('it lists a few options and the bound one, which a submit keeps', async () => {
  expect(desk.options('Depot')).toHaveLength(52);
  expect(chosen(desk, 'Depot')).toBe('Depot 300 500300');
  await desk.press('Save', { Note: 'fragile' });
  expect(await stored()).toEqual({ name: 'Depot 300', note: 'fragile' });
});

test('a search finds every word in any part of the label, and the best match first', async () => {
  const found = await labels(desk, 'Depot', 'depot 1');
  expect([found.length, found[0]]).toEqual([50, 'Depot 1 500001']);
  expect(await labels(desk, 'Depot', ' COAST  dep ')).toEqual(['Depot 7 500007 Coast']);
  expect(await labels(desk, 'Depot', '50123')).toHaveLength(10);
  expect(await labels(desk, 'Depot', 'depot', { _limit: '99999' })).toHaveLength(500);
  for (const text of ['%', '_', '\\', "'", '(', '9'.repeat(30), 'x\0'])
    expect(await labels(desk, 'Depot', text)).toEqual([]);
});

test('what @Restrict hides is neither listed nor searched by', async () => {
  expect(await labels(desk, 'Depot', '500666')).toEqual([]);
  expect(await labels(desk, 'Depot', 'Classified')).toEqual([]);
  expect(await labels(desk, 'Depot', '500008')).toEqual(['Depot 8 500008']);

  await link(666);
  const page = await home.go('/view/Desk');
  expect(page.html).not.toContain('500666');
  await page.press('Save');
  expect((await stored()).name).toBe('Depot 666');
});

test('an option can be chosen once a search has listed it, and not before', async () => {
  const id = await idOf(4321);
  expect((await save(desk, 'Depot', id)).status).toBe(403);
  await search(desk, 'Depot', '4321');
  await search(desk, 'Depot', 'something else');
  expect((await save(desk, 'Depot', id)).status).toBe(200);
  expect((await stored()).name).toBe('Depot 4321');
});

test('after many searches the oldest options are withdrawn, but not the chosen one', async () => {
  const [kept, dropped] = await search(desk, 'Depot', '50432');
  const more = { _limit: '500', [desk.control('Depot').name]: kept['data-value'] };
  for (const start of ['505', '506', '507']) await search(desk, 'Depot', start, more);
  expect((await save(desk, 'Depot', dropped['data-value'])).status).toBe(403);
  expect((await save(desk, 'Depot', kept['data-value'])).status).toBe(200);
});

test("a search does not hide someone else's change", async () => {
  await link(5);
  const [option] = await search(desk, 'Depot', '504321');
  expect((await save(desk, 'Depot', option['data-value'])).text).toContain('now “Depot 5 500005”');
  expect((await stored()).name).toBe('Depot 5');
});

test('without JavaScript a search keeps the form as it is filled in, and saves nothing', async () => {
  const name = searchField(desk, 'Depot');
  const found = await desk.post({ ...desk.fields('Find', { Note: 'wet' }), [name]: '504321' });
  expect([found.value('Note'), chosen(found, 'Depot')]).toEqual(['wet', 'Depot 300 500300']);

  // Enter in the search box presses "Save".
  const picked = found.fields('Save', { Depot: 'Depot 4321 504321' });
  const again = await found.post({ ...picked, [name]: 'nowhere' });
  expect(again.text).toContain('Nothing matches “nowhere”');
  expect(await stored()).toEqual({ name: 'Depot 300', note: null });

  await again.press('Save');
  expect(await stored()).toEqual({ name: 'Depot 4321', note: 'wet' });
});

test('lists, plain values and labels with dates are searched too', async () => {
  const lists = await home.go('/view/Lists');
  expect(await labels(lists, 'Old', '2001-03-0')).toHaveLength(9);
  expect((await labels(lists, 'Slot', '>599<'))[0]).toBe('&lt;b>599&lt;/b>');
  const [bay] = await search(lists, 'Bay', 'bay 1999');
  expect((await save(lists, 'Bay', bay['data-value'])).text).toContain('At Bay 1999');
});
