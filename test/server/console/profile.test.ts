import { expect, test } from 'vitest';
import { paths } from '../../../src/server/console/paths.ts';
import { expectAccessible, openPage, phone } from '../../support/browser.ts';
import { homeOf, menuItem, view } from '../../support/pages.ts';
import { serveApp } from '../../support/server.ts';

const files = {
  'helium.json': '{ "server": { "slowRequestMilliseconds": 300 } }',
  'Yard.mez': `@Role("Keeper") persistent object Keeper {}
    persistent object Hive { string site; }
    unit Yard;
    @POST("hives/{site}") int add(string site) {
      Hive hive = Hive:new(); hive.site = site; hive.save();
      sql:execute("update hive set site = site || '!'");
      sql:execute("select nextval('tickets')");
      return Hive:contains(site, site).length();
    }
    @GET("many") void many() {
      for (int n = 0; n < 200; n++) {
        sql:execute("select 1");
      }
    }
    @GET("slow/{secret}") void slow(string secret) {
      sql:execute(String:concat("select pg_sleep(0.3), '", secret, "'"));
    }
    @InviteUser Keeper keeper() { return Keeper:new(); }
    Hive[] every() { return Hive:all(); }`,
  'sql-scripts/tickets.sql': 'CREATE SEQUENCE IF NOT EXISTS tickets',
  'web-app/views/Yard.vxml': view(
    'label="Yard" unit="Yard"',
    `${menuItem('Yard', 'Keeper')}
    <table><collectionSource function="every"/>
      <column heading="Site"><attributeName>site</attributeName></column></table>`,
  ),
};

const app = await serveApp(files);
const read = async (path: string) => (await fetch(app.url + path)).text();
const latest = async () => /href="(\/_dev\/profile\/\d+)"/.exec(await read(paths.profile))![1];

test('explaining every statement of a request changes no data', async () => {
  await app.api('/rest/app/hives/orchard', { method: 'POST' });
  const state = () => app.rows('SELECT site, hive.xmin::text, last_value FROM hive, tickets');
  const before = await state();
  const links = [...(await read(await latest())).matchAll(/hx-get="([^"]+explain=\d+)"/g)];
  const plans = await Promise.all(links.map(([, link]) => read(link)));
  const planOf = (start: RegExp) => plans.find((html) => start.test(html));
  expect(planOf(/Insert on hive/)).toContain('The statement was not run');
  expect(planOf(/Update on hive/)).toContain('The statement was not run');
  expect(planOf(/Aggregate .*actual time/)).toContain('$1 = &quot;%orchard%&quot;');
  expect(plans.filter((html) => !html.includes('(cost='))).toEqual([]);
  expect(await state()).toEqual(before);
});

test("a page's profile names its widget, and a click shows a plan", async () => {
  await homeOf(app, 'Keeper');
  const page = await openPage(app.url, phone);
  await page.goto(paths.profile);
  await expectAccessible(page);
  await page.getByRole('link', { name: 'GET /view/Yard' }).first().click();
  const line = page.getByRole('listitem').filter({ hasText: 'Yard.vxml:2 · <table>' });
  if (!(await line.getByRole('link').first().isVisible())) await line.locator('summary').click();
  await line.getByRole('link', { name: 'Explain' }).first().click();
  await line.getByText('Execution Time').waitFor();
  await expectAccessible(page);
});

test('a line that runs hundreds of queries is remarked on once, and again after an edit', async () => {
  const remarks = () => app.log.filter((line) => line.includes('queries in one request'));
  for (let times = 0; times < 2; times++) await app.api('/rest/app/many');
  expect(remarks()).toEqual([expect.stringMatching(/^warn: Yard\.mez:12 ran 200 queries/)]);
  const link = new URL(/See (\S+)$/.exec(remarks()[0])![1]).pathname;

  await app.reload({ ...files, 'Yard.mez': `\n${files['Yard.mez']}` });
  await app.api('/rest/app/many');
  expect(remarks()[1]).toContain('Yard.mez:13');
  expect(await read(link)).toMatch(/sql:execute\(&quot;select 1&quot;\);.*Yard\.mez:12/);
});

test('in production a slow request logs its worst line, and nothing that a user sent', async () => {
  const { api, log, url } = await serveApp(files, { mode: 'production' });
  await api('/rest/app/slow/hunter2?also=hunter2');
  expect(log.filter((line) => line.includes('was slow'))).toEqual([
    expect.stringMatching(
      /^warn: GET \/rest\/app\/slow\/\{secret\} was slow: \d+ ms, of which \d+ ms at Yard\.mez:16$/,
    ),
  ]);
  expect(log.join()).not.toContain('hunter2');
  expect((await fetch(url + paths.profile)).status).toBe(404);
});
