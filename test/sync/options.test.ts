import { describe, expect, it } from 'vitest';
import { orchardModels, orchardSource } from './support/orchard.ts';
import { pair } from './support/pair.ts';

describe('what is synced', () => {
  it('is one direction only when the other is turned off', async () => {
    const { journey, insert, once } = await pair();
    await insert('tag', { code: 'ours' });
    journey.save('tag', { code: 'theirs' });
    expect(await once({ enableHeliumToJourney: false })).toMatchObject({ pushed: 0, pulled: 1 });
    journey.save('tag', { code: 'later' });
    expect(await once({ enableJourneyToHelium: false })).toMatchObject({ pushed: 1, pulled: 0 });
  });

  it('leaves out the listed objects, each in its direction', async () => {
    const { journey, insert, sql, once } = await pair();
    for (const table of ['tag', 'plot']) await insert(table, { _id_: crypto.randomUUID() });
    for (const type of ['tag', 'plot']) journey.save(type, {});
    await once({
      journeyToHelium: { oplogSkipObjectTypes: ['tag'] },
      heliumToJourney: { changeLogSkipTables: ['Plot'] },
    });
    expect([journey.all('tag').size, journey.all('plot').size]).toEqual([2, 1]);
    expect([(await sql('TABLE tag')).length, (await sql('TABLE plot')).length]).toEqual([1, 2]);
  });

  it('leaves out the listed fields, which take no part in a conflict', async () => {
    const options = {
      journeyToHelium: { oplogSkipFieldNames: ['Tree.variety'] },
      heliumToJourney: { changeLogSkipFieldNames: ['Tree.ringCount', 'Tree.varety'] },
    };
    const { journey, sql, row, once, log } = await pair({ options });
    const id = journey.save('tree', { variety: 'theirs', ring_count: 1 });
    await once();
    expect(await row('tree', id)).toMatchObject({ variety: null, ringcount: 1 });
    await sql("UPDATE tree SET variety = 'ours', ringcount = 9");
    journey.save('tree', { ring_count: 2 }, id);
    expect(await once()).toMatchObject({ conflicts: 0 });
    expect(journey.get('tree', id)).toEqual({ variety: 'ours', ring_count: 2 });
    expect(await row('tree', id)).toMatchObject({ variety: 'ours', ringcount: 2 });
    expect(log).toContain(
      '"Tree.varety" in changeLogSkipFieldNames matches nothing. Did you mean "Tree.variety"?',
    );
  });

  it('includes @NotTracked objects only when changeLogSkipNotTracked is false', async () => {
    const { journey, insert, sql, once } = await pair({
      source: '@NotTracked persistent object Reading { int level; json spot; }',
      models: { reading: { level: 'integer', spot: 'location' } },
    });
    const id = await insert('reading', { level: 1, spot: { longitude: 18.4, latitude: -33.9 } });
    expect(await once()).toMatchObject({ pushed: 0 });
    const all = { heliumToJourney: { changeLogSkipNotTracked: false } };
    await once(all);
    await sql('UPDATE reading SET level = 2');
    expect(await once(all)).toMatchObject({ pushed: 1, pulled: 0 });
    expect(journey.get('reading', id)).toEqual({
      level: 2,
      spot: { latitude: -33.9, longitude: 18.4 },
    });
    await sql('DELETE FROM reading');
    await once(all);
    expect(journey.all('reading').size).toBe(0);
  });

  it('ignores a many-to-many relationship, or refuses to start if told to', async () => {
    const { once } = await pair({
      source: `${orchardSource} persistent object Pest { @ManyToMany Tree hosts via pests; }`,
      models: { ...orchardModels(), pest: {} },
    });
    await once();
    await expect(
      once({ journeyToHelium: { ignoreManyToManyRelationships: false } }),
    ).rejects.toThrow('Pest.hosts is many-to-many');
  });

  it('may have names that are SQL keywords', async () => {
    const { journey, sql, once } = await pair({
      source: 'persistent object User { int order; string constructor; @ManyToOne User select; }',
      models: { user: { order: 'integer', constructor: 'text', select: '->user' } },
    });
    const id = journey.save('user', { order: 1 });
    await once();
    await sql('UPDATE "user" SET select_fk = _id_');
    await once();
    expect(journey.get('user', id)).toEqual({ order: 1, select_id: id });
  });
});

