import { beforeAll, expect, test } from 'vitest';
import { findInvitableRole, inviteFromOutside } from '../../../src/services/identities/index.ts';
import { Page } from '../../support/pages.ts';
import { drained } from '../../support/jobs.ts';
import { eventually } from '../../support/provider.ts';
import { visitor } from '../../support/users.ts';
import { pharmacy, type Pharmacy, type Served } from './pharmacy.ts';

let app: Pharmacy;
let one: Served;
let other: Served;

beforeAll(async () => {
  app = await pharmacy({
    database: { waitSeconds: 100 },
    limits: { runSeconds: 300 },
    // A request that happens to be slow would add a line to the log.
    server: { slowRequestMilliseconds: 3_600_000 },
  });
  [one, other] = await Promise.all([app.serve(), app.serve()]);
});

test('200 simultaneous increments over two servers all succeed, and add up', async () => {
  const replies = await Promise.all(
    Array.from({ length: 200 }, (_, n) => (n % 2 ? one : other).get('restock')),
  );
  expect(replies.filter(({ status }) => status !== 200)).toEqual([]);
  expect(new Set(replies.map(({ text }) => text)).size).toBe(200);
  expect(await app.rows('SELECT packs FROM shelf')).toEqual([{ packs: 200 }]);
});

test.for(['/_dev', '/_dev/', '/_dev/outbox', '/_dev/openapi.json', '/_live', '/metrics'])(
  '%s does not exist',
  async (path) => {
    expect((await one.get(path)).status).toBe(404);
  },
);

test("a request's id is in its reply, and in every line of the log that it causes", async () => {
  const { headers } = await one.get('fail?token=hush');
  const requestId = headers.get('x-request-id');
  await one.waitFor(/"status":500.*\n/);
  expect(one.lines().filter((line) => line.requestId === requestId)).toMatchObject([
    { level: 'error', key: 'Runtime Error', msg: expect.stringContaining('out of stock') },
    { route: '/rest/app/fail', status: 500, address: '127.0.0.1' },
  ]);

  await one.get('order/aspirin', { 'x-request-id': 'from-the-proxy' });
  await one.waitFor(/aspirin.*\n/);
  expect(one.lines().at(-1)).toMatchObject({ key: 'Api:order', requestId: 'from-the-proxy' });
  const odd = await one.get('packs', { 'x-request-id': '"}, {"forged": 1' });
  expect(odd.headers.get('x-request-id')).toMatch(/^[\da-f-]{36}$/);
});

test('a half-filled form survives the death of its server', async () => {
  const user = { mobile: '27825550142', password: 'river stone lantern' };
  const { runtime, compiled } = app;
  const role = findInvitableRole(runtime.app, 'Clerk');
  await inviteFromOutside(runtime, compiled.project.settings, role, user);
  await drained(app.database);
  const browser = visitor(one.url);
  await browser.signIn(user);
  const half = await (await Page.load(browser, '/')).press('Next', { Medicine: 'Zinc' });

  const { stderr } = await one.stop('SIGKILL');
  const moved = new Page(visitor(other.url, {}, browser.cookies), half.url, 200, half.html);
  await moved.press('Save', { Patient: 'Ama' });
  expect(await app.rows(`SELECT medicine FROM "order" WHERE patient = 'Ama'`)).toEqual([
    { medicine: 'Zinc' },
  ]);

  // All that the dead server has logged is JSON, and holds no secret.
  const lines = stderr.trimEnd().split('\n');
  expect(lines.map((line) => JSON.parse(line).event)).toContain('sign-in');
  const secrets = [app.password, user.password, 'hush', ...browser.cookies.values()];
  for (const secret of [...secrets, new URL(app.database.url).password].filter(Boolean))
    expect(stderr).not.toContain(secret);
});

test('endless loops hold up no other request, even if they would take every connection', async () => {
  const ended: number[] = [];
  const run = (path: string) =>
    other.get(path).then(
      ({ status }) => ended.push(status),
      () => undefined,
    );
  for (let n = 0; n < 12; n++) {
    void run('spin');
    void run('hoard');
    expect((await other.get('restock')).status).toBe(200);
  }
  // No loop has reached its limit: those that ended gave their connections up.
  for (let n = 0; n < 20; n++) expect((await other.get('restock')).status).toBe(200);
  await eventually(() => expect(new Set(ended)).toEqual(new Set([503])));
  await other.stop('SIGKILL');
});
