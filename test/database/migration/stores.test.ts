import { describe, expect, it } from 'vitest';
import {
  isUpToDate,
  migrateStores,
  platformSchema,
  roleNames,
} from '../../../src/database/index.ts';
import { deploymentOf, failureOf, schemaUnderTest } from './schema-under-test.ts';

const first = {
  name: 'keys',
  steps: ["CREATE TABLE keys (name text); INSERT INTO keys VALUES ('a'); -- the first"],
};
const second = {
  name: 'keys',
  steps: [...first.steps, 'ALTER TABLE keys ADD secret text -- hashed'],
};

describe('a store', () => {
  it('is upgraded a step at a time in the platform schema, without rerunning scripts', async () => {
    const app = schemaUnderTest();
    const scripts = { 'a.sql': 'CREATE TABLE once ()' };
    const current = (store: typeof first) =>
      isUpToDate(app.database, deploymentOf({}, { scripts, stores: [store] }));
    expect(await current(first)).toBe(false);
    await app.migrate({}, { scripts, stores: [first] });
    expect([await current(first), await current(second)]).toEqual([true, false]);
    expect((await app.migrate({}, { scripts, stores: [second] })).scripts).toEqual([]);
    expect(await app.sql(`TABLE ${platformSchema(app.schema)}.keys`)).toEqual([
      { name: 'a', secret: null },
    ]);
  });

  it("can be applied alone, by several at once, and leaves the app's schema be", async () => {
    const app = schemaUnderTest();
    await Promise.all([1, 2, 3].map(() => migrateStores(app.database, [second])));
    expect(await app.sql(`TABLE ${platformSchema(app.schema)}.keys`)).toHaveLength(1);
    expect(await app.values('SELECT to_regnamespace($1)', [app.schema])).toEqual([null]);
    expect(await isUpToDate(app.database, deploymentOf({}, { stores: [second] }))).toBe(false);
    await app.migrate({}, { stores: [second] });
  });

  it('is refused when a newer release wrote it, as is our own record', async () => {
    const app = schemaUnderTest();
    await app.migrate({}, { stores: [second] });
    const newer = 'written by a newer release';
    expect((await app.refusal({}, { stores: [first] })).message).toContain(newer);
    expect((await failureOf(migrateStores(app.database, [first]))).message).toContain(newer);
    await app.sql(
      `UPDATE ${platformSchema(app.schema)}.store_versions SET version = 99 WHERE name = 'migration'`,
    );
    expect((await failureOf(isUpToDate(app.database, deploymentOf({})))).message).toContain(newer);
  });
});

describe('preventSchemaGeneration', () => {
  const run = { preventSchemaGeneration: true, stores: [first] };

  it('creates the schema, the roles and our stores, runs the scripts, and says what is lacking', async () => {
    const app = schemaUnderTest();
    const scripts = { 'a.sql': 'CREATE TABLE visit (_id_ uuid, _tstamp_ timestamp)' };
    const model = { Visit: { fee: 'int' }, Nurse: {} };
    const { notices } = await app.migrate(model, { ...run, scripts });
    expect(
      await app.values('SELECT relname FROM pg_class WHERE relnamespace = $1::regnamespace', [
        app.schema,
      ]),
    ).toEqual(['visit']);
    expect(
      await app.sql('SELECT FROM pg_roles WHERE rolname = ANY ($1)', [roleNames(app.schema)]),
    ).toHaveLength(3);
    expect(notices).toEqual([expect.stringMatching(/lacks: column visit\.fee, .*table nurse/)]);
    expect(await isUpToDate(app.database, deploymentOf(model, { ...run, scripts }))).toBe(true);
  });

  it('leaves an existing structure alone until it is turned off', async () => {
    const app = schemaUnderTest();
    await app.migrate({ Visit: { fee: 'int' } });
    await app.migrate({ Visit: { price: 'int' } }, run);
    expect(await app.columns('visit')).not.toHaveProperty('price');
    const rename = ['Visit.fee=price'];
    expect((await app.refusal({ Visit: { price: 'int' } }, { ...run, rename })).message).toContain(
      'preventSchemaGeneration',
    );
    await app.migrate({ Visit: { price: 'int' } }, { rename });
    expect(await app.columns('visit')).not.toHaveProperty('fee');
  });
});
