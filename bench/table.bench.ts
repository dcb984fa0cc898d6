// The first page of a table over a million rows, sorted by a text column with no index: the whole
// HTTP request of a signed-in user to `serve --production`, against its count and its page query run
// by hand on one connection. Medians of nine, in turns. Memory is the server's resident size, before
// the first page and then at its highest during the pages and a CSV export of every row.
import assert from 'node:assert/strict';
import pg from 'pg';
import { race, report } from './measure.ts';
import { withPostgres } from './postgres.ts';
import { type Project, withProject } from './project.ts';

const rows = 1_000_000;
const user = { mobile: '27820000001', password: 'river stone lantern' };
const columns = ['site', 'frames', 'weight', 'inspected'];
const files = {
  'helium.json': '{ "name": "bench" }',
  'Hives.mez': `@Role("Keeper") object Keeper {}
    persistent object Hive { string site; int frames; decimal weight; datetime inspected; }
    unit Hives;
    @InviteUser Keeper keeper() { return Keeper:new(); }
    Hive[] every() { return Hive:all(); }`,
  'web-app/views/Hives.vxml': `<ui><view label="Hives" unit="Hives">
    <menuitem label="Hives"><userRole>Keeper</userRole></menuitem>
    <table><collectionSource function="every"/>
      ${columns.map((name) => `<column heading="${name}"><attributeName>${name}</attributeName></column>`).join('')}
    </table></view></ui>`,
};

const cookiesOf = (response: Response) =>
  response.headers
    .getSetCookie()
    .map((line) => line.split(';')[0])
    .join('; ');

async function signIn(url: string): Promise<string> {
  const form = await fetch(`${url}/account/sign-in`);
  const hidden = [...(await form.text()).matchAll(/type="hidden" name="(\w+)" value="([^"]*)"/g)];
  const body = new URLSearchParams({
    ...Object.fromEntries(hidden.map(([, name, value]) => [name, value])),
    ...user,
  });
  return cookiesOf(
    await fetch(form.url, {
      method: 'POST',
      body,
      redirect: 'manual',
      headers: { cookie: cookiesOf(form) },
    }),
  );
}

async function measure(project: Project, client: pg.Client): Promise<void> {
  project.helium('migrate');
  project.helium(
    'invite',
    '--role',
    'Keeper',
    '--mobile',
    user.mobile,
    '--password',
    user.password,
  );
  await client.query(
    `INSERT INTO bench.hive (site, frames, weight, inspected)
     SELECT md5(n::text), n % 20, n / 7.0, now() FROM generate_series(1, ${rows}) n`,
  );
  await client.query('VACUUM ANALYZE bench.hive');

  const server = await project.serve('--production');
  const headers = { cookie: await signIn(server.url) };
  const before = server.megabytes();
  let html = '';
  const times = await race(
    {
      ours: async () =>
        (html = await (await fetch(`${server.url}/view/Hives`, { headers })).text()),
      async baseline() {
        await client.query('SELECT count(*) FROM bench.hive');
        await client.query(
          `SELECT _id_, ${columns.join()} FROM bench.hive ORDER BY lower(site), _tstamp_, _id_ LIMIT 10`,
        );
      },
    },
    9,
  );
  assert.match(html, /1–10 of 1,000,000/);
  report('first page / its two queries', { ...times, unit: 'ms', atMost: 1.5 });
  report('memory after the pages / before', {
    ours: server.megabytes(),
    baseline: before,
    unit: 'MB',
    atMost: 1.25,
  });

  let peak = 0;
  const watch = setInterval(() => (peak = Math.max(peak, server.megabytes())), 250);
  const file = await (
    await fetch(server.url + /href="(\/files\/[^"]+)"/.exec(html)?.[1], { headers })
  ).text();
  clearInterval(watch);
  assert.equal(file.split('\n').length, rows + 2);
  report('peak memory of the export / limit', { ours: peak, baseline: 250, unit: 'MB', atMost: 1 });
}

await withPostgres(async (url) => {
  const client = new pg.Client(url);
  await client.connect();
  await withProject(files, url, (project) => measure(project, client)).finally(() => client.end());
});
