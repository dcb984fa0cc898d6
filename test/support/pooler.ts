import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Duplex } from 'node:stream';
import pg from 'pg';
import { onTestFinished, vi } from 'vitest';
import { connectionSettings } from '../../src/database/connection-url.ts';
import { testDatabaseUrl } from './database.ts';

const pgbouncer = process.env.HELIUM_TEST_PGBOUNCER ?? 'pgbouncer';
const serverConnections = 3;

/**
 * Poolers in transaction mode, in front of the test server until the test ends. Each gives its URL.
 * Ours is always there, and PgBouncer where it is on the PATH or named in HELIUM_TEST_PGBOUNCER.
 */
export const poolers: Record<string, () => Promise<string>> = { 'a small pooler': smallPooler };
if (process.env.HELIUM_TEST_PGBOUNCER || spawnSync(pgbouncer, ['--version']).status === 0) {
  poolers.PgBouncer = realPgBouncer;
}

function upstream(): pg.Client {
  return new pg.Client(connectionSettings(testDatabaseUrl()).client);
}

async function listen(server: Server): Promise<number> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return (server.address() as AddressInfo).port;
}

function urlAt(port: number): string {
  return `postgres://anyone@127.0.0.1:${port}/pooled?sslmode=disable`;
}

async function realPgBouncer(): Promise<string> {
  const probe = createServer();
  const port = await listen(probe);
  await once(probe.close(), 'close');

  const { host, port: serverPort, database, user, password } = upstream();
  const target = Object.entries({ host, port: serverPort, dbname: database, user, password })
    .flatMap(([name, value]) => (value ? `${name}='${String(value).replaceAll("'", "''")}'` : []))
    .join(' ');
  const folder = mkdtempSync(join(tmpdir(), 'helium-pgbouncer-'));
  const file = join(folder, 'pgbouncer.ini');
  const lines = [
    `[databases]\npooled = ${target}\n[pgbouncer]`,
    `listen_addr = 127.0.0.1\nlisten_port = ${port}\nunix_socket_dir =\nauth_type = any`,
    `pool_mode = transaction\ndefault_pool_size = ${serverConnections}\nserver_round_robin = 1`,
  ];
  writeFileSync(file, `${lines.join('\n')}\n`);
  // It refuses to run as root.
  const account = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;
  if (account) chmodSync(folder, 0o755);
  const child = spawn(pgbouncer, [file], account);
  onTestFinished(() => {
    child.kill('SIGKILL');
    rmSync(folder, { recursive: true });
  });
  let log = '';
  child.stderr.on('data', (text) => (log += text));
  await vi.waitFor(() => {
    if (!log.includes('process up')) throw new Error(`PgBouncer has not started:\n${log}`);
  }, 60_000);
  return urlAt(port);
}

/** Gives each message of PostgreSQL's protocol: a type byte, then a length that includes itself. */
function onMessage(stream: Duplex, handle: (type: string, message: Buffer) => void): void {
  let buffered = Buffer.alloc(0);
  stream.on('data', (chunk: Buffer) => {
    buffered = Buffer.concat([buffered, chunk]);
    while (buffered.length >= 5 && buffered.length > buffered.readInt32BE(1)) {
      const message = buffered.subarray(0, buffered.readInt32BE(1) + 1);
      buffered = buffered.subarray(message.length);
      handle(String.fromCharCode(message[0]), message);
    }
  });
}

const welcome = Buffer.from('R\0\0\0\x08\0\0\0\0Z\0\0\0\x05I', 'latin1');

/** Hands each transaction the server connection that has been idle longest, and never resets one. */
async function smallPooler(): Promise<string> {
  type Backend = { stream: Duplex; client?: Socket };
  const idle: Backend[] = [];
  const waiting: ((backend: Backend) => void)[] = [];
  const sockets: Duplex[] = [];
  const held = new Map<Socket, Promise<Backend>>();
  const release = (backend: Backend) => (waiting.shift() ?? ((it) => idle.push(it)))(backend);

  for (let i = 0; i < serverConnections; i++) {
    const connection = upstream().on('error', () => undefined);
    await connection.connect();
    const backend: Backend = { stream: connection.connection.stream.removeAllListeners('data') };
    sockets.push(backend.stream);
    onMessage(backend.stream, (type, message) => {
      const { client } = backend;
      client?.write(message);
      if (!client || type !== 'Z' || message.at(-1) !== 'I'.charCodeAt(0)) return;
      held.delete(client);
      backend.client = undefined;
      release(backend);
    });
    idle.push(backend);
  }

  async function acquire(client: Socket): Promise<Backend> {
    const backend = idle.shift() ?? (await new Promise<Backend>((take) => waiting.push(take)));
    return Object.assign(backend, { client });
  }

  const server = createServer({ noDelay: true }, (client) => {
    sockets.push(client.on('error', () => undefined));
    client.once('data', () => {
      client.write(welcome);
      onMessage(client, (type, message) => {
        if (type === 'X') return void client.end();
        if (!held.has(client)) held.set(client, acquire(client));
        void held.get(client)?.then(({ stream }) => stream.write(message));
      });
    });
  });
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return urlAt(await listen(server));
}
