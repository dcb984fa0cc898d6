import { existsSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { platformSchema } from '../../src/database/index.ts';
import { helium, startHelium, type Options } from '../support/cli.ts';
import { testDatabase } from '../support/database.ts';
import { tempProject } from '../support/project.ts';

async function setUp() {
  const database = testDatabase();
  const { url, schema, pool } = database;
  await pool.query(`CREATE SCHEMA ${schema}; CREATE TABLE ${schema}.hive (name text, bees bigint)`);
  const project = tempProject({
    'helium.json': JSON.stringify({ name: schema }),
    '.env': `DATABASE_URL="${url}"`,
  });
  const db = (args: string[], options?: Options) =>
    helium(['db', ...args], { cwd: project.root, ...options });
  const hives = async () => (await pool.query(`SELECT name FROM ${schema}.hive`)).rows;
  return { ...database, project, db, hives };
}

describe('the choice of database', () => {
  test("comes from .env and the app's name, and is announced without the password", async () => {
    const { db, schema, url, project } = await setUp();
    const { json, stderr } = await db(['sql', 'SELECT current_schema()', '--json']);
    expect(json.rows).toEqual([{ current_schema: schema }]);
    expect(stderr).toBe(`Database: ${url.replace(/:[^:/@]*@/, ':***@')}, schema ${schema}\n`);
    expect(existsSync(project.path('.helium'))).toBe(false);
  });

  test('prefers the environment to .env, and flags to both', async () => {
    const { db } = await setUp();
    const env = { DATABASE_URL: 'postgres://127.0.0.1/second' };
    expect((await db(['url'], { env })).stdout).toBe(`${env.DATABASE_URL}\n`);
    const flags = ['--database-url', 'postgres://127.0.0.1/first', '--schema', 'other', '--json'];
    expect((await db(['url', ...flags], { env })).json).toEqual({
      ok: true,
      url: 'postgres://127.0.0.1/first',
      schema: 'other',
    });
  });

  test('does not fall back when --database-url is empty', async () => {
    const { db } = await setUp();
    expect(await db(['reset', '--yes', '--database-url', ''])).toMatchObject({ code: 2 });
  });
});

describe('db sql', () => {
  test('prints a table or a line for each statement, and notices apart', async () => {
    const { db } = await setUp();
    const { stdout, stderr } = await db([
      'sql',
      `DROP TABLE IF EXISTS wasp; INSERT INTO hive VALUES ('North', 40000), (E'a\\nb', NULL);
       TABLE hive`,
    ]);
    expect(stdout.split('\n')).toEqual([
      'DROP TABLE',
      'INSERT (2 rows)',
      'name   bees',
      '─────  ─────',
      'North  40000',
      'a↵b    NULL',
      '(2 rows)',
      '',
    ]);
    expect(stderr).toContain('NOTICE: table "wasp" does not exist');
  });

  test('gives exact values as JSON in any time zone', async () => {
    const { db } = await setUp();
    const sql = `SELECT 9007199254740993 AS big, 1.10 AS price, date '2024-02-29' AS day,
      timestamp '2024-02-29 23:30:00.123456' AS moment, true AS yes, NULL AS nothing, 1 AS n, 2 AS n,
      '{"a": [9007199254740995, "9007199254740997"]}'::jsonb AS doc, '{0.5,NaN}'::float8[] AS list`;
    const { json, stdout } = await db(['sql', sql, '--json'], {
      env: { TZ: 'Pacific/Kiritimati' },
    });
    expect(stdout).toMatch(/"big": 9007199254740993,[^]* 9007199254740995,\s+"9007199254740997"/);
    expect(json.statements).toEqual([{ command: 'SELECT', rowCount: 1 }]);
    expect(json.rows[0]).toMatchObject({
      price: '1.10',
      day: '2024-02-29',
      moment: '2024-02-29 23:30:00.123456',
      yes: true,
      nothing: null,
      n: 1,
      n_2: 2,
      list: [0.5, 'NaN'],
    });
  });

  test('points at an error, and undoes the statements before it', async () => {
    const { db, hives } = await setUp();
    const sql = `INSERT INTO hive VALUES ('South');\nSELECT '🐝', nam FROM hive`;
    const { code, json } = await db(['sql', sql, '--json']);
    expect(code).toBe(1);
    expect(json.error).toMatchObject({
      message: `column "nam" does not exist\n  SELECT '🐝', nam FROM hive\n               ^`,
      remedy: expect.stringContaining('hive.name'),
      line: 2,
      column: 13,
    });
    expect(await hives()).toEqual([]);
  });

  test('reads standard input in the encoding that it has', async () => {
    const { db } = await setUp();
    const input = Buffer.from(`\ufeff-- a note\r\nSELECT 'é' AS letter;\r\n`, 'utf16le');
    expect((await db(['sql', '-', '--json'], { input })).json.rows).toEqual([{ letter: 'é' }]);
  });

  test('runs a statement that cannot be in a transaction', async () => {
    const { db } = await setUp();
    expect(await db(['sql', 'VACUUM hive'])).toMatchObject({ code: 0, stdout: 'VACUUM\n' });
  });

  test.each([
    ['BEGIN', /does not end it/],
    ['VACUUM hive', /cannot run inside a transaction/],
    ['COPY hive TO STDOUT', /\\copy in psql/],
    ['COPY hive FROM STDIN', /\\copy in psql/],
    ['SELECT generate_series(1, 1000000000)', /too large to show/],
  ])('refuses an insert followed by %s, and keeps nothing', async (sql, message) => {
    const { db, hives } = await setUp();
    const result = await db(['sql', `INSERT INTO hive VALUES ('East'); ${sql}`]);
    expect(result).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
    expect(await hives()).toEqual([]);
  });

  test('keeps nothing of a statement that was interrupted', async () => {
    const { project, pool, schema, hives } = await setUp();
    const blocker = await pool.connect();
    await blocker.query('BEGIN; LOCK hive');
    const sql = `INSERT INTO ${schema}.hive VALUES ('West')`;
    const sessions = async () =>
      (await pool.query('SELECT FROM pg_stat_activity WHERE query = $1', [sql])).rowCount;
    const running = startHelium(['db', 'sql', sql], { cwd: project.root });
    await vi.waitUntil(sessions, 60_000);
    const { code } = await running.stop('SIGINT');
    await blocker.query('COMMIT').finally(() => blocker.release());
    await vi.waitUntil(async () => !(await sessions()), 60_000);
    expect([code, await hives()]).toEqual([130, []]);
  });
});

describe('db reset', () => {
  test('needs --yes without a terminal', async () => {
    const { db, hives } = await setUp();
    expect(await db(['reset'])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('--yes'),
    });
    expect(await hives()).toEqual([]);
  });

  test("drops the app's schema and ours, and no other", async () => {
    const { db, pool, schema, hives } = await setUp();
    const neighbour = await setUp();
    await pool.query(`
      CREATE TYPE mood AS ENUM ('calm');
      CREATE FUNCTION touch() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
      CREATE TABLE queen (id serial PRIMARY KEY, mood mood DEFAULT 'calm' CHECK (mood = 'calm'));
      CREATE TRIGGER touch BEFORE UPDATE ON queen FOR EACH ROW EXECUTE FUNCTION touch();
      CREATE VIEW big_hive AS TABLE hive;
      CREATE SCHEMA ${platformSchema(schema)} CREATE TABLE note (queen int REFERENCES ${schema}.queen)`);
    const { json } = await db(['reset', '--yes', '--json']);
    expect(json).toEqual({ ok: true, dropped: [schema, platformSchema(schema)] });
    await expect(hives()).rejects.toThrow('does not exist');
    expect(await neighbour.hives()).toEqual([]);
    expect((await db(['reset', '--yes'])).stdout).toContain('nothing to delete');
  });

  test("refuses to take another schema's view with it", async () => {
    const { db, schema, hives } = await setUp();
    const neighbour = await setUp();
    await neighbour.pool.query(`CREATE VIEW report AS TABLE ${schema}.hive`);
    const { code, stderr } = await db(['reset', '--yes']);
    expect([code, await hives()]).toEqual([1, []]);
    expect(stderr).toContain(`view ${neighbour.schema}.report`);
  });
});