describe('a field that has just found its partner', () => {
  it("gets Helium's values, which a device's next change so does not clear", async () => {
    const { journey, insert, row, once } = await pair({ models: { tree: { variety: 'text' } } });
    const id = await insert('tree', { variety: 'fig', ringcount: 7, photo: Buffer.from('leaf') });
    await insert('tree', { variety: 'bare' });
    await once();
    Object.assign(journey.models.tree, { ring_count: 'integer', photo: 'attachment' });
    expect(await once()).toMatchObject({ pushed: 1, pulled: 0, conflicts: 0 });
    journey.save('tree', { variety: 'black fig' }, id);
    await once();
    expect(await row('tree', id)).toMatchObject({ variety: 'black fig', ringcount: 7 });
    expect(String(journey.file('tree', id, 'photo')?.bytes)).toBe('leaf');
  });

  it("gets Journey's values, which the app's next change so does not clear", async () => {
    const { journey, sql, once, reports } = await pair();
    const plot = journey.save('plot', {});
    const ids = [1, 2, 3, 4].map((n) => journey.save('tree', { ring_count: n, plot_id: plot }));
    const skipped = ['Tree.ringCount', 'Tree.plot'];
    await once({
      journeyToHelium: { oplogSkipFieldNames: skipped },
      heliumToJourney: { changeLogSkipFieldNames: skipped },
    });
    await sql("UPDATE tree SET variety = 'fig' WHERE _id_ = $1", [ids[0]]);
    await sql('UPDATE tree SET ringcount = 40 WHERE _id_ = $1', [ids[3]]);
    expect(await once()).toMatchObject({ pushed: 2, conflicts: 1 });
    expect(reports('conflicts')).toMatchObject([{ id: ids[3], record: { ring_count: 4 } }]);
    const rings = [1, 2, 3, 40];
    expect(ids.map((id) => journey.get('tree', id))).toMatchObject(
      rings.map((ring_count) => ({ ring_count, plot_id: plot })),
    );
    expect(await sql('SELECT ringcount, plot_fk FROM tree ORDER BY 1')).toEqual(
      rings.map((ringcount) => ({ ringcount, plot_fk: plot })),
    );
    expect(await once()).toMatchObject({ pushed: 0, pulled: 0, conflicts: 0 });
  });
});

describe('an option', () => {
  it('implicitlyConvertValues decides whether a value of another type is taken', async () => {
    const models = orchardModels();
    Object.assign(models.tree, { ring_count: 'text', health: ['sound', 'dead'] });
    const { journey, sql, row, once, reports } = await pair({ models });
    const id = journey.save('tree', { ring_count: '12', health: 'sound' });
    await once({ journeyToHelium: { implicitlyConvertValues: false } });
    expect(reports('helium-errors')[0].message).toContain('"sound", which is not one of Sound');
    await once();
    expect(await row('tree', id)).toMatchObject({ ringcount: 12, health: 'Sound' });
    await sql("UPDATE tree SET health = 'Dead'");
    expect(await once()).toMatchObject({ pushed: 1, pulled: 0 });
    expect(journey.get('tree', id)).toEqual({ ring_count: '12', health: 'dead' });
  });

  it.each([
    [false, ['INSERT', 'DELETE']],
    [true, []],
  ])('optimiseOplog %s writes a short-lived record as %j', async (optimiseOplog, writes) => {
    const { journey, sql, once } = await pair();
    await sql(`CREATE TABLE seen (what text, client text);
      CREATE FUNCTION see() RETURNS trigger LANGUAGE plpgsql AS $$
        BEGIN INSERT INTO seen VALUES (TG_OP, current_setting('helium.client_id')); RETURN NULL; END $$;
      CREATE TRIGGER see AFTER INSERT OR DELETE ON tag FOR EACH ROW EXECUTE FUNCTION see()`);
    journey.remove('tag', journey.save('tag', { code: 'brief' }));
    const client = crypto.randomUUID();
    await once({ journeyToHelium: { optimiseOplog }, helium: { clientId: client } });
    expect(await sql('TABLE seen')).toEqual(writes.map((what) => ({ what, client })));
    expect(journey.operations).toEqual([]);
  });

  it('alwaysMergeBeforeDelete creates a record before deleting it', async () => {
    const { journey, sql, once } = await pair();
    await sql("INSERT INTO tag (code) VALUES ('brief'); DELETE FROM tag");
    const summary = await once({ heliumToJourney: { alwaysMergeBeforeDelete: true } });
    expect(journey.oplog.map(({ operation }) => operation)).toEqual(['create', 'delete']);
    expect(summary).toMatchObject({ pushed: 1, pulled: 0, conflicts: 0 });
  });

  it.each([false, true])(
    "helium.allowParallelBatchRequests (%s) gives blobs a connection beside the merges' own",
    async (allowParallelBatchRequests) => {
      const connections = new Set();
      const { insert, once } = await pair({
        beforeStatement: (text, on) => /AS bytes|SET oplog_next/.test(text) && connections.add(on),
      });
      await insert('tree', { photo: 'bark' });
      expect(await once({ helium: { allowParallelBatchRequests } })).toMatchObject({ pushed: 1 });
      expect(connections.size).toBe(allowParallelBatchRequests ? 2 : 1);
    },
  );

  it('oplogFile is replayed first, and once only', async () => {
    const { journey, sql, once, folder } = await pair();
    for (const code of ['a', 'b', 'c']) journey.save('tag', { code });
    const dump = [0, 1].map((n) =>
      JSON.stringify(journey.entry(n)).replace('"code":"', '"code":"dumped '),
    );
    folder.write({ 'dump.jsonl': dump.join('\n') });
    const options = { journeyToHelium: { oplogFile: folder.path('dump.jsonl') } };
    await once(options);
    const codes = (await sql('SELECT code FROM tag ORDER BY 1')).map(({ code }) => code);
    expect(codes).toEqual(['c', 'dumped a', 'dumped b']);
    await sql("UPDATE tag SET code = 'edited'");
    expect(await once(options)).toMatchObject({ pulled: 0, conflicts: 0 });
  });
});

