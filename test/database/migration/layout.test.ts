import { describe, expect, it } from 'vitest';
import { tracking } from '../../../src/database/index.ts';
import { modelOf } from './models.ts';
import { id, schemaUnderTest } from './schema-under-test.ts';

const clinic = {
  Patient: { name: 'string', friends: 'ManyToMany Patient', card: 'OneToOne Card via holder' },
  Card: {},
  Nurse: { rounds: 'OneToMany Visit via leader' },
  Visit: { fee: 'int', patient: 'ManyToOne Patient via visits', nurses: 'ManyToMany Nurse' },
};

describe('the layout', () => {
  it('gives each type of attribute its column', async () => {
    const app = schemaUnderTest();
    const Sample = {
      aText: 'string',
      anInt: 'int',
      aBig: 'bigint',
      aDecimal: 'decimal',
      aBool: 'bool',
      aUuid: 'uuid',
      aDate: 'date',
      aTime: 'datetime',
      anEnum: 'MOOD',
      scan: 'blob',
    };
    await app.migrate(
      modelOf(
        { Sample, Note: { body: 'json' } },
        { untracked: ['Note'], enums: { MOOD: ['calm'] } },
      ),
    );
    const timestamp = 'timestamp without time zone';
    expect(await app.columns('sample')).toEqual({
      _id_: 'uuid',
      _tstamp_: timestamp,
      atext: 'text',
      anint: 'integer',
      abig: 'bigint',
      adecimal: 'double precision',
      abool: 'boolean',
      auuid: 'uuid',
      adate: 'date',
      atime: timestamp,
      anenum: 'text',
      scan: 'bytea',
      scan_fname__: 'text',
      scan_mtype__: 'text',
      scan_size__: 'integer',
      _tx_id_: 'bigint',
      _change_type_: '__he_obj_change_type__',
      _change_seq_: 'bigint',
    });
    expect(await app.columns('note')).toEqual({ _id_: 'uuid', _tstamp_: timestamp, body: 'jsonb' });
    expect(await app.columns('__logging_log__')).toEqual({
      _id_: 'uuid',
      _tstamp_: timestamp,
      level: 'text',
      key: 'text',
      value: 'text',
      appuserid: 'uuid',
    });
    expect(await app.values('SELECT hash FROM __he_data_version__')).toEqual([
      expect.stringMatching(/^[\da-f]{64}$/),
    ]);
  });

  it('stores each kind of relationship where Helium does', async () => {
    const app = schemaUnderTest();
    await app.migrate(clinic);
    const names = async (table: string) => Object.keys(await app.columns(table));
    expect(await names('visit')).toEqual(expect.arrayContaining(['patient_fk', 'leader_fk']));
    expect(await names('visit_nurses')).toEqual([
      'visit_fk',
      'nurse_fk',
      '_tstamp_',
      '_tx_id_',
      '_change_seq_',
    ]);
    expect((await names('patient_friends')).slice(0, 2)).toEqual(['patient_fk', 'friends_fk']);
    await app.sql(`INSERT INTO card (_id_) VALUES ('${id(1)}')`);
    await expect(
      app.sql(`INSERT INTO patient (card_fk) VALUES ('${id(1)}'), ('${id(1)}')`),
    ).rejects.toThrow(/unique/);
    await expect(app.sql(`INSERT INTO visit (patient_fk) VALUES ('${id(2)}')`)).rejects.toThrow(
      /foreign key/,
    );
  });

  it('fills in the id and the time in UTC when an INSERT names neither', async () => {
    const app = schemaUnderTest();
    await app.migrate(clinic);
    await app.sql(
      "BEGIN; SET LOCAL TimeZone = 'Pacific/Auckland'; INSERT INTO card DEFAULT VALUES; COMMIT",
    );
    const [card] = await app.sql('SELECT * FROM card');
    expect(card._id_).toMatch(/^[\da-f-]{36}$/);
    expect(Math.abs(card._tstamp_ - Date.now())).toBeLessThan(600_000);
  });

  it('takes names that are SQL keywords', async () => {
    const app = schemaUnderTest();
    await app.migrate({
      User: { order: ['int', { kind: 'minval', limit: 0 }], select: 'ManyToMany Order' },
      Order: { user: 'ManyToOne User' },
    });
    await app.sql(
      'INSERT INTO "user" ("order") VALUES (1); INSERT INTO "order" DEFAULT VALUES; DELETE FROM "order"',
    );
    expect(await app.values('SELECT "order" FROM "user"')).toEqual([1]);
  });

  it('creates a name of 64 characters once', async () => {
    const app = schemaUnderTest();
    const [object, attribute] = ['O'.repeat(64), 'a'.repeat(64)];
    await app.migrate({ [object]: { [attribute]: ['int', { kind: 'notnull' }] } });
    const { changes } = await app.migrate({
      [object]: { [attribute]: ['int', { kind: 'notnull' }], more: 'int' },
    });
    expect(changes).toHaveLength(1);
    await app.sql(`INSERT INTO ${object} (${attribute}) VALUES (1)`);
  });

  it('keeps apart the indexes of long names, and of names that join up alike', async () => {
    const app = schemaUnderTest();
    const [long, role] = ['L'.repeat(60), 'r'.repeat(55)];
    const both = { [`${role}One`]: 'ManyToOne A', [`${role}Two`]: 'ManyToOne A' };
    await app.migrate({
      [`${long}1`]: both,
      [`${long}2`]: both,
      A: { b_c: 'ManyToOne A' },
      A_b: { c: 'ManyToOne A' },
    });
    // A condition on indexdef would be tried on other tests' indexes too, even as they are dropped.
    const indexes = await app.values(
      'SELECT indexdef FROM pg_indexes WHERE schemaname = current_schema()',
    );
    expect(indexes.filter((definition) => String(definition).endsWith('_fk)'))).toHaveLength(6);
  });
});

