// `helium csv-export` beside `psql \copy`, and the memory that a workbook takes to write and to
// import. The table has an id and six mixed columns. Each time is the median wall time of the whole
// command, start-up and compilation included, over rounds in which the contenders take turns. The
// export keeps the rows' order, so psql is timed both in that order and in none. Memory is the peak
// resident size of the helium process. The workbook that is imported has its text in shared strings,
// as Excel saves it, with one of its own for each row.
//
// BENCH_CSV_ROWS sets the rows that are exported (1,000,000), BENCH_CSV_ROUNDS the rounds (3), and
// BENCH_XLSX_ROWS the rows of the workbook (500,000).
import { execFileSync } from 'node:child_process';
import { createWriteStream, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { pathToFileURL } from 'node:url';
import { ZipFile } from 'yazl';
import { partsOf } from '../test/csv/xlsx/workbooks.ts';
import { race, report } from './measure.ts';
import { withPostgres } from './postgres.ts';
import { withProject } from './project.ts';

const rows = Number(process.env.BENCH_CSV_ROWS ?? 1_000_000);
const rounds = Number(process.env.BENCH_CSV_ROUNDS ?? 3);
const sheetRows = Number(process.env.BENCH_XLSX_ROWS ?? 500_000);

const headers = ['orchard', 'crates', 'weight', 'picked', 'weighed', 'organic'];
const attributes =
  'string orchard; int crates; decimal weight; date picked; datetime weighed; bool organic;';
const files = {
  'helium.json': '{ "name": "bench" }',
  'Model.mez': `persistent object Harvest { ${attributes} } persistent object Sheet { ${attributes} }`,
  'peak.mjs': `import { writeFileSync } from 'node:fs';
    process.on('exit', () => writeFileSync('peak', String(process.resourceUsage().maxRSS)));`,
};

function writeSheet(path: string): Promise<void> {
  function* xml(start: string, item: (n: number) => string, end: string) {
    yield start;
    for (let first = 0; first < sheetRows; first += 1000) {
      const length = Math.min(1000, sheetRows - first);
      yield Array.from({ length }, (_, n) => item(first + n)).join('');
    }
    yield end;
  }
  const row = (n: number) => {
    const day = 42_000 + ((n * 7919) % 3650);
    const cells = [
      ['t="s"', n + headers.length],
      ['', (n * 31) % 100_000],
      ['', ((n * 17) % 1_000_000) / 100],
      ['s="2"', day],
      ['s="3"', day + (n % 86_400) / 86_400],
      ['t="b"', n % 2],
    ].map(([kind, value], at) => `<c r="${'ABCDEF'[at]}${n + 2}" ${kind}><v>${value}</v></c>`);
    return `<row r="${n + 2}">${cells.join('')}</row>`;
  };
  const growing: Record<string, [string, (n: number) => string]> = {
    'xl/sheet0.xml': ['</sheetData>', row],
    'xl/strings.xml': ['</sst>', (n) => `<si><t>Orchard ${n}, north side</t></si>`],
  };
  const zip = new ZipFile();
  for (const [name, text] of Object.entries(partsOf([{ rows: [headers] }]))) {
    const [mark, item] = growing[name] ?? [];
    const at = text.indexOf(mark);
    const content = item ? xml(text.slice(0, at), item, text.slice(at)) : [text];
    zip.addReadStream(Readable.from(content, { objectMode: false }), name, { compressionLevel: 1 });
  }
  zip.end();
  return pipeline(zip.outputStream, createWriteStream(path));
}

await withPostgres((url) =>
  withProject(files, url, async (project) => {
    const { root: cwd } = project;
    const psql = (command: string) =>
      execFileSync('psql', ['-X', '-At', url, '-c', command], { cwd }).toString().trim();
    const probe = ['--import', pathToFileURL(join(cwd, 'peak.mjs')).href];
    /** Also makes sure that the command has taken every row, and gives its peak memory. */
    const helium = (expected: number, ...words: string[]) => {
      const command = [...probe, resolve('bin/run.js'), ...words, '--database-url', url, '--json'];
      const result = JSON.parse(
        execFileSync(process.execPath, command, { cwd, stdio: 'pipe' }).toString(),
      );
      const count = result.exported ?? result.imported;
      if (count !== expected) throw new Error(`${words[0]} took ${count} rows, not ${expected}`);
      return Number(readFileSync(join(cwd, 'peak'), 'utf8')) / 1024;
    };
    const reportPeak = (work: string, ours: number) =>
      report(`peak memory ${work} / limit`, { ours, baseline: 300, unit: 'MB', atMost: 1 });

    project.helium('migrate');
    psql(`INSERT INTO bench.harvest (_id_, _tstamp_, ${headers})
      SELECT (lpad(to_hex(n), 8, '0') || substr(md5(n::text), 9))::uuid, now() + n * interval '1 ms',
        'Orchard ' || n, n * 31 % 100000, n * 17 % 1000000 / 100.0, date '2015-01-01' + n % 3650,
        timestamp '2015-01-01' + n * interval '311 s', n % 3 = 0
      FROM generate_series(1, ${rows}) n`);
    psql('VACUUM ANALYZE bench.harvest');
    psql('CHECKPOINT');
    const copy = (order: string) =>
      psql(
        `\\copy (SELECT _id_, ${headers} FROM bench.harvest ${order}) TO 'psql.csv' (FORMAT csv, HEADER)`,
      );
    let peak = 0;
    const times = await race(
      {
        ours: () => (peak = Math.max(peak, helium(rows, 'csv-export', 'Harvest', 'ours.csv'))),
        ordered: () => copy('ORDER BY _tstamp_, _id_'),
        unordered: () => copy(''),
      },
      rounds,
    );
    const compare = (work: string, baseline: number, atMost?: number) =>
      report(`${rows} rows / psql \\copy ${work}`, {
        ours: times.ours,
        baseline,
        unit: 'ms',
        atMost,
      });
    compare('in the same order', times.ordered, 1.5);
    compare('in no order', times.unordered);
    reportPeak(`exporting ${rows} rows`, peak);

    if (sheetRows === 0) return;
    await writeSheet(join(cwd, 'in.xlsx'));
    for (const [verb, file] of [
      ['import', 'in.xlsx'],
      ['export', 'out.xlsx'],
    ]) {
      const start = performance.now();
      const used = helium(sheetRows, `csv-${verb}`, 'Sheet', file);
      const seconds = ((performance.now() - start) / 1000).toFixed(1);
      reportPeak(`${verb}ing ${sheetRows} rows of .xlsx, in ${seconds} s`, used);
    }
  }),
);
