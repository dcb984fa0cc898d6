import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { withTransaction, type Database } from '../../src/database/index.ts';
import { testDatabase } from '../support/database.ts';

const firstRow = async ({ pool }: Database, sql: string, values?: unknown[]) =>
  (await pool.query(sql, values)).rows[0];

describe('a connection', () => {
  test('is not made until it is needed', () => {
    expect(testDatabase().pool.totalCount).toBe(0);
  });

  test("has the app's schema first on its search path, and works in UTC", async () => {
    const database = testDatabase();
    expect(
      await firstRow(
        database,
        `SELECT current_setting('search_path') AS path, current_setting('TimeZone') AS zone`,
      ),
    ).toEqual({ path: `${database.schema}, public`, zone: 'UTC' });
  });

  test.each(['Pacific/Kiritimati', 'Pacific/Pago_Pago'])(
    'keeps values exact in %s',
    async (zone) => {
      vi.stubEnv('TZ', zone);
      onTestFinished(() => void vi.unstubAllEnvs());
      const moment = new Date('2024-02-29T23:30:00.123Z');
      expect(
        await firstRow(
          testDatabase(),
          `SELECT date '2024-02-29' AS day, $1::timestamp AS moment, $1::timestamp::text AS stored,
           9007199254740993 AS big, 0.1::float8 + 0.2::float8 AS sum,
           ARRAY[date '2024-02-29', NULL] AS days, ARRAY[$1::timestamp] AS moments,
           ARRAY[[1::bigint]] AS bigs, timestamp '0044-03-15 12:00 BC' AS ancient`,
          [moment],
        ),
      ).toEqual({
        day: '2024-02-29',
        moment,
        stored: '2024-02-29 23:30:00.123',
        big: 9007199254740993n,
        sum: 0.1 + 0.2,
        days: ['2024-02-29', null],
        moments: [moment],
        bigs: [[1n]],
        ancient: new Date('-000043-03-15T12:00:00Z'),
      });
    },
  );

  test.each(['idle', 'checked out'])('that is lost while %s is replaced', async (state) => {
    const database = testDatabase();
    const client = await database.pool.connect();
    const { pid } = (await client.query('SELECT pg_backend_pid() AS pid')).rows[0];
    const ended = new Promise((resolve) => client.once('end', resolve));
    if (state === 'idle') client.release();
    await testDatabase().pool.query('SELECT pg_terminate_backend($1)', [pid]);
    await ended;
    if (state !== 'idle') client.release();
    expect(await firstRow(database, 'SELECT 1 AS one')).toEqual({ one: 1 });
  });
});

describe('a transaction', () => {
  let database: Database;
  beforeAll(async () => {
    database = testDatabase({ maxConnections: 1 });
    await database.pool.query(`CREATE SCHEMA ${database.schema}; CREATE TABLE note (body text)`);
  });
  const has = async (body: string) =>
    (await firstRow(database, 'SELECT 1 FROM note WHERE body = $1', [body])) !== undefined;

  test('commits when its work resolves', async () => {
    await withTransaction(database, (client) => client.query(`INSERT INTO note VALUES ('kept')`));
    expect(await has('kept')).toBe(true);
  });

  test('rolls back when its work rejects', async () => {
    const work = withTransaction(database, async (client) => {
      await client.query(`INSERT INTO note VALUES ('undone')`);
      throw new Error('changed my mind');
    });
    await expect(work).rejects.toThrow('changed my mind');
    expect(await has('undone')).toBe(false);
  });

  test('does not claim success when the error of a statement was swallowed', async () => {
    const work = withTransaction(database, (client) => client.query('SELECT 1/0').catch(() => 0));
    await expect(work).rejects.toThrow('rolled back');
  });

  test("finds the app's tables in a session that someone else has set up", async () => {
    await database.pool.query('SET search_path = public');
    const { command } = await withTransaction(database, (client) => client.query('TABLE note'));
    expect(command).toBe('SELECT');
  });

  test('reports the loss of its connection, and leaves the pool usable', async () => {
    const work = withTransaction(database, (client) =>
      client.query('SELECT pg_terminate_backend(pg_backend_pid())'),
    );
    await expect(work).rejects.toMatchObject({ code: '57P01' });
    expect(await has('nothing')).toBe(false);
  });
});
