import { Ajv2020 } from 'ajv/dist/2020.js';
import formats from 'ajv-formats';
import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { entryPoints } from '../../../src/model/index.ts';
import { exampleOf, parametersOf, pathOf } from '../../../src/server/openapi/index.ts';
import { serveApp } from '../../support/server.ts';
import { library } from '../rest/library.ts';

const files = {
  ...library,
  'More.mez': `
    unit More;
    @PUT("books/{bookId}") void touch(uuid bookId) { Mez:log("touched"); }
    @GET("numbers") int[] numbers() { int[] all; int none; all.append(1); all.append(none); return all; }`,
};
const app = await serveApp(files);
const read = async ({ url } = app) =>
  JSON.parse(await (await fetch(`${url}/_dev/openapi.json`)).text());
const document = await read();

/** Closes every object, so that a field that the document leaves out is a fault too. */
const closed = JSON.parse(JSON.stringify(document), (_key, value) =>
  value?.type === 'object' ? { ...value, additionalProperties: false } : value,
);
const ajv = new Ajv2020({ strictTypes: true, keywords: Object.keys(document) });
formats.default(ajv);
ajv.addSchema(closed, 'api');

function faultsOf(value: unknown, ...steps: (string | number)[]) {
  const pointer = ['paths', ...steps, 'content', 'application/json', 'schema']
    .map((step) => encodeURIComponent(String(step).replaceAll('/', '~1')))
    .join('/');
  const validate = ajv.compile({ $ref: `api#/${pointer}` });
  return validate(value) ? [] : validate.errors;
}

/** Makes the request, and checks that the document foresaw its status and describes its reply. */
async function call(method: string, path: string, url = path, body?: unknown, headers = {}) {
  const init = { method, headers, body: body === undefined ? undefined : JSON.stringify(body) };
  const response = await app.api(`/rest/library${url}`, init);
  const { status } = response;
  const { responses } = document.paths[path][method.toLowerCase()];
  const key = [status, `${String(status)[0]}XX`].find((each) => each in responses);
  expect(key, `${method} ${url} gave ${status}`).toBeDefined();
  const text = await response.text();
  if (text)
    expect(faultsOf(JSON.parse(text), path, method.toLowerCase(), 'responses', key!), text).toEqual(
      [],
    );
  return { status, json: text && JSON.parse(text) };
}

const replySchema = (path: string, method = 'get') =>
  document.paths[path][method].responses[200].content['application/json'].schema;

test('it names the server, Basic authentication and each function once', () => {
  expect(document).toMatchObject({
    openapi: '3.1.0',
    servers: [{ url: `${app.url}/rest/library` }],
    security: [{ apiUser: [] }],
    components: { securitySchemes: { apiUser: { type: 'http', scheme: 'basic' } } },
  });
  const ids = JSON.stringify(document).match(/"operationId":"[^"]+"/g);
  expect(new Set(ids).size).toBe(entryPoints(app.host.current().app, 'route').length);
});

test('parameters have their place and type, and paths that differ only in their names are one', () => {
  expect(document.paths['/status/{code}'].get.parameters).toEqual([
    { name: 'code', in: 'path', required: true, schema: { type: 'integer', format: 'int32' } },
    { name: 'text', in: 'query', required: false, schema: { type: 'string' } },
  ]);
  expect(Object.keys(document.paths['/books/{id}']).sort()).toEqual(['delete', 'get', 'put']);
  expect(document.paths['/books/{id}'].put.parameters).toMatchObject([{ name: 'id' }]);
  expect(document.components.schemas.FORMAT).toEqual({ type: 'string', enum: ['Paper', 'Audio'] });
});

test('a reply follows ResponseExpand and ResponseExclude', () => {
  expect(replySchema('/books/{id}')).toEqual({ $ref: '#/components/schemas/Book' });
  const shelf = replySchema('/shelves').items;
  expect(Object.keys(shelf.properties)).toEqual(['label', 'books']);
  const book = shelf.properties.books.items.properties;
  expect(book).not.toHaveProperty('cover_size__');
  expect(book.topics.items).toEqual({ type: 'object', properties: { name: { type: 'string' } } });
  const { Reader } = document.components.schemas;
  expect(Object.keys(Reader.properties).sort()).toEqual(['_id', '_locale', '_timeZone', 'name']);
});

