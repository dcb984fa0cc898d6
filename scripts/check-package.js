// Installs the package as users do, outside the checkout, and runs the installed command: from the
// tarball of `npm pack`, and from a git URL, which holds what is committed. Name one to check only it.
import assert from 'node:assert/strict';
import { exec, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';

const root = join(import.meta.dirname, '..');
const windows = process.platform === 'win32';
const maxTarballBytes = 2 * 2 ** 20;
const scratch = mkdtempSync(join(tmpdir(), 'helium-package-'));

const interruption = new AbortController();
for (const name of ['SIGINT', 'SIGTERM']) process.on(name, () => interruption.abort());
const signal = AbortSignal.any([interruption.signal, AbortSignal.timeout(20 * 60_000)]);
const env = { ...process.env, DATABASE_URL: '', NODE_PATH: '' };

// Through a shell, because on Windows npm and the installed command are batch files.
async function run(line, cwd, options = { signal }) {
  return (await promisify(exec)(line, { cwd, env, ...options })).stdout;
}

async function pack() {
  const report = await run(`npm pack --json --pack-destination "${scratch}"`, root);
  const [{ filename, size, files }] = Object.values(JSON.parse(report));
  const expected = /^((bin|dist|docs|templates)\/|(README\.md|LICENSE|[\w.]+\.json)$)/;
  const strays = files.filter(({ path }) => !expected.test(path) || /(^|\/)\.|\.map$/.test(path));
  assert.deepEqual(strays, [], 'The tarball has files that users do not need.');
  assert(size < maxTarballBytes, `The tarball has grown to ${size} bytes.`);
  console.log(`${filename}: ${files.length} files, ${Math.round(size / 1024)} KB`);
  return join(scratch, filename);
}

const sources = { tarball: pack, git: () => `git+${pathToFileURL(root)}` };

async function get(url, headers) {
  const response = await fetch(url, { headers, signal });
  const text = await response.text();
  assert(response.ok && text, `${url} answered ${response.status}: ${text}`);
  return text;
}

const nurse = { mobile: '27825550100', password: 'a-walk-by-the-river' };

/** Gives the page at which a browser would end. */
async function signIn(url) {
  const form = { method: 'POST', body: new URLSearchParams(nurse), redirect: 'manual', signal };
  const response = await fetch(`${url}/account/sign-in`, form);
  assert.equal(response.status, 303, `Signing in failed: ${await response.text()}`);
  const [cookie] = response.headers.get('set-cookie').split(';');
  return get(url + response.headers.get('location'), { cookie });
}

async function checkServing(entry, app, password) {
  const server = spawn(process.execPath, [entry, 'serve', '--port', '0'], { cwd: app, env });
  const closed = once(server, 'close');
  let said = '';
  server.stderr.on('data', (text) => (said += text));
  try {
    let url;
    for await (const line of createInterface({ input: server.stdout, signal })) {
      if ((url = /^Ready at (\S+)/.exec(line)?.[1])) break;
    }
    assert(url, `helium serve did not start:\n${said}`);
    server.stdout.resume();

    const page = await get(`${url}/account/sign-in`);
    const assets = [...page.matchAll(/(?:src|href)="(\/[^"]+\.(css|js))"/g)];
    assert.deepEqual(new Set(assets.map(([, , kind]) => kind)), new Set(['css', 'js']));
    for (const [, path] of assets) await get(url + path);
    const authorization = `Basic ${btoa(`check:${password}`)}`;
    assert.match(await get(`${url}/rest/clinic/v1/clinics`, { authorization }), /Riverside/);
    assert.match(await signIn(url), /Amara Okafor/);
    assert.match(await get(`${url}/_dev/model`), /Patient/);
  } finally {
    server.kill();
    await closed;
  }
}

async function check(name) {
  const started = Date.now();
  // With a space, as many users' folders have.
  const prefix = join(scratch, `from ${name}`);
  mkdirSync(prefix);
  const flags = '--global --install-links --prefer-offline --no-audit --no-fund';
  await run(`npm install ${flags} --prefix "${prefix}" "${await sources[name]()}"`, prefix);

  const installed = join(prefix, windows ? '' : 'lib', 'node_modules', 'helium-toolchain');
  assert.match(readFileSync(join(installed, 'dist', 'LICENCES.txt'), 'utf8'), /^leaflet /m);

  const command = `"${join(prefix, windows ? '' : 'bin', 'helium')}"`;
  const app = join(prefix, 'clinic');
  const helium = async (line, cwd = app) => JSON.parse(await run(`${command} ${line} --json`, cwd));
  await helium('init clinic', prefix);
  try {
    assert((await helium('migrate')).changes.length > 0, 'helium migrate made no tables.');
    assert((await helium('test')).passed > 0, 'helium test ran no tests.');
    const { password } = await helium('api-user add check');
    await helium(`invite --role Nurse --mobile ${nurse.mobile} --password ${nurse.password}`);
    await checkServing(join(installed, 'bin', 'run.js'), app, password);
  } finally {
    await run(`${command} db stop --force`, app, {});
  }
  console.log(
    `Installed from ${name}, and it works (${Math.round((Date.now() - started) / 1000)} s).`,
  );
}

try {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(sources);
  for (const name of names) assert(name in sources, `Choose "tarball" or "git", not "${name}".`);
  // Side by side, and both to their end, so that the folder is not removed from under either.
  const outcomes = await Promise.allSettled(names.map(check));
  for (const { reason } of outcomes.filter(({ status }) => status === 'rejected')) {
    console.error(reason);
    process.exitCode = 1;
  }
} finally {
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
