import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { isUnavailable, startHealthCheck, openDatabase } from '../../src/database/index.ts';
import { testDatabase, testDatabaseUrl } from '../support/database.ts';
import { eventually } from '../support/provider.ts';

/** A way to the test server whose open connections can fall silent, as after a failover. */
async function relay() {
  const url = new URL(testDatabaseUrl());
  const target = { host: url.hostname, port: Number(url.port || 5432) };
  const sockets: Socket[] = [];
  const server = createServer((near) => {
    const far = connect(target);
    near.pipe(far).pipe(near);
    for (const socket of [near, far]) sockets.push(socket.on('error', () => undefined));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  url.host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { url: url.href, sockets, silence: () => sockets.forEach((socket) => socket.unpipe()) };
}

test('connections that have fallen silent are given up, and new ones take their place', async () => {
  const { url, sockets, silence } = await relay();
  const database = openDatabase({ url, schema: 'any' });
  await database.pool.query('SELECT');
  const changes: (string | undefined)[] = [];
  const times = { between: 10, silence: 1000, abandonment: 1000 };
  const healthCheck = startHealthCheck(database, (_, reason) => changes.push(reason), times);
  onTestFinished(() => healthCheck.stop().then(database.close));
  const queue = openDatabase(database);
  onTestFinished(queue.close);
  healthCheck.severOnOutage(queue.pool);
  await queue.pool.query('SELECT');
  await eventually(() => expect(sockets.length).toBeGreaterThanOrEqual(6));

  silence();
  await Promise.all(
    [database, queue].map(({ pool }) =>
      expect(pool.query('SELECT')).rejects.toSatisfy(isUnavailable),
    ),
  );
  expect(changes).toContain('It has not answered for 1 s.');
  await eventually(() => expect(healthCheck.isReachable()).toBe(true));
  expect((await database.pool.query('SELECT')).rowCount).toBe(1);
});

test('the wait for a connection has an end, and loses no connection', async () => {
  const { pool } = testDatabase({ maxConnections: 1, waitSeconds: 0.05 });
  const held = await pool.connect();
  await expect(pool.query('SELECT')).rejects.toSatisfy(isUnavailable);
  held.release();
  await eventually(() => expect([pool.idleCount, pool.waitingCount]).toEqual([1, 0]));
  await expect(pool.query('SELECT 1 / 0')).rejects.not.toSatisfy(isUnavailable);
});
