import { describe, expect, it } from 'vitest';
import { readViews, refreshViews } from '../../../src/database/index.ts';
import { startApp } from '../../support/app.ts';
import { failureOf, schemaUnderTest } from './schema-under-test.ts';

const replacing = (kind: string) => ({
  'a.sql': `DO $$ BEGIN
      PERFORM __he_delete_table_or_view__('FeeSummary');
      PERFORM __he_delete_table_or_view__('never_there');
    END $$;
    CREATE ${kind} feesummary AS SELECT _id_, fee FROM visit`,
});

describe.each(['VIEW', 'MATERIALIZED VIEW'])(
  'an object that a script replaces with a %s',
  (kind) => {
    it('is never altered, and migrates again after the model changes', async () => {
      const app = schemaUnderTest();
      const scripts = replacing(kind);
      const Visit = {
        fee: 'int',
        summary: 'ManyToOne FeeSummary',
        others: 'ManyToMany FeeSummary',
      };
      await app.migrate({ Visit, FeeSummary: { fee: 'int' } }, { scripts });
      await app.sql('INSERT INTO visit (fee) VALUES (7)');

      const report = await app.migrate(
        {
          Visit: { ...Visit, note: 'string' },
          FeeSummary: { fee: ['string', { kind: 'notnull' }], more: 'int' },
        },
        { scripts },
      );
      expect(report.changes).toHaveLength(1);
      expect(await app.values('SELECT fee FROM feesummary')).toEqual([7]);
      expect(await readViews(app.database)).toEqual(
        new Map([['feesummary', new Set(['_id_', 'fee'])]]),
      );
      expect((await app.migrate({ Visit: { fee: 'int' } })).leftovers).not.toContainEqual({
        table: 'feesummary',
      });
    });
  },
);

it('adds no constraint to a table that a script replaces in the same run', async () => {
  const app = schemaUnderTest();
  await app.migrate({ Visit: { fee: 'int' }, FeeSummary: { fee: 'int' } });
  const { changes } = await app.migrate(
    { Visit: { fee: 'int' }, FeeSummary: { fee: ['int', { kind: 'notnull' }] } },
    { scripts: replacing('VIEW') },
  );
  expect(changes).toEqual([]);
});

describe('refreshing', () => {
  async function withViews() {
    const app = schemaUnderTest();
    const text = `
      CREATE MATERIALIZED VIEW z_fees AS SELECT _id_, 14 / fee AS share FROM visit;
      CREATE UNIQUE INDEX ON z_fees (_id_);
      CREATE VIEW plain AS TABLE z_fees;
      CREATE MATERIALIZED VIEW a_total AS SELECT sum(share)::int FROM plain`;
    await app.migrate({ Visit: { fee: 'int' } }, { scripts: { 'a.sql': text } });
    await app.sql('INSERT INTO visit (fee) VALUES (7)');
    return app;
  }

  it('takes each materialised view after those that it reads', async () => {
    const app = await withViews();
    expect(await refreshViews(app.database)).toEqual(['z_fees', 'a_total']);
    expect(await app.values('TABLE a_total')).toEqual([2]);
  });

  it('takes one by name, without waiting for its readers when it has a unique index', async () => {
    const app = await withViews();
    const reader = await app.database.pool.connect();
    await reader.query('BEGIN; TABLE z_fees');
    expect(await refreshViews(app.database, 'Z_Fees')).toEqual(['z_fees']);
    reader.release(true);
    expect(await app.sql('SELECT share, sum FROM z_fees, a_total')).toEqual([
      { share: 2, sum: null },
    ]);
  });

  it("can be done by the app, through a script's function", async () => {
    const app = await startApp({
      'Fees.mez': `persistent object Visit { int fee; } persistent object Dear { int fee; }
        unit Fees;
        int count() { return Dear:greaterThan(fee, 5).length(); }
        int renew() { sql:execute("SELECT renew_dear()"); return count(); }`,
      'sql-scripts/dear.sql': `DO $$ BEGIN PERFORM __he_delete_table_or_view__('dear'); END $$;
        CREATE MATERIALIZED VIEW dear AS SELECT _id_, fee FROM visit;
        CREATE FUNCTION renew_dear() RETURNS int LANGUAGE plpgsql SECURITY DEFINER
        AS $$ BEGIN REFRESH MATERIALIZED VIEW dear; RETURN 1; END $$`,
    });
    await app.rows('INSERT INTO visit (fee) VALUES (3), (7)');
    expect([await app.call('Fees:count'), await app.call('Fees:renew')]).toEqual([0, 1]);
  });

  it('says which view failed, or which there are', async () => {
    const app = await withViews();
    expect((await failureOf(refreshViews(app.database, 'plain'))).remedy).toBe(
      'Choose from: a_total, z_fees.',
    );
    await app.sql('UPDATE visit SET fee = 0');
    expect((await failureOf(refreshViews(app.database))).message).toBe(
      'The view z_fees could not be refreshed: division by zero',
    );
  });
});

describe('a view that lacks a column of its object', () => {
  const model = {
    Visit: { fee: 'int' },
    FeeSummary: { totalFee: 'int', scan: 'blob', visit: 'ManyToOne Visit' },
  };
  const viewOf = (columns: string) => ({
    'a.sql': `DO $$ BEGIN PERFORM __he_delete_table_or_view__('feesummary'); END $$;
      CREATE VIEW feesummary AS SELECT ${columns} FROM visit`,
  });
  const lacksFee =
    'The view feesummary has no column "totalfee", so FeeSummary.totalFee is always null.';

  it.each([
    ['fee AS totalfee, _id_ AS visit_fk, NULL::bytea AS scan, 1 AS spare', []],
    ['_id_ AS visit_fk, NULL::bytea AS scan', [lacksFee]],
    [
      'fee AS total_fee, _id_ AS visit_fk, NULL::bytea AS scan',
      [`${lacksFee} It has "total_fee": did you mean "totalfee"?`],
    ],
    [
      'fee AS "totalFee", _id_ AS visit_fk, NULL::bytea AS scan',
      [`${lacksFee} It has "totalFee": did you mean "totalfee"?`],
    ],
    [
      '_id_ AS id, fee AS totalfee, _id_ AS visit, NULL::bytea AS scan',
      [
        'The view feesummary has no column "_id_". It has "id": did you mean "_id_"?',
        'The view feesummary has no column "visit_fk", so FeeSummary.visit is always null. It has "visit": did you mean "visit_fk"?',
      ],
    ],
  ])('is warned of at every migration: %s', async (columns, warnings) => {
    const app = schemaUnderTest();
    const scripts = viewOf(columns);
    expect((await app.migrate(model, { scripts })).warnings).toEqual(warnings);
    expect(await app.migrate(model, { scripts })).toMatchObject({ upToDate: true, warnings });
  });
});
