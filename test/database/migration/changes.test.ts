import { describe, expect, it } from 'vitest';
import { modelOf } from './models.ts';
import { descriptions, id, schemaUnderTest, sqlIn } from './schema-under-test.ts';

describe('a changed model', () => {
  it('gets its new tables, columns and links, and keeps its rows', async () => {
    const app = schemaUnderTest();
    await app.migrate({ Visit: { fee: 'int' } });
    await app.sql('INSERT INTO visit (fee) VALUES (7)');
    const report = await app.migrate({
      Visit: { fee: 'int', note: 'string', nurse: 'ManyToOne Nurse' },
      Nurse: {},
    });
    expect(descriptions(report)).toEqual([
      'Add a column for Visit.note',
      'Add a column for visit.nurse_fk',
      'Index visit.nurse_fk',
      'Create a table for Nurse',
      'Link visit.nurse_fk to nurse',
    ]);
    expect(await app.sql('SELECT fee, note, _change_type_ FROM visit')).toEqual([
      { fee: 7, note: null, _change_type_: 'create' },
    ]);
  });

  it('is previewed as exactly the SQL that is then run, with nothing changed', async () => {
    const app = schemaUnderTest();
    const model = { Visit: { fee: 'int', nurse: 'ManyToOne Nurse' }, Nurse: {} };
    const preview = await app.preview(model, { scripts: { 'a.sql': 'CREATE TABLE extra ()' } });
    expect(
      await app.sql('SELECT FROM pg_namespace WHERE starts_with(nspname, $1)', [app.schema]),
    ).toEqual([]);
    const report = await app.migrate(model, { scripts: { 'a.sql': 'CREATE TABLE extra ()' } });
    expect(preview).toEqual({ ...report, refusals: [] });
  });

  it('has nothing to do when declarations only move', async () => {
    const app = schemaUnderTest();
    await app.migrate({ Visit: { fee: 'int', note: 'string' }, Nurse: {} });
    expect((await app.preview({ Nurse: {}, Visit: { note: 'string', fee: 'int' } })).upToDate).toBe(
      true,
    );
  });

  it('keeps and lists what left it, and finds it again when it comes back', async () => {
    const app = schemaUnderTest();
    const full = { Visit: { fee: 'int', nurse: 'ManyToOne Nurse' }, Nurse: {} };
    await app.migrate(full);
    await app.sql(
      `INSERT INTO nurse (_id_) VALUES ('${id(1)}'); INSERT INTO visit (fee, nurse_fk) VALUES (7, '${id(1)}')`,
    );
    const leftovers = [
      { table: 'visit', column: 'fee' },
      { table: 'visit', column: 'nurse_fk' },
      { table: 'nurse' },
    ];
    expect(await app.migrate({ Visit: {} })).toMatchObject({ changes: [], leftovers });
    expect(await app.migrate({ Visit: {} })).toMatchObject({ upToDate: true, leftovers });
    await app.sql('DELETE FROM nurse');
    expect(await app.migrate(full)).toMatchObject({ changes: [], leftovers: [] });
    expect(await app.sql('SELECT fee, nurse_fk FROM visit')).toEqual([{ fee: 7, nurse_fk: null }]);
  });

  it('can add an enum member and use it in the same run', async () => {
    const app = schemaUnderTest();
    const withMembers = (...MOOD: string[]) =>
      modelOf({ Visit: { mood: 'MOOD' } }, { enums: { MOOD } });
    await app.migrate(withMembers('calm'));
    await app.migrate(withMembers('calm', 'tense'), {
      scripts: {
        'a.sql': `INSERT INTO visit (_id_, mood) VALUES ('${id(1)}', 'tense') ON CONFLICT DO NOTHING`,
      },
    });
    expect(await app.values('SELECT mood FROM visit')).toEqual(['tense']);
    const { notices } = await app.migrate(withMembers('calm'));
    expect(notices).toEqual([`Visit.mood holds a value that its enum lacks in 1 row (${id(1)}).`]);
  });

  it('refuses to take over an unrelated table of the same name', async () => {
    const app = schemaUnderTest();
    await app.migrate({}, { scripts: { 'a.sql': 'CREATE TABLE visit (code text)' } });
    expect((await app.refusal({ Visit: {} })).message).toContain('exists without the key _id_');
  });

  it('takes over a schema that Helium made', async () => {
    const app = schemaUnderTest();
    await app.sql(`
      CREATE SCHEMA ${app.schema};
      CREATE TYPE __he_obj_change_type__ AS ENUM ('create', 'update', 'delete');
      CREATE SEQUENCE __he_sync_change_seq__ START 500;
      CREATE TABLE __he_data_version__ (version text NOT NULL);
      INSERT INTO __he_data_version__ VALUES ('theirs');
      CREATE FUNCTION __he_delete_table_or_view__(name text) RETURNS boolean AS 'SELECT true' LANGUAGE sql;
      CREATE TABLE visit (
        _id_ uuid PRIMARY KEY, _tstamp_ timestamp NOT NULL, fee integer CHECK (fee > 0), retired text,
        _tx_id_ bigint NOT NULL DEFAULT txid_current(),
        _change_type_ __he_obj_change_type__ NOT NULL DEFAULT 'create',
        _change_seq_ bigint NOT NULL DEFAULT nextval('__he_sync_change_seq__'));
      CREATE INDEX __idx_he_sync_visit_txid__ ON visit (_tx_id_);
      INSERT INTO visit VALUES ('${id(1)}', now(), 7, 'kept')`);
    expect((await app.migrate({ Visit: { fee: 'int' } })).leftovers).toEqual([]);
    expect(await app.sql('UPDATE visit SET fee = 8 RETURNING retired, _change_seq_')).toEqual([
      { retired: 'kept', _change_seq_: 501n },
    ]);
    await expect(app.sql('UPDATE visit SET fee = 0')).rejects.toThrow('visit_fee_check');
  });

  it('points out a foreign key that would keep deletions from clearing links', async () => {
    const app = schemaUnderTest();
    await app.sql(`
      CREATE SCHEMA ${app.schema};
      CREATE TABLE ward (_id_ uuid PRIMARY KEY);
      CREATE TABLE visit (
        _id_ uuid PRIMARY KEY, ward_fk uuid REFERENCES ward, next_fk uuid REFERENCES ward ON DELETE SET NULL)`);
    const link = 'ManyToOne Ward';
    const { notices } = await app.migrate({ Ward: {}, Visit: { ward: link, next: link } });
    expect(notices).toEqual([expect.stringContaining('visit_ward_fk_fkey')]);
  });
});

