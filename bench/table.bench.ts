// The first page of a table over a million rows, sorted by a text column with no index: the whole
// HTTP request of a signed-in user to `serve --production`, against its count and its page query run
// by hand on one connection. Medians of nine, in turns. Memory is the server's resident size, before
// the first page and then at its highest during the pages and a CSV export of every row.
//
// Then a table over a list of 50,000 that a function builds, of stored objects and of objects in
// memory: its first page, and the pages that "Next" and "Last" lead to, against a REST request that
// calls the same function and gives the list's length. Medians of fifteen, in turns. The same lists
// are then kept in a unit variable, which the view's init function fills.
import assert from 'node:assert/strict';
import pg from 'pg';
import { race, report } from './measure.ts';
import { withPostgres } from './postgres.ts';
import { type Project, withProject } from './project.ts';

const rows = 1_000_000;
const user = { mobile: '27820000001', password: 'river stone lantern' };
const columns = ['site', 'frames', 'weight', 'inspected'];
const listLength = 50_000;

const viewOf = (
  name: string,
  source: string,
  init = '',
) => `<ui><view label="${name}" unit="Hives" ${init}>
  <menuitem label="${name}"><userRole>Keeper</userRole></menuitem>
  <table><collectionSource ${init ? 'variable' : 'function'}="${source}"/>
    ${columns.map((name) => `<column heading="${name}"><attributeName>${name}</attributeName></column>`).join('')}
  </table></view></ui>`;

const attributes = 'string site; int frames; decimal weight; datetime inspected;';
const files = {
  'helium.json': '{ "name": "bench", "apiName": "bench", "database": { "derivedIndexes": false } }',
  'Hives.mez': `@Role("Keeper") object Keeper {}
    persistent object Hive { ${attributes} }
    persistent object Nucleus { ${attributes} }
    object Estimate { ${attributes} }
    unit Hives;
    Nucleus[] nuclei;
    Estimate[] estimates;
    void keepStored() { nuclei = stored(); }
    void keepComputed() { estimates = computed(); }
    @InviteUser Keeper keeper() { return Keeper:new(); }
    Hive[] every() { return Hive:all(); }
    Nucleus[] stored() {
      Nucleus[] list;
      foreach (Nucleus each : Nucleus:all()) { if (each.frames >= 0) { list.append(each); } }
      return list;
    }
    Estimate[] computed() {
      Estimate[] list;
      for (int n = 0; n < ${listLength}; n++) {
        Estimate each = Estimate:new();
        each.site = String:concat("Site ", n * 7919 % ${listLength});
        each.frames = n % 20; each.weight = n / 7.0; each.inspected = Mez:now();
        list.append(each);
      }
      return list;
    }
    @GET("stored") int countStored() { Nucleus[] list = stored(); return list.length(); }
    @GET("computed") int countComputed() { Estimate[] list = computed(); return list.length(); }`,
  'web-app/views/Hives.vxml': viewOf('Hives', 'every'),
  'web-app/views/stored.vxml': viewOf('stored', 'stored'),
  'web-app/views/computed.vxml': viewOf('computed', 'computed'),
  'web-app/views/stored_kept.vxml': viewOf('stored_kept', 'nuclei', 'init="keepStored"'),
  'web-app/views/computed_kept.vxml': viewOf('computed_kept', 'estimates', 'init="keepComputed"'),
};

const cookiesOf = (response: Response) =>
  response.headers
    .getSetCookie()
    .map((line) => line.split(';')[0])
    .join('; ');

function hiddenFieldsOf(html: string) {
  const fields = [...html.matchAll(/type="hidden" name="(\w+)" value="([^"]*)"/g)];
  return Object.fromEntries(fields.map(([, name, value]) => [name, value]));
}

async function signIn(url: string): Promise<string> {
  const form = await fetch(`${url}/account/sign-in`);
  const body = new URLSearchParams({ ...hiddenFieldsOf(await form.text()), ...user });
  return cookiesOf(
    await fetch(form.url, {
      method: 'POST',
      body,
      redirect: 'manual',
      headers: { cookie: cookiesOf(form) },
    }),
  );
}

async function measureList(url: string, name: string, cookie: string, authorization: string) {
  const read = async (path: string, init: RequestInit) => (await fetch(url + path, init)).text();
  const [list, isKept] = name.split('_');
  let page = '';
  let table = '';
  async function press(label: string) {
    const button = new RegExp(`<button[^>]*aria-label="${label}"[^>]* value="([^"]+)"`).exec(table);
    table = await read(/action="(\/view[^"]+)"/.exec(page)?.[1] ?? '', {
      method: 'POST',
      headers: { cookie, 'hx-request': 'true' },
      body: new URLSearchParams({ _csrf: hiddenFieldsOf(page)._csrf, _do: button?.[1] ?? '' }),
    });
  }
  const { baseline, first, next, last } = await race(
    {
      baseline: async () =>
        assert.equal(await read(`/rest/bench/${list}`, { headers: { authorization } }), '50000'),
      first: async () => (table = page = await read(`/view/${name}`, { headers: { cookie } })),
      next: () => press('Next page'),
      last: () => press('Last page'),
    },
    isKept ? 5 : 15,
  );
  assert.match(table, /49,991–50,000 of 50,000/);
  for (const [which, ours] of Object.entries({ first, next, last }))
    report(`${which} page of a ${name} list / its function`, {
      ours,
      baseline,
      unit: 'ms',
      ...(isKept ? {} : { atMost: 2 }),
    });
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
  for (const [table, count] of Object.entries({ hive: rows, nucleus: listLength })) {
    await client.query(
      `INSERT INTO bench.${table} (site, frames, weight, inspected)
       SELECT md5(n::text), n % 20, n / 7.0, now() FROM generate_series(1, ${count}) n`,
    );
    await client.query(`VACUUM ANALYZE bench.${table}`);
  }
  const authorization = project.authorization();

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

  for (const name of ['stored', 'computed', 'stored_kept', 'computed_kept'])
    await measureList(server.url, name, headers.cookie, authorization);
}

await withPostgres(async (url) => {
  const client = new pg.Client(url);
  await client.connect();
  await withProject(files, url, (project) => measure(project, client)).finally(() => client.end());
});
