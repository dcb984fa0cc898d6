import { describe, expect, it } from 'vitest';
import { isUpToDate, platformSchema } from '../../../src/database/index.ts';
import type { Objects } from './models.ts';
import { deploymentOf, schemaUnderTest } from './schema-under-test.ts';

const model: Objects = {
  Visit: { fee: ['int', { kind: 'minval', limit: 0 }], nurse: 'ManyToOne Nurse' },
  Nurse: {},
};
const scripts = { 'a.sql': 'CREATE OR REPLACE VIEW staff AS SELECT 1 AS size' };

describe('drift', () => {
  const app = schemaUnderTest();
  const digests = async () =>
    (
      await app.values(
        `SELECT snapshot -> 'digests' FROM ${platformSchema(app.schema)}.last_migration`,
      )
    )[0];
  const named = async (prefix: string) =>
    (
      await app.values(
        `SELECT name FROM (SELECT conname, connamespace FROM pg_constraint UNION SELECT relname, relnamespace FROM pg_class) AS part (name, space)
       WHERE space = current_schema()::regnamespace AND starts_with(name, $1)`,
        [prefix],
      )
    )[0];

  it.each([
    ['ALTER TABLE visit DROP fee', 'column visit.fee was removed'],
    ['DROP TABLE nurse CASCADE', 'table nurse was removed'],
    ['ALTER TABLE visit DROP CONSTRAINT <__he_ck_fee>', 'check visit.__he_ck_fee_minval'],
    [
      'ALTER TABLE visit DROP CONSTRAINT <__he_ck_fee>, ADD CONSTRAINT <__he_ck_fee> CHECK (true)',
      'was changed',
    ],
    ['ALTER TABLE visit DROP CONSTRAINT <__he_fk_nurse>', 'foreign key visit.'],
    ['ALTER TABLE visit DROP CONSTRAINT visit_pkey', 'primary key visit.visit_pkey was removed'],
    ['DROP INDEX <__he_idx_visit>', 'index visit.'],
    ['ALTER TABLE visit DISABLE TRIGGER USER', 'trigger visit.'],
    [
      'ALTER TABLE visit ALTER _tx_id_ SET DEFAULT 0, ALTER _tstamp_ DROP NOT NULL',
      'column visit._tx_id_ was changed',
    ],
    ['DROP FUNCTION __he_track_update__ CASCADE', 'function __he_track_update__() was removed'],
    ['DROP SEQUENCE __he_sync_change_seq__ CASCADE', 'sequence __he_sync_change_seq__ was removed'],
    ['CREATE OR REPLACE VIEW staff AS SELECT 2 AS size', 'view staff was changed'],
  ])('is found after %s though the hash matches, and repaired', async (damage, found) => {
    await app.migrate(model, { scripts });
    const before = await digests();
    const prefix = /<(\w+)>/.exec(damage)?.[1];
    await app.sql(prefix ? damage.replaceAll(`<${prefix}>`, String(await named(prefix))) : damage);
    expect(await isUpToDate(app.database, deploymentOf(model, { scripts }))).toBe(true);

    const preview = await app.preview(model, { scripts });
    expect(preview.upToDate).toBe(false);
    expect(preview.drift.join('\n')).toContain(found);
    await app.migrate(model, { scripts });
    expect(await digests()).toEqual(before);
  });

  it('includes what was added by hand, which a migration reports once and leaves', async () => {
    const app = schemaUnderTest();
    await app.migrate(model, { scripts });
    await app.sql('ALTER TABLE visit ADD rank int; CREATE TABLE scratch (a int PRIMARY KEY)');
    const drift = [
      'The column visit.rank was added by hand',
      'The table scratch was added by hand',
    ];
    expect(await app.preview(model, { scripts })).toMatchObject({ upToDate: false, drift });
    expect(await app.migrate(model, { scripts })).toMatchObject({
      drift,
      changes: [],
      scripts: [],
      leftovers: [],
    });
    expect(await app.columns('visit')).toHaveProperty('rank');
  });

  it.each([false, true])(
    'includes an invalid index, which is rebuilt (online: %s)',
    async (online) => {
      const app = schemaUnderTest();
      await app.migrate(model, { scripts });
      await app.sql('INSERT INTO visit (fee) VALUES (1), (1)');
      await expect(
        app.sql('CREATE UNIQUE INDEX CONCURRENTLY fees ON visit (fee)'),
      ).rejects.toThrow();
      expect(await app.preview(model, { scripts })).toMatchObject({
        upToDate: false,
        notices: [expect.stringContaining('fees of visit is invalid')],
      });
      expect((await app.refusal(model, { scripts, online })).message).toContain(
        '(fee)=(1) is duplicated',
      );
      await app.sql('DELETE FROM visit');
      expect((await app.migrate(model, { scripts, online })).scripts).toEqual([]);
      await expect(app.sql('INSERT INTO visit (fee) VALUES (1), (1)')).rejects.toThrow('"fees"');
    },
  );

  it('is refused when undoing it could lose data', async () => {
    const app = schemaUnderTest();
    await app.migrate(model);
    await app.sql('ALTER TABLE visit ALTER fee TYPE numeric');
    expect((await app.refusal(model)).message).toContain('Visit.fee is numeric in the database');
  });

  it('does not include what scripts do to our tables', async () => {
    const app = schemaUnderTest();
    const scripts = {
      'a.sql':
        'DROP INDEX __idx_he_sync_visit_txid__; ALTER TABLE visit ADD twice int GENERATED ALWAYS AS (fee * 2) STORED',
    };
    await app.migrate(model, { scripts });
    expect((await app.migrate(model, { scripts })).upToDate).toBe(true);
    expect((await app.migrate(model)).leftovers).toEqual([]);
  });

  it("does not include another server version's way of wording definitions", async () => {
    const app = schemaUnderTest();
    await app.migrate(model);
    await app.sql(`UPDATE ${platformSchema(app.schema)}.last_migration
      SET snapshot = jsonb_set(snapshot::jsonb || '{"server": 13}', '{digests, column visit.fee}', '"other"')`);
    expect(await app.preview(model)).toMatchObject({ upToDate: true, drift: [] });
    await app.migrate(model);
    await app.sql('ALTER TABLE visit ALTER fee SET DEFAULT 1');
    expect((await app.preview(model)).drift).toHaveLength(1);
  });

  it('starts afresh when the schema has been dropped', async () => {
    const app = schemaUnderTest();
    await app.migrate(model);
    await app.sql(`DROP SCHEMA ${app.schema} CASCADE`);
    expect(await isUpToDate(app.database, deploymentOf(model))).toBe(false);
    expect((await app.migrate({ Visit: { fee: 'string' } })).drift).toEqual([]);
  });
});
