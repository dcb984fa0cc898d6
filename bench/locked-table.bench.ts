// How long requests for one table take while another table is locked. `serve --production` has its
// default pool of ten. For three seconds a transaction holds the lock, and each 10 ms there is a read
// or a write of the locked table, and a read of the free one. The figure is the slowest request for
// the free table, against the time for which the lock is held. No request may fail.
import { setTimeout as delay } from 'node:timers/promises';
import pg from 'pg';
import { report } from './measure.ts';
import { withPostgres } from './postgres.ts';
import { withProject } from './project.ts';

const lockMilliseconds = 3000;

const files = {
  'helium.json': '{ "name": "bench", "apiName": "bench" }',
  'model/Yard.mez': 'persistent object Gate { int n; } persistent object Shed { int n; }',
  'services/Api.mez': `unit Api;
    @GET("free") int free() { return Gate:all().length(); }
    @GET("read") int read() { return Gate:all().length() + Shed:all().length(); }
    @GET("write") void write() { Shed:new().save(); }`,
};

await withPostgres((url) =>
  withProject(files, url, async (project) => {
    project.helium('migrate');
    const headers = { authorization: project.authorization() };
    const server = await project.serve('--production');
    async function time(path: string): Promise<number> {
      const start = performance.now();
      const reply = await fetch(`${server.url}/rest/bench/${path}`, { headers });
      await reply.text();
      if (!reply.ok) throw new Error(`${path} got ${reply.status}`);
      return performance.now() - start;
    }
    await Promise.all(Array.from({ length: 60 }, (_, n) => time(['free', 'read', 'write'][n % 3])));

    const holder = new pg.Client(url);
    await holder.connect();
    await holder.query('BEGIN; LOCK bench.shed');
    const [free, locked]: Promise<number>[][] = [[], []];
    for (
      const end = performance.now() + lockMilliseconds;
      performance.now() < end;
      await delay(10)
    ) {
      locked.push(time(locked.length % 2 === 0 ? 'read' : 'write'));
      free.push(time('free'));
    }
    await holder.end();
    await Promise.all(locked);
    const ours = Math.max(...(await Promise.all(free)));
    report('slowest request for another table / the lock', {
      ours,
      baseline: lockMilliseconds,
      unit: 'ms',
      atMost: 0.15,
    });
  }),
);
