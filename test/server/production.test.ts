import { once } from 'node:events';
import { connect } from 'node:net';
import { beforeEach, expect, onTestFinished, test } from 'vitest';
import {
  migrate,
  openDatabase,
  type DatabaseOptions,
  type DatabaseTarget,
} from '../../src/database/index.ts';
import { deploymentOf } from '../../src/host/index.ts';
import { health } from '../../src/server/health.ts';
import { rest } from '../../src/server/rest/index.ts';
import type { Mode, RouteGroup } from '../../src/server/index.ts';
import { routeGroups } from '../../src/server/route-groups.ts';
import { addApiUser } from '../../src/services/api-users/index.ts';
import { compileApp, startApp } from '../support/app.ts';
import { testDatabase } from '../support/database.ts';
import { drained, platformSql } from '../support/jobs.ts';
import { poolers } from '../support/pooler.ts';
import { eventually } from '../support/provider.ts';
import { basic, serveApp, type ServeOptions } from '../support/server.ts';
import { addUser, visitor } from '../support/users.ts';
import { staff } from './pages/staff.ts';

const filesWith = (settings: object, attributes = 'string name;') => ({
  ...staff,
  'helium.json': JSON.stringify(settings),
  'Seeds.mez': `persistent object Seed { ${attributes} }
    unit Seeds;
    @GET("seeds") int count() { return Seed:all().length(); }
    @POST("seeds") void sow(json note) { Seed:new().save(); }`,
});

// A new schema is most of the cost of a server, so the tests that leave the tables as they are share one.
const shared = testDatabase();
await startApp(filesWith({}), shared);
beforeEach(async () => void (await platformSql(shared, 'DELETE FROM @attempts')));

/** A pool that has prepared no statement, and is closed with the test. */
function reopened(target: DatabaseTarget, options?: DatabaseOptions) {
  const database = openDatabase(target, options);
  onTestFinished(database.close);
  return database;
}

const serve = (settings: object = {}, options: ServeOptions = {}) =>
  serveApp(filesWith(settings), {
    mode: 'production',
    database: options.database ?? reopened(shared),
    ...options,
  });

test('no route of development is in the table of routes', async () => {
  async function routesIn(mode: Mode) {
    let print = () => '';
    const printer: RouteGroup = (scope) =>
      void (print = () => scope.printRoutes({ commonPrefix: false }));
    await serve({}, { mode, groups: [...routeGroups, printer] });
    return print();
  }
  expect(await routesIn('development')).toMatch(/_dev[^]*_live|_live[^]*_dev/);
  expect(await routesIn('production')).not.toMatch(/_live|_dev|openapi/);
});

test('past the bound on waiting, a request is refused before those that wait are answered', async () => {
  const database = reopened(shared, { maxConnections: 2 });
  const { api } = await serve(
    { database: { maxWaiting: 3 } },
    { database, groups: [health, rest] },
  );
  const held = [await database.pool.connect(), await database.pool.connect()];
  const queued = Array.from({ length: 2 }, () => database.pool.query('SELECT'));
  const admitted = api('/rest/app/seeds');
  try {
    await eventually(() => expect(database.pool.waitingCount).toBe(3));
    const refused = await api('/rest/app/seeds');
    expect([refused.status, refused.headers.get('retry-after')]).toEqual([503, '2']);
    expect((await api('/ready')).status).toBe(200);
  } finally {
    for (const client of held) client.release();
  }
  await Promise.all(queued);
  expect((await admitted).status).toBe(200);
});

test('a server stays ready through a migration that only adds, and not when it loses a column', async () => {
  const { api, database, rows } = await serve({}, { database: testDatabase() });
  const next = compileApp(filesWith({}, 'string name; int depth;'));
  await migrate(database, deploymentOf(next, next.project.settings), { roles: false });
  expect(await (await api('/ready')).json()).toEqual({ ok: true });
  await rows('ALTER TABLE seed DROP COLUMN name');
  await eventually(async () =>
    expect(await (await api('/ready')).json()).toEqual({ ok: false, reason: 'schema' }),
  );
});

