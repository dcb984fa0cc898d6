// Serves the example app, and prints a request that works. Arguments go on to `helium serve`.
import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { parseArgs } from 'node:util';

const root = join(import.meta.dirname, '..');
const text = { type: 'string' };
const { values: flags } = parseArgs({ options: { port: text, host: text, project: text } });
const project = resolve(flags.project ?? join(root, 'examples', 'dairy'));
const user = 'demo';

// The example keeps to its embedded database, whatever the shell has set for some other project.
const env = { ...process.env, DATABASE_URL: '' };
const command = (...words) => [join(root, 'bin', 'run.js'), ...words, '--project', project];

function apiUser(...words) {
  const { stdout } = spawnSync(process.execPath, command('api-user', ...words, '--json'), { env });
  const report = JSON.parse(stdout.toString() || '{}');
  if (!report.ok) throw new Error(report.error?.message ?? 'helium api-user did not finish.');
  return report;
}

/** Kept beside the database, so that the line printed last time still works. */
function password() {
  const file = join(project, '.helium', 'demo-user.json');
  const added = () => apiUser('list').users.find((each) => each.user === user)?.created;
  const kept = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
  const created = added();
  if (created && kept?.created === created) return kept.password;
  if (created) apiUser('remove', user);
  const { password } = apiUser('add', user);
  writeFileSync(file, JSON.stringify({ password, created: added() }), { mode: 0o600 });
  return password;
}

function isFree(port) {
  return new Promise((resolve) => {
    const probe = createServer().on('error', () => resolve(false));
    probe.listen(port, flags.host ?? '127.0.0.1', () => probe.close(() => resolve(true)));
  });
}

const port = flags.port ?? ((await isFree(8080)) ? '8080' : '0');
const address = ['--port', port, ...(flags.host ? ['--host', flags.host] : [])];
const server = spawn(process.execPath, command('serve', ...address), {
  env,
  stdio: ['ignore', 'pipe', 'inherit'],
  // Ctrl-C must reach it once, through this process: a second signal would cut its tidying short.
  detached: process.platform !== 'win32',
});
let stopping = false;
function stop(cause) {
  // On Windows the console tells the server of Ctrl-C itself, and any signal of ours would kill it.
  const told = process.platform === 'win32' && cause === 'SIGINT';
  if (!stopping && !told) server.kill('SIGTERM');
  stopping = true;
}
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'exit']) process.on(signal, stop);
server.on('close', (code) => (process.exitCode = code ?? 1));

createInterface(server.stdout).on('line', (line) => {
  console.log(line);
  const [, url] = /^Ready at (\S+)/.exec(line) ?? [];
  if (!url) return;
  console.log(`\nTry it:\n\n  curl -u ${user}:${password()} ${url}/rest/dairy/v1/members\n`);
  const helium = `node ${join(root, 'bin', 'run.js')}`;
  console.log(`For "helium" commands, run "${helium}" in the app's folder.`);
  console.log(`Edit the files in ${project} to see it reload. Ctrl-C stops.\n`);
});