describe('change tracking', () => {
  async function populated() {
    const app = schemaUnderTest();
    await app.migrate(clinic);
    await app.sql(`
      INSERT INTO patient (_id_, _tstamp_) VALUES ('${id(1)}', '2020-01-01');
      INSERT INTO nurse (_id_) VALUES ('${id(2)}');
      INSERT INTO visit (_id_, _tstamp_, patient_fk) VALUES ('${id(3)}', '2020-01-01', '${id(1)}');
      INSERT INTO visit_nurses VALUES ('${id(3)}', '${id(2)}')`);
    const deletions = async () =>
      (
        await app.sql(
          `SELECT table_name, id, target_id FROM ${tracking.deletions.table} ORDER BY 1`,
        )
      ).map(Object.values);
    return { ...app, deletions };
  }

  it('stamps a raw UPDATE under any search path, and leaves the time of creation', async () => {
    const app = await populated();
    const [before] = await app.sql('SELECT * FROM visit');
    await app.sql(
      `BEGIN; SET LOCAL search_path = ''; UPDATE ${app.schema}.visit SET fee = 5; DELETE FROM ${app.schema}.nurse; COMMIT`,
    );
    const [after] = await app.sql('SELECT * FROM visit');
    expect([before._change_type_, after._change_type_]).toEqual(['create', 'update']);
    expect(after._tx_id_).toBeGreaterThan(before._tx_id_);
    expect(after._change_seq_).toBeGreaterThan(before._change_seq_);
    expect(after._tstamp_).toEqual(before._tstamp_);
    expect(await app.values(`SELECT DISTINCT _tx_id_ FROM ${tracking.deletions.table}`)).toEqual([
      after._tx_id_,
    ]);
  });

  it('records a delete, the links that go with it, and the references that it clears', async () => {
    const app = await populated();
    await app.sql('DELETE FROM nurse; DELETE FROM patient');
    expect(await app.deletions()).toEqual([
      ['nurse', id(2), null],
      ['patient', id(1), null],
      ['visit_nurses', id(3), id(2)],
    ]);
    expect(await app.sql('SELECT patient_fk, _change_type_ FROM visit')).toEqual([
      { patient_fk: null, _change_type_: 'update' },
    ]);
  });

  it('records the rows that TRUNCATE removes', async () => {
    const app = await populated();
    await app.sql('TRUNCATE visit CASCADE');
    expect(await app.deletions()).toEqual([
      ['visit', id(3), null],
      ['visit_nurses', id(3), id(2)],
    ]);
  });

  it('records the old key of a link that is pointed elsewhere', async () => {
    const app = await populated();
    await app.sql(
      `INSERT INTO nurse (_id_) VALUES ('${id(4)}'); UPDATE visit_nurses SET nurse_fk = nurse_fk; UPDATE visit_nurses SET nurse_fk = '${id(4)}'`,
    );
    expect(await app.deletions()).toEqual([['visit_nurses', id(3), id(2)]]);
  });

  it('stops and starts with @NotTracked', async () => {
    const app = schemaUnderTest();
    const untracked = modelOf({ Card: {} }, { untracked: ['Card'] });
    await app.migrate(untracked);
    await app.sql('INSERT INTO card DEFAULT VALUES');
    await app.migrate({ Card: {} });
    expect(await app.values('SELECT _change_type_ FROM card')).toEqual(['create']);
    await app.migrate(untracked);
    await app.sql('DELETE FROM card');
    expect(await app.sql(`TABLE ${tracking.deletions.table}`)).toEqual([]);
  });
});
