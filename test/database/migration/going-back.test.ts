import { describe, expect, it } from 'vitest';
import { canServe, reasonNotToStart, readHistory } from '../../../src/database/index.ts';
import type { App } from './interference.ts';
import { modelOf, type Objects } from './models.ts';
import { deploymentOf, descriptions, id, schemaUnderTest, type Run } from './schema-under-test.ts';

const reasonFor = (app: App, model: Parameters<typeof deploymentOf>[0], run?: Run) =>
  reasonNotToStart(app.database, deploymentOf(model, run));

describe('a release starts', () => {
  const old = { Visit: { fee: 'int' } };
  const scripts = { 'a.sql': '-- first' };

  it('on a schema that a later one has added to', async () => {
    const app = schemaUnderTest();
    expect(await reasonFor(app, old)).toContain('never been migrated');
    await app.migrate(old, { scripts });
    await app.migrate({ Visit: { fee: 'int', note: 'string' } }, { scripts: { 'a.sql': '' } });
    expect(await reasonFor(app, old, { scripts })).toBeUndefined();
  });

  it('not when its own migration has something to add', async () => {
    const app = schemaUnderTest();
    await app.migrate({ Visit: { fee: 'int', note: 'string' } }, { scripts });
    expect(await reasonFor(app, old, { scripts })).toBeUndefined();
    const models: Objects[] = [
      { Visit: { tag: 'int' } },
      { Visit: { fee: 'bigint' } },
      { Visit: { fee: ['int', { kind: 'notnull' }] } },
    ];
    expect(await Promise.all(models.map((model) => reasonFor(app, model, { scripts })))).toEqual([
      'It has no column for Visit.tag.',
      'Visit.fee is integer there, and the app needs bigint.',
      expect.stringContaining('Visit lacks the check'),
    ]);
    expect(await reasonFor(app, old, { scripts: { 'a.sql': '-- second' } })).toBe(
      'sql-scripts/a.sql has not been run.',
    );
  });

  it.each([
    ['bigint', 3e9],
    ['decimal', 1.5],
  ])(
    'and can be migrated to after a widening to %s, while every value fits',
    async (fee, value) => {
      const app = schemaUnderTest();
      await app.migrate(old);
      await app.migrate({ Visit: { fee } });
      await app.sql(`INSERT INTO visit (fee) VALUES (7), (NULL), (${value})`);
      expect(await reasonFor(app, old)).toContain('not an int');
      expect((await app.refusal(old)).message).toContain('holds a value that is not one in 1 row');
      await app.sql(`DELETE FROM visit WHERE fee = ${value}`);
      expect(await reasonFor(app, old)).toBeUndefined();
      expect((await app.migrate(old)).changes).toEqual([]);
      expect(await reasonFor(app, { Visit: { fee } })).toBeUndefined();
      expect((await app.migrate({ Visit: { fee } })).changes).toEqual([]);
    },
  );
});

