import { describe, expect, it, vi } from 'vitest';
import { migrate, type MigrationStep } from '../../../src/database/index.ts';
import { poolers } from '../../support/pooler.ts';
import { another, transaction, type App } from './interference.ts';
import { deploymentOf, schemaUnderTest } from './schema-under-test.ts';

const model = { Visit: { fee: 'int' }, Nurse: {} };
const scripts = {
  'a.sql': 'INSERT INTO visit (fee) VALUES (1); DO $$ BEGIN PERFORM pg_sleep(0.1); END $$',
};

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

  it.each([false, true])(
    'it lets requests through while it waits behind a long reader (online: %s)',
    async (online) => {
      const app = schemaUnderTest();
      await app.migrate(model);
      const reader = await transaction(app, 'TABLE visit');
      const phases: string[] = [];
      const migration = app.migrate(
        { ...model, Visit: { fee: 'int', note: 'string' } },
        { online, lockTimeoutSeconds: 600, onProgress: ({ phase }) => phases.push(phase) },
      );
      await vi.waitUntil(() => phases.includes('waiting'), 60_000);
      for (let fee = 0; fee < 5; fee++)
        await app.sql(`INSERT INTO visit (fee) SELECT ${fee} FROM pg_sleep(0.1)`);
      await reader.query('COMMIT');
      await migration;
      expect(await app.sql('SELECT note FROM visit')).toHaveLength(5);
    },
  );

  it('a statement of a script that has nothing to do takes no lock', async () => {
    const app = schemaUnderTest();
    const scripts = {
      'a.sql': `CREATE INDEX IF NOT EXISTS fees ON visit (fee);
        ALTER TABLE ${app.schema}.visit ADD IF NOT EXISTS rank int, DROP IF EXISTS old, DROP CONSTRAINT IF EXISTS rule`,
    };
    await app.migrate(model, { scripts });
    await transaction(app, 'INSERT INTO visit (rank) VALUES (1)');
    await app.migrate(model, { scripts, forceScripts: true, lockTimeoutSeconds: 0.1 });
    expect(await app.values("SELECT to_regclass('fees')::text")).toEqual(['fees']);
  });

  it("it lifts the server's time limits, but for one on its own idleness", async () => {
    const app = schemaUnderTest();
    const [hasLimit] = await app.values("SELECT current_setting('transaction_timeout', true)");
    const url = new URL(app.database.url);
    url.search += `&options=-cstatement_timeout=60000${hasLimit ? '%20-ctransaction_timeout=60000' : ''}`;
    const text = `CREATE TABLE seen AS SELECT name, setting::int FROM pg_settings
      WHERE name IN ('statement_timeout', 'transaction_timeout', 'idle_in_transaction_session_timeout')`;
    await another(app, url.href).migrate(model, { scripts: { 'a.sql': '', 'b.sql': text } });
    expect(await app.sql('SELECT * FROM seen WHERE setting > 0')).toEqual([
      { name: 'idle_in_transaction_session_timeout', setting: 15_000 },
    ]);
  });

  it('it works while a publication has its tables', async () => {
    const app = schemaUnderTest();
    await app.migrate(model);
    // As the first release left it.
    await app.sql(`ALTER TABLE __he_data_version__ REPLICA IDENTITY DEFAULT;
      CREATE PUBLICATION ${app.schema} FOR TABLE __he_data_version__, ${app.schema}__helium.last_migration`);
    const { changes } = await app
      .migrate({ ...model, Ward: {} })
      .finally(() => app.sql(`DROP PUBLICATION ${app.schema}`));
    expect(changes).toHaveLength(1);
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
    const run = {
      scripts: {
        'a.sql':
          'DO $$ BEGIN WHILE NOT EXISTS (TABLE nurse) LOOP PERFORM pg_sleep(0.02); END LOOP; END $$',
      },
    };
    const phases: string[] = [];
    const onProgress = ({ phase }: MigrationStep) => phases.push(phase);
    const first = app.migrate(model, { ...run, onProgress });
    await vi.waitUntil(() => phases.includes('scripts'), 60_000);
    const second = app.migrate(model, { ...run, onProgress, lockTimeoutSeconds: 0.05 });
    await vi.waitUntil(() => phases.includes('waiting'), 60_000);
    await app.sql('INSERT INTO nurse SELECT FROM pg_sleep(0.6)');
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
