// Authenticated REST against the same two routes written by hand on fastify and pg, with prepared
// statements and a constant Authorization header to compare, and GET also against fastify with a
// TypeORM repository. All are processes of their own, on the same table of 1,000 rows and six
// attributes, with pools of 10. wrk (which must be installed) loads them in turn over 32
// connections, and then over one, where no two requests can share a statement. The figures are
// medians of nine rounds of 1 s, after three rounds to warm up.
//
// Two more routes read and then write. One counts the inspections of a random hive and adds one with
// the next number; the other does so for the same hive every time. By hand each is a serializable
// transaction of the same two prepared statements, run again at once whenever it fails to serialize.
import { fastify, type FastifyInstance } from 'fastify';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import pg from 'pg';
import { median, report } from './measure.ts';
import { withPostgres } from './postgres.ts';
import { type Project, withProject } from './project.ts';

const path = '/rest/bench/hives';
const files = {
  'helium.json': '{ "name": "bench", "apiName": "bench" }',
  'Model.mez': `persistent object Hive { string site; string notes; int frames; decimal weight; bool queenSeen; datetime inspected; }
    persistent object Inspection { int hive; int number; }`,
  'sql-scripts/index.sql': 'CREATE INDEX IF NOT EXISTS inspection_hive ON inspection (hive)',
  'Api.mez': `unit Api;
    @GET("hives/{id}") Hive read(uuid id) { return Hive:read(id); }
    @POST("hives") void add(Hive hive) { hive.save(); }
    @POST("hives/{hive}/inspections") int inspect(int hive) {
      Inspection inspection = Inspection:new();
      inspection.hive = hive;
      inspection.number = Inspection:equals(hive, hive).length() + 1;
      inspection.save();
      return inspection.number;
    }`,
  'spread.lua': `request = function()
    return wrk.format("POST", string.format("${path}/%d/inspections", math.random(50000)), nil, "{}")
  end`,
  'same.lua': `init = function(args) round = args[1] end
  request = function()
    return wrk.format("POST", string.format("${path}/%d/inspections", 100000 + round), nil, "{}")
  end`,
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

function byHand(server: FastifyInstance, connectionString: string) {
  const pool = new pg.Pool({ connectionString, max: 10 });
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
  server.post<{ Params: { hive: string } }>(`${path}/:hive/inspections`, async ({ params }) => {
    const client = await pool.connect();
    try {
      for (;;) {
        try {
          await client.query('BEGIN ISOLATION LEVEL SERIALIZABLE');
          const { rows } = await client.query({
            name: 'count',
            text: 'SELECT count(*)::int + 1 AS number FROM bench.inspection WHERE hive = $1',
            values: [params.hive],
          });
          await client.query({
            name: 'inspect',
            text: 'INSERT INTO bench.inspection (hive, number) VALUES ($1, $2)',
            values: [params.hive, rows[0].number],
          });
          await client.query('COMMIT');
          return rows[0].number;
        } catch (error) {
          await client.query('ROLLBACK');
          if ((error as pg.DatabaseError).code !== '40001') throw error;
        }
      }
    } finally {
      client.release();
    }
  });
}

async function withTypeOrm(server: FastifyInstance, url: string) {
  const { DataSource, EntitySchema } = await import('typeorm');
  const hive = new EntitySchema<Record<string, unknown>>({
    name: 'hive',
    schema: 'bench',
    columns: {
      _id: { name: '_id_', type: 'uuid', primary: true },
      site: { type: 'text' },
      notes: { type: 'text' },
      frames: { type: 'integer' },
      weight: { type: 'double precision' },
      queenSeen: { name: 'queenseen', type: 'boolean' },
      inspected: { type: 'timestamp' },
    },
  });
  const source = new DataSource({
    type: 'postgres',
    url,
    entities: [hive],
    poolSize: 10,
    installExtensions: false,
  });
  const hives = (await source.initialize()).getRepository(hive);
  server.get<{ Params: { id: string } }>(`${path}/:id`, ({ params }) =>
    hives.findOneByOrFail({ _id: params.id }),
  );
}

async function serveBaseline(kind: string, url: string, authorization: string) {
  const server = fastify();
  server.addHook('onRequest', (request, reply, done) =>
    request.headers.authorization === authorization ? done() : void reply.code(401).send(),
  );
  await (kind === 'typeorm' ? withTypeOrm : byHand)(server, url);
  console.log(`Ready at ${await server.listen({ host: '127.0.0.1', port: 0 })}`);
}

async function compare(url: string, project: Project) {
  project.helium('migrate');
  project.helium(
    'db',
    'sql',
    `INSERT INTO hive (_id_, site, notes, frames, weight, queenseen, inspected)
     SELECT ('00000000-0000-4000-8000-' || lpad(n::text, 12, '0'))::uuid, 'Orchard', 'Calm', 10, 31.5, true, now()
     FROM generate_series(1, 1000) n;
     INSERT INTO inspection (hive, number) SELECT n, 1 FROM generate_series(1, 50000) n;
     ANALYZE inspection`,
  );
  const authorization = project.authorization();

  let runs = 0;
  function rate(server: { url: string }, script: string, connections: number): number {
    const headers = [`Authorization: ${authorization}`, 'Content-Type: application/json'].flatMap(
      (each) => ['-H', each],
    );
    const flags = ['-t1', `-c${connections}`, '-d1s', '-s', join(project.root, script), ...headers];
    const output = execFileSync('wrk', [...flags, server.url, '--', String(++runs)]).toString();
    if (output.includes('Non-2xx')) throw new Error(`Some requests failed:\n${output}`);
    return Number(/Requests\/sec:\s+(\S+)/.exec(output)?.[1]);
  }

  function rates(script: string, servers: { url: string }[], connections = 32): number[] {
    const rounds = Array.from({ length: 12 }, () =>
      servers.map((server) => rate(server, script, connections)),
    ).slice(3);
    return servers.map((_, side) => median(rounds.map((round) => round[side])));
  }

  const ours = await project.serve('--production');
  const plain = await project.start([import.meta.filename, 'pg', url, authorization]);
  const orm = await project.start([import.meta.filename, 'typeorm', url, authorization]);
  const unit = 'a second';
  const get = rates('get.lua', [ours, plain, orm]);
  report('GET by id / by hand', { ours: get[0], baseline: get[1], unit, atLeast: 0.85 });
  report('GET by id / TypeORM', { ours: get[0], baseline: get[2], unit, atLeast: 1.4 });
  const post = rates('post.lua', [ours, plain]);
  report('POST of one object / by hand', { ours: post[0], baseline: post[1], unit, atLeast: 0.8 });
  for (const [script, name] of [
    ['spread.lua', 'Count, then insert'],
    ['same.lua', 'Count, then insert, all for one hive'],
  ]) {
    const [own, baseline] = rates(script, [ours, plain]);
    report(`${name} / by hand`, { ours: own, baseline, unit, atLeast: 0.8 });
  }
  const repeated = project.helium(
    'db',
    'sql',
    'SELECT hive FROM inspection GROUP BY hive, number HAVING count(*) > 1',
  );
  if (repeated.rows.length > 0) throw new Error('An inspection has the number of another');
  for (const method of ['GET', 'POST']) {
    const [alone, baseline] = rates(`${method.toLowerCase()}.lua`, [ours, plain], 1);
    report(`${method} on one connection / by hand`, { ours: alone, baseline, unit });
  }
}

const [kind, url, authorization] = process.argv.slice(2);
if (kind) await serveBaseline(kind, url, authorization);
else await withPostgres((own) => withProject(files, own, (project) => compare(own, project)));
