import { describe, expect, it, vi } from 'vitest';
import {
  migrate,
  reasonNotToStart,
  platformSchema,
  readHistory,
} from '../../../src/database/index.ts';
import { poolers } from '../../support/pooler.ts';
import { another, killedAt, traffic, transaction, type App } from './interference.ts';
import { modelOf, type Objects } from './models.ts';
import { deploymentOf, descriptions, schemaUnderTest } from './schema-under-test.ts';

const notNull = { kind: 'notnull' } as const;
const before: Objects = { Visit: { fee: 'int' }, Nurse: {} };
const after: Objects = {
  Visit: { fee: ['int', { kind: 'minval', limit: 0 }], note: 'string', nurse: 'ManyToOne Nurse' },
  Nurse: {},
  Ward: { head: 'ManyToOne Nurse' },
};
const scripts = {
  'a.sql': `INSERT INTO nurse DEFAULT VALUES;
    -- helium: online
    UPDATE visit v SET fee = fee + (SELECT 1 WHERE true) WHERE v.fee = 1 OR v.fee > 1 -- where
    ;
    -- helium: online
    CREATE INDEX IF NOT EXISTS visit_fee ON visit (fee);`,
  'b.sql': 'INSERT INTO ward DEFAULT VALUES',
};
const online = { online: true, roles: false };

async function withVisits(rows: number, model = before) {
  const app = schemaUnderTest();
  await app.migrate(model, { roles: false });
  await app.sql(`INSERT INTO visit (fee) SELECT 1 FROM generate_series(1, ${rows})`);
  return app;
}

async function expectMigrated(app: App, visits: number) {
  const [state] = await app.sql(`SELECT
    (SELECT count(*)::int FROM visit WHERE fee = 2) AS raised,
    (SELECT count(*)::int FROM nurse) AS nurses, (SELECT count(*)::int FROM ward) AS wards,
    (SELECT indisvalid FROM pg_index WHERE indexrelid = to_regclass('visit_fee')) AS indexed,
    (SELECT count(*)::int FROM pg_constraint WHERE conrelid = 'visit'::regclass AND contype IN ('c', 'f') AND convalidated) AS constraints`);
  expect(state).toEqual({ raised: visits, nurses: 1, wards: 1, indexed: true, constraints: 2 });
}

