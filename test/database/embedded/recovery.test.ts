import { spawn } from 'node:child_process';
import { existsSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { processStartTime } from '../../../src/database/embedded/processes.ts';
import { connectDatabase } from '../../../src/database/index.ts';
import { heliumBin, startHelium } from '../../support/cli.ts';
import { embeddedProject, ended, eventually, initialisedProject } from '../../support/embedded.ts';

test.each([
  ['the command', 1],
  ['the command and initdb', -1],
])('a first start recovers from kill -9 of %s', async (_, sign) => {
  const { root, cluster, files, sql } = embeddedProject();
  const command = spawn(process.execPath, [heliumBin, 'db', 'url'], {
    cwd: root,
    env: {},
    detached: true,
    stdio: 'ignore',
  });
  await eventually(() => existsSync(cluster.log) && readFileSync(cluster.log).includes('creating'));
  process.kill(sign * Number(command.pid), 'SIGKILL');
  await ended(Number(command.pid));

  expect(await sql('SELECT 1 AS one')).toEqual([{ one: 1 }]);
  expect(files().filter((name) => name.startsWith('lock'))).toEqual([]);
});

test('a command that is killed does not keep the server up', async () => {
  const { root, files, serverPid } = await initialisedProject();
  const env = { HELIUM_DB_IDLE_SECONDS: '0' };
  const command = startHelium(['db', 'sql', 'SELECT pg_sleep(600)'], { cwd: root, env });
  await eventually(() => files().some((name) => name.startsWith('lease')));
  const server = Number(serverPid());
  await command.stop('SIGKILL');
  await ended(server);
});

test('data survives kill -9 of the server and its supervisor, though their ids are reused', async () => {
  const { cluster, sql, serverPid, supervisorPid } = embeddedProject();
  await sql('CREATE TABLE hive AS SELECT 7 AS frames');
  for (const pid of [supervisorPid(), Number(serverPid())]) {
    process.kill(pid, 'SIGKILL');
    await ended(pid);
  }
  const bystander = spawn(process.execPath, ['-e', 'process.stdin.resume()']);
  onTestFinished(() => void bystander.kill());
  const pidFile = join(cluster.data, 'postmaster.pid');
  writeFileSync(pidFile, readFileSync(pidFile, 'utf8').replace(/^\d+/, String(bystander.pid)));

  expect(await sql('TABLE hive')).toEqual([{ frames: 7 }]);
  expect(processStartTime(supervisorPid())).toBeDefined();
  expect(processStartTime(Number(bystander.pid))).toBeDefined();
});

test('a server that is killed under a running command comes back at the same URL', async () => {
  const { root, serverPid } = await initialisedProject();
  const { pool, close } = await connectDatabase({ projectDirectory: root, schema: 'app' });
  onTestFinished(close);
  await pool.query('CREATE TABLE hive AS SELECT 7 AS frames');
  const killed = Number(serverPid());
  process.kill(killed, 'SIGKILL');
  await eventually(() => ![undefined, killed].includes(serverPid()));
  const { rows } = await eventually(() => pool.query('TABLE hive').catch(() => undefined));
  expect(rows).toEqual([{ frames: 7 }]);
});

test('a folder that cannot be opened is explained and left as it is', async () => {
  const { cluster, db, sql } = await initialisedProject();
  await sql('CREATE TABLE hive AS SELECT 7 AS frames');
  await db(['stop']);
  const refusal = async () => (await db(['sql', 'SELECT 1', '--json'])).json.error?.message;

  for (const [file, text, message] of [
    [join(cluster.data, 'PG_VERSION'), '17\n', /for PostgreSQL 17, but .* embeds PostgreSQL 18/],
    [cluster.record, '{"format": 2}', /later release/],
    [cluster.record, '{"form', /cluster\.json is missing or damaged/],
    [join(cluster.data, 'postgresql.conf'), 'nonsense', /could not start.\n.*postgresql\.conf/],
  ] as const) {
    const before = readFileSync(file);
    writeFileSync(file, text);
    expect(await refusal()).toMatch(message);
    writeFileSync(file, before);
  }

  const remoteSupervisor = join(cluster.directory, 'keeper.7.elsewhere.1.1.1');
  writeFileSync(remoteSupervisor, '');
  const heartbeat = setInterval(() => utimesSync(remoteSupervisor, new Date(), new Date()), 50);
  const message = await refusal().finally(() => clearInterval(heartbeat));
  expect(message).toContain('running in another container');

  utimesSync(remoteSupervisor, 0, 0);
  expect(await sql('TABLE hive')).toEqual([{ frames: 7 }]);
  expect(existsSync(remoteSupervisor)).toBe(false);
});

test('a refused connection is put down to its real cause, and not to the address', async () => {
  const { cluster, db, sql } = await initialisedProject();
  await sql(`CREATE FUNCTION refuse() RETURNS event_trigger LANGUAGE plpgsql AS $$
    BEGIN RAISE 'could not write init file: No space left on device' USING ERRCODE = 'disk_full'; END $$;
    CREATE EVENT TRIGGER refuse ON login EXECUTE FUNCTION refuse()`);
  const { error } = (await db(['sql', 'SELECT 1', '--json'])).json;
  expect(error.message).toContain(`the disk that holds ${cluster.directory} is full`);
});