describe('a first start', () => {
  async function withHistory() {
    const both = await pair();
    const ours = [];
    for (const code of ['h1', 'h2', 'h3']) ours.push(await both.insert('tag', { code }));
    for (const name of ['j1', 'j2', 'j3']) both.journey.save('plot', { name });
    return { ...both, ours };
  }

  it('begins at the minimum versions', async () => {
    const { once } = await withHistory();
    const summary = await once({
      journeyToHelium: { oplogMinVersion: 3 },
      heliumToJourney: { changeLogMinVersion: 2 },
    });
    expect(summary).toMatchObject({ pushed: 2, pulled: 1 });
  });

  it("carries on from another engine's status files, which later starts do not read", async () => {
    const { journey, folder, sql, row, once, ours } = await withHistory();
    folder.write({
      'journey-sync-status.json': '\ufeff{ "lastVersion": "1", "savedAt": 1700000000 }',
      'helium-sync-status.json': '{ "position": 3 }',
    });
    journey.save('tag', { code: 'from a device' }, ours[0]);
    journey.all('tag').set(ours[1], { code: 'h2' });
    await sql("UPDATE tag SET code = 'edited' WHERE code = 'h2'");
    expect(await once({ journeyToHelium: { oplogMinVersion: 3 } })).toMatchObject({
      pushed: 1,
      pulled: 3,
      conflicts: 0,
      refused: 0,
    });
    expect(await row('tag', ours[0])).toMatchObject({ code: 'from a device' });
    expect(journey.get('tag', ours[1])).toEqual({ code: 'edited' });

    folder.write({ 'journey-sync-status.json': 'nonsense' });
    await once();
    expect(JSON.parse(folder.read('journey-sync-status.json'))).toMatchObject({ version: 5 });
  });

  it('refuses a status file that it cannot make sense of', async () => {
    const { folder, once } = await pair();
    folder.write({ 'helium-sync-status.json': '{ "a": 1, "b": 2 }' });
    await expect(once()).rejects.toMatchObject({
      place: { file: folder.path('helium-sync-status.json') },
    });
  });

  it('does not let a version from the future hide later changes', async () => {
    const { insert, once } = await withHistory();
    expect(await once({ heliumToJourney: { changeLogMinVersion: 1e9 } })).toMatchObject({
      pushed: 0,
    });
    await insert('tag', { code: 'new' });
    expect(await once()).toMatchObject({ pushed: 1 });
  });

  it('ties the schema to its Journey app', async () => {
    const { journey, once } = await pair();
    await once();
    Object.assign(journey, { appId: 'vineyard' });
    await expect(once()).rejects.toThrow('synced with the Journey app orchard, not with vineyard');
  });

  it('asks for a migration when the schema is behind the model', async () => {
    const { sql, once } = await pair();
    await sql('ALTER TABLE tree DROP variety');
    await expect(once()).rejects.toThrow('it lacks the column tree.variety');
  });
});
