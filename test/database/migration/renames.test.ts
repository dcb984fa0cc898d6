import { describe, expect, it } from 'vitest';
import { modelOf } from './models.ts';
import { id, schemaUnderTest } from './schema-under-test.ts';

async function withVisit() {
  const app = schemaUnderTest();
  await app.migrate({ Visit: { fee: ['int', { kind: 'notnull' }], scan: 'blob' } });
  await app.sql("INSERT INTO visit (fee, scan, scan_fname__) VALUES (7, 'x', 'x.png')");
  return app;
}

describe('a rename', () => {
  it('keeps the values, constraints and blob details of attributes, and can widen too', async () => {
    const app = await withVisit();
    const model = { Visit: { price: ['bigint', { kind: 'notnull' }], image: 'blob' } } as const;
    const rename = ['Visit.fee=price', 'Visit.scan=image'];
    expect((await app.preview(model, { rename })).refusals).toEqual([]);
    expect((await app.migrate(model, { rename })).leftovers).toEqual([]);
    expect(await app.sql('SELECT price, image, image_fname__ FROM visit')).toEqual([
      { price: 7n, image: Buffer.from('x'), image_fname__: 'x.png' },
    ]);
    await expect(app.sql('INSERT INTO visit DEFAULT VALUES')).rejects.toThrow('price_notnull');
  });

  it('is pointed out, and still works after the new column has been added', async () => {
    const app = await withVisit();
    const model = {
      Visit: { price: ['int', { kind: 'minval', limit: 0 }], scan: 'blob' },
    } as const;
    expect((await app.migrate(model)).notices).toEqual([
      expect.stringContaining('--rename Visit.fee=price'),
    ]);
    await app.migrate(model, { rename: ['Visit.fee=price'] });
    expect(await app.values('SELECT price FROM visit')).toEqual([7]);
    await expect(app.sql('UPDATE visit SET price = -1')).rejects.toThrow('minval');
  });

  it('is refused when the new column has values of its own', async () => {
    const app = await withVisit();
    await app.migrate({ Visit: { price: 'int' } });
    await app.sql('UPDATE visit SET price = 8');
    const { message } = await app.refusal(
      { Visit: { price: 'int' } },
      { rename: ['Visit.fee=price'] },
    );
    expect(message).toContain('visit.price already holds data in 1 row');
  });

  it('does not drop a value that is written to the new column while it waits', async () => {
    const app = await withVisit();
    await app.migrate({ Visit: { price: 'int' } });
    const writer = await app.database.pool.connect();
    await writer.query('BEGIN; UPDATE visit SET price = 8');
    const onProgress = ({ phase }) =>
      void (phase === 'waiting' && writer.query('COMMIT').then(() => writer.release()));
    await app.refusal({ Visit: { price: 'int' } }, { rename: ['Visit.fee=price'], onProgress });
    expect(await app.sql('SELECT fee, price FROM visit')).toEqual([{ fee: 7, price: 8 }]);
  });

  it('renames indexes and constraints, and builds none of them again', async () => {
    const app = schemaUnderTest();
    const fee = ['decimal', { kind: 'minval', limit: 0 }] as const;
    await app.migrate({
      Visit: { fee, nurse: 'OneToOne Nurse', aids: 'ManyToMany Nurse' },
      Nurse: {},
    });
    const identities = () =>
      app.values(`SELECT oid FROM pg_constraint WHERE connamespace = current_schema()::regnamespace
        UNION SELECT relfilenode FROM pg_class WHERE relnamespace = current_schema()::regnamespace ORDER BY 1`);
    const before = await identities();
    await app.migrate(
      { Call: { price: fee, carer: 'OneToOne Carer', aids: 'ManyToMany Carer' }, Carer: {} },
      { rename: ['Visit=Call', 'Nurse=Carer', 'Call.fee=price', 'Call.nurse=carer'] },
    );
    expect(await identities()).toEqual(before);
  });

  it.each([false, true])(
    "of an enum's member changes the stored values (migrated first: %s)",
    async (first) => {
      const app = schemaUnderTest();
      const withState = (...STATE: string[]) =>
        modelOf({ Bill: { state: 'STATE', was: 'STATE', note: 'string' } }, { enums: { STATE } });
      await app.migrate(withState('Due', 'Paid'));
      await app.sql("INSERT INTO bill (state, was, note) VALUES ('Paid', 'Due', 'Paid')");
      const model = withState('Due', 'Settled');
      const slip = await app.refusal(model, { rename: ['STATE.paid=Settled'] });
      expect(slip.message).toContain('nothing under the name paid');
      if (first) await app.migrate(model);
      const rename = ['STATE.Paid=Settled'];
      expect((await app.migrate(model, { rename })).notices).toEqual([]);
      expect(await app.sql('SELECT state, was, note FROM bill')).toEqual([
        { state: 'Settled', was: 'Due', note: 'Paid' },
      ]);
      expect((await app.migrate(model, { rename })).upToDate).toBe(true);
    },
  );

  it('can stay in a deployment script: it does nothing on a new or a renamed database', async () => {
    const app = schemaUnderTest();
    const rename = ['Visit.fee=price', 'Call=Visit'];
    await app.migrate({ Visit: { price: 'int' } }, { rename });
    expect((await app.migrate({ Visit: { price: 'int' } }, { rename })).upToDate).toBe(true);
  });

  it.each([
    [['Vist.fee=price'], 'the model has no persistent object Vist'],
    [['Visit.fee=prize'], 'Visit has no prize'],
    [['Visit.scan=price'], 'Visit still has scan'],
    [['Visit.fea=price'], 'the database has nothing under the name fea'],
    [['Visit._tx_id_=price'], 'the app still needs it'],
    [['Visit.fee=price', 'Visit.fee=scan'], 'it contradicts --rename Visit.fee=scan'],
  ])('refuses %j', async (rename, problem) => {
    const app = await withVisit();
    expect(
      (await app.refusal({ Visit: { price: 'int', scan: 'blob' } }, { rename })).message,
    ).toContain(problem);
  });

  describe.each([false, true])('when the new names were added first: %s', (addedFirst) => {
    it('keeps the links of each kind of relationship', async () => {
      const app = schemaUnderTest();
      await app.migrate({
        Nurse: { boss: 'ManyToOne Nurse', peers: 'ManyToMany Nurse', pupils: 'OneToMany Nurse' },
      });
      await app.sql(`INSERT INTO nurse (_id_, boss_fk, nurse_pupils_fk) VALUES ('${id(1)}', '${id(1)}', '${id(1)}');
        INSERT INTO nurse_peers VALUES ('${id(1)}', '${id(1)}')`);
      const model = {
        Nurse: { chief: 'ManyToOne Nurse', mates: 'ManyToMany Nurse', trainees: 'OneToMany Nurse' },
      };
      const { notices } = await (addedFirst ? app.migrate : app.preview)(model);
      const rename = notices.map((notice) => /--rename (\S+)"/.exec(notice)![1]);
      expect(rename).toEqual(['Nurse.boss=chief', 'Nurse.peers=mates', 'Nurse.pupils=trainees']);

      expect((await app.migrate(model, { rename })).leftovers).toEqual([]);
      expect(
        await app.sql('SELECT chief_fk, nurse_trainees_fk, mates_fk FROM nurse, nurse_mates'),
      ).toEqual([{ chief_fk: id(1), nurse_trainees_fk: id(1), mates_fk: id(1) }]);
      await app.sql('DELETE FROM nurse');
      expect(await app.values('SELECT table_name FROM __he_sync_deletions__ ORDER BY 1')).toEqual([
        'nurse',
        'nurse_mates',
      ]);
    });

    it("keeps an object's rows and links, and frees its old name", async () => {
      const app = schemaUnderTest();
      const Visit = { fee: 'int', nurses: 'ManyToMany Nurse' };
      await app.migrate({ Visit, Nurse: {} });
      await app.sql(`INSERT INTO nurse (_id_) VALUES ('${id(1)}'); INSERT INTO visit (_id_, fee) VALUES ('${id(2)}', 7);
        INSERT INTO visit_nurses VALUES ('${id(2)}', '${id(1)}')`);
      const model = {
        Appointment: { ...Visit, helpers: 'ManyToMany Nurse' },
        Nurse: { next: 'ManyToOne Appointment' },
      };
      const { notices } = await (addedFirst ? app.migrate : app.preview)(model);
      expect(notices).toEqual([expect.stringContaining('--rename Visit=Appointment')]);

      expect((await app.migrate(model, { rename: ['Visit=Appointment'] })).leftovers).toEqual([]);
      expect(
        await app.values(
          'SELECT fee FROM appointment JOIN appointment_nurses ON appointment_fk = _id_',
        ),
      ).toEqual([7]);
      await expect(app.sql(`UPDATE nurse SET next_fk = '${id(9)}'`)).rejects.toThrow('foreign key');
      await app.migrate({ ...model, Visit });
    });
  });
});

describe('pruning', () => {
  const scripts = {
    'a.sql': 'CREATE TABLE IF NOT EXISTS mine (); ALTER TABLE visit ADD IF NOT EXISTS extra int',
  };

  it('drops the leftovers that it is given, and nothing of the model or the scripts', async () => {
    const app = schemaUnderTest();
    await app.migrate(
      {
        Visit: { fee: 'int', note: 'string', tag: 'string', ward: 'ManyToOne Ward' },
        Ward: { beds: 'ManyToMany Bed' },
        Bed: { ward: 'ManyToOne Ward' },
      },
      { scripts },
    );
    const model = { Visit: { fee: 'int' } };
    const { leftovers } = await app.preview(model, { scripts });
    const prune = [
      ...leftovers.filter(({ column }) => column !== 'tag'),
      { table: 'mine' },
      { table: 'visit', column: 'fee' },
      { table: 'visit', column: 'extra' },
    ];
    expect((await app.migrate(model, { scripts, prune })).leftovers).toEqual([
      { table: 'visit', column: 'tag' },
    ]);
    expect(Object.keys(await app.columns('visit')).filter((name) => !name.startsWith('_'))).toEqual(
      ['fee', 'tag', 'extra'],
    );
    expect(
      await app.values(
        "SELECT tablename FROM pg_tables WHERE schemaname = current_schema() AND tablename !~ '^_' ORDER BY 1",
      ),
    ).toEqual(['mine', 'visit']);
  });

  it('does not go on to suggest renaming what it dropped', async () => {
    const app = await withVisit();
    const prune = [{ table: 'visit', column: 'fee' }];
    expect(
      (await app.migrate({ Visit: { price: 'int', scan: 'blob' } }, { prune })).notices,
    ).toEqual([]);
  });

  it('names a view that reads a leftover, and drops nothing', async () => {
    const app = schemaUnderTest();
    await app.migrate(
      { Ward: {} },
      { scripts: { 'a.sql': 'CREATE MATERIALIZED VIEW wards AS SELECT count(*) FROM ward' } },
    );
    const { message } = await app.refusal({}, { prune: [{ table: 'ward' }] });
    expect(message).toContain('Dropping the table ward is blocked by the materialised view wards');
  });
});
