// Whether a backlog syncs in flat memory and linear time. Each figure is one run of the built
// `helium sync --once`, on a fresh schema of a durable server, against the stand-in for Journey in
// this process. Ours is a backlog of 1,000,000 new records and the baseline one of 100,000, first all
// in Helium (which includes reading their echoes back) and then all in Journey. Time is from start to
// exit, and memory is the process's peak resident size. SYNC_BACKLOG sets another size for the
// larger run.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { openDatabase, platformSchema } from '../src/database/index.ts';
import { Journey } from '../test/sync/support/journey.ts';
import { orchardModels, orchardSource } from '../test/sync/support/orchard.ts';
import { report } from './measure.ts';
import { withPostgres } from './postgres.ts';

const large = Number(process.env.SYNC_BACKLOG ?? 1_000_000);
const small = large / 10;

const probe = `data:text/javascript,${encodeURIComponent(
  `process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS));`,
)}`;

async function syncBacklog(url: string, side: 'Helium' | 'Journey', size: number) {
  const schema = `${side.toLowerCase()}_${size}`;
  const project = mkdtempSync(join(tmpdir(), 'helium-bench-'));
  const journey = await Journey.start(orchardModels());
  const database = openDatabase({ url, schema });
  const helium = (...args: string[]) =>
    promisify(execFile)(process.execPath, [
      ...['--import', probe, 'bin/run.js', ...args],
      ...['--json', '--project', project, '--database-url', url, '--schema', schema],
    ]);
  try {
    journey.keepsHistory = false;
    const config = join(project, 'sync.json');
    writeFileSync(config, JSON.stringify({ workingDirectory: '.', journey: journey.config() }));
    writeFileSync(join(project, 'helium.json'), '{}');
    writeFileSync(join(project, 'Orchard.mez'), orchardSource);
    await helium('migrate');
    if (side === 'Helium') {
      await database.pool.query(
        `INSERT INTO plot (name, hectares) SELECT 'plot ' || n, n / 8.0 FROM generate_series(1, $1) n`,
        [size],
      );
    } else {
      for (let n = 0; n < size; n++) journey.save('plot', { name: `plot ${n}`, hectares: n / 8 });
    }

    const start = performance.now();
    const { stdout, stderr } = await helium('sync', config, '--once');
    const seconds = (performance.now() - start) / 1000;

    const { pushed, pulled } = JSON.parse(stdout);
    const { rows } = await database.pool.query('SELECT count(*)::int FROM plot');
    assert.deepEqual([pushed + pulled, rows[0].count, journey.oplog.length], [size, size, size]);
    await database.pool.query(`DROP SCHEMA ${schema}, ${platformSchema(schema)} CASCADE`);
    return { seconds, resident: Number(/peak (\d+)/.exec(stderr)![1]) / 1024 };
  } finally {
    journey.stop();
    await database.close();
    rmSync(project, { recursive: true });
  }
}

await withPostgres(async (url) => {
  for (const side of ['Helium', 'Journey'] as const) {
    const baseline = await syncBacklog(url, side, small);
    const ours = await syncBacklog(url, side, large);
    const work = `${large} changes from ${side} against ${small}`;
    const compare = (name: string, figure: keyof typeof ours, unit: string, atMost?: number) =>
      report(`${work}, ${name}`, { ours: ours[figure], baseline: baseline[figure], unit, atMost });
    compare('time', 'seconds', 's', 13);
    compare('memory', 'resident', 'MB', 1.25);
  }
});
