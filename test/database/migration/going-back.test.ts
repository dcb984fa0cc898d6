import { describe, expect, it } from 'vitest';
import { obstacleToStart, readHistory } from '../../../src/database/index.ts';
import type { App } from './interference.ts';
import { modelOf, type Objects } from './models.ts';
import { deploymentOf, descriptions, id, schemaUnderTest, type Run } from './schema-under-test.ts';

const obstacle = (app: App, model: Parameters<typeof deploymentOf>[0], run?: Run) =>
  obstacleToStart(app.database, deploymentOf(model, run));

describe('a release starts', () => {
  const old = { Visit: { fee: 'int' } };
  const scripts = { 'a.sql': '-- first' };

  it('on a schema that a later one has added to', async () => {
    const app = schemaUnderTest();
    expect(await obstacle(app, old)).toContain('never been migrated');
    await app.migrate(old, { scripts });
    await app.migrate({ Visit: { fee: 'int', note: 'string' } }, { scripts: { 'a.sql': '' } });
    expect(await obstacle(app, old, { scripts })).toBeUndefined();
  });

  it('not when its own migration has something to add', async () => {
    const app = schemaUnderTest();
    await app.migrate({ Visit: { fee: 'int', note: 'string' } }, { scripts });
    expect(await obstacle(app, old, { scripts })).toBeUndefined();
    const models: Objects[] = [
      { Visit: { tag: 'int' } },
      { Visit: { fee: 'bigint' } },
      { Visit: { fee: ['int', { kind: 'notnull' }] } },
    ];
    expect(await Promise.all(models.map((model) => obstacle(app, model, { scripts })))).toEqual([
      'It has no column for Visit.tag.',
      'Visit.fee is integer there, and the app needs bigint.',
      expect.stringContaining('Visit lacks the check'),
    ]);
    expect(await obstacle(app, old, { scripts: { 'a.sql': '-- second' } })).toBe(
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
      expect(await obstacle(app, old)).toContain('not an int');
      expect((await app.refusal(old)).message).toContain('holds a value that is not one in 1 row');
      await app.sql(`DELETE FROM visit WHERE fee = ${value}`);
      expect(await obstacle(app, old)).toBeUndefined();
      expect((await app.migrate(old)).changes).toEqual([]);
      expect(await obstacle(app, { Visit: { fee } })).toBeUndefined();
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
    expect(await obstacle(app, first)).toContain('--rename Call=Visit');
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