describe('a change of type', () => {
  it.each([
    ['bigint', 2147483647n],
    ['decimal', 2147483647],
  ])('widens int to %s and keeps the values', async (type, value) => {
    const app = schemaUnderTest();
    await app.migrate({ Visit: { fee: ['int', { kind: 'minval', limit: 0 }] } });
    await app.sql('INSERT INTO visit (fee) VALUES (2147483647)');
    await app.migrate({ Visit: { fee: [type, { kind: 'minval', limit: 0 }] } });
    expect(await app.values('SELECT fee FROM visit')).toEqual([value]);
    await app.sql('INSERT INTO visit (fee) VALUES (3000000000)');
    await expect(app.sql('INSERT INTO visit (fee) VALUES (-1)')).rejects.toThrow(
      'check constraint',
    );
  });

  it.each([
    ['string', 'int', '12', 12],
    ['bigint', 'int', '12', 12],
    ['bigint', 'decimal', '12', 12],
    ['decimal', 'int', '11.75', 12],
    ['int', 'string', '12', '12'],
    ['int', 'bool', '12', true],
    ['bool', 'bigint', 'true', 1n],
    ['datetime', 'date', '2024-02-29 10:00', '2024-02-29'],
    ['string', 'blob', 'a\\b', Buffer.from('a\\b')],
    ['blob', 'string', 'ab', 'ab'],
  ])(
    'refuses %s to %s, keeps the column, and gives SQL that does it',
    async (from, to, stored, converted) => {
      const app = schemaUnderTest();
      await app.migrate({
        Visit: { fee: from === 'string' ? [from, { kind: 'minlen', limit: 1 }] : from },
      });
      await app.sql('INSERT INTO visit (fee) VALUES ($1)', [stored]);
      const before = await app.sql('TABLE visit');
      const refusal = await app.refusal({ Visit: { fee: to, other: 'int' } });
      expect(refusal.message).toMatch(/^Visit\.fee is .+ in the database, but the model needs/);
      expect(await app.sql('TABLE visit')).toEqual(before);

      await app.sql(sqlIn(refusal));
      await app.migrate({ Visit: { fee: to } });
      expect(await app.values('SELECT fee FROM visit')).toEqual([converted]);
    },
  );

  it('names a view that blocks it, and goes ahead once that is dropped', async () => {
    const app = schemaUnderTest();
    const scripts = {
      'a.sql':
        'CREATE OR REPLACE VIEW takings AS SELECT sum(fee) FROM visit; CREATE OR REPLACE VIEW ids AS SELECT _id_ FROM visit',
    };
    await app.migrate({ Visit: { fee: 'int' } }, { scripts });
    const refusal = await app.refusal({ Visit: { fee: 'bigint' } }, { scripts });
    expect(refusal.message).toContain(
      'Changing the type of Visit.fee is blocked by the view takings',
    );
    expect(refusal.message).not.toContain('ids');
    await app.sql(sqlIn(refusal));
    await app.migrate({ Visit: { fee: 'bigint' } }, { scripts });
    expect(await app.columns('takings')).toEqual({ sum: 'numeric' });
  });

  it('is not asked of a column whose type a script chose', async () => {
    const app = schemaUnderTest();
    const scripts = { 'a.sql': 'ALTER TABLE visit ALTER fee TYPE numeric(8, 2)' };
    await app.migrate({ Visit: { fee: 'decimal' } }, { scripts });
    await app.migrate({ Visit: { fee: 'decimal', note: 'string' } }, { scripts });
    expect((await app.columns('visit')).fee).toBe('numeric(8,2)');
  });
});

