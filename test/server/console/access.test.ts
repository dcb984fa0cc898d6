import type { FastifyInstance } from 'fastify';
import { request } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { consoleUrl, paths } from '../../../src/server/console/paths.ts';
import { routeGroups } from '../../../src/server/route-groups.ts';
import { serveApp } from '../../support/server.ts';
import { ferry } from './ferry.ts';

let fastify: FastifyInstance;
const app = await serveApp(ferry, { groups: [...routeGroups, (scope) => void (fastify = scope)] });
const { port } = new URL(app.url);

const everyPath = [
  ...Object.values(paths),
  '/_dev/tables/Boat',
  '/_dev/outbox/00000000-0000-4000-8000-000000000000/preview',
  '/_dev/outbox/00000000-0000-4000-8000-000000000000/attachments/0',
  '/%5Fdev/log',
];

/** Not by fetch, which chooses some of these headers itself. */
function statusOf(path: string, headers: Record<string, string> = {}, form?: string) {
  return new Promise<number | undefined>((resolve, reject) => {
    const type = { 'content-type': 'application/x-www-form-urlencoded' };
    const options = form ? { method: 'POST', headers: { ...type, ...headers } } : { headers };
    request(app.url + path, options, (response) => {
      resolve(response.statusCode);
      response.destroy();
    })
      .on('error', reject)
      .end(form);
  });
}

const signIn = (headers: Record<string, string>) =>
  statusOf(paths.signIn, headers, 'object=Captain');

test.each(['localhost', 'LOCALHOST', 'ferry.localhost', '127.0.0.1', '[::1]'])(
  'it answers to the name %s',
  async (name) => expect(await statusOf('/_dev', { host: `${name}:${port}` })).toBe(200),
);

test('it answers only a peer on loopback', async () => {
  const from = async (remoteAddress: string, url = '/_dev') =>
    (await fastify.inject({ url, remoteAddress })).statusCode;
  for (const peer of ['127.0.0.1', '::1', '::ffff:127.0.0.1']) expect(await from(peer)).toBe(200);
  for (const peer of ['::ffff:192.0.2.7', '2001:db8::1']) expect(await from(peer)).toBe(403);
  for (const path of everyPath) expect(await from('192.0.2.7', path), path).toBe(403);
  expect(await from('192.0.2.7', '/health')).toBe(200);
});

test.each<Record<string, string>>([
  { host: 'example.org' },
  { host: 'localhost.example.org' },
  { host: '127.0.0.1.example.org' },
  { origin: 'https://example.org' },
  { origin: 'http://127.0.0.1:1' },
  { origin: 'null' },
  { 'sec-fetch-site': 'cross-site' },
  { 'sec-fetch-site': 'same-site' },
  { 'x-forwarded-for': '127.0.0.1' },
  { 'x-forwarded-proto': 'https' },
  { 'x-real-ip': '192.0.2.7' },
  { forwarded: 'for=192.0.2.7' },
  { via: '1.1 proxy' },
])('every page and form refuses a request with %j', async (headers) => {
  for (const path of everyPath) expect(await statusOf(path, headers), path).toBe(403);
  expect(await signIn(headers)).toBe(403);
  expect(await app.rows('SELECT FROM captain')).toEqual([]);
});

test('it refuses HTTP/1.0, which a proxy that adds no header speaks', async () => {
  const socket = connect(Number(port), '127.0.0.1');
  socket.write(`GET /_dev HTTP/1.0\r\nHost: 127.0.0.1:${port}\r\n\r\n`);
  expect(await text(socket)).toMatch(/^HTTP\/1.1 403[^]*through a proxy/);
});

test('another site may link to it, but not send its forms', async () => {
  const link = { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'document' };
  expect(await statusOf('/_dev', link)).toBe(200);
  expect(await signIn(link)).toBe(403);
  expect(await signIn({ origin: app.url, 'sec-fetch-site': 'same-origin' })).toBe(303);
});

test('none of it exists in production', async () => {
  const { url, log, rows } = await serveApp(ferry, { mode: 'production' });
  const body = new URLSearchParams({ object: 'Captain' });
  for (const path of everyPath) {
    expect((await fetch(url + path)).status, path).toBe(404);
    expect((await fetch(url + path, { method: 'POST', body })).status, path).toBe(404);
  }
  expect(await rows('SELECT FROM captain')).toEqual([]);
  expect(await (await fetch(`${url}/account/sign-in`)).text()).not.toContain('_dev');
  expect(log.join('\n')).not.toContain('_dev');
});

test("the app's sign-in page links to it, for those whom it answers", async () => {
  const pageFor = async (remoteAddress: string) =>
    (await fastify.inject({ url: '/account/sign-in', remoteAddress })).body;
  expect(await pageFor('127.0.0.1')).toContain('href="/_dev/sign-in"');
  expect(await pageFor('192.0.2.7')).not.toContain('_dev');
});

test('the first start points to it, where it can be opened', () => {
  expect(app.log).toContainEqual(expect.stringContaining(`one click, at ${app.url}/_dev/sign-in`));
  expect(consoleUrl('http://[::1]:8080')).toBe('http://[::1]:8080/_dev');
  expect(consoleUrl('http://192.0.2.7:8080')).toBeUndefined();
});
