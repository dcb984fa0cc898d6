// Loops as people write them, through REST on `serve --production`, against the best SQL that does
// the same on the same tables, plus one empty request. There are 5,000 parents. Medians of five, in
// turns. Memory is the highest resident size, at the end of a request, of a server that runs only that loop.
import assert from 'node:assert/strict';
import pg from 'pg';
import { median, report } from './measure.ts';
import { withPostgres } from './postgres.ts';
import { type Project, withProject } from './project.ts';

const parents = 5_000;
const sizes = (process.env.HELIUM_BENCH_ROWS ?? '100000,1000000').split(',').map(Number);
const route = (name: string, body: string) =>
  `@POST("${name}") Answer ${name}() { Answer answer = Answer:new(); int n = 0; ${body} answer.n = n; return answer; }`;
const files = {
  'helium.json': '{ "name": "bench", "apiName": "bench" }',
  'Farms.mez': `persistent object Farm { string code; }
    persistent object Delivery { string note; int bags; decimal price; date day; @ManyToOne Farm farm via deliveries; }
    persistent object Balance { string code; int total; }
    persistent object Payment {
      string code; int amount;
      afterCreate { Balance own = Balance:equals(code, after.code).first(); own.total = own.total + after.amount; }
    }
    object Answer { int n; }
    unit Farms;
    ${route('nothing', '')}
    ${route('countSelector', 'foreach (Farm farm: Farm:all()) { n = n + Delivery:relationshipIn(farm, farm).length(); }')}
    ${route('countChildren', 'foreach (Farm farm: Farm:all()) { n = n + farm.deliveries.length(); }')}
    ${route(
      'findAndSave',
      `for (int i = 1; i <= ${parents}; i++) {
        Delivery made = Delivery:new(); made.bags = -1; made.farm = Farm:equals(code, "F" + i).first(); made.save(); n++; }`,
    )}
    ${route('sum', 'foreach (Delivery each: Delivery:all()) { n = n + each.bags; }')}
    ${route('purge', 'foreach (Delivery each: Delivery:equals(bags, -1)) { Delivery:delete(each); n++; }')}`,
};

const insertDeliveries = (count: number, bags: string) =>
  `INSERT INTO delivery (_id_, _tstamp_, note, bags, price, day, farm_fk)
   SELECT gen_random_uuid(), clock_timestamp(), 'Delivery ' || n, ${bags}, n / 7.0, DATE '2020-01-01' + n % 2000, ids[1 + n % ${parents}]
   FROM generate_series(1, ${count}) n, (SELECT array_agg(_id_) AS ids FROM farm) farms`;
const deleteMarked = 'DELETE FROM delivery WHERE bags = -1';

interface Loop {
  readonly title: string;
  readonly name: string;
  readonly atMost: number;
  /** Gives the same number as the function. */
  readonly byHand: (client: pg.Client) => Promise<number>;
  /** Untimed, around each run. */
  readonly before?: string;
  readonly after?: string;
}

const total = (text: string) => async (client: pg.Client) =>
  (await client.query({ text, rowMode: 'array' })).rows.reduce(
    (sum, row) => sum + Number(row.at(-1)),
    0,
  );
const changed = (text: string) => async (client: pg.Client) => (await client.query(text)).rowCount!;
const groupBy = total('SELECT farm_fk, count(*) FROM delivery GROUP BY 1');

const loops: Loop[] = [
  {
    title: "A selector's length() for each parent",
    name: 'countSelector',
    atMost: 3,
    byHand: groupBy,
  },
  { title: 'parent.children.length() for each', name: 'countChildren', atMost: 3, byHand: groupBy },
  {
    title: 'Sum one attribute',
    name: 'sum',
    atMost: 1.5,
    byHand: total('SELECT bags FROM delivery'),
  },
  {
    title: 'Find by code and save, 5,000 times',
    name: 'findAndSave',
    atMost: 3,
    byHand: changed(
      `INSERT INTO delivery (_id_, bags, farm_fk)
       SELECT gen_random_uuid(), -1, _id_ FROM generate_series(1, ${parents}) n JOIN farm ON code = 'F' || n`,
    ),
    after: deleteMarked,
  },
  {
    title: 'Delete 100,000',
    name: 'purge',
    atMost: 2,
    byHand: changed(deleteMarked),
    before: insertDeliveries(100_000, '-1'),
  },
];

async function measure(project: Project, client: pg.Client, authorization: string, loop: Loop) {
  const server = await project.serve('--production');
  const post = async (name: string) => {
    const response = await fetch(`${server.url}/rest/bench/${name}`, {
      method: 'POST',
      headers: { authorization },
    });
    assert.equal(response.status, 200);
    return ((await response.json()) as { n: number }).n;
  };
  const contenders = [() => post(loop.name), () => post('nothing').then(() => loop.byHand(client))];
  const times: number[][] = [[], []];
  const results = new Set<number>();
  let peak = 0;
  await post('nothing');
  for (let round = 0; round < 5; round++) {
    for (const [position, run] of contenders.entries()) {
      if (loop.before) await client.query(loop.before);
      const start = performance.now();
      results.add(await run());
      times[position].push(performance.now() - start);
      peak = Math.max(peak, server.megabytes());
      if (loop.after) await client.query(loop.after);
    }
  }
  assert.equal(results.size, 1, `${loop.name} and its baseline disagree`);
  const [ours, baseline] = times.map(median);
  report(`${loop.title} (${peak.toFixed(0)} MB)`, {
    ours,
    baseline,
    unit: 'ms',
    atMost: loop.atMost,
  });
}

/** The whole command, once. */
async function measureImport(project: Project, client: pg.Client) {
  const [count, target] = [100_000, 10_000];
  await client.query('INSERT INTO balance (_id_, code, total) SELECT _id_, code, 0 FROM farm');
  const lines = Array.from({ length: count }, (_, n) => `F${1 + ((n * 7919) % parents)},1`);
  project.write({ 'payments.csv': ['code,amount', ...lines].join('\n') });
  const start = performance.now();
  project.helium('csv-import', 'Payment', `${project.root}/payments.csv`);
  const ours = (1000 * count) / (performance.now() - start);
  assert.equal(await total('SELECT sum(total) FROM balance')(client), count);
  report('Import whose trigger updates a balance / target', {
    ours,
    baseline: target,
    unit: 'rows/s',
    atLeast: 1,
  });
}

for (const rows of sizes) {
  console.log(`  ${rows.toLocaleString('en')} rows`);
  await withPostgres((url) =>
    withProject(files, url, async (project) => {
      project.helium('migrate');
      const client = new pg.Client({ connectionString: url, options: '-c search_path=bench' });
      await client.connect();
      try {
        await client.query(
          `INSERT INTO farm (_id_, code) SELECT gen_random_uuid(), 'F' || n FROM generate_series(1, ${parents}) n`,
        );
        await client.query(insertDeliveries(rows, 'n % 50'));
        await client.query('VACUUM ANALYZE');
        const authorization = project.authorization();
        for (const loop of loops) await measure(project, client, authorization, loop);
        if (rows === sizes[0]) await measureImport(project, client);
      } finally {
        await client.end();
      }
    }),
  );
}
