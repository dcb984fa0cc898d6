import { once } from 'node:events';
import { readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { clearKeepAlive } from '../../../src/database/embedded/keep-alive.ts';
import { connectDatabase } from '../../../src/database/index.ts';
import {
  embeddedAt,
  embeddedProject,
  ended,
  eventually,
  initialisedProject,
} from '../../support/embedded.ts';

const idleAtOnce = { env: { HELIUM_DB_IDLE_SECONDS: '0' } };
const longIdle = { env: { HELIUM_DB_IDLE_SECONDS: '600' } };

/** Waits until the supervisor has looked at the server several times, and so could have stopped it. */
async function supervisorHasLooked({ cluster, files }: ReturnType<typeof embeddedProject>) {
  const pidFile = join(
    cluster.directory,
    String(files().find((name) => name.startsWith('keeper.'))),
  );
  const beats = new Set();
  await eventually(() => beats.add(statSync(pidFile).mtimeMs).size > 3);
}

test('simultaneous first commands create one private server, and later ones attach', async () => {
  const { root, cluster, sql, serverPid } = embeddedProject();
  const ask = () => sql('SELECT pg_postmaster_start_time() AS started', longIdle);
  const [first, ...others] = await Promise.all([ask(), ask(), ask()]);
  expect([...others, await ask()]).toEqual([first, first, first]);
  expect(serverPid()).toBeDefined();

  expect(readFileSync(join(root, '.helium', '.gitignore'), 'utf8')).toBe('*\n');
  expect(statSync(cluster.directory).mode & 0o777).toBe(0o700);
  expect(statSync(cluster.record).mode & 0o777).toBe(0o600);
  expect(
    await sql(`SELECT upper('é') AS upper, current_setting('listen_addresses') AS address,
      (SELECT array_agg(DISTINCT auth_method) FROM pg_hba_file_rules) AS methods`),
  ).toEqual([{ upper: 'É', address: '127.0.0.1', methods: ['scram-sha-256'] }]);
});

test('db stop ends the server and its supervisor, and the data and URL last', async () => {
  const { db, sql, files, serverPid, supervisorPid } = embeddedProject();
  expect((await db(['stop', '--json'])).json).toEqual({ ok: true, stopped: false });
  await sql('CREATE TABLE hive AS SELECT 7 AS frames');
  const url = (await db(['url'])).stdout;
  const supervisor = supervisorPid();

  expect((await db(['stop', '--json'])).json).toEqual({ ok: true, stopped: true });
  expect(serverPid()).toBeUndefined();
  await ended(supervisor);
  expect(files()).toEqual(['cluster.json', 'data', 'server.log']);
  expect((await db(['url'])).stdout).toBe(url);

  await db(['stop']);
  const squatter = createServer().listen(Number(new URL(url).port), '127.0.0.1');
  onTestFinished(() => void squatter.close());
  await once(squatter, 'listening');
  expect(await sql('TABLE hive')).toEqual([{ frames: 7 }]);
});

test('a server stays while a command has it, even for db stop, and goes when idle', async () => {
  const project = await initialisedProject();
  const choice = { projectDirectory: project.root, schema: 'app', idleSeconds: 0 };
  const database = await connectDatabase(choice);
  (await database.pool.connect()).release(true);
  const [server, supervisor] = [Number(project.serverPid()), project.supervisorPid()];

  await supervisorHasLooked(project);
  expect(await project.db(['stop'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`process ${process.pid}`),
  });
  expect(project.serverPid()).toBe(server);

  await database.close();
  await Promise.all([ended(server), ended(supervisor)]);
});

test("db url keeps the server up, and then so does the other program's session", async () => {
  const project = await initialisedProject();
  const { stdout } = await project.db(['url', '--schema', 'Apiary'], idleAtOnce);
  await supervisorHasLooked(project);

  const client = new pg.Client(stdout.trim());
  await client.connect();
  clearKeepAlive(project.cluster);
  await supervisorHasLooked(project);
  expect((await client.query('SHOW search_path')).rows).toEqual([
    { search_path: '"Apiary",public' },
  ]);
  const server = Number(project.serverPid());
  await client.end();
  await ended(server);
});

test('a running project can be moved, copied and deleted', async () => {
  const original = await initialisedProject();
  await original.sql('CREATE TABLE hive AS SELECT 7 AS frames; COMMIT; CHECKPOINT', longIdle);
  const [server, supervisor] = [Number(original.serverPid()), original.supervisorPid()];

  renameSync(original.root, `${original.root} moved`);
  const moved = embeddedAt(`${original.root} moved`);
  expect(await moved.sql('TABLE hive')).toEqual([{ frames: 7 }]);
  expect([moved.serverPid(), moved.supervisorPid()]).toEqual([server, supervisor]);

  const copy = embeddedProject(moved.root);
  await copy.sql('UPDATE hive SET frames = 8');
  expect(await moved.sql('TABLE hive')).toEqual([{ frames: 7 }]);

  rmSync(moved.root, { recursive: true, maxRetries: 5 });
  await Promise.all([ended(server), ended(supervisor)]);
  expect(await copy.sql('TABLE hive')).toEqual([{ frames: 8 }]);
});
