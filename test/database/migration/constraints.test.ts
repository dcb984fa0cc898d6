import { describe, expect, it } from 'vitest';
import type { Rule } from '../../../src/model/index.ts';
import { id, schemaUnderTest } from './schema-under-test.ts';

const notnull: Rule = { kind: 'notnull' };

describe('a validator', () => {
  const cases: [string, Rule, accepted: unknown[], refused: unknown[]][] = [
    ['string', notnull, [''], [null]],
    ['string', { kind: 'minlen', limit: 2 }, [null, 'ab', '  ', '😀😀'], ['', '😀']],
    ['string', { kind: 'maxlen', limit: 2 }, [null, '', '😀😀'], ['abc', 'ab ']],
    ['int', { kind: 'minval', limit: 2.5 }, [null, 3], [2]],
    ['int', { kind: 'maxval', limit: -2.5 }, [null, -3], [-2]],
    ['int', { kind: 'maxval', limit: 1e30 }, [2147483647], []],
    ['bigint', { kind: 'maxval', limit: 2 ** 62 }, [2n ** 62n], [2n ** 62n + 1n]],
    [
      'decimal',
      { kind: 'minval', limit: 0.1 },
      [null, 0.1, Infinity],
      [0.09999999999999999, -Infinity, NaN],
    ],
    ['decimal', { kind: 'maxval', limit: 0.3 }, [null, 0.3, -Infinity], [0.1 + 0.2, Infinity, NaN]],
    ['string', { kind: 'regex', pattern: '\\bcat\\b' }, [null, 'a cat sat'], ['concatenate']],
    ['string', { kind: 'regex', pattern: "^\\d+'$" }, ["12'"], ["١٢'", '12']],
    ['string', { kind: 'regex', pattern: '^a.b$' }, ['a-b'], ['a\nb']],
  ];
  const shared = schemaUnderTest();
  const model = Object.fromEntries(
    cases.map(([type, rule], i) => [`T${i}`, { value: [type, rule] as [string, Rule] }]),
  );

  it.each(cases.map((each, i) => [...each, i] as const))(
    'on %s with %o is a constraint',
    async (_type, _rule, accepted, refused, i) => {
      await shared.migrate(model);
      const insert = (value: unknown) =>
        shared.sql(`INSERT INTO t${i} (value) VALUES ($1)`, [value]);
      for (const value of accepted) await insert(value);
      for (const value of refused) await expect(insert(value)).rejects.toThrow('check constraint');
      expect(await shared.sql(`TABLE t${i}`)).toHaveLength(accepted.length);
    },
  );

  it('leaves out a pattern that PostgreSQL cannot express', async () => {
    const app = schemaUnderTest();
    await app.migrate({ Visit: { code: ['string', { kind: 'regex', pattern: '^(?>a|ab)c' }] } });
    expect(await app.values("INSERT INTO visit (code) VALUES ('x') RETURNING code")).toEqual(['x']);
  });

  it("takes its constraint with it, as its attribute does, and leaves the user's own", async () => {
    const app = schemaUnderTest();
    const scripts = { 'a.sql': 'ALTER TABLE visit ADD CONSTRAINT mine CHECK (fee <> 13)' };
    await app.migrate(
      { Visit: { fee: ['int', { kind: 'maxval', limit: 5 }], note: ['string', notnull] } },
      { scripts },
    );
    await app.migrate({ Visit: { fee: ['int', { kind: 'maxval', limit: 20 }] } });
    await app.sql('INSERT INTO visit (fee) VALUES (20)');
    await expect(app.sql('INSERT INTO visit (fee) VALUES (21)')).rejects.toThrow('maxval');
    await app.migrate({ Visit: { fee: 'int' } });
    await app.sql('INSERT INTO visit (fee) VALUES (21)');
    await expect(app.sql('INSERT INTO visit (fee) VALUES (13)')).rejects.toThrow('mine');
  });
});

describe('a new constraint on a table with rows', () => {
  async function withRows() {
    const app = schemaUnderTest();
    await app.migrate({ Visit: { fee: 'int' } });
    for (const n of [1, 2, 3, 4, 5])
      await app.sql('INSERT INTO visit (_id_, fee) VALUES ($1, $2)', [id(n), n]);
    return app;
  }

  it('fails for a not-null attribute, naming it, the count and some ids', async () => {
    const app = await withRows();
    const model = {
      Visit: { fee: ['int', { kind: 'minval', limit: 2 }], bookedBy: ['string', notnull] },
    } as const;
    const { message } = await app.refusal(model);
    expect(message).toContain(
      `Visit.bookedBy breaks its validator's notnull() in 5 rows (such as ${id(1)}, ${id(2)}, ${id(3)}).`,
    );
    expect(message).toContain(`Visit.fee breaks its validator's minval(2) in 1 row (${id(1)}).`);
    expect(await app.columns('visit')).not.toHaveProperty('bookedby');
    expect((await app.preview(model)).refusals).toHaveLength(2);
  });

  it('points out a likely rename when it fails', async () => {
    const { remedy } = await (await withRows()).refusal({ Visit: { price: ['int', notnull] } });
    expect(remedy).toContain('--rename Visit.fee=price');
  });

  it('is added after the scripts, so that one can fill the column in the same run', async () => {
    const app = await withRows();
    const model = { Visit: { fee: 'int', bookedBy: ['string', notnull] } } as const;
    const half = { 'a.sql': "UPDATE visit SET bookedby = 'desk' WHERE fee > 1" };
    expect((await app.refusal(model, { scripts: half })).message).toContain(`in 1 row (${id(1)})`);

    const scripts = { 'a.sql': "UPDATE visit SET bookedby = 'desk' WHERE bookedby IS NULL" };
    expect(await app.preview(model, { scripts })).toMatchObject({
      refusals: [],
      notices: [expect.stringContaining('unless a script corrects')],
    });
    await app.migrate(model, { scripts });
    await expect(app.sql('INSERT INTO visit DEFAULT VALUES')).rejects.toThrow('notnull');
  });

  it('fails for a foreign key that they break', async () => {
    const app = schemaUnderTest();
    await app.migrate({ Visit: { nurse_fk: 'uuid' }, Nurse: {} });
    await app.sql('INSERT INTO visit (_id_, nurse_fk) VALUES ($1, $2), ($3, NULL)', [
      id(1),
      id(9),
      id(2),
    ]);
    const { message } = await app.refusal({ Visit: { nurse: 'ManyToOne Nurse' }, Nurse: {} });
    expect(message).toContain(
      `visit.nurse_fk refers to a row that is not in nurse in 1 row (${id(1)})`,
    );
  });

  it('fails for a one-to-one link that they share', async () => {
    const app = schemaUnderTest();
    await app.migrate({ Visit: { nurse_fk: 'uuid' }, Nurse: {} });
    await app.sql('INSERT INTO nurse (_id_) VALUES ($1)', [id(9)]);
    await app.sql('INSERT INTO visit (nurse_fk) VALUES ($1), ($1), (NULL), (NULL)', [id(9)]);
    const { message } = await app.refusal({ Visit: { nurse: 'OneToOne Nurse' }, Nurse: {} });
    expect(message).toContain('has the same value as another row in 2 rows');
  });
});
