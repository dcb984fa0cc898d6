// Ordinary DSL code on derived indexes, at 100,000 and a million rows. Each read is a whole
// authenticated request to `serve --production`. Its baseline is one empty request, and then the best
// prepared statement on a copy of the table that is indexed by hand. A lap is 200 of them in a row,
// the lookups with a new value each time, and figures are medians of nine laps, in turns. Memory is the
// server's resident size after them.
//
// The table is filled by `helium csv-import`, which is timed as a whole command, three times, in turns
// with the same import into a schema that has no derived indexes. The text is random, which is the
// worst case for its index. BENCH_INDEX_ROWS sets the sizes, with commas between them.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { Agent, get } from 'node:http';
import { join } from 'node:path';
import pg from 'pg';
import { race, report } from './measure.ts';
import { withPostgres } from './postgres.ts';
import { type Project, withProject } from './project.ts';

const sizes = (process.env.BENCH_INDEX_ROWS ?? '100000,1000000').split(',').map(Number);
const lap = 200;

const filesOf = (name: string, derivedIndexes: boolean) => ({
  'helium.json': JSON.stringify({ name, apiName: 'bench', database: { derivedIndexes } }),
  'Jars.mez': `persistent object Jar { string code; date filled; int grams; decimal price; bool sold; }
    unit Jars;
    @GET("nothing") int nothing() { return 0; }
    @GET("coded/{code}") Jar coded(string code) { return Jar:equals(code, code).first(); }
    @GET("latest") Jar latest() { Jar[] jars = Jar:all(); jars.sortDesc("filled"); return jars.first(); }`,
});

const codeOf = (n: number) => createHash('md5').update(String(n)).digest('hex');

function csvOf(rows: number): string {
  const lines = Array.from({ length: rows }, (_, n) => {
    const filled = new Date(Date.UTC(2015, 0, 1 + ((n * 7919) % 3650))).toISOString().slice(0, 10);
    return `${codeOf(n)},${filled},${n % 900},${(n % 5000) / 100},${n % 3 === 0}\n`;
  });
  return `code,filled,grams,price,sold\n${lines.join('')}`;
}

async function measureImport(indexed: Project, plain: Project, client: pg.Client, rows: number) {
  indexed.write({ 'jars.csv': csvOf(rows) });
  const load = (project: Project) => () =>
    assert.equal(
      project.helium('csv-import', 'Jar', join(indexed.root, 'jars.csv')).imported,
      rows,
    );
  const empty = (schema: string) => async () => {
    await client.query(`SET session_replication_role = replica; TRUNCATE ${schema}.jar`);
    await client.query('CHECKPOINT');
  };
  const { ours, baseline } = await race(
    {
      emptyPlain: empty('plain'),
      baseline: load(plain),
      emptyOurs: empty('bench'),
      ours: load(indexed),
    },
    3,
  );
  report('csv-import with two derived indexes / with none', { ours, baseline, unit: 'ms' });
}

async function measureReads(
  url: string,
  headers: Record<string, string>,
  client: pg.Client,
  rows: number,
) {
  await client.query(`DROP TABLE IF EXISTS by_hand; CREATE TABLE by_hand AS TABLE bench.jar;
    CREATE INDEX ON by_hand (code); CREATE INDEX ON by_hand (filled DESC, _tstamp_, _id_)`);
  await client.query('VACUUM ANALYZE by_hand, bench.jar, plain.jar');

  const options = { agent: new Agent({ keepAlive: true }), headers };
  const request = (path: string) =>
    new Promise<string>((resolve, reject) => {
      get(`${url}/rest/bench/${path}`, options, (response) => {
        let body = '';
        response.on('data', (text) => (body += text)).on('end', () => resolve(body));
      }).on('error', reject);
    });
  let turn = 0;
  const nextCode = () => codeOf((turn++ * 7919) % rows);
  const repeat = (work: () => Promise<unknown>) => async () => {
    for (let n = 0; n < lap; n++) await work();
  };

  const reads = [
    {
      work: 'equals(text, x).first()',
      atMost: 2,
      path: (code: string) => `coded/${code}`,
      query: (code: string) => ({
        name: 'coded',
        text: 'SELECT * FROM by_hand WHERE code = $1 ORDER BY _tstamp_, _id_ LIMIT 1',
        values: [code],
      }),
    },
    {
      work: 'sortDesc on a date, then first()',
      atMost: 3,
      path: () => 'latest',
      query: () => ({
        name: 'latest',
        text: 'SELECT * FROM by_hand ORDER BY filled DESC, _tstamp_, _id_ LIMIT 1',
      }),
    },
  ];
  for (const { work, atMost, path, query } of reads) {
    const code = nextCode();
    const expected = (await client.query(query(code))).rows[0]._id_;
    assert.equal(JSON.parse(await request(path(code)))._id, expected);
    const contenders = {
      ours: repeat(() => request(path(nextCode()))),
      baseline: repeat(() => request('nothing').then(() => client.query(query(nextCode())))),
    };
    await race(contenders, 5);
    const { ours, baseline } = await race(contenders, 9);
    const each = (milliseconds: number) => (1000 * milliseconds) / lap;
    report(work, { ours: each(ours), baseline: each(baseline), unit: 'µs', atMost });
  }
  options.agent.destroy();
}

async function measure(indexed: Project, plain: Project, client: pg.Client): Promise<void> {
  for (const project of [indexed, plain]) project.helium('migrate');
  const headers = { authorization: indexed.authorization() };
  for (const rows of sizes) {
    console.log(` ${rows.toLocaleString('en')} rows`);
    await measureImport(indexed, plain, client, rows);
    const server = await indexed.serve('--production');
    await measureReads(server.url, headers, client, rows);
    report('memory / limit', { ours: server.megabytes(), baseline: 250, unit: 'MB', atMost: 1 });
  }
}

await withPostgres(async (url) => {
  const client = new pg.Client(url);
  await client.connect();
  await withProject(filesOf('bench', true), url, (indexed) =>
    withProject(filesOf('plain', false), url, (plain) => measure(indexed, plain, client)),
  ).finally(() => client.end());
});
