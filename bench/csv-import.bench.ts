// `helium csv-import` beside `psql \copy` and pgloader. Each loads the same rows of six mixed
// columns into the same emptied table: that of a tracked object with validators, so with its check
// constraints, primary key and change index. Each figure is the median wall time of the whole
// command, start-up and compilation included, over rounds in which the contenders take turns, on a
// PostgreSQL with default settings. Emptying the table and a checkpoint come before each, untimed.
// Memory is the peak resident size of the helium process.
//
// BENCH_CSV_ROWS sets the rows that are timed (1,000,000), BENCH_CSV_ROUNDS the rounds (3), and
// BENCH_CSV_MEMORY_ROWS the rows of the larger file, whose memory alone is judged (10,000,000).
// BENCH_CSV_OTHER_BUILD is the bin/run.js of another build, to see what a change has cost.
import { execFileSync, spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import {
  appendFileSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import pg from 'pg';
import { race, report } from './measure.ts';
import { withPostgres } from './postgres.ts';

const rows = Number(process.env.BENCH_CSV_ROWS ?? 1_000_000);
const rounds = Number(process.env.BENCH_CSV_ROUNDS ?? 3);
const memoryRows = Number(process.env.BENCH_CSV_MEMORY_ROWS ?? 10_000_000);
const otherBuild = process.env.BENCH_CSV_OTHER_BUILD;

const model = `
validator shortName { notnull(); minlen(2); maxlen(60); }
validator count { minval(0); maxval(100000); }

persistent object Harvest {
    @shortName("invalid.name") string orchard;
    @count("invalid.count") int crates;
    decimal weight;
    date picked;
    datetime weighed;
    bool organic;
}`;
const columns = 'orchard,crates,weight,picked,weighed,organic';
const ownTable = 'bench.harvest';

const folder = mkdtempSync(join(tmpdir(), 'helium-bench-'));
const path = (name: string) => join(folder, name);

function row(n: number): string {
  const picked = new Date(
    Date.UTC(2015, 0, 1) + ((n * 7919) % 3650) * 86_400_000 + (n % 86_400) * 1000,
  );
  const [day, time] = picked.toISOString().split(/[T.]/);
  const orchard = n % 10 === 0 ? `"Orchard ${n}, north side"` : `Orchard ${n}`;
  return `${orchard},${(n * 31) % 100_000},${((n * 17) % 1_000_000) / 100},${day},${day} ${time},${n % 3 === 0}`;
}

const orderedKey = (n: number) => n.toString(16).padStart(8, '0') + randomUUID().slice(8);

function writeRows(file: string, header: string, count: number, line: (n: number) => string) {
  writeFileSync(path(file), `${header}\n`);
  for (let start = 0; start < count; start += 10_000) {
    const length = Math.min(10_000, count - start);
    appendFileSync(path(file), Array.from({ length }, (_, n) => `${line(start + n)}\n`).join(''));
  }
}

const run = (program: string, ...args: string[]) =>
  execFileSync(program, args, { cwd: folder, stdio: 'pipe' });

function isInstalled(program: string): boolean {
  if (!spawnSync(program, ['--version']).error) return true;
  console.log(`  ${program} is not installed, so nothing is compared with it.`);
  return false;
}

async function measure(url: string, client: pg.Client) {
  const bin = resolve('bin/run.js');
  const database = ['--database-url', url, '--schema', 'bench'];
  const probe = pathToFileURL(path('peak.mjs')).href;
  const peaks: number[] = [];
  const helium = (file: string) => {
    run(process.execPath, '--import', probe, bin, 'csv-import', 'Harvest', file, ...database);
    peaks.push(Number(readFileSync(path('peak'), 'utf8')) / 1024);
  };
  const psql = (file: string, names: string) =>
    run(
      'psql',
      '-X',
      url,
      '-c',
      `\\copy ${ownTable} (${names}) FROM '${file}' (FORMAT csv, HEADER)`,
    );

  const loaders: Record<string, () => unknown> = { helium: () => helium('rows.csv') };
  if (otherBuild) {
    // It has its own schema, since an older build refuses that of a newer one.
    const other = (...args: string[]) =>
      run(
        process.execPath,
        resolve(otherBuild),
        ...args,
        '--database-url',
        url,
        '--schema',
        'other',
      );
    other('migrate');
    loaders.other = () => other('csv-import', 'Harvest', 'rows.csv');
  }
  if (isInstalled('psql')) {
    writeRows('keyed.csv', `_id_,${columns}`, rows, (n) => `${orderedKey(n)},${row(n)}`);
    loaders.random = () => psql('rows.csv', columns);
    loaders.ordered = () => psql('keyed.csv', `_id_,${columns}`);
  }
  if (isInstalled('pgloader')) {
    writeFileSync(
      path('rows.load'),
      `LOAD CSV FROM '${path('rows.csv')}' (${columns})
       INTO ${url.replace(/\?.*/, '')} TARGET TABLE ${ownTable} (${columns})
       WITH skip header = 1, fields terminated by ',';`,
    );
    loaders.pgloader = () => run('pgloader', '--root-dir', path('pgloader'), 'rows.load');
  }

  /** Also makes sure that the contender before it has loaded every row. */
  async function empty(expected: number, table = ownTable) {
    const { count } = (await client.query(`SELECT count(*)::int FROM ${table}`)).rows[0];
    if (count !== expected) throw new Error(`${count} rows were loaded, not ${expected}`);
    // As a replica, the table does not record each removed row for the sync engine.
    await client.query(`SET session_replication_role = replica; TRUNCATE ${table}`);
    await client.query('CHECKPOINT');
  }

  run(process.execPath, bin, 'migrate', ...database);
  const turns = Object.entries(loaders).flatMap(([name, load]) => [
    [name, load],
    [`after ${name}`, () => empty(rows, name === 'other' ? 'other.harvest' : ownTable)],
  ]);
  const times = await race(Object.fromEntries(turns), rounds);
  const compare = (work: string, baseline: number | undefined, atMost?: number) =>
    baseline &&
    report(`${rows} rows / ${work}`, { ours: times.helium, baseline, unit: 'ms', atMost });
  console.log(`  ${rows} rows: ${times.helium.toFixed(0)} ms`);
  compare('psql \\copy with gen_random_uuid()', times.random, 0.7);
  compare('psql \\copy with ordered keys', times.ordered, 1.3);
  compare('the other build', times.other, 1.05);
  compare('pgloader', times.pgloader);

  const reportPeak = (count: number, ours: number) =>
    report(`peak memory at ${count} rows / limit`, { ours, baseline: 300, unit: 'MB', atMost: 1 });
  reportPeak(rows, Math.max(...peaks.splice(0)));
  if (memoryRows === 0) return;
  writeRows('rows.csv', columns, memoryRows, row);
  helium('rows.csv');
  await empty(memoryRows);
  reportPeak(memoryRows, peaks[0]);
}

try {
  mkdirSync(path('model'));
  writeFileSync(path('helium.json'), '{}');
  writeFileSync(path('model/Harvest.mez'), model);
  writeFileSync(
    path('peak.mjs'),
    `import { writeFileSync } from 'node:fs';
     process.on('exit', () => writeFileSync('peak', String(process.resourceUsage().maxRSS)));`,
  );
  writeRows('rows.csv', columns, rows, row);
  await withPostgres(async (url) => {
    const client = new pg.Client(url);
    await client.connect();
    await measure(url, client).finally(() => client.end());
  });
} finally {
  rmSync(folder, { recursive: true });
}