test('a server that is stopping says so, and serves on for drainSeconds', async () => {
  const seen: unknown[] = [];
  async function wait(milliseconds: number) {
    if (seen.length > 0) return;
    const [ready, served] = await Promise.all([api('/ready'), api('/rest/app/seeds')]);
    seen.push(milliseconds, await ready.json(), served.status);
  }
  const { api, stop } = await serve({ server: { drainSeconds: 3 } }, { wait });
  await stop();
  expect(seen).toEqual([3000, { ok: false, reason: 'stopping' }, 200]);
});

test.for(Object.keys(poolers))('without prepared statements it works through %s', async (name) => {
  const database = reopened({ url: await poolers[name](), schema: shared.schema });
  const { api } = await serve(
    { database: { preparedStatements: false } },
    { database, groups: [health, rest] },
  );
  const replies = await Promise.all(Array.from({ length: 30 }, () => api('/rest/app/seeds')));
  expect(new Set(replies.map(({ status }) => status))).toEqual(new Set([200]));
  expect((await database.pool.query('SELECT FROM pg_prepared_statements')).rowCount).toBe(0);
});

const forwarded = { 'x-forwarded-for': '192.0.2.1, 198.51.100.7', 'x-forwarded-proto': 'https' };

test.for([
  [{}, '127.0.0.1', false],
  [{ server: { trustedProxies: ['10.0.0.0/8'] } }, '127.0.0.1', false],
  [{ server: { trustedProxies: ['loopback'] } }, '198.51.100.7', true],
  [{ publicUrl: 'https://seeds.example.org' }, '127.0.0.1', true],
] as const)(
  'with %j, sign-ins count against %s, and a secure cookie is %s',
  async ([settings, address, isSecure]) => {
    const server = await serve(settings);
    const { headers } = await visitor(server.url, forwarded).signIn(await addUser(server, 'Clerk'));
    expect(headers.get('set-cookie')?.includes('; Secure')).toBe(isSecure);
    expect(await platformSql(server.database, 'SELECT subject FROM @attempts')).toEqual([
      { subject: `password address ${address}` },
    ]);
    expect(server.log.join().includes('looks like a proxy')).toBe(!('server' in settings));
  },
);

test('an address that keeps giving wrong API credentials is refused, but for those that have worked', async () => {
  const { api } = await serve({ server: { trustedProxies: ['loopback'] } });
  const status = async (headers = {}) => (await api('/rest/app/seeds', { headers })).status;
  const authorization = basic('nobody', 'wrong');
  expect(await status()).toBe(200);
  for (let n = 0; n < 30; n++) expect(await status({ authorization })).toBe(401);
  const refused = await api('/rest/app/seeds', { headers: { authorization } });
  expect(refused.status).toBe(429);
  expect(Number(refused.headers.get('retry-after'))).toBeGreaterThan(0);
  expect(await status()).toBe(200);
  expect(await status({ authorization, ...forwarded })).toBe(401);
});

test("an address that keeps guessing a gateway's token is refused, even when it guesses right", async () => {
  const token = 'a-long-enough-token';
  const { url } = await serve(
    { server: { trustedProxies: ['loopback'] } },
    { environment: { AFRICASTALKING_CALLBACK_TOKEN: token } },
  );
  const status = async (given: string, headers = {}) => {
    const body = new URLSearchParams({ id: 'a', status: 'Sent' });
    const address = `${url}/gateway/africas-talking/delivery-reports?token=${given}`;
    return (await fetch(address, { method: 'POST', body, headers })).status;
  };
  for (let n = 0; n < 30; n++) expect([await status(token), await status('x')]).toEqual([200, 401]);
  expect([await status(token), await status(token, forwarded)]).toEqual([429, 200]);
});

