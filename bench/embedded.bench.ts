// What the embedded PostgreSQL adds to a command. Each figure is the median wall time of the built
// command, taking turns with `helium --version`: `db sql "select 1"` when it must create the data,
// when it must start the server, and when the server is running. Making each state is not timed.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { race, report } from './measure.ts';

const project = mkdtempSync(join(tmpdir(), 'helium-bench-'));
writeFileSync(join(project, 'helium.json'), '{}');

const helium = (...args: string[]) =>
  execFileSync(process.execPath, [resolve('bin/run.js'), ...args], {
    cwd: project,
    env: { ...process.env, DATABASE_URL: '' },
    stdio: 'pipe',
  });
const stop = () => helium('db', 'stop');
const erase = () => {
  stop();
  rmSync(join(project, '.helium'), { recursive: true, force: true });
};

async function measure(work: string, prepare: () => unknown, rounds: number, atMost?: number) {
  const query = () => helium('db', 'sql', 'select 1');
  const times = await race({ prepare, version: () => helium('--version'), query }, rounds);
  report(work, { ours: times.query, baseline: times.version, unit: 'ms', atMost });
}

try {
  await measure('first start / --version', erase, 3);
  await measure('later start / --version', stop, 5);
  await measure('attach / --version', () => undefined, 21, 2);
} finally {
  stop();
  rmSync(project, { recursive: true });
}
