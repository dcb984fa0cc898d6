import fc from 'fast-check';
import { randomUUID } from 'node:crypto';
import { beforeAll, describe, expect, test } from 'vitest';
import { serveApp, type TestServer } from '../../support/server.ts';
import { library } from './library.ts';

let server: TestServer;
beforeAll(async () => void (server = await serveApp(library)));

async function send(method: string, path: string, body?: unknown, headers = {}) {
  const raw = typeof body === 'string' || body instanceof Buffer || body === undefined;
  const init = { method, headers, body: raw ? body : JSON.stringify(body) };
  const reply = await server.api(`/rest/library/${path}`, init);
  const text = await reply.text();
  return { status: reply.status, headers: reply.headers, text, json: text && JSON.parse(text) };
}
const get = (path: string) => send('GET', path);
const book = (fields = {}) => ({ _id: randomUUID(), title: 'Tides', ...fields });
const refusal = (status: number, field?: string, message = /./) => ({
  status,
  json: { error: { ...(field && { field }), message: expect.stringMatching(message) } },
});

async function stored<T extends object>(path: string, object: T) {
  expect((await send('POST', path, object)).status).toBeLessThan(300);
  return object;
}
const shelf = (label: string, fields = {}) =>
  stored('shelves', { _id: randomUUID(), label, ...fields });