describe('a change of relationship', () => {
  const kinds = {
    ManyToOne: [
      'UPDATE visit SET nurse_fk = $2 WHERE _id_ = $1',
      'SELECT _id_ AS visit, nurse_fk AS nurse FROM visit',
    ],
    OneToOne: [
      'UPDATE visit SET nurse_fk = $2 WHERE _id_ = $1',
      'SELECT _id_ AS visit, nurse_fk AS nurse FROM visit',
    ],
    OneToMany: [
      'UPDATE nurse SET visit_fk = $1 WHERE _id_ = $2',
      'SELECT visit_fk AS visit, _id_ AS nurse FROM nurse',
    ],
    ManyToMany: [
      'INSERT INTO visit_nurse VALUES ($1, $2)',
      'SELECT visit_fk AS visit, nurse_fk AS nurse FROM visit_nurse',
    ],
  };
  type Kind = keyof typeof kinds;
  const names = Object.keys(kinds) as Kind[];
  const linkedBy = (kind: Kind) => ({ Visit: { nurse: `${kind} Nurse via visit` }, Nurse: {} });

  async function linked(kind: Kind) {
    const app = schemaUnderTest();
    await app.migrate(linkedBy(kind));
    await app.sql(
      `INSERT INTO visit (_id_) VALUES ('${id(1)}'); INSERT INTO nurse (_id_) VALUES ('${id(2)}')`,
    );
    await app.sql(kinds[kind][0], [id(1), id(2)]);
    return app;
  }

  it.each(names.flatMap((from) => names.filter((to) => to !== from).map((to) => [from, to])))(
    'from %s to %s is refused, with SQL that keeps the links',
    async (from, to) => {
      const app = await linked(from);
      const refusal = await app.refusal(linkedBy(to));
      expect(refusal.message.match(/.* in the database.*/g)).toEqual([
        `Visit.nurse is @${from} in the database, but @${to} in the model.`,
      ]);
      await app.sql(sqlIn(refusal));
      expect((await app.migrate(linkedBy(to))).leftovers).toEqual([]);
      expect(await app.sql(kinds[to][1])).toEqual([{ visit: id(1), nurse: id(2) }]);
    },
  );

  it('gives SQL that fails rather than drop links that do not fit', async () => {
    const app = await linked('ManyToMany');
    await app.sql(
      `INSERT INTO nurse (_id_) VALUES ('${id(3)}'); INSERT INTO visit_nurse VALUES ('${id(1)}', '${id(3)}')`,
    );
    await expect(app.sql(sqlIn(await app.refusal(linkedBy('ManyToOne'))))).rejects.toThrow(
      'more than one row',
    );
    expect(await app.sql('TABLE visit_nurse')).toHaveLength(2);
  });

  it('is no change when the same link is declared from its other end', async () => {
    const app = await linked('ManyToOne');
    expect(
      (await app.migrate({ Visit: {}, Nurse: { visit: 'OneToMany Visit via nurse' } })).changes,
    ).toEqual([]);
  });

  it('is refused when it points at another object', async () => {
    const app = await linked('ManyToOne');
    const { message } = await app.refusal({ Visit: { nurse: 'ManyToOne Carer' }, Carer: {} });
    expect(message).toContain(
      'Visit.nurse holds links to Nurse, but the model now points it at Carer',
    );
    expect(message).toContain('--rename Nurse=Carer');
  });
});
