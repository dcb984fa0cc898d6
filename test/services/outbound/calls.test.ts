import fc from 'fast-check';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { startRuntime } from '../../../src/host/index.ts';
import {
  apiCaller,
  Entity,
  parseJson,
  readAttribute,
  writeJson,
} from '../../../src/runtime/index.ts';
import type { JsonValue, Runtime } from '../../../src/runtime/index.ts';
import { setCredentials } from '../../../src/services/credentials/index.ts';
import { seal, unseal } from '../../../src/services/credentials/encryption.ts';
import { startApp } from '../../support/app.ts';
import { platformSql } from '../../support/jobs.ts';
import { standIn, type Answer } from '../../support/provider.ts';
import { basic } from '../../support/server.ts';

const app = await startApp(`
  unit Out;
  MezApiResponse send(string method, string url, json body, json headers, json query, string credentials) {
    MezApiRequest request = MezApiRequest:new();
    request.url = url;
    request.body = body;
    request.headers = headers;
    request.queryParameters = query;
    request.credentials = credentials;
    if (method == "POST") { return api:post(request); }
    if (method == "PUT") { return api:put(request); }
    if (method == "DELETE") { return api:delete(request); }
    return api:get(request);
  }
  string caught(string url) {
    try { send("GET", url, null, null, null, null); } catch (e) { return e.message; }
    return "nothing";
  }`);

const [oldKey, newKey] = ['ab'.repeat(32), Buffer.alloc(32, 7).toString('base64')];
const keyed = (key?: string) => ({ HELIUM_CREDENTIALS_KEY: key });
function runtimeWith(key: string | undefined, outbound = {}) {
  const { project } = app.compiled;
  const settings = { ...project.settings, outbound: { ...project.settings.outbound, ...outbound } };
  const compiled = { ...app.compiled, project: { ...project, settings, environment: keyed(key) } };
  return startRuntime(compiled, app.database, { production: true, onLog: (e) => app.log.push(e) });
}
const usual = await runtimeWith(oldKey, { replyMegabytes: 1 });
const source = { root: '', environment: keyed(oldKey), production: true };
await setCredentials(app.database, source, 'weather', { user: 'me', password: 'hünter2' });

interface Request {
  method?: string;
  body?: string;
  headers?: object;
  query?: unknown;
  credentials?: string;
  runtime?: Runtime;
}

async function send(url: string | null, request: Request = {}) {
  const { method = 'GET', body, headers, query, credentials = null, runtime = usual } = request;
  const json = [body, JSON.stringify(headers), JSON.stringify(query)].map((text) =>
    text === undefined ? null : parseJson(text),
  );
  const response = await runtime.transaction({ actor: apiCaller }, (context) =>
    context.call(app.find('Out:send'), [method, url, ...json, credentials]),
  );
  const read = (name: string) => readAttribute(response as Entity, name);
  const others = ['code', 'message', 'success', 'url'].map((name) => [name, read(name)]);
  return { ...Object.fromEntries(others), body: writeJson(read('body') as JsonValue) };
}

const answers = new Map<string, Answer>();
const service = await standIn(({ path }) => answers.get(path) ?? [200, {}]);
const elsewhere = await standIn(() => [200, {}]);
const last = () => service.requests.at(-1)!;
function answering(answer: Answer) {
  const path = `/${answers.size}`;
  answers.set(path, answer);
  return service.url + path;
}
const raw = (status: number, headers: Record<string, string>, body?: Buffer) =>
  answering((response) => response.writeHead(status, headers).end(body));