describe('going back after renames', () => {
  const release = (object: string, fee: string, link: string, paid: string, more = {}) =>
    modelOf(
      { [object]: { [fee]: 'int', [link]: 'ManyToOne Nurse', state: 'STATE', ...more }, Nurse: {} },
      { enums: { STATE: ['Due', paid] } },
    );
  const first = release('Visit', 'fee', 'nurse', 'Paid');
  const third = release('Call', 'cost', 'carer', 'Settled');
  const firstRows = [{ fee: 7, nurse_fk: id(1), state: 'Paid' }];

  async function renamedTwice() {
    const app = schemaUnderTest();
    await app.migrate(first);
    await app.sql(`INSERT INTO nurse (_id_) VALUES ('${id(1)}');
      INSERT INTO visit (fee, nurse_fk, state) VALUES (7, '${id(1)}', 'Paid')`);
    await app.migrate(release('Visit', 'price', 'carer', 'Settled'), {
      rename: ['Visit.fee=price', 'Visit.nurse=carer', 'STATE.Paid=Settled'],
    });
    await app.migrate(third, { rename: ['Call.price=cost', 'Visit=Call'] });
    return app;
  }

  it('brings the data back for a release that had it, and takes it forward again', async () => {
    const app = await renamedTwice();
    expect(await reasonFor(app, first)).toContain('--rename Call=Visit');
    expect((await app.migrate(first)).leftovers).toEqual([]);
    expect(await app.sql('SELECT fee, nurse_fk, state FROM visit')).toEqual(firstRows);
    await app.migrate(third);
    expect(await app.sql('SELECT cost, carer_fk, state FROM call')).toEqual([
      { cost: 7, carer_fk: id(1), state: 'Settled' },
    ]);
  });

  it('is refused for any other model with the old names, and says what to run', async () => {
    const app = await renamedTwice();
    const mended = release('Visit', 'fee', 'nurse', 'Paid', { note: 'string' });
    const { message } = await app.refusal(mended);
    const rename = [...message.matchAll(/--rename ([\w.=]+)/g)].map(([, text]) => text);
    await app.migrate(mended, { rename });
    expect(await app.sql('SELECT fee, nurse_fk, state FROM visit')).toEqual(firstRows);
  });

  it('lets an old name be used for something new, beside the data or once that is pruned', async () => {
    const app = await renamedTwice();
    await app.migrate(release('Call', 'cost', 'carer', 'Settled', { price: 'string' }));
    const prune = [{ table: 'call', column: 'cost' }];
    await app.migrate(release('Call', 'fee', 'carer', 'Settled'), { prune });
    expect(await app.sql('SELECT fee, price FROM call')).toEqual([{ fee: null, price: null }]);
  });
});

describe('going back past a name that was used again', () => {
  const visit = (...names: string[]) => ({
    Visit: Object.fromEntries(names.map((name) => [name, 'string'])),
  });
  const commandsIn = ({ message }: Error) =>
    [...message.matchAll(/"helium migrate (.*?)"/g)].map(([, flags]) =>
      flags.split(/ ?--rename /).slice(1),
    );
  const expectUnfit = async (app: App, model: Parameters<typeof deploymentOf>[0]) => {
    expect(await reasonFor(app, model)).toContain('would see the wrong data');
    expect(await canServe(app.database, deploymentOf(model))).toBe(false);
  };

  async function reused() {
    const app = schemaUnderTest();
    await app.migrate(visit('phone'));
    await app.sql("INSERT INTO visit (phone) VALUES ('old')");
    await app.migrate(visit('mobile'), { rename: ['Visit.phone=mobile'] });
    await app.migrate(visit('mobile', 'phone'));
    await app.sql("UPDATE visit SET phone = 'new'");
    return app;
  }

  it('is refused, also with --prune or a mended model, and its steps lose nothing', async () => {
    const app = await reused();
    expect(await reasonFor(app, visit('mobile'))).toBeUndefined();
    await expectUnfit(app, visit('phone'));
    const prune = [{ table: 'visit', column: 'mobile' }];
    const [free, back] = commandsIn(await app.refusal(visit('phone'), { prune }));
    expect(commandsIn(await app.refusal(visit('phone', 'fix'), { prune }))[1]).toEqual(back);
    await app.migrate(visit('mobile', 'phoneKept'), { rename: free });
    await app.migrate(visit('phone'), { rename: back });
    expect(await app.sql('SELECT phone, phonekept FROM visit')).toEqual([
      { phone: 'old', phonekept: 'new' },
    ]);
    await app.migrate(visit('mobile'));
    const { notices } = await app.migrate(visit('mobile', 'phone'));
    expect(notices).toEqual([expect.stringContaining('it had in this release: --rename')]);
    expect(await app.sql('SELECT mobile, phone FROM visit')).toEqual([
      { mobile: 'old', phone: 'new' },
    ]);
  });

  it('is not what a model does that says once that it means the new data', async () => {
    const app = await reused();
    await app.migrate(visit('phone'), { rename: commandsIn(await app.refusal(visit('phone')))[2] });
    await app.migrate(visit('phone', 'note'));
    expect(await app.values('SELECT phone FROM visit')).toEqual(['new']);
  });

  it('is refused after a swap, which may itself end at an earlier model', async () => {
    const app = schemaUnderTest();
    await app.migrate(visit('a', 'b', 'z'));
    await app.migrate(visit('a', 'b'));
    await app.sql("INSERT INTO visit (a, b) VALUES ('A', 'B')");
    await app.migrate(visit('t', 'b'), { rename: ['Visit.a=t'] });
    await app.migrate(visit('t', 'a'), { rename: ['Visit.b=a'] });
    await app.migrate(visit('a', 'b'), { rename: ['Visit.t=b'] });
    await expectUnfit(app, visit('a', 'b', 'z'));
    const [free, back] = commandsIn(await app.refusal(visit('a', 'b', 'z')));
    await app.migrate(visit('aKept', 'bKept'), { rename: free });
    await app.migrate(visit('a', 'b', 'z'), { rename: back });
    expect(await app.sql('SELECT a, b FROM visit')).toEqual([{ a: 'A', b: 'B' }]);
  });

  it('is refused for an object and for a member of an enum', async () => {
    const app = schemaUnderTest();
    const release = (objects: Objects, ...S: string[]) =>
      modelOf({ ...objects, Bill: { state: 'S' } }, { enums: { S } });
    const first = release({ Visit: {} }, 'Paid');
    await app.migrate(first);
    await app.migrate(release({ Call: {} }, 'Done'), { rename: ['Visit=Call', 'S.Paid=Done'] });
    await app.migrate(release({ Call: {}, Visit: {} }, 'Done', 'Paid'));
    await expectUnfit(app, first);
    expect(commandsIn(await app.refusal(first))[1]).toEqual(['Call=Visit', 'S.Done=Paid']);
  });
});

