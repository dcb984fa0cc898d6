import { beforeAll, expect, test } from 'vitest';
import { homeOf, menuItem, type Page, view } from '../../support/pages.ts';
import { sharedProject } from '../../support/project.ts';
import { serveApp, type TestServer } from '../../support/server.ts';
import { staff } from './staff.ts';

const files = {
  ...staff,
  'helium.json': '{ "staticWidgets": { "allow": ["GET /rest/app/v1/*"] } }',
  'Api.mez': `unit Api;
    @GET("wages") int wages() { return 1; }
    @GET("v1/me") json me() { json me = "{}"; me.jsonPut("role", Mez:userRole()); return me; }`,
  'web-app/static/panel.html': '<p>Café</p><script>var hsid = ${hsid};</script>',
  'web-app/static/deep/panel.js': 'go(${hsid})',
  'web-app/images/Logo.svg': '<svg xmlns="http://www.w3.org/2000/svg"><script>1</script></svg>',
  'web-app/views/Panel.vxml': view(
    '',
    `${menuItem('Panel', 'Clerk')}<static source="panel.html"/>`,
  ),
};

let server: TestServer;
let page: Page;
let hsid: string;

const hsidOf = (shown: Page) => shown.all('iframe')[0].src.split('hsid=')[1];
const exec = (path: string, hsid: string, init?: RequestInit) =>
  fetch(`${server.url}/web-api/services/app/exec/${path}?hsid=${hsid}`, init);

beforeAll(async () => {
  const { root, dispose } = sharedProject(files);
  server = await serveApp(files, { root });
  page = await homeOf(server, 'Clerk');
  hsid = hsidOf(page);
  return dispose;
});

test('the HTML runs in a sandbox, with its hsid filled in', async () => {
  const frame = await fetch(server.url + page.all('iframe')[0].src);
  expect(await frame.text()).toContain(`<p>Café</p><script>var hsid = ${hsid};`);
  expect(frame.headers.get('content-security-policy')).toMatch(/^sandbox (?!.*allow-same-origin)/);
});

test('a file is found by its name, and no file outside the folder is', async () => {
  const { data } = await (await exec('static/panel.js', hsid)).json();
  expect(atob(data)).toBe(`go(${hsid})`);
  expect((await exec('static/..%2F..%2FApi.mez', hsid)).status).toBe(404);
});

test('a REST function runs as the user, with the hsid as text or as a number', async () => {
  for (const spelling of [hsid, hsid.slice(0, -1)])
    expect(await (await exec('v1/me', spelling)).json()).toEqual({ role: 'Clerk' });
});

test('an hsid opens only the paths that the settings allow', async () => {
  expect((await exec('wages', hsid)).status).toBe(403);
  expect((await server.api('/rest/app/wages')).status).toBe(200);
});

test('neither a wrong hsid nor the cookie is let in', async () => {
  const nearly = String(BigInt(hsid.slice(0, -1)) + 1n);
  for (const hsid of [nearly, '', '9'.repeat(78)])
    expect((await exec('v1/me', hsid)).status).toBe(401);
  expect((await page.go('/web-api/services/app/exec/v1/me')).status).toBe(401);
});

test('an hsid ends with its session', async () => {
  const other = await homeOf(server, 'Clerk');
  await other.browser.post('/account/sign-out');
  expect((await exec('v1/me', hsidOf(other))).status).toBe(401);
});

test("the app's images are served in any letter case, and cannot run", async () => {
  const { status, headers } = await fetch(`${server.url}/images/logo.svg`);
  expect([status, headers.get('content-type')]).toEqual([200, 'image/svg+xml']);
  expect(headers.get('content-security-policy')).toContain('sandbox');
});
