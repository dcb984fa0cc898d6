import fc from 'fast-check';
import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { connectionSettings } from '../../src/database/connection-url.ts';
import {
  checkSchemaName,
  connectDatabase,
  describeTarget,
  platformSchema,
} from '../../src/database/index.ts';
import { Failure } from '../../src/model/index.ts';

describe('a database URL', () => {
  test.each([
    ['postgresql://ann:p@ss#1@db.test:6543/clinic', { password: 'p@ss#1', host: 'db.test' }],
    ['postgres://ann%40corp@[::1]:6543/my%20db', { user: 'ann@corp', host: '::1', port: 6543 }],
    ['postgres://%2Frun%2Fpg/clinic', { host: '/run/pg', database: 'clinic' }],
    ['postgres://ann@/clinic?host=/run/pg&port=1', { user: 'ann', host: '/run/pg', port: 1 }],
    ['postgres://h/d?options=-c%20a=b+c', { options: '-c a=b+c' }],
  ])('%s is read as libpq reads it', (url, client) => {
    expect(connectionSettings(url).client).toMatchObject(client);
  });

  test.each([
    ['mysql://ann:secret@h/d', /does not start with postgres:\/\//],
    ['host=h password=secret', /does not start with postgres:\/\//],
    ['postgres://ann:12/secret@h/d', /cannot be told apart/],
    ['postgres://ann:secret%@h/d', /does not start an escape/],
    ['postgres://ann:secret@h:70000/d', /port/],
    ['postgres://ann:secret@a,b/d', /several hosts/],
    ['postgres://ann:secret@h/d?connect_timeout=soon', /connect_timeout/],
  ])('%s is refused, and described without its password', (url, reason) => {
    expect(() => connectionSettings(url)).toThrow(reason);
    expect(describeTarget({ url, schema: 'app' })).not.toContain('secret');
  });

  test('gives back any user, password and database that were escaped into it', () => {
    const part = fc.string({ unit: 'grapheme', minLength: 1 });
    const property = fc.property(part, part, part, (user, password, database) => {
      const [u, p, d] = [user, password, database].map(encodeURIComponent);
      const url = `postgres://${u}:${p}@h/${d}`;
      expect(connectionSettings(url).client).toMatchObject({ user, password, database });
    });
    fc.assert(property, { seed: 1 });
  });

  test('hides any password, escaped or not', () => {
    const property = fc.property(fc.string(), (password) => {
      const url = `postgres://ann:x${password}@h/d`;
      expect(describeTarget({ url, schema: 'app' })).toBe('postgres://ann:***@h/d, schema app');
    });
    fc.assert(property, { seed: 1, examples: [['password=a&b']] });
  });
});

describe('a server that is not PostgreSQL', () => {
  async function connectTo(handle: (socket: Socket) => void, seconds = 100) {
    const server = createServer((socket) => handle(socket.resume())).listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    const url = `postgres://127.0.0.1:${(server.address() as AddressInfo).port}/d?connect_timeout=${seconds}`;
    return { server, connect: () => connectDatabase({ projectDirectory: '', url, schema: 'app' }) };
  }

  test('that is silent is given up on', async () => {
    const { connect } = await connectTo(() => undefined, 1);
    await expect(connect()).rejects.toThrow('the server did not answer');
  });

  test('that speaks HTTP gives a failure', async () => {
    const { connect } = await connectTo((socket) => socket.end('HTTP/1.1 400 Bad Request\r\n\r\n'));
    await expect(connect()).rejects.toBeInstanceOf(Failure);
  });

  test('that has gone is said not to be listening', async () => {
    const { server, connect } = await connectTo(() => undefined);
    await once(server.close(), 'close');
    await expect(connect()).rejects.toThrow('nothing is listening there');
  });
});

describe('a schema', () => {
  test('has a sibling for our own tables, whose name fits and never changes', () => {
    expect(platformSchema('clinic')).toBe('clinic__helium');
    const [a, b] = ['a', 'b'].map((last) => platformSchema('s'.repeat(62) + last));
    expect(a).toHaveLength(63);
    expect(a).not.toBe(b);
  });

  test.each(['', 'a"b', 'é', 'x'.repeat(64), 'pg_catalog', 'information_schema', 'app__helium'])(
    'cannot be called "%s"',
    (name) => expect(() => checkSchemaName(name)).toThrow(Failure),
  );
});
