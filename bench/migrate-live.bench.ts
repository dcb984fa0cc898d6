// What each kind of migration does to an app that is being served. `helium serve --production` runs
// on a table of a million rows (or ROWS), and gets 200 requests a second whatever their latency:
// half read a row, a quarter change one, and a quarter add one. Each kind of change is made twice to
// that one table by the `helium migrate` process, once with --online and once without. The figures
// are the longest that any request took meanwhile, and how many did not succeed.
import { execFile } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import pg from 'pg';
import { withPostgres } from './postgres.ts';
import { withProject, type Project } from './project.ts';

const rows = Number(process.env.ROWS ?? 1_000_000);
const longestStall = 500;

const files = {
  'helium.json': '{ "name": "bench", "apiName": "bench" }',
  'Api.mez': `unit Api;
    @GET("hives/{id}") Hive read(uuid id) { return Hive:read(id); }
    @POST("hives/{id}/frames") void addFrame(uuid id) { Hive hive = Hive:read(id); hive.frames = hive.frames + 1; }
    @POST("hives") void add() { Hive hive = Hive:new(); hive.site = "Orchard"; hive.frames = 1; hive.save(); }`,
};

/** The members of Hive by name. Each change is made on top of those before it. */
const members = new Map([
  ['site', 'string site;'],
  ['frames', 'int frames;'],
  ['weight', 'decimal weight;'],
]);
let siteRules = 'notnull();';

const model = () => `validator Site { ${siteRules} } persistent object Keeper { string name; }
  persistent object Hive { @Site("invalid") ${[...members.values()].join(' ')} }`;

interface Kind {
  name: string;
  /** Edits the model for the nth of its two runs, and gives that run's script and flags. */
  edit(n: number): { script?: string; flags?: string[] } | void;
  behindReader?: boolean;
}

const add = (type: string, name: string) => void members.set(name, `${type} ${name};`);

const kinds: Kind[] = [
  { name: 'add an attribute', edit: (n) => add('int', `count${n}`) },
  {
    name: 'the same, behind a reader of 5 s',
    edit: (n) => add('string', `note${n}`),
    behindReader: true,
  },
  { name: 'add a link', edit: (n) => add('@ManyToOne Keeper', `keeper${n}`) },
  {
    name: 'add a validator',
    edit: (n) => void (siteRules += ` regex("^[A-Z][a-z ]{1,9${n}}[0-9]*$");`),
  },
  {
    name: 'add an attribute and a materialised view',
    edit(n) {
      add('bool', `flag${n}`);
      return {
        script: `CREATE MATERIALIZED VIEW sites${n} AS SELECT site, count(DISTINCT _id_) FROM hive GROUP BY 1`,
      };
    },
  },
  {
    name: "a script's index",
    edit: (n) => ({
      script: `-- helium: online\nCREATE INDEX IF NOT EXISTS sites_${n} ON hive (site, frames)`,
    }),
  },
  {
    name: 'rename an attribute',
    edit(n) {
      members.delete(`note${n}`);
      add('string', `remark${n}`);
      return { flags: ['--rename', `Hive.note${n}=remark${n}`] };
    },
  },
  {
    name: 'prune an attribute',
    edit: (n) => (members.delete(`flag${n}`), { flags: ['--prune', '--yes'] }),
  },
  {
    name: 'backfill',
    edit: (n) => ({
      script: `-- helium: online\nUPDATE hive SET count${n} = frames WHERE count${n} IS NULL`,
    }),
  },
  { name: 'widen an int', edit: (n) => add('bigint', `count${n}`) },
];

/** Sends requests until `work` has ended, and waits for all of them. */
async function underLoad(origin: string, authorization: string, work: () => Promise<unknown>) {
  const result = { stall: 0, failed: 0 };
  const statuses = new Set<number>();
  const pending: Promise<void>[] = [];
  async function request(turn: number) {
    const hive = `hives/00000000-0000-4000-8000-${String(1 + Math.floor(Math.random() * rows)).padStart(12, '0')}`;
    const path = [hive, `${hive}/frames`, hive, 'hives'][turn % 4];
    const sent = performance.now();
    const status = await fetch(`${origin}/rest/bench/${path}`, {
      headers: { authorization },
      ...(turn % 2 === 1 && { method: 'POST', body: '{}' }),
    }).then(
      async (response) => (await response.arrayBuffer(), response.status),
      () => 0,
    );
    result.stall = Math.max(result.stall, performance.now() - sent);
    if (status >= 200 && status < 300) return;
    result.failed++;
    statuses.add(status);
  }
  const timer = setInterval(() => pending.push(request(pending.length)), 5);
  const start = performance.now();
  await work().finally(() => clearInterval(timer));
  const seconds = (performance.now() - start) / 1000;
  await Promise.all(pending);
  const answers = statuses.size > 0 ? ` (${[...statuses].join(', ')})` : '';
  const text = `${result.stall.toFixed(0)} ms, ${result.failed} of ${pending.length} failed${answers}, in ${seconds.toFixed(1)} s`;
  return { ...result, text };
}

async function measure(project: Project, url: string, client: pg.Client) {
  project.write({ 'Model.mez': model() });
  project.helium('migrate');
  // Rows lie in no order of their keys, as they do when their ids are random.
  await client.query(`INSERT INTO bench.hive (_id_, site, frames, weight)
    SELECT ('00000000-0000-4000-8000-' || lpad(n::text, 12, '0'))::uuid, 'Orchard ' || n % 1000, 10, 31.5
    FROM generate_series(1, ${rows}) AS n ORDER BY random()`);
  await client.query('VACUUM ANALYZE bench.hive');
  const authorization = project.authorization();
  const server = await project.serve('--production');
  const loaded = (work: () => Promise<unknown>) => underLoad(server.url, authorization, work);
  await loaded(() => sleep(2000));
  console.log(`  with no migration: ${(await loaded(() => sleep(3000))).text}`);

  for (const kind of kinds) {
    for (const [n, online] of [true, false].entries()) {
      const { script = '', flags = [] } = kind.edit(n) ?? {};
      project.write({ 'Model.mez': model(), 'sql-scripts/a.sql': script });
      const words = ['migrate', '--project', project.root, '--database-url', url, ...flags];
      const migrate = () =>
        promisify(execFile)(process.execPath, [
          'bin/run.js',
          ...words,
          ...(online ? ['--online'] : []),
        ]);
      const reader =
        kind.behindReader && client.query('SELECT pg_sleep(5) FROM bench.hive LIMIT 1');
      const { stall, failed, text } = await loaded(migrate);
      await reader;
      const met = stall <= longestStall && failed === 0;
      const verdict = online
        ? ` (at most ${longestStall} ms, and none: ${met ? 'met' : 'MISSED'})`
        : '';
      console.log(`  ${kind.name}, ${online ? 'online' : 'plain'}: ${text}${verdict}`);
      if (online && !met) process.exitCode = 1;
    }
  }
}

await withPostgres(async (url) => {
  const client = new pg.Client(url);
  await client.connect();
  await withProject(files, url, (project) => measure(project, url, client)).finally(() =>
    client.end(),
  );
});