it('converts the rows that an old release writes after a member is renamed', async () => {
  const app = schemaUnderTest();
  const release = (...S: string[]) => modelOf({ Bill: { state: 'S' } }, { enums: { S } });
  const scripts = { 'a.sql': '' };
  await app.migrate(release('Paid'));
  await app.migrate(release('Settled'), { rename: ['S.Paid=Settled'] });
  await app.migrate(release('Done'), { rename: ['S.Settled=Done'], scripts });
  await app.sql("INSERT INTO bill (state) SELECT 'Done' FROM generate_series(1, 10001)");
  for (const online of [false, true]) {
    await app.sql("INSERT INTO bill (state) VALUES ('Paid'), ('Settled')");
    expect((await app.preview(release('Done'), { scripts })).upToDate).toBe(false);
    expect((await app.migrate(release('Done'), { scripts, online })).scripts).toEqual([]);
    expect(await app.values('SELECT DISTINCT state FROM bill')).toEqual(['Done']);
  }
  await app.migrate(release('Done', 'Paid'));
  await app.sql("INSERT INTO bill (state) VALUES ('Paid')");
  await app.migrate(release('Done'));
  expect(await app.values("SELECT state FROM bill WHERE state <> 'Done'")).toEqual(['Paid']);
});

it('the history lists each migration that did something, the latest first', async () => {
  const app = schemaUnderTest();
  expect(await readHistory(app.database, 5)).toEqual([]);
  const first = await app.migrate({ Visit: {} });
  await app.migrate({ Visit: {} });
  await app.migrate({ Visit: { fee: 'int' } }, { online: true, scripts: { 'a.sql': '' } });
  expect(await readHistory(app.database, 5)).toMatchObject([
    {
      id: 2,
      outcome: 'done',
      online: true,
      changes: ['Add a column for Visit.fee'],
      scripts: ['sql-scripts/a.sql'],
    },
    { id: 1, outcome: 'done', online: false, changes: descriptions(first), scripts: [] },
  ]);
});