describe('an online migration', () => {
  it('is previewed as it then runs, and leaves the schema that a plain one does', async () => {
    const [app, plain] = [await withVisits(500), await withVisits(500)];
    const preview = await app.preview(after, { ...online, scripts });
    const { changes } = await app.migrate(after, { ...online, scripts });
    expect(changes).toEqual(preview.changes);
    expect(changes.filter(({ duration }) => duration !== 'moment')).toMatchObject([
      { blocks: 'nothing', sql: expect.stringContaining('INDEX CONCURRENTLY'), rows: 500 },
      { blocks: 'nothing', sql: expect.stringContaining('VALIDATE') },
      { blocks: 'nothing', sql: expect.stringContaining('VALIDATE') },
    ]);
    await plain.migrate(after, { roles: false, scripts });
    const labels = (each: App) =>
      each.values(
        `SELECT json_object_keys(snapshot -> 'digests') FROM ${platformSchema(each.schema)}.last_migration ORDER BY 1`,
      );
    expect(await labels(app)).toEqual(await labels(plain));
    for (const each of [app, plain]) await expectMigrated(each, 500);
    expect(await app.values('SELECT count(DISTINCT _tx_id_) > 1 FROM visit')).toEqual([true]);
  });

  it('can be killed at each step: the old release goes on, and the next run finishes or goes back', async () => {
    let nth = 1;
    for (; ; nth++) {
      const app = await withVisits(150);
      const killed = await killedAt(nth, app, (database) =>
        migrate(database, deploymentOf(after, { scripts }), online),
      );
      if (!killed) break;
      expect(await reasonNotToStart(app.database, deploymentOf(before))).toBeUndefined();
      await app.sql('INSERT INTO visit (fee) VALUES (0)');
      const [ran] = await app.values('SELECT count(*)::int FROM nurse');
      if (ran) expect(await app.values('SELECT count(*)::int FROM ward')).toEqual([1]);
      if (nth % 4 === 2) {
        const { drift } = await app.migrate(before, online);
        expect(drift).toEqual([]);
        await app.sql('INSERT INTO visit (fee) VALUES (-1)');
        const prune = (await app.preview(before)).leftovers;
        await app.migrate(before, { ...online, prune });
        expect(await app.columns('visit')).not.toHaveProperty('note');
        continue;
      }
      expect(await reasonNotToStart(app.database, deploymentOf(after, { scripts }))).toBeDefined();
      const report = await app.migrate(after, { ...online, online: nth % 4 !== 0, scripts });
      expect([report.drift, report.scripts.length]).toEqual([[], ran ? 0 : 2]);
      await expectMigrated(app, 150);
    }
    expect(nth).toBeGreaterThan(12);
  });

  it('holds no lock of its changes while scripts run', async () => {
    const app = await withVisits(1);
    const text = `DO $$ BEGIN PERFORM __he_delete_table_or_view__('ward'); END $$;
      CREATE MATERIALIZED VIEW ward AS SELECT _id_ FROM visit;
      CREATE TABLE held AS SELECT DISTINCT mode FROM pg_locks
      WHERE pid = pg_backend_pid() AND relation IN ('visit'::regclass, 'nurse'::regclass)`;
    await app.migrate(after, { ...online, scripts: { 'a.sql': text } });
    expect(await app.values('TABLE held')).toEqual(['AccessShareLock']);
  });

  it('stops scripts that keep a request waiting, and says how to write them', async () => {
    const app = await withVisits(1);
    const requests = traffic(app, 'UPDATE visit SET fee = fee');
    const text = 'UPDATE visit SET fee = 5;\nDO $$ BEGIN PERFORM pg_sleep(600); END $$';
    const failure = await app.refusal(before, { ...online, scripts: { 'a.sql': text } });
    expect(failure).toMatchObject({
      message: expect.stringContaining('kept requests waiting'),
      remedy: expect.stringMatching(/-- helium: online.*unfinished/),
      place: { file: 'sql-scripts/a.sql', line: 2 },
    });
    expect((await requests.stop()).errors).toEqual([]);
    expect(await app.values('SELECT fee FROM visit')).toEqual([1]);
    expect((await readHistory(app.database, 1))[0]).toMatchObject({ outcome: 'failed' });
  });

  it.each(['-- helium: online', ''])(
    'fills a not-null attribute in the rows that the old release adds meanwhile: %j',
    async (mark) => {
      const app = await withVisits(300);
      const inserts = traffic(app, 'INSERT INTO visit (fee) VALUES (2)');
      const text = `${mark}\nUPDATE visit SET note = 'none' WHERE note IS NULL; DO $$ BEGIN PERFORM pg_sleep(0.1); END $$`;
      const model: Objects = { ...before, Visit: { fee: 'int', note: ['string', notNull] } };
      await app.migrate(model, { ...online, scripts: { 'a.sql': text } });
      const { done } = await inserts.stop();
      expect(await app.values('SELECT count(note)::int FROM visit')).toEqual([300 + done]);
    },
  );

  it('commits no script when the rows still break a new validator', async () => {
    const app = await withVisits(2);
    const model: Objects = { ...before, Visit: { fee: ['int', { kind: 'minval', limit: 5 }] } };
    const run = { ...online, scripts: { 'a.sql': 'UPDATE visit SET fee = fee + 3' } };
    expect((await app.refusal(model, run)).message).toContain('minval(5) in 2 rows');
    expect(await app.values('SELECT fee FROM visit')).toEqual([1, 1]);
  });

  it('takes back its constraints when a row slips in that breaks one', async () => {
    const app = await withVisits(1);
    const writer = await transaction(app, 'INSERT INTO visit (fee) VALUES (-1)');
    const onProgress = ({ phase }) => void (phase === 'waiting' && writer.query('COMMIT'));
    const model: Objects = { ...before, Visit: { fee: after.Visit.fee } };
    const { message } = await app.refusal(model, { ...online, onProgress });
    expect(message).toContain("Visit.fee breaks its validator's minval(0) in 1 row");
    await app.sql('INSERT INTO visit (fee) VALUES (-2)');
  });

  it('leaves no index behind from a build that fails, and does not rerun the scripts for it', async () => {
    const app = await withVisits(2);
    const text = `INSERT INTO nurse DEFAULT VALUES;\n-- helium: online\nCREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS one ON visit (fee)`;
    const run = { ...online, scripts: { 'a.sql': text } };
    expect(await app.refusal(before, run)).toMatchObject({
      message: expect.stringContaining('(fee)=(1) is duplicated'),
      place: { line: 3 },
    });
    expect(await app.values("SELECT to_regclass('one')")).toEqual([null]);
    await app.sql('DELETE FROM visit');
    await app.migrate(before, run);
    expect(await app.sql("SELECT FROM nurse WHERE to_regclass('one') IS NOT NULL")).toHaveLength(1);
  });

  it('backfills a table whose key has two columns', async () => {
    const model = { ...before, Nurse: { visits: 'ManyToMany Visit' } };
    const app = await withVisits(120, model);
    await app.sql(`INSERT INTO nurse SELECT FROM generate_series(1, 3);
      INSERT INTO nurse_visits SELECT nurse._id_, visit._id_ FROM nurse, visit`);
    const text = '-- helium: online\nDELETE FROM nurse_visits';
    await app.migrate(model, { ...online, scripts: { 'a.sql': text } });
    expect(await app.sql('TABLE nurse_visits')).toEqual([]);
  });

  it('renames only together with the scripts', async () => {
    const app = await withVisits(1);
    const model = { ...before, Visit: { price: 'int', nurse: 'ManyToOne Nurse' } };
    const run = (text: string) => ({
      ...online,
      rename: ['Visit.fee=price'],
      scripts: { 'a.sql': text },
    });
    await app.refusal(model, run('UPDATE visit SET price = 1 / 0'));
    expect(await app.values('SELECT fee FROM visit')).toEqual([1]);
    await app.migrate(model, run('UPDATE visit SET price = price + 1'));
    expect(await app.sql('SELECT price, nurse_fk FROM visit')).toEqual([
      { price: 2, nurse_fk: null },
    ]);
  });

  it('widens in batches, through a kill at each step, and no row looks changed', async () => {
    const withFee = (type: string): Objects => ({
      Visit: { fee: [type, { kind: 'minval', limit: 0 }] },
    });
    for (let nth = 2, killed = true; killed; nth++) {
      const app = await withVisits(150, withFee('int'));
      const rows = () =>
        app.sql('SELECT _id_, fee::int, _change_seq_, _change_type_ FROM visit ORDER BY 1');
      killed = await killedAt(nth, app, (database) =>
        migrate(database, deploymentOf(withFee('bigint')), online),
      );
      await app.sql(`INSERT INTO visit (fee) VALUES (5), (NULL);
        UPDATE visit SET fee = 9 WHERE _id_ IN (SELECT _id_ FROM visit ORDER BY 1 LIMIT 1)`);
      await expect(app.sql('UPDATE visit SET fee = -1')).rejects.toThrow('minval');
      const expected = await rows();
      expect(expected.filter(({ _change_type_ }) => _change_type_ === 'update')).toHaveLength(1);
      await app.migrate(withFee('bigint'), { ...online, online: nth % 2 === 0 });
      expect(await rows()).toEqual(expected);
      const columns = Object.entries(await app.columns('visit'));
      expect(columns.filter(([name]) => /fee|wider/.test(name))).toEqual([['fee', 'bigint']]);
    }
  });

  it('keeps the writes made during a widening, and hides no value from an older transaction', async () => {
    const app = await withVisits(500);
    const reader = await transaction(
      app,
      'SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; SELECT',
    );
    const updates = traffic(
      app,
      'UPDATE visit SET fee = fee + 1 WHERE _id_ IN (SELECT _id_ FROM visit ORDER BY random() LIMIT 1)',
    );
    const model = { ...before, Visit: { fee: 'decimal' } };
    const { message } = await app.refusal(model, { ...online, lockTimeoutSeconds: 0.3 });
    expect(message).toContain('began before the values were copied');
    expect((await reader.query('SELECT sum(fee)::int FROM visit')).rows).toEqual([{ sum: 500 }]);
    await reader.query('COMMIT');
    await app.migrate(model, online);
    const { done, errors } = await updates.stop();
    expect([errors, await app.values('SELECT sum(fee) FROM visit')]).toEqual([[], [500 + done]]);
  });

  it('refuses to rewrite a large table, before it changes anything', async () => {
    const withState = (fee: string, state: string) =>
      modelOf(
        { Visit: { fee, state: 'STATE' } },
        { enums: { STATE: [state] }, untracked: ['Visit'] },
      );
    const app = await withVisits(10_001, withState('int', 'Paid') as never);
    const { message, remedy } = await app.refusal(withState('bigint', 'Settled'), {
      ...online,
      rename: ['STATE.Paid=Settled'],
    });
    expect(message).toMatch(
      /"Change Paid to Settled in Visit.state" cannot be done online[^]*helium: online[^]*"Widen[^]*renames nothing/,
    );
    expect(remedy).toContain('Nothing was changed');
    await app.sql('CREATE INDEX fees ON visit (fee)');
    const widening = async () => (await app.refusal(withState('bigint', 'Paid'), online)).message;
    expect(await widening()).toContain('but for the index fees. Drop');
    await app.sql('DROP INDEX fees; CREATE VIEW total AS SELECT sum(fee) FROM visit');
    expect(await widening()).toMatch(/^Changing the type[^]*DROP VIEW \S+$/);
  });

  it('keeps its turn through an index build, and does not wait for a run that waits for it', async () => {
    const app = await withVisits(1);
    const reader = await transaction(
      app,
      'SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; SELECT',
    );
    const run = { ...online, scripts };
    const said: string[] = [];
    const onProgress = ({ detail }) => void said.push(detail);
    const first = app.migrate(after, { ...run, onProgress });
    await vi.waitUntil(() => said.includes('Index visit.nurse_fk'), 60_000);
    const second = app.migrate(after, { ...run, onProgress });
    await vi.waitUntil(() => said.includes('Waiting for another migration of this schema'), 60_000);
    await reader.query('COMMIT');
    expect([descriptions(await first).length > 0, (await second).upToDate]).toEqual([true, true]);
  });

  it.each(Object.keys(poolers))('works behind %s', async (pooler) => {
    const app = await withVisits(150);
    await another(app, await poolers[pooler]()).migrate(after, { ...online, scripts });
    await expectMigrated(app, 150);
  });

  it.each([
    ['INSERT INTO visit DEFAULT VALUES', 'cannot be marked'],
    ['CREATE INDEX ON visit (fee)', 'cannot be marked'],
    ['WITH gone AS (DELETE FROM nurse) UPDATE visit SET fee = 1', 'cannot be marked'],
    ['UPDATE visit SET _id_ = gen_random_uuid()', 'changes the key of visit'],
  ])('refuses the mark on %s, as a plain one does', async (statement, problem) => {
    const run = { scripts: { 'a.sql': `-- helium: online\n${statement}` } };
    expect(await schemaUnderTest().refusal(before, run)).toMatchObject({
      message: expect.stringContaining(problem),
      place: { line: 2 },
    });
  });
});
