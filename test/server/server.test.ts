import { expect, test } from 'vitest';
import type { Reload } from '../../src/host/index.ts';
import type { RouteGroup } from '../../src/server/index.ts';
import { removeApiUser } from '../../src/services/api-users/index.ts';
import { testDatabase } from '../support/database.ts';
import { eventually } from '../support/provider.ts';
import { basic, serveApp } from '../support/server.ts';

const app = 'unit Main; int one() { return 1; }';
const database = testDatabase();

const guarded: RouteGroup = (scope, { requireApiUser, host }) => {
  scope.addHook('onRequest', requireApiUser);
  scope.get('/generation', () => host.current().number);
};

test('/health answers without credentials', async () => {
  const { url } = await serveApp(app, { database });
  expect(await (await fetch(`${url}/health`)).json()).toEqual({ ok: true });
});

test('an unknown path gives a browser a page with a way back, and a program JSON', async () => {
  const { url, api } = await serveApp(app, { database });
  const headers = { accept: 'text/html,*/*' };
  const page = await fetch(`${url}/lost`, { headers });
  expect([page.status, await page.text()]).toEqual([
    404,
    expect.stringMatching(/There is no such page.*href="\/"/),
  ]);
  for (const reply of [await fetch(`${url}/lost`), await api('/rest/app/lost', { headers })])
    expect([reply.status, await reply.json()]).toEqual([404, { error: expect.any(Object) }]);
});

test('only an API user gets past Basic authentication, and not after being removed', async () => {
  const { url, api, apiUser } = await serveApp(app, { database, groups: [guarded] });
  const anonymous = await fetch(`${url}/generation`);
  expect(anonymous.status).toBe(401);
  expect(anonymous.headers.get('www-authenticate')).toMatch(/^Basic realm=/);
  expect((await api('/generation')).status).toBe(200);
  for (const authorization of [
    basic(apiUser.user, 'wrong'),
    basic(apiUser.user, ''),
    basic('other', apiUser.password),
    basic('nul\0', apiUser.password),
    `Bearer ${apiUser.password}`,
    'Basic !!!',
  ]) {
    expect((await api('/generation', { headers: { authorization } })).status).toBe(401);
  }
  await removeApiUser(database, apiUser.user);
  await eventually(async () => expect((await api('/generation')).status).toBe(401));
});

test('subscribers are told of a broken edit, which changes nothing, and of the next generation', async () => {
  const { api, host, reload } = await serveApp(app, { database, groups: [guarded] });
  const heard: Reload[] = [];
  host.onReload((each) => heard.push(each));
  await reload('unit Main; int one() { return missing; }');
  expect(host.brokenEdit()?.diagnostics).toHaveLength(1);
  expect(await (await api('/generation')).json()).toBe(1);
  await reload(app);
  expect(host.brokenEdit()).toBeUndefined();
  expect(await (await api('/generation')).json()).toBe(2);
  expect(heard.map(({ ok }) => ok)).toEqual([false, true]);
});

test('stopping lets a request finish, and then ends the background work', async () => {
  const events: string[] = [];
  const slow: RouteGroup = (scope, { inBackground, stopping }) => {
    inBackground(async () => {
      events.push('started');
      return async () => void events.push('stopped');
    });
    scope.get('/slow', async () => {
      events.push('asked');
      await new Promise((resolve) => stopping.addEventListener('abort', resolve));
      await eventually(() => expect(scope.server.listening).toBe(false));
      events.push('answered');
      return 'done';
    });
  };
  const { api, stop } = await serveApp(app, { database, groups: [slow] });
  const reply = api('/slow');
  await eventually(() => expect(events).toContain('asked'));
  await stop();
  expect(await (await reply).text()).toBe('done');
  expect(events).toEqual(['started', 'asked', 'answered', 'stopped']);
});
