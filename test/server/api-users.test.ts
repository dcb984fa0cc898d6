import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, test } from 'vitest';
import { parsePathRule } from '../../src/model/index.ts';
import { addApiUser, allowApiUser, rotateApiUser } from '../../src/services/api-users/index.ts';
import { platformSql } from '../support/jobs.ts';
import { eventually } from '../support/provider.ts';
import { basic, serveApp } from '../support/server.ts';

const server = await serveApp(`unit Seeds;
  @GET("seeds") int count() { return 1; }
  @POST("seeds") void sow(json note) { }
  @GET("seeds/{name}") string one(string name) { return name; }
  @GET("seeds/{name}/price") int price(string name) { return 2; }
  @GET("seedsmen") int staff() { return 3; }`);
const { database } = server;

type Credentials = Awaited<ReturnType<typeof addApiUser>>;

/** The request goes as it is written, with none of the tidying that fetch does. */
async function status({ user, password }: Credentials, request = 'GET /rest/app/seeds') {
  const socket = connect(Number(new URL(server.url).port), '127.0.0.1');
  const headers = `host: x\r\nauthorization: ${basic(user, password)}\r\ncontent-length: 2`;
  socket.write(`${request} HTTP/1.1\r\n${headers}\r\n\r\n{}`);
  const [answer] = await once(socket, 'data');
  socket.destroy();
  return Number(String(answer).split(' ')[1]);
}

let users = 0;
const add = (options?: Parameters<typeof addApiUser>[2]) =>
  addApiUser(database, `caller${++users}`, options);

test.each([
  ['/rest/app/seeds', 'POST /rest/app/seeds', 204],
  ['/rest/app/seeds', 'GET /rest/app/%73eeds/?a=/b', 200],
  ['/rest/app/seeds', 'GET /rest/app/seeds/maize', 403],
  ['/rest/app/seeds', 'GET /rest/app/nothing', 403],
  ['get /rest/app/seeds', 'HEAD /rest/app/seeds', 200],
  ['GET /rest/app/seeds', 'POST /rest/app/seeds', 403],
  ['/rest/app/seeds/*', 'GET /rest/app/seeds/a%2Fprice', 200],
  ['/rest/app/seeds/*', 'GET /rest/app/seeds/a/price', 403],
  ['/rest/app/seeds/*', 'GET /rest/app/seeds/', 403],
  ['/rest/app/seeds/**', 'GET /rest/app/seeds', 200],
  ['/rest/app/seeds/**', 'GET /rest/app/seeds/a/price', 200],
  ['/rest/app/seeds/**', 'GET /rest/app/seedsmen', 403],
  ['/rest/app/seeds/**', 'GET /rest/app/seeds/../seedsmen', 404],
  ['/rest/app/seeds/**', 'GET /rest/app/seeds/#%', 403],
  ['/rest/**', 'POST /gateway/sms/any', 403],
  ['/rest/**', 'GET /gateway/ussd/any', 403],
  ['/rest/**', 'GET /built-in/scheduled-functions', 403],
  ['GET /**', 'GET /built-in/scheduled-functions', 200],
])('under the rule %s, %s gets %i', async (rule, request, wanted) => {
  const user = await add({ allow: ['/gateway/sms/other', rule] });
  // The second answer comes from what the server has remembered.
  expect([await status(user, request), await status(user, request)]).toEqual([wanted, wanted]);
});

test.each([
  '',
  '/',
  'seeds',
  '/seeds/*',
  'PATCH /rest/app/seeds',
  '/rest/app/seeds*',
  '/rest/**/seeds',
  '/rest//seeds',
  '/rest/app/seeds/{name}',
  '/rest/app/seeds?all',
])('%j is no rule', (text) => {
  expect(parsePathRule(text)).toBeUndefined();
});

test('a running server follows a change of rules, and logs whom it refuses', async () => {
  const user = await add();
  expect(await status(user)).toBe(200);
  await allowApiUser(database, user.user, ['/built-in/**']);
  await eventually(async () => expect(await status(user)).toBe(403));
  expect(server.log.join()).toContain(`The API user ${user.user} called a path that is not theirs`);
});

test('an expired password says so, and its successor lasts as long as it did', async () => {
  const old = await add({ days: 30 });
  await platformSql(database, `UPDATE @api_users SET expires = expires - interval '30 days'`);
  const authorization = basic(old.user, old.password);
  const refused = await server.api('/rest/app/seeds', { headers: { authorization } });
  expect([refused.status, await refused.text()]).toEqual([401, expect.stringMatching(/expired/)]);

  const next = await rotateApiUser(database, old.user, { overlapMinutes: 60 });
  expect([await status(old), await status(next)]).toEqual([401, 200]);
  expect((Number(next.expires) - Date.now()) / 86_400_000).toBeCloseTo(30, 0);
});

test('a replaced password works only through its overlap', async () => {
  const first = await add();
  const second = await rotateApiUser(database, first.user, { overlapMinutes: 0 });
  expect(await status(first)).toBe(401);
  const third = await rotateApiUser(database, first.user, { overlapMinutes: 5 });
  expect([await status(second), await status(third), third.expires]).toEqual([200, 200, null]);
  await platformSql(
    database,
    `UPDATE @api_users SET former_expires = former_expires - interval '5 minutes'`,
  );
  await eventually(async () => expect(await status(second)).toBe(401));
});