test("every function's example body fits the document, and so does its reply", async () => {
  const { app: compiled, runtime } = app.host.current();
  for (const route of entryPoints(compiled, 'route').filter(
    (each) => each.function.name !== 'touch',
  )) {
    const parameters = parametersOf(route);
    const example = (name: string) =>
      name === 'code'
        ? 201
        : exampleOf(runtime, parameters.find((each) => each.name === name)!.type, name);
    const sent = parameters.find(({ source }) => source === 'body');
    const body = sent && example(sent.name);
    const query = parameters
      .filter(({ source }) => source === 'query')
      .map(({ name }) => `${name}=${example(name)}`);
    const path = pathOf(route);
    if (body)
      expect(faultsOf(body, path, route.method.toLowerCase(), 'requestBody'), path).toEqual([]);
    const url = `${pathOf(route, (name) => String(example(name)))}?${query.join('&')}`;
    expect((await call(route.method, path, url, body)).status, path).not.toBe(400);
  }
});

test('expanded replies conform, and would not with a field more or of another type', async () => {
  const [shelf, id] = [randomUUID(), randomUUID()];
  await call('POST', '/shelves', undefined, { _id: shelf, label: 'Tides' });
  const book = {
    _id: id,
    title: 'Ebb',
    shelf,
    price: 9.5,
    cover: 'AAEC',
    format: 'Audio',
    seen: 5,
  };
  await call('POST', '/books', undefined, book);
  await call('POST', '/books/{id}/topics/{name}', `/books/${id}/topics/sea`);
  const { json } = await call('GET', '/shelves', '/shelves?prefix=Tides');
  expect(json).toMatchObject([
    { books: [{ topics: [{ name: 'sea' }], shelf: { label: 'Tides' } }] },
  ]);
  const wish = await call('POST', '/wishes', undefined, { lines: [{ copies: 2, book: id }] });
  expect(wish.json.lines[0].book.title).toBe('Ebb');

  for (const wrong of [{ _id: shelf }, { label: 1 }, { books: undefined }])
    expect(faultsOf([{ ...json[0], ...wrong }], '/shelves', 'get', 'responses', 200)).not.toEqual(
      [],
    );
});

test('refusals and chosen statuses conform', async () => {
  const book = { _id: randomUUID(), title: 'Twice' };
  const replies = [
    await call('POST', '/books', undefined, book),
    await call('POST', '/books', undefined, book),
    await call('POST', '/books', undefined, { _id: randomUUID() }),
    await call('POST', '/books', undefined, { title: 'x'.repeat(2 ** 20) }),
    await call('GET', '/books/count', undefined, undefined, { authorization: 'Basic eDp5' }),
    await call('GET', '/books/{id}', `/books/${randomUUID()}`),
    await call('POST', '/books/failing', undefined, { ...book, _id: randomUUID() }),
    await call('GET', '/status/{code}', '/status/202?text=soon'),
    await call('GET', '/status/{code}', '/status/400?text=no'),
  ];
  expect(replies.map(({ status }) => status)).toEqual([
    200, 409, 400, 413, 401, 404, 500, 202, 400,
  ]);
  expect(document.paths['/books'].post.responses).not.toHaveProperty('2XX');
});

test('it follows an edit, and its version changes only with the API', async () => {
  await app.reload({ ...files, 'Quiet.mez': 'unit Quiet;' });
  expect(await read()).toEqual(document);
  await app.reload({
    ...files,
    'Loud.mez': 'unit Loud; @GET("loud") bool loud() { return true; }',
  });
  const edited = await read();
  expect(edited.paths).toHaveProperty(['/loud']);
  expect(edited.info.version).not.toBe(document.info.version);
});
