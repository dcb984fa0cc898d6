// Authenticated REST against the same two routes written by hand on fastify and pg, with prepared
// statements and a constant Authorization header to compare. Both are processes of their own, on
// the same table of 1,000 rows and six attributes, with pools of 10. wrk (which must be installed)
// loads them in turn over 32 connections; the figures are medians of five rounds of 3 s, after one
// round to warm up.
import { fastify } from 'fastify';
import { type ChildProcessWithoutNullStreams, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { median, report } from './measure.ts';
import { withPostgres } from './postgres.ts';

const path = '/rest/bench/hives';
const files = {
  'helium.json': '{ "name": "bench", "apiName": "bench" }',
  'Model.mez':
    'persistent object Hive { string site; string notes; int frames; decimal weight; bool queenSeen; datetime inspected; }',
  'Api.mez': `unit Api;
    @GET("hives/{id}") Hive read(uuid id) { return Hive:read(id); }
    @POST("hives") void add(Hive hive) { hive.save(); }`,
  'get.lua': `request = function()
    return wrk.format("GET", string.format("${path}/00000000-0000-4000-8000-%012d", math.random(1000)))
  end`,
  'post.lua': `init = function(args) round = args[1]; n = 0 end
  request = function()
    n = n + 1
    return wrk.format("POST", "${path}", nil, string.format(
      '{"_id":"%08x-%04d-4000-8000-%012d","site":"Orchard","notes":"Calm","frames":10,"weight":31.5,"queenSeen":true,"inspected":1700000000000}',
      math.random(2^30), round, n))
  end`,
};

async function serveByHand(connectionString: string, authorization: string) {
  const pool = new pg.Pool({ connectionString, max: 10 });
  const server = fastify();
  server.addHook('onRequest', (request, reply, done) =>
    request.headers.authorization === authorization ? done() : void reply.code(401).send(),
  );
  server.get<{ Params: { id: string } }>(`${path}/:id`, async ({ params }) => {
    const { rows } = await pool.query({
      name: 'read',
      text: 'SELECT _id_ AS _id, site, notes, frames, weight, queenseen AS "queenSeen", inspected FROM bench.hive WHERE _id_ = $1',
      values: [params.id],
    });
    return { ...rows[0], inspected: rows[0].inspected.getTime() };
  });
  server.post<{ Body: Record<string, number> }>(path, async ({ body }, reply) => {
    const { _id, site, notes, frames, weight, queenSeen, inspected } = body;
    await pool.query({
      name: 'add',
      text: 'INSERT INTO bench.hive (_id_, site, notes, frames, weight, queenseen, inspected) VALUES ($1, $2, $3, $4, $5, $6, $7)',
      values: [_id, site, notes, frames, weight, queenSeen, new Date(inspected)],
    });
    return reply.code(204).send();
  });
  console.log(`Ready at ${await server.listen({ host: '127.0.0.1', port: 0 })}`);
}

async function compare(url: string, root: string) {
  const env = { ...process.env, DATABASE_URL: url };
  const command = (...words: string[]) => ['bin/run.js', ...words, '--project', root];
  const helium = (...words: string[]) =>
    JSON.parse(
      execFileSync(process.execPath, command(...words, '--json'), {
        env,
        stdio: 'pipe',
      }).toString(),
    );
  helium('migrate');
  helium(
    'db',
    'sql',
    `INSERT INTO hive (_id_, site, notes, frames, weight, queenseen, inspected)
     SELECT ('00000000-0000-4000-8000-' || lpad(n::text, 12, '0'))::uuid, 'Orchard', 'Calm', 10, 31.5, true, now()
     FROM generate_series(1, 1000) n`,
  );
  const authorization = `Basic ${btoa(`bench:${helium('api-user', 'add', 'bench').password}`)}`;

  const children: ChildProcessWithoutNullStreams[] = [];
  async function start(words: string[]) {
    const child = spawn(process.execPath, words, { env });
    children.push(child);
    return String(await once(child.stdout, 'data')).replace(/^Ready at |\s+$/g, '');
  }

  let runs = 0;
  function rate(server: string, script: string): number {
    const headers = [`Authorization: ${authorization}`, 'Content-Type: application/json'];
    const flags = [
      '-t1',
      '-c32',
      '-d3s',
      '-s',
      join(root, script),
      ...headers.flatMap((h) => ['-H', h]),
    ];
    const output = execFileSync('wrk', [...flags, server, '--', String(++runs)]).toString();
    if (output.includes('Non-2xx')) throw new Error(`Some requests failed:\n${output}`);
    return Number(/Requests\/sec:\s+(\S+)/.exec(output)?.[1]);
  }

  try {
    const ours = await start(command('serve', '--production', '--port', '0'));
    const baseline = await start([import.meta.filename, url, authorization]);
    for (const [work, script, atLeast] of [
      ['GET by id', 'get.lua', 0.85],
      ['POST of one object', 'post.lua', 0.8],
    ] as const) {
      const round = () => [rate(ours, script), rate(baseline, script)];
      const rounds = Array.from({ length: 6 }, round).slice(1);
      const of = (side: number) => median(rounds.map((pair) => pair[side]));
      report(work, { ours: of(0), baseline: of(1), unit: 'a second', atLeast });
    }
  } finally {
    await Promise.all(children.map((child) => child.kill() && once(child, 'exit')));
  }
}

if (process.argv.length > 2) await serveByHand(process.argv[2], process.argv[3]);
else {
  const root = mkdtempSync(join(tmpdir(), 'helium-bench-'));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(root, name), text);
  await withPostgres((url) => compare(url, root)).finally(() => rmSync(root, { recursive: true }));
}