test('each API user and each signed-in user can be held to a rate', async () => {
  const server = await serve({ limits: { apiRequestsPerMinute: 2, userRequestsPerMinute: 1 } });
  const other = await addApiUser(server.database, 'other');
  const callers = [{}, {}, {}, { authorization: basic(other.user, other.password) }];
  const statuses = [];
  for (const headers of callers)
    statuses.push((await server.api('/rest/app/seeds', { headers })).status);
  expect(statuses).toEqual([200, 200, 429, 200]);

  for (const user of [await addUser(server, 'Clerk'), await addUser(server, 'Clerk')]) {
    const browser = visitor(server.url, { accept: 'text/html' });
    await browser.signIn(user);
    expect((await browser.get('/')).status).toBe(200);
    const { status, headers, html } = await browser.get('/');
    expect([status, headers.has('retry-after')]).toEqual([429, true]);
    expect(html).toContain('<h1>Too many requests</h1>');
  }
});

test('even a request that is not valid is answered with the security headers', async () => {
  const publicUrl = 'https://seeds.example.org';
  const { url } = await serve({ publicUrl, server: { hstsSubdomains: true } });
  for (const [request, status] of [
    ['GET /health', 200],
    ['GET /%zz', 400],
    ['NOT / EVEN', 400],
    [`GET /${'a'.repeat(20_000)}`, 431],
  ] as const) {
    const socket = connect(Number(new URL(url).port), '127.0.0.1');
    onTestFinished(() => void socket.destroy());
    socket.write(`${request} HTTP/1.1\r\nhost: x\r\n\r\n`);
    const answer = String(await once(socket, 'data'));
    expect(answer).toContain(`HTTP/1.1 ${status} `);
    expect(answer).toContain("content-security-policy: default-src 'none'");
    expect(answer).toContain('strict-transport-security: max-age=31536000; includeSubDomains');
  }
});

test('a client that is slow to send its headers or its body is cut off', async () => {
  const { url, authorization } = await serve({ limits: { requestSeconds: 1 } });
  const head = `POST /rest/app/seeds HTTP/1.1\r\nhost: x\r\nauthorization: ${authorization}\r\n`;
  const answers = [head, `${head}content-length: 9\r\n\r\n{`].map(async (part) => {
    const socket = connect(Number(new URL(url).port), '127.0.0.1');
    onTestFinished(() => void socket.destroy());
    socket.write(part);
    return String(await once(socket, 'data'));
  });
  for (const answer of await Promise.all(answers)) expect(answer).toMatch(/^HTTP\/1.1 408/);
});

test("a form of too many fields, and another site's call to the API or a gateway, are refused", async () => {
  const { api } = await serve();
  const body = new URLSearchParams('a&'.repeat(20_001));
  expect((await api('/view/Any', { method: 'POST', body })).status).toBe(413);
  for (const site of ['cross-site', 'same-site']) {
    const headers = { 'sec-fetch-site': site };
    const post = { method: 'POST', headers, body: new URLSearchParams('from=1&text=x') };
    expect((await api('/rest/app/seeds', post)).status).toBe(403);
    expect((await api('/gateway/sms/any', post)).status).toBe(403);
    expect((await api('/gateway/ussd/any', { headers })).status).toBe(403);
  }
});

test('the log tells of each step of signing in, and never of a code or a password', async () => {
  const server = await serve({ sms: { driver: 'outbox' } });
  const user = await addUser(server, 'Clerk');
  const browser = visitor(server.url);
  await browser.signIn({ ...user, password: 'not the right one' });
  await browser.signIn(user);
  await browser.get('/account/profile');
  await browser.post('/account/sign-out');
  await browser.post('/account/forgotten-password', { mobile: user.mobile });
  await drained(server.database);
  expect(server.log.filter((line) => line.includes(` of ${user.mobile}`))).toEqual([
    `info: The sign-in of ${user.mobile}: wrong.`,
    `info: The sign-in of ${user.mobile}: accepted.`,
    `info: The sign-out of ${user.mobile}: accepted.`,
    `info: The reset-request of ${user.mobile}: accepted.`,
  ]);
  expect(server.log).toContain(`info: SMS to ${user.mobile} was kept in the outbox.`);
  expect(server.log.join()).not.toMatch(/\b\d{8}\b|right one|lantern/);
});
