// `helium db dump` and `helium db restore` of one table of six mixed columns, once at each of two
// sizes, the second ten times the first. Time is that of the whole command, and memory is its peak
// resident size. The server is the embedded PostgreSQL with its default settings. The baseline of
// the larger dump is `psql \copy` of the table through `gzip -1`.
//
// BENCH_BACKUP_ROWS sets the larger size (3,000,000).
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { race, report } from './measure.ts';
import { withPostgres } from './postgres.ts';
import { withProject } from './project.ts';

const largest = Number(process.env.BENCH_BACKUP_ROWS ?? 3_000_000);

const files = {
  'helium.json': '{ "name": "bench" }',
  'model/Harvest.mez': `persistent object Harvest {
    string orchard; int crates; decimal weight; date picked; datetime weighed; bool organic;
  }`,
};

/** The keys are in order, which makes the rows quicker to insert and no quicker to dump. */
const fill = (rows: number) => `
  INSERT INTO harvest (_id_, orchard, crates, weight, picked, weighed, organic)
  SELECT (lpad(to_hex(n), 8, '0') || left(md5(n::text), 24))::uuid, 'Orchard ' || n, n % 977, n / 100.0,
    date '2015-01-01' + n % 3650, timestamp '2015-01-01' + n * interval '1 s', n % 3 = 0
  FROM generate_series(1, ${rows}) n`;

const peakProbe = `data:text/javascript,process.on('exit', () => console.error('RSS', process.resourceUsage().maxRSS))`;

await withPostgres((url) =>
  withProject(files, url, async ({ root, helium }) => {
    function measure(command: string) {
      const words = [
        'db',
        command,
        join(root, 'bench.dump'),
        '--project',
        root,
        '--database-url',
        url,
      ];
      const start = performance.now();
      const { status, stderr } = spawnSync(process.execPath, [
        '--import',
        peakProbe,
        'bin/run.js',
        ...words,
      ]);
      if (status !== 0) throw new Error(String(stderr));
      const megabytes = Number(/RSS (\d+)/.exec(String(stderr))?.[1]) / 1024;
      return { ms: performance.now() - start, MB: megabytes };
    }
    const copy = () =>
      execFileSync('sh', [
        '-c',
        `psql -X "$0" -c '\\copy bench.harvest TO stdout' | gzip -1 > "$1"`,
        url,
        join(root, 'rows.gz'),
      ]);

    const runs = [];
    for (const rows of [largest / 10, largest]) {
      helium('migrate');
      helium('db', 'sql', fill(rows));
      helium('db', 'sql', 'VACUUM harvest');
      const dump = measure('dump');
      const baseline = (await race({ copy }, 1)).copy;
      helium('db', 'reset', '--yes');
      const restore = measure('restore');
      const [{ count }] = helium('db', 'sql', 'SELECT count(*) FROM harvest').rows;
      if (count !== rows) throw new Error(`${count} rows were restored, not ${rows}`);
      helium('db', 'reset', '--yes');
      runs.push({ dump, restore, baseline });
    }

    const [small, large] = runs;
    for (const command of ['dump', 'restore'] as const) {
      for (const [unit, atMost] of [
        ['ms', 13],
        ['MB', 1.25],
      ] as const) {
        const [ours, baseline] = [large[command][unit], small[command][unit]];
        report(`${command} of ${largest} rows / of a tenth`, { ours, baseline, unit, atMost });
      }
    }
    const { dump, baseline } = large;
    report('dump / psql and gzip', { ours: dump.ms, baseline, unit: 'ms', atMost: 1.5 });
  }),
);
