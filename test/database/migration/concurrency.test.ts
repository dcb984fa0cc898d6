import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { migrate, openDatabase, type MigrationStep } from '../../../src/database/index.ts';
import { poolers } from '../../support/pooler.ts';
import { deploymentOf, schemaUnderTest } from './schema-under-test.ts';

const model = { Visit: { fee: 'int' }, Nurse: {} };
const scripts = {
  'a.sql': 'INSERT INTO visit (fee) VALUES (1); DO $$ BEGIN PERFORM pg_sleep(0.1); END $$',
};

type App = ReturnType<typeof schemaUnderTest>;

function another({ schema }: App, url: string): App {
  const database = openDatabase({ url, schema });
  onTestFinished(database.close);
  return schemaUnderTest(database);
}

async function transaction(app: App, sql: string) {
  const client = await app.database.pool.connect();
  onTestFinished(() => client.release(true));
  await client.query(`BEGIN; ${sql}`);
  return client;
}

async function expectOneOfSeveralToWork(app: App, url: string) {
  const runs = [1, 2, 3, 4, 5].map(() =>
    migrate(another(app, url).database, deploymentOf(model, { scripts })),
  );
  expect((await Promise.all(runs)).filter(({ upToDate }) => !upToDate)).toHaveLength(1);
  expect(await app.values('SELECT fee FROM visit')).toEqual([1]);
}

describe('several runs at once on an empty database', () => {
  it('take turns, and only one does the work', async () => {
    const app = schemaUnderTest();
    await expectOneOfSeveralToWork(app, app.database.url);
  });

  it('do so where transactions are serialisable by default', async () => {
    const app = schemaUnderTest();
    const url = new URL(app.database.url);
    url.searchParams.set('options', '-cdefault_transaction_isolation=serializable');
    await expectOneOfSeveralToWork(app, url.href);
  });
});

describe.each(Object.keys(poolers))('behind %s', (pooler) => {
  it('runs take turns, and neither success nor failure strands the lock', async () => {
    const app = schemaUnderTest();
    const url = await poolers[pooler]();
    await expectOneOfSeveralToWork(app, url);
    const pooled = another(app, url);
    await pooled.refusal(model, { scripts: { 'a.sql': 'DROP TABLE absent' } });
    await pooled.migrate({ ...model, Ward: {} });

    const steps: MigrationStep[] = [];
    await app.migrate({ ...model, Bed: {} }, { onProgress: (step) => steps.push(step) });
    expect(steps).toEqual([{ phase: 'schema', detail: 'Create a table for Bed' }]);
  });
});

describe('beside running requests', () => {
  it('a migration gives up on a table that is in use, and says who holds it', async () => {
    const app = schemaUnderTest();
    await app.migrate(model);
    const holder = await transaction(app, 'TABLE visit');
    const { message, remedy } = await app.refusal(
      { ...model, Visit: { fee: 'int', note: 'string' } },
      { lockTimeoutSeconds: 0.2 },
    );
    const { rows } = await holder.query('SELECT pg_backend_pid() AS pid');
    expect(message).toContain('"Add a column for Visit.note" failed');
    expect(message).toMatch(
      new RegExp(`process ${rows[0].pid} .*idle in transaction.* holds visit`),
    );
    expect(remedy).toContain('--lock-timeout');
  });

  it('it does not wait for tables that it leaves alone', async () => {
    const app = schemaUnderTest();
    await app.migrate(model);
    await transaction(
      app,
      "INSERT INTO visit (fee) VALUES (1); DELETE FROM visit; INSERT INTO __logging_log__ (key) VALUES ('k')",
    );
    await app.migrate({ ...model, Nurse: { name: 'string' } });
    expect(await app.columns('nurse')).toHaveProperty('name');
  });

  it('it waits longer for another migration than it would for a table, and says so', async () => {
    const app = schemaUnderTest();
    await app.migrate(model);
    const gate = await transaction(app, 'LOCK nurse IN SHARE MODE');
    const run = { scripts: { 'a.sql': 'INSERT INTO nurse DEFAULT VALUES' } };
    const phases: string[] = [];
    const onProgress = ({ phase }: MigrationStep) => phases.push(phase);
    const first = app.migrate(model, { ...run, onProgress, lockTimeoutSeconds: 100 });
    await vi.waitUntil(() => phases.includes('scripts'), 60_000);
    const second = app.migrate(model, { ...run, onProgress, lockTimeoutSeconds: 0.05 });
    await vi.waitUntil(() => phases.includes('waiting'), 60_000);
    await gate.query('SELECT pg_sleep(0.2); COMMIT');
    expect([(await first).upToDate, (await second).upToDate]).toEqual([false, true]);
  });

  it('it starts again when it loses a deadlock', async () => {
    const app = schemaUnderTest();
    await app.migrate(model);
    // Sequences are not rolled back, so this one fails the first attempt alone.
    await app.sql('CREATE SEQUENCE attempts');
    const text =
      "DO $$ BEGIN IF nextval('attempts') = 1 THEN RAISE deadlock_detected; END IF; END $$";
    await app.migrate(model, { scripts: { 'a.sql': text } });
    expect(await app.values('SELECT last_value FROM attempts')).toEqual([2n]);
  });

  it('it reports a lost connection, with nothing applied', async () => {
    const app = schemaUnderTest();
    const text = 'DO $$ BEGIN PERFORM pg_terminate_backend(pg_backend_pid()), pg_sleep(5); END $$';
    expect((await app.refusal(model, { scripts: { 'a.sql': text } })).message).toContain(
      'terminating connection',
    );
    expect(await app.columns('visit')).toEqual({});
  });
});
