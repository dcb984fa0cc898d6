import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { callWithText } from '../../../src/host/call-function.ts';
import { startApp } from '../../support/app.ts';

const source = `
  persistent object Yard { string name; }
  @NotTracked persistent object Hive { string site; json notes; datetime seen; @ManyToOne Yard yard via hives; }
  unit Hives;
  void add(string site) {
    Hive hive = Hive:new();
    hive.site = site;
    hive.notes = "{\\"a\\": [1, null]}";
    hive.save();
  }
  void keep(Hive hive) { hive.save(); }
  string site(uuid id) {
    Hive hive = Hive:read(id);
    if (hive == null) { return "none"; }
    return hive.site;
  }
  string siteAfterRawChange(uuid id) {
    sql:execute("update hive set site = 'moved' where _id_ = ?", id);
    return site(id);
  }
  void extend(uuid id) {
    Hive hive = Hive:read(id);
    hive.site = String:concat(hive.site, "+");
  }`;

const awkward = ['a "b"', '{c,d}', 'e\\f', 'NULL', '', null];

async function withHives(sites: (string | null)[]) {
  const app = await startApp(source);
  await Promise.all(sites.map((site) => app.call('Hives:add', site)));
  const hives = await app.rows('SELECT _id_ AS id, site, notes FROM hive ORDER BY _tstamp_');
  return { app, hives };
}

test('simultaneous transactions that each save one object share a statement', async () => {
  const { app, hives } = await withHives(awkward);
  expect(app.statements).toHaveLength(1);
  expect(hives).toMatchObject(awkward.map((site) => ({ site, notes: { a: [1, null] } })));
});

test('simultaneous reads by id share statements, and each gets its own row', async () => {
  const sites = Array.from({ length: 50 }, (_, n) => `site ${n}`);
  const { app, hives } = await withHives(sites);
  app.statements.length = 0;
  const ids = [...hives.map(({ id }) => id), hives[0].id, randomUUID()];
  const read = await Promise.all(ids.map((id) => app.call('Hives:site', id)));
  expect(read).toEqual([...sites, sites[0], 'none']);
  expect(app.statements).toHaveLength(2);
});

test('a transaction that has written reads on its own connection', async () => {
  const { app, hives } = await withHives(['east', 'west']);
  const read = await Promise.all(hives.map(({ id }) => app.call('Hives:siteAfterRawChange', id)));
  expect(read).toEqual(['moved', 'moved']);
});

test('transactions that shared the reading of a row lose no update to it', async () => {
  const { app, hives } = await withHives(['east']);
  await Promise.all([1, 2, 3, 4].map(() => app.call('Hives:extend', hives[0].id)));
  expect(await app.rows('SELECT site FROM hive')).toEqual([{ site: 'east++++' }]);
});

test('a row that is refused fails alone, and costs no connection', async () => {
  const { app } = await withHives(['east']);
  await app.rows('CREATE UNIQUE INDEX ON hive (site)');
  let closed = 0;
  app.database.pool.on('remove', () => closed++);
  const outcomes = await Promise.allSettled(
    ['north', 'east', 'south'].map((site) => app.call('Hives:add', site)),
  );
  expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled']);
  expect(await app.rows('SELECT count(*) FROM hive')).toEqual([{ count: 3n }]);
  expect(closed).toBe(0);
});

test('a row that waits for a lock holds up no other', async () => {
  const app = await startApp(source);
  const [locked, free] = await app.rows(
    "INSERT INTO yard (name) VALUES ('locked'), ('free') RETURNING _id_ AS id",
  );
  const holder = await app.database.pool.connect();
  await holder.query("BEGIN; SELECT FROM yard WHERE name = 'locked' FOR UPDATE");
  const addTo = (yard: string, site: string) =>
    callWithText(app.runtime, app.find('Hives:keep'), [JSON.stringify({ yard, site })]);
  const waiting = addTo(locked.id, 'late');
  await addTo(free.id, 'prompt');
  expect(app.statements.filter((text) => /^INSERT.*unnest/.test(text))).toHaveLength(1);
  expect(await app.rows('SELECT site FROM hive')).toEqual([{ site: 'prompt' }]);
  await holder.query('COMMIT');
  holder.release();
  await waiting;
  expect(await app.rows('SELECT count(*) FROM hive')).toEqual([{ count: 2n }]);
});