describe('an outbound call', () => {
  it.each(['POST', 'PUT', 'DELETE'])('sends and reads exact JSON by %s', async (method) => {
    const body = '{"id":9007199254740993,"price":0.10,"name":"Zoë"}';
    const url = answering([201, body]);
    expect(await send(url, { method, body })).toEqual({
      code: 201,
      message: 'Created',
      success: true,
      url,
      body,
    });
    expect(last()).toMatchObject({ method, body });
  });

  it('encodes query parameters, and adds headers but for those that are fixed', async () => {
    const { url } = await send(`${service.url}/find?a=1`, {
      body: '{}',
      query: { 'q r': 'é&=#', n: [1, 2], none: null },
      headers: { 'X-Key': 'k', 'X-N': 5, Accept: 'text/html', 'Content-Length': '9' },
    });
    expect(url).toBe(`${service.url}/find?a=1&q+r=%C3%A9%26%3D%23&n=1&n=2`);
    expect(last()).toMatchObject({
      body: '',
      headers: {
        'x-key': 'k',
        'x-n': '5',
        accept: 'application/json',
        'content-type': 'application/json',
      },
    });
  });

  it('gives an error status as a reply, and a body that is not JSON as null', async () => {
    expect(await send(answering([404, { a: 1 }]))).toMatchObject({
      success: false,
      body: '{"a":1}',
    });
    expect(await send(answering([502, '<html>']))).toMatchObject({ code: 502, body: 'null' });
    expect(await send(answering([204, '']))).toMatchObject({ success: true, body: 'null' });
    expect(await send(answering([200, 'OK']))).toMatchObject({ success: true, body: 'null' });
    expect(app.log.filter(({ level }) => level === 'WARNING')).toHaveLength(1);
  });

  it.each([
    ['application/json', Buffer.from('\uFEFF["é"]')],
    ['application/json', Buffer.from('\uFEFF["é"]', 'utf16le')],
    ['application/json; charset=ISO-8859-1', Buffer.from('["é"]', 'latin1')],
    ['application/json; charset=nonsense', Buffer.from('["é"]', 'latin1')],
  ])('reads a reply in another encoding (%s, %#)', async (type, bytes) => {
    expect((await send(raw(200, { 'content-type': type }, bytes))).body).toBe('["é"]');
  });

  it.each<[Request, string]>([
    [{ headers: { 'X-A': 'hunter2\r\nX-B: 1' } }, 'X-A must be one line'],
    [{ headers: { 'X-A: hunter2\r\nX-B': '1' } }, 'cannot name a header'],
    [{ query: ['a'] }, 'queryParameters must be a JSON object'],
    [{ credentials: 'me:hunter2' }, 'helium credentials set'],
  ])('sends nothing for %j', async (request, message) => {
    const before = service.requests.length;
    await expect(send(service.url, request)).rejects.toThrow(message);
    expect(service.requests).toHaveLength(before);
  });

  it('refuses a URL that is missing, not for HTTP, or has a password', async () => {
    for (const url of [null, 'here', 'data:,1', service.url.replace('//', '//me:hunter2@')])
      await expect(send(url)).rejects.toThrow('must be an http:// or https:// URL');
  });

  it('fails in a way that the app can catch', async () => {
    expect(await app.call('Out:caught', answering('drop'))).toMatch(/The call to 127.* failed/);
  });

  it('is given up when the reply stalls, before or during its body', async () => {
    expect(app.compiled.project.settings.outbound.timeoutSeconds).toBe(12);
    const runtime = await runtimeWith(oldKey, { timeoutSeconds: 1 });
    const urls = [answering('stall'), answering((response) => void response.write('['))];
    await Promise.all(
      urls.map((url) => expect(send(url, { runtime })).rejects.toThrow('within 1 s')),
    );
  });

  it('refuses a reply that is too large, also when it is compressed', async () => {
    const large = Buffer.alloc(20_000_000, ' ');
    for (const url of [
      raw(200, {}, large),
      raw(200, { 'content-encoding': 'gzip' }, gzipSync(large)),
    ])
      await expect(send(url)).rejects.toThrow('over 1 MB');
  });
});

