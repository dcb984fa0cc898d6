import { chownSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { openDatabase } from '../../src/database/index.ts';
import { selfSignedCertificate } from '../support/certificate.ts';
import { sharedProject, type TestProject } from '../support/project.ts';
import { temporaryServer } from '../support/temporary-server.ts';

let files: TestProject;
let secure: Awaited<ReturnType<typeof temporaryServer>>;
let plain: typeof secure;

beforeAll(async () => {
  const { certificate, key } = selfSignedCertificate('localhost');
  files = sharedProject({
    'ours.crt': certificate,
    'theirs.crt': selfSignedCertificate('localhost').certificate,
  });
  const serverFiles = {
    'server.crt': certificate,
    'server.key': key,
    'pg_hba.conf': [
      'host postgres all 127.0.0.1/32 scram-sha-256',
      'hostssl tls_only all 127.0.0.1/32 scram-sha-256',
      'hostnossl clear_only all 127.0.0.1/32 scram-sha-256',
    ].join('\n'),
  };
  plain = await temporaryServer();
  secure = await temporaryServer({
    settings: ['--ssl=on'],
    prepare({ data }) {
      const { uid, gid } = statSync(data);
      for (const [name, text] of Object.entries(serverFiles)) {
        writeFileSync(join(data, name), text, { mode: 0o600 });
        chownSync(join(data, name), uid, gid);
      }
    },
  });
  await query(secure.url, 'CREATE DATABASE tls_only');
  await query(secure.url, 'CREATE DATABASE clear_only');
});

afterAll(async () => {
  await Promise.all([secure.stop(), plain.stop()]);
  files.dispose();
});

async function query(url: string, sql: string) {
  const database = openDatabase({ url, schema: 'app' });
  return (await database.pool.query(sql).finally(database.close)).rows;
}

async function usesTls(server: { url: string }, parameters: string): Promise<boolean> {
  const search = parameters.replace(/\w+\.crt/, (name) => encodeURIComponent(files.path(name)));
  const url = server.url.replace(/\?.*/, `?${search}`);
  return (await query(url, 'SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()'))[0].ssl;
}

test.each([
  ['', true],
  ['sslmode=disable', false],
  ['sslmode=allow', false],
  ['sslmode=allow&dbname=tls_only', true],
  ['sslmode=prefer', true],
  ['sslmode=prefer&dbname=clear_only', false],
  ['sslmode=require', true],
  ['sslmode=require&sslrootcert=ours.crt', true],
  ['sslmode=verify-ca&sslrootcert=ours.crt', true],
  ['sslmode=verify-full&sslrootcert=ours.crt&host=localhost', true],
])('with "%s", a server that offers TLS is reached with TLS: %s', async (parameters, tls) => {
  const warn = vi.fn();
  process.on('warning', warn);
  onTestFinished(() => void process.off('warning', warn));
  expect(await usesTls(secure, parameters)).toBe(tls);
  expect(warn).not.toHaveBeenCalled();
});

test.each([
  ['sslmode=disable&dbname=tls_only', /pg_hba\.conf/],
  ['sslmode=require&dbname=clear_only', /pg_hba\.conf/],
  ['sslmode=require&sslrootcert=theirs.crt', /sslrootcert=FILE/],
  ['sslmode=verify-ca&sslrootcert=theirs.crt', /sslrootcert=FILE/],
  ['sslmode=verify-ca', /sslrootcert=FILE/],
  ['sslmode=verify-full&host=localhost', /sslrootcert=FILE/],
  ['sslrootcert=system&host=localhost', /sslrootcert=FILE/],
  ['sslmode=verify-full&sslrootcert=ours.crt', /host name that the server's certificate lists/],
  ['sslmode=verify-full&sslrootcert=absent.crt', /Check the path/],
  ['sslmode=yes', /verify-full/],
])('"%s" is refused with a remedy', async (parameters, remedy) => {
  await expect(usesTls(secure, parameters)).rejects.toMatchObject({
    remedy: expect.stringMatching(remedy),
  });
});

test('prefer falls back when the server has no TLS, and require does not', async () => {
  expect(await usesTls(plain, 'sslmode=prefer')).toBe(false);
  await expect(usesTls(plain, 'sslmode=require')).rejects.toThrow('does not offer TLS');
});

test.each([
  ['password=wrong', /password authentication failed/, /user name and password/],
  ['dbname=absent', /database "absent" does not exist/, /CREATE DATABASE/],
])('"%s" is explained, without the password', async (parameters, message, remedy) => {
  const failure = await usesTls(plain, parameters).catch((error) => error);
  expect(failure.message).toMatch(message);
  expect(failure.message).not.toMatch(new RegExp(`wrong|${new URL(plain.url).password}`));
  expect(failure.remedy).toMatch(remedy);
});

test('a missing password is explained', async () => {
  const url = plain.url.replace(/:\w+@/, '@');
  await expect(query(url, 'SELECT 1')).rejects.toThrow('asks for a password');
});
