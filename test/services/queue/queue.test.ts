import { readdirSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import {
  type Database,
  migrateStores,
  openDatabase,
  platformSchema,
  resetDatabase,
  withTransaction,
} from '../../../src/database/index.ts';
import {
  addJob,
  handle,
  queueStore,
  startWorkers,
  task,
  type Handler,
} from '../../../src/services/queue/index.ts';
import { testDatabase } from '../../support/database.ts';
import { drained, platformSql } from '../../support/jobs.ts';
import { poolers } from '../../support/pooler.ts';
import { eventually } from '../../support/provider.ts';

const note = task<{ text: string }>('note', { attempts: 2 });

async function queue(database = testDatabase()) {
  await migrateStores(database, [queueStore]);
  const { schema, pool } = database;
  const faults: unknown[] = [];
  return {
    database,
    faults,
    sql: (text: string) => platformSql(database, text),
    add: (text: string, options = {}) => addJob({ client: pool, schema }, note, { text }, options),
    async work(handlers: () => Handler[]) {
      const workers = startWorkers({ database, handlers, onError: (e) => faults.push(e) });
      onTestFinished(() => workers.stop());
      return workers;
    },
  };
}

const noting = (done: string[]) => () => [handle(note, async ({ text }) => void done.push(text))];

async function expectToWork(database: Database) {
  const { add, work, faults } = await queue(database);
  const done: string[] = [];
  await work(noting(done));
  await add('one');
  await drained(database);
  expect([done, faults]).toEqual([['one'], []]);
}

describe('the queue', () => {
  it('has every migration of the installed graphile-worker', async () => {
    const { sql } = await queue();
    const files = readdirSync('node_modules/graphile-worker/sql');
    expect(await sql('SELECT id FROM @migrations')).toHaveLength(files.length);
  });

  it('runs the job of a transaction that commits, and not that of one rolled back', async () => {
    const { database, add, work, sql } = await queue();
    const done: string[] = [];
    await work(noting(done));
    const undone = withTransaction(database, async (client) => {
      await addJob({ client, schema: database.schema }, note, { text: 'undone' });
      throw new Error('no');
    });
    await expect(undone).rejects.toThrow('no');
    await add('kept');
    await eventually(async () => expect(await sql('SELECT FROM @jobs')).toEqual([]));
    expect(done).toEqual(['kept']);
  });

  it('adds a job though a worker takes the one with its key at that very moment', async () => {
    const { database, add, sql } = await queue();
    await add('old', { key: 'same' });
    const jobs = `${platformSchema(database.schema)}._private_jobs`;
    const { adding } = await withTransaction(database, async (worker) => {
      await worker.query(`UPDATE ${jobs} SET locked_at = now(), locked_by = 'worker'`);
      const [{ pid }] = (await worker.query('SELECT pg_backend_pid() AS pid')).rows;
      const adding = add('new', { key: 'same' });
      const waiting = `SELECT FROM pg_stat_activity WHERE ${pid} = ANY (pg_blocking_pids(pid))`;
      await eventually(async () => expect(await sql(waiting)).toHaveLength(1));
      return { adding };
    });
    await adding;
    expect(await sql(`SELECT payload, locked_by FROM ${jobs} ORDER BY id`)).toEqual([
      { payload: { text: 'old' }, locked_by: 'worker' },
      { payload: { text: 'new' }, locked_by: null },
    ]);
  });

  it('records a failure for a later attempt, and goes on with the rest of the lane', async () => {
    const { add, work, sql, faults } = await queue();
    await add('bad', { lane: 'one' });
    await add('good', { lane: 'one' });
    await work(() => [
      handle(note, async ({ text }) => {
        if (text === 'bad') throw new Error('It broke');
      }),
    ]);
    await eventually(async () =>
      expect(await sql('SELECT last_error, locked_by FROM @jobs')).toEqual([
        { last_error: 'It broke', locked_by: null },
      ]),
    );
    expect(faults[0]).toEqual(new Error('It broke'));
  });

  it('gives each job to the handlers of the moment', async () => {
    const { add, work } = await queue();
    const [before, after]: string[][] = [[], []];
    let current = noting(before!);
    await work(() => current());
    await add('first');
    await eventually(() => expect(before).toEqual(['first']));
    current = noting(after!);
    await add('second');
    await eventually(() => expect(after).toEqual(['second']));
  });

  it('finishes the job in hand before it stops', async () => {
    const { add, work, sql } = await queue();
    let finish: (() => void) | undefined;
    const workers = await work(() => [handle(note, () => new Promise((done) => (finish = done)))]);
    await add('slow');
    await eventually(() => expect(finish).toBeDefined());
    const stopped = workers.stop();
    finish?.();
    await stopped;
    expect(await sql('SELECT id::text FROM @jobs UNION SELECT id FROM @queue_workers')).toEqual([]);
  });

  it('leaves a job with a worker on another machine until that falls silent', async () => {
    const { add, work, sql } = await queue();
    await add('held');
    await sql(`INSERT INTO @queue_workers (id, machine, pid) VALUES ('far', 'elsewhere', 1);
      UPDATE @_private_jobs SET locked_by = 'far', locked_at = now() - interval '1 hour'`);
    const done: string[] = [];
    await work(noting(done));
    await add('free');
    await eventually(() => expect(done).toEqual(['free']));
    await sql(`UPDATE @queue_workers SET seen_at = now() - interval '1 minute' WHERE id = 'far'`);
    await eventually(() => expect(done).toEqual(['free', 'held']));
  });

  it('works on after losing its connections in the middle of a job', async () => {
    const { database, add, work, sql } = await queue();
    const done: string[] = [];
    let finish: (() => void) | undefined;
    await work(() => [
      handle(note, async ({ text }) => {
        if (!finish) await new Promise<void>((resume) => (finish = resume));
        done.push(text);
      }),
    ]);
    await add('during');
    await eventually(() => expect(finish).toBeDefined());
    await withTransaction(database, async (client) => {
      await platformSql(
        { pool: client, schema: database.schema },
        'SELECT FROM @_private_jobs FOR UPDATE',
      );
      finish?.();
      const cut = `SELECT pg_terminate_backend(pid) FROM pg_locks
        WHERE NOT granted AND pg_backend_pid() = ANY (pg_blocking_pids(pid))`;
      await eventually(async () => expect((await client.query(cut)).rowCount).toBe(1));
    });
    await add('after');
    await eventually(async () => expect(await sql('SELECT FROM @jobs')).toEqual([]));
    expect(done).toContain('after');
  });

  it('reports an outage, and works again when the queue is back', async () => {
    const { database, add, work, faults } = await queue();
    const done: string[] = [];
    await work(noting(done));
    await add('before');
    await eventually(() => expect(done).toEqual(['before']));
    await drained(database);
    await resetDatabase(database);
    await eventually(() => expect(faults).not.toEqual([]));
    await migrateStores(database, [queueStore]);
    // So that the task has another id than the one that the first workers learnt.
    await addJob({ client: database.pool, schema: database.schema }, task('other'), {});
    await add('after');
    await eventually(() => expect(done).toEqual(['before', 'after']));
  });

  it('is installed and worked by a user who owns nothing but its schema', async () => {
    const { pool, schema, url } = testDatabase();
    const user = `${schema}_user`;
    await pool.query(`CREATE ROLE ${user} LOGIN PASSWORD 'secret';
      CREATE SCHEMA ${platformSchema(schema)} AUTHORIZATION ${user}`);
    const { href } = Object.assign(new URL(url), { username: user, password: 'secret' });
    const database = openDatabase({ url: href, schema });
    onTestFinished(async () => {
      await database.close();
      await pool.query(`DROP OWNED BY ${user} CASCADE; DROP ROLE ${user}`);
    });
    await expectToWork(database);
  });

  it.each(Object.entries(poolers))('is worked through %s', async (_name, start) => {
    const { schema } = testDatabase();
    const database = openDatabase({ url: await start(), schema });
    onTestFinished(() => database.close());
    await expectToWork(database);
  });
});