describe('routing', () => {
  test('a literal beats a parameter, from the left', async () => {
    expect((await get('words/a/b')).json).toBe('both a b');
    expect((await get('words/a/end')).json).toBe('first a');
    expect((await get('words/start/end')).json).toBe('second end');
    expect((await get('books/count/')).json).toBeTypeOf('number');
  });

  test('a literal that has only another method leaves the path to a parameter', async () => {
    expect((await get('words/only/posted')).json).toBe('both only posted');
  });

  test('a parameter may hold any text, encoded', async () => {
    const text = `a/b c?é%;${'x'.repeat(300)}`;
    expect((await get(`words/${encodeURIComponent(text)}/end`)).json).toBe(`first ${text}`);
    expect(await get('words/%E0/end')).toMatchObject(refusal(400));
    expect(await get('words/%00/end')).toMatchObject(refusal(400, 'a'));
    expect((await get('words//end')).status).toBe(404);
  });

  test('an unknown path gives 404, and an unknown method 405', async () => {
    expect(await get('nothing')).toMatchObject(refusal(404));
    expect(await get('../other/books')).toMatchObject(refusal(404, '', /\/rest\/library\//));
    const patch = await send('PATCH', `books/${randomUUID()}`, {});
    expect([patch.status, patch.headers.get('allow')]).toEqual([405, 'GET, HEAD, DELETE']);
  });

  test('without credentials, not even the paths are told', async () => {
    expect((await fetch(`${server.url}/rest/library/nothing`)).status).toBe(401);
  });

  test('HEAD answers as GET does, without the body', async () => {
    const { status, text, headers } = await send('HEAD', 'words/a/b');
    expect([status, text, headers.get('content-length')]).toEqual([200, '', '10']);
  });

  test("another site's page cannot post with a browser's remembered password", async () => {
    const reply = await send('POST', 'books', book(), { 'sec-fetch-site': 'cross-site' });
    expect(reply.status).toBe(403);
  });
});

describe('query parameters', () => {
  test('are converted by type', async () => {
    const { text } = await get(
      'query?pages=3&barcode=9007199254740993&price=10&lent=true&bought=2024-03-09&seen=1700000000123&format=Audio&title=a+b%26c&other=1',
    );
    expect(text.replace(/"_id":"[^"]+",/, '')).toBe(
      '{"title":"a b&c","pages":3,"barcode":9007199254740993,"price":10.0,"lent":true,"bought":1709942400000,"seen":1700000000123,"format":"Audio"}',
    );
  });

  test('are null when left out or, but for a string, empty', async () => {
    expect((await get('query?pages=&title=')).json).toEqual({ _id: expect.any(String), title: '' });
  });

  test.each(['pages=1.5', 'pages=2147483648', 'lent=yes', 'format=Clay', 'pages=1&pages=2'])(
    '%s is refused by name',
    async (query) => {
      expect(await get(`query?${query}`)).toMatchObject(refusal(400, query.split('=')[0]));
    },
  );
});

describe('objects', () => {
  test('every type comes back exactly as it was sent', async () => {
    const { _id } = await shelf('types');
    const id = randomUUID();
    const text = `{"_id":"${id}","title":"Zoë \\"q\\"","pages":-1,"barcode":9223372036854775807,"price":10.0,"lent":false,"batch":"${id}","bought":1709942400000,"seen":1700000000123,"format":"Paper","cover":"AAEC/w==","cover_fname__":"c.png","cover_mtype__":"image/png","cover_size__":4,"shelf":"${_id}"}`;
    expect((await send('POST', 'books', text)).text).toBe(text);
    expect((await get(`books/${id}`)).text).toBe(text);
  });

  test('random values survive the round trip', async () => {
    const fields = fc.record({
      title: fc.string({ unit: 'grapheme' }).filter((text) => !text.includes('\0')),
      pages: fc.integer(),
      price: fc.double({ noNaN: true, noDefaultInfinity: true }).map((n) => n + 0),
      seen: fc.integer({ min: -2e12, max: 4e12 }),
    });
    const property = fc.asyncProperty(fields, async (given) => {
      const sent = await stored('books', book(given));
      expect((await get(`books/${sent._id}`)).json).toEqual(sent);
    });
    await fc.assert(property, { seed: 27, numRuns: 40 });
  });

  test('a read and a create each take one statement', async () => {
    const { _id } = await shelf('one');
    server.statements.length = 0;
    await shelf('two');
    expect(server.statements).toHaveLength(1);
    await get(`shelves?prefix=${_id}`);
    expect(server.statements).toHaveLength(2);
  });

  test('POST only creates', async () => {
    const first = await stored('books', book());
    const again = await send('POST', 'books', { ...first, title: 'Other' });
    expect(again).toMatchObject(refusal(409, '_id'));
    const twin = book();
    expect(await send('POST', 'books/many', [twin, twin])).toMatchObject(refusal(409, '_id'));
    expect((await get(`books/${first._id}`)).json).toEqual(first);
  });

  test('PUT replaces, so that what is left out becomes null, and creates what is new', async () => {
    const old = await stored(
      'books',
      book({ pages: 9, cover: 'AA==', shelf: (await shelf('p'))._id }),
    );
    for (const sent of [{ _id: old._id, title: 'New' }, book()]) {
      expect((await send('PUT', 'books', sent)).json).toEqual(sent);
      expect((await get(`books/${sent._id}`)).json).toEqual(sent);
    }
  });

  test('void gives 204, and null 404', async () => {
    const { _id } = await stored('books', book());
    expect(await send('DELETE', `books/${_id}`)).toMatchObject({ status: 204, text: '' });
    expect(await get(`books/${_id}`)).toMatchObject(refusal(404));
  });

  test('a function that has written and gives null says that it ran', async () => {
    const pings = await serveApp({
      'U.mez': `persistent object Ping { } unit U;
        @POST("ping") Ping add() { Ping ping = Ping:new(); ping.save(); return null; }`,
    });
    const reply = await pings.api('/rest/app/ping', { method: 'POST' });
    expect(reply.status).toBe(404);
    expect(await reply.text()).toContain('The function ran and returned null');
    expect(await pings.rows('SELECT FROM ping')).toHaveLength(1);
  });

  test('an object that the function does not save is not stored', async () => {
    const sent = book({ shelf: (await shelf('dry'))._id });
    expect((await send('POST', 'books/dry', sent)).json).toBe('dry');
    expect((await get(`books/${sent._id}`)).status).toBe(404);
  });

  test.each(['POST', 'PUT'])(
    '%s refuses a link to nothing, and changes nothing',
    async (method) => {
      const sent = method === 'PUT' ? await stored('books', book()) : book();
      const reply = await send(method, 'books', { ...sent, title: 'Lost', shelf: randomUUID() });
      expect(reply).toMatchObject(refusal(400, 'shelf', /no Shelf/));
      expect((await get(`books/${sent._id}`)).json.title).not.toBe('Lost');
    },
  );

  test('the far end of a relationship can be set, and a one-to-one shows from both', async () => {
    const [a, b] = [await stored('books', book()), await stored('books', book())];
    const { _id } = await shelf('far', { books: [a._id] });
    await send('PUT', 'shelves', { _id, books: b._id });
    const tag = await stored('tags', { _id: randomUUID(), book: a._id });
    expect((await get(`books/${a._id}`)).json).toMatchObject({ shelf: _id, tag: tag._id });
    expect((await get(`books/${b._id}`)).json).toMatchObject({ shelf: _id });
    expect((await send('POST', 'tags', { _id: randomUUID(), book: a._id })).status).toBe(409);
  });

  test('objects that are not persistent nest, and need no id', async () => {
    const wanted = await stored('books', book());
    const reply = await send('POST', 'wishes', {
      note: 'n',
      lines: [{ copies: 2, book: wanted._id }],
    });
    expect(reply.json).toEqual({ note: 'n', lines: [{ copies: 2, book: wanted }] });
    const bad = await send('POST', 'wishes', { lines: [{}, { copies: 'x' }] });
    expect(bad).toMatchObject(refusal(400, 'lines[1].copies'));
  });

  test("a caller cannot set a user's identity", async () => {
    const sent = { _id: randomUUID(), name: 'Ada' };
    const reply = await send('POST', 'readers', { ...sent, _locale: 'fr', _surname: 'X' });
    expect(reply.json).toEqual(sent);
  });

  test("a user's object shows their locale and time zone, and no more of their identity", async () => {
    const sent = { _id: randomUUID(), name: 'Ada' };
    const reply = await send('POST', 'readers/invited', sent);
    expect(reply.json).toEqual({ ...sent, _locale: 'en', _timeZone: 'UTC' });
  });

  test('an unknown field is ignored, and the developer is told', async () => {
    expect((await send('POST', 'books', book({ pagse: 1 }))).status).toBe(200);
    expect(server.log).toContain(
      'warn: Book has no attribute "pagse", so it was ignored. Did you mean "pages"?',
    );
  });

  test('expanding takes as many statements for many objects as for one', async () => {
    const counts = [];
    for (const [prefix, count] of [
      ['few', 1],
      ['many', 6],
    ] as const) {
      for (let i = 0; i < count; i++) {
        const { _id } = await stored(
          'books',
          book({ cover: 'AQ==', shelf: (await shelf(prefix))._id }),
        );
        await send('POST', `books/${_id}/topics/sea`);
      }
      // The first request of a route finds out that one read is not enough for its reply.
      await get(`shelves?prefix=${prefix}`);
      server.statements.length = 0;
      const books = [
        { title: 'Tides', cover: 'AQ==', shelf: { label: prefix }, topics: [{ name: 'sea' }] },
      ];
      expect((await get(`shelves?prefix=${prefix}`)).json).toEqual(
        Array(count).fill({ label: prefix, books }),
      );
      counts.push(server.statements.length);
    }
    expect(counts).toEqual([5, 5]);
  });
});

describe('bodies', () => {
  test.each([
    ['_id', { title: 'x' }],
    ['_id', book({ _id: 'seven' })],
    ['pages', book({ pages: 1.5 })],
    ['format', book({ format: 'Clay' })],
    ['cover', book({ cover: '***' })],
    ['shelf', book({ shelf: {} })],
    ['title', book({ title: null })],
    ['title', book({ title: 'a\0' })],
  ])('a bad %s is refused by name', async (field, body) => {
    expect(await send('POST', 'books', body)).toMatchObject(refusal(400, field));
  });

  test('one bad element refuses a whole collection', async () => {
    const good = book();
    const reply = await send('POST', 'books/many', [good, book({ lent: 2 })]);
    expect(reply).toMatchObject(refusal(400, '[1].lent'));
    const invalid = await send('POST', 'books/many', [good, book({ title: null })]);
    expect(invalid).toMatchObject(refusal(400, '[1].title', /^\[1\]\.title: .*Give a title/));
    expect((await get(`books/${good._id}`)).status).toBe(404);
  });

  test.each([
    ['', /needs a body/],
    ['null', /null/],
    ['[]', /Expected an object/],
    ['{"a":\n1,}', /line 2, column 3/],
    ['['.repeat(100_000), /nested more than 500/],
  ])('a body that is no object is refused (%#)', async (body, message) => {
    expect(await send('POST', 'books', body)).toMatchObject(refusal(400, '', message));
  });

  test('json passes through as it was written', async () => {
    const text = '{"b":1.50,"a":[12345678901234567890,null],"__proto__":{}}';
    expect((await send('POST', 'json', text)).text).toBe(text);
    expect((await send('POST', 'array', '[1.0]')).text).toBe('[1.0]');
    expect((await send('POST', 'array', '{}')).status).toBe(400);
  });

  test.each(['application/x-www-form-urlencoded', 'text/plain', 'multipart/form-data', 'json', ''])(
    'the content type "%s" makes no difference',
    async (type) => {
      const reply = await send('POST', 'json', '{"a":1}', { 'content-type': type });
      expect(reply.json).toEqual({ a: 1 });
    },
  );

  test('nor does the encoding', async () => {
    const text = '{"a":\r\n"Zoë"}';
    for (const bytes of [
      Buffer.from(`\ufeff${text}`),
      Buffer.from(text, 'latin1'),
      Buffer.from(text, 'utf16le'),
      Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
    ]) {
      expect((await send('POST', 'json', bytes)).json).toEqual({ a: 'Zoë' });
    }
  });

  test('a body past the limit gives 413, whether or not its length is stated', async () => {
    const text = (size: number) => `"${'x'.repeat(size - 2)}"`;
    expect((await send('POST', 'json', text(2 ** 20))).status).toBe(200);
    expect(await send('POST', 'json', text(2 ** 20 + 1))).toMatchObject(refusal(413, '', /1 MB/));
    const body = new Blob([text(2 ** 21)]).stream();
    const chunked = await server.api('/rest/library/json', {
      method: 'POST',
      body,
      duplex: 'half',
    });
    expect(chunked.status).toBe(413);
  });
});

describe('outcomes', () => {
  test('api:setStatusCode overrides each default', async () => {
    expect(await get('status/418?text=tea')).toMatchObject({ status: 418, json: 'tea' });
    expect(await get('status/200')).toMatchObject({ status: 200, text: '' });
    expect(await get('status/204?text=unsent')).toMatchObject({ status: 204, text: '' });
  });

  test('an uncaught error rolls back, and tells the caller only where it is logged', async () => {
    const sent = book();
    const { status, text, json } = await send('POST', 'books/failing', sent);
    expect(status).toBe(500);
    expect(text).not.toMatch(/secret|Api/);
    expect((await get(`books/${sent._id}`)).status).toBe(404);
    const { logId } = json.error;
    expect(await server.rows('SELECT value FROM __logging_log__ WHERE _id_ = $1', [logId])).toEqual(
      [{ value: expect.stringContaining('the secret reason') }],
    );
    expect(server.log.find((line) => line.includes(logId))).toMatch(
      /secret reason\n {2}at Api:explode \(Api.mez:\d+\)\n {2}at Api:failing/,
    );
  });

  test("the app's log and a line for each request are shown in development", async () => {
    await send('POST', 'words/only/posted');
    expect(server.log).toContain('info: Api:posted: posted');
    await expect
      .poll(() => server.log.join('\n'))
      .toMatch(/POST \/rest\/library\/words\/only\/posted 204 \d+ ms/);
  });
});