describe('a redirect', () => {
  const secrets = { credentials: 'weather', headers: { 'X-Key': 'k' } };

  it('keeps the credentials and the body within one origin', async () => {
    const url = raw(307, { location: '/moved' });
    const reply = await send(url, { ...secrets, method: 'POST', body: '[1]' });
    expect(reply.url).toBe(`${service.url}/moved`);
    expect(last()).toMatchObject({
      method: 'POST',
      body: '[1]',
      headers: { authorization: basic('me', 'hünter2'), 'x-key': 'k' },
    });
  });

  it("takes no credentials and none of the app's headers to another origin", async () => {
    await send(raw(302, { location: elsewhere.url }), secrets);
    await send(raw(303, { location: elsewhere.url }), { ...secrets, method: 'POST', body: '[1]' });
    expect(elsewhere.requests).toMatchObject(Array(2).fill({ method: 'GET', body: '' }));
    expect(JSON.stringify(elsewhere.requests)).not.toMatch(/authorization|x-key/);
  });

  it('is left to the app if it would take a body elsewhere, or lose it', async () => {
    const post = { method: 'POST', body: '[1]' };
    expect((await send(raw(307, { location: elsewhere.url }), post)).code).toBe(307);
    expect((await send(raw(301, { location: '/moved' }), post)).code).toBe(301);
  });

  it('is not followed for ever', async () => {
    await expect(send(raw(302, { location: '#again' }))).rejects.toThrow('more than 5 times');
  });
});

describe('with allowed hosts', () => {
  const allowing = (...urls: string[]) =>
    runtimeWith(oldKey, { allowedHosts: urls.map((url) => new URL(url).host) });

  it('no other is called, at once or by a redirect', async () => {
    const runtime = await allowing(service.url);
    const before = elsewhere.requests.length;
    await expect(send(elsewhere.url, { runtime })).rejects.toThrow(
      'not among outbound.allowedHosts',
    );
    expect((await send(raw(302, { location: elsewhere.url }), { runtime })).code).toBe(302);
    expect(elsewhere.requests).toHaveLength(before);
  });

  it('a redirect to another of them is followed', async () => {
    const runtime = await allowing(service.url, elsewhere.url);
    const { url } = await send(raw(302, { location: elsewhere.url }), { runtime });
    expect(url).toBe(`${elsewhere.url}/`);
  });

  it('an empty list allows none', async () => {
    await expect(send(service.url, { runtime: await allowing() })).rejects.toThrow('not among');
  });
});

describe('credentials', () => {
  const withKey = async (key?: string) =>
    send(service.url, { credentials: 'weather', runtime: await runtimeWith(key) });

  it('need their key, which may be an older one of several', async () => {
    await expect(withKey()).rejects.toThrow('in production without HELIUM_CREDENTIALS_KEY');
    await expect(withKey('hunter2')).rejects.toThrow('must hold 32 bytes');
    await expect(withKey(newKey)).rejects.toThrow('another key');
    expect((await withKey(`${newKey}, ${oldKey}`)).code).toBe(200);
  });

  it('are in neither the database nor the log as they were given', async () => {
    const stored = await platformSql(app.database, 'SELECT * FROM @outbound_credentials');
    expect(stored).toMatchObject([{ sealed_password: expect.stringMatching(/^v1\./) }]);
    expect(app.log).not.toEqual([]);
    expect(JSON.stringify([stored, app.log])).not.toMatch(/nter2|Basic /);
  });

  it('open only unaltered, under their own label and in a known version', () => {
    const key = Buffer.alloc(32, 1);
    fc.assert(
      fc.property(fc.string({ unit: 'binary' }), (secret) => {
        const sealed = seal(secret, 'a', key);
        expect(unseal(sealed, 'a', [key])).toBe(secret);
        expect(unseal(sealed, 'b', [key])).toBeUndefined();
        expect(unseal(sealed.slice(0, -6), 'a', [key])).toBeUndefined();
      }),
      { seed: 7 },
    );
    expect(() => unseal('v2.a.b.c', 'a', [key])).toThrow('later release');
  });
});
