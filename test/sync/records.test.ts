import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { pair, patiently } from './support/pair.ts';

const idle = { pushed: 0, pulled: 0, files: 0, conflicts: 0, refused: 0 };

describe('records', () => {
  it('go to Journey with every type of value, and do not come back', async () => {
    const { journey, insert, sql, row, once } = await pair();
    const plot = await insert('plot', { name: 'North "slope" \\ é', hectares: 0.1 + 0.2 });
    const tree = await insert('tree', {
      variety: '',
      ringcount: -7,
      bearing: false,
      planted: '2019-02-28',
      lastpruned: '2024-06-30 23:59:58.765',
      health: 'Wilting',
      plot_fk: plot,
    });
    const before = await row('tree', tree);

    expect(await once()).toMatchObject({ ...idle, pushed: 2 });
    expect(journey.get('plot', plot)).toEqual({ name: 'North "slope" \\ é', hectares: 0.1 + 0.2 });
    expect(journey.get('tree', tree)).toEqual({
      variety: '',
      ring_count: -7,
      bearing: false,
      planted: '2019-02-28',
      last_pruned: '2024-06-30T23:59:58Z',
      health: 'Wilting',
      plot_id: plot,
    });
    expect(await row('tree', tree)).toEqual(before);

    await sql('UPDATE tree SET ringcount = NULL; DELETE FROM plot');
    expect(await once()).toMatchObject({ ...idle, pushed: 2 });
    expect(journey.get('plot', plot)).toBeUndefined();
    expect(Object.keys(journey.get('tree', tree)!)).not.toContain('ring_count');
    expect(Object.keys(journey.get('tree', tree)!)).not.toContain('plot_id');
    expect(await once()).toMatchObject(idle);
  });

  it.each(['client', 'documented'] as const)(
    'come from an oplog in its %s form, with sequences past 2^53, and do not go back',
    async (oplogForm) => {
      const { journey, row, sql, once, folder } = await pair();
      Object.assign(journey, { oplogForm, firstSequence: 2n ** 62n + 1n });
      const plot = journey.save('plot', { name: 'South', hectares: 1e21 });
      const tree = journey.save('tree', {
        ring_count: 3,
        bearing: true,
        planted: '2020-01-31',
        last_pruned: '2024-01-01T10:00:00Z',
        health: 'Sound',
        plot_id: plot,
      });
      expect(await once()).toMatchObject({ ...idle, pulled: 2 });
      expect(await row('tree', tree)).toMatchObject({
        variety: null,
        ringcount: 3,
        bearing: true,
        planted: '2020-01-31',
        lastpruned: new Date('2024-01-01T10:00:00Z'),
        health: 'Sound',
        plot_fk: plot,
      });

      journey.save('plot', { name: null }, plot);
      journey.remove('tree', tree);
      expect(await once()).toMatchObject({ ...idle, pulled: 2 });
      expect(await sql('SELECT name, hectares FROM plot')).toEqual([
        { name: null, hectares: 1e21 },
      ]);
      expect(await row('tree', tree)).toBeUndefined();
      expect(journey.operations).toEqual([]);
      expect(folder.read('journey-sync-status.json')).toContain(`"version":${2n ** 62n + 4n},`);
    },
  );

  it.each(['datetime', 'date'])(
    'keep the part of a time that a %s in Journey drops',
    async (type) => {
      const models = { tree: { variety: 'text', last_pruned: type } };
      const { journey, insert, row, once } = await pair({ models });
      const lastpruned = new Date('2024-05-06T07:08:09.123Z');
      const id = await insert('tree', { lastpruned });
      await once();
      journey.save('tree', { variety: 'fig' }, id);
      expect(await once()).toMatchObject({ pushed: 0, conflicts: 0 });
      expect(await row('tree', id)).toMatchObject({ variety: 'fig', lastpruned });
      journey.save('tree', { last_pruned: '2024-06-01' }, id);
      await once();
      expect(await row('tree', id)).toMatchObject({ lastpruned: new Date('2024-06-01') });
    },
  );

  it('keep the fields that only Journey has', async () => {
    const { journey, sql, once } = await pair();
    const tree = journey.save('tree', { variety: 'Fuji', device_note: 'by the gate' });
    await once();
    await sql("UPDATE tree SET variety = 'Gala'");
    await once();
    expect(journey.get('tree', tree)).toEqual({ variety: 'Gala', device_note: 'by the gate' });
  });

  it('are not sent when a save has changed nothing', async () => {
    const { journey, sql, once } = await pair();
    const tree = journey.save('tree', { variety: 'Fuji' });
    await once();
    await sql('UPDATE tree SET variety = variety');
    journey.save('tree', { variety: 'Gala' }, tree);
    expect(await once()).toMatchObject({ ...idle, pulled: 1 });
    expect(journey.operations).toEqual([]);
  });

  it("that Journey deletes while Helium's changes are being looked for are not deleted back", async () => {
    let [isArmed, isQueued] = [false, false];
    const { journey, sql, row, once, follow } = await pair({
      options: { helium: { allowParallelBatchRequests: true } },
      async beforeStatement(text) {
        if (!isArmed) return;
        if (text.includes('AS previous')) isQueued = !!(await sql('UPDATE tag SET code = code'));
        if (!isQueued || !text.includes('SET snapshot')) return;
        isArmed = false;
        journey.remove('tag', id);
        // A merge that does not wait its turn has deleted the row by then.
        await sleep(500);
      },
    });
    const id = journey.save('tag', { code: 'a' });
    await once();
    const engine = follow();
    await sql("INSERT INTO tag (code) VALUES ('first')");
    await vi.waitUntil(() => journey.operations.length === 1, patiently);
    isArmed = true;
    await vi.waitUntil(async () => !(await row('tag', id)), patiently);
    await engine.stop();
    await once();
    expect(journey.operations).toHaveLength(1);
  });

  it('are synced when their transaction commits after a later one', async () => {
    const { app, journey, insert, once } = await pair();
    const doomed = await insert('tag', { code: 'doomed' });
    await once();
    const slow = await app.database.pool.connect();
    try {
      await slow.query("BEGIN; INSERT INTO plot (name) VALUES ('early'); DELETE FROM tag");
      await insert('plot', { name: 'late' });
      await once();
      await once();
      expect([...journey.all('plot').values()]).toEqual([{ name: 'late' }]);
      await slow.query('COMMIT');
    } finally {
      slow.release();
    }
    await once();
    expect([...journey.all('plot').values()]).toEqual([{ name: 'late' }, { name: 'early' }]);
    expect(journey.get('tag', doomed)).toBeUndefined();
  });

  it('are all found after a restore into a server with other transaction ids', async () => {
    const { journey, insert, sql, own, once } = await pair();
    await insert('plot', { name: 'before' });
    await once();
    await sql(`UPDATE ${own}position SET snapshot = '99999999999:99999999999:'`);
    await insert('plot', { name: 'after' });
    expect(await once()).toMatchObject({ ...idle, pushed: 1 });
    expect(journey.all('plot').size).toBe(2);
  });

  it('pass through many pages and batches, whether or not requests may overlap', async () => {
    const { journey, sql, once } = await pair();
    const sizes: number[] = [];
    let [open, mostOpen, mayOverlap] = [0, 0, false];
    journey.fault = async ({ operations }) => {
      if (operations.length === 0) return;
      sizes.push(operations.length);
      mostOpen = Math.max(mostOpen, ++open);
      await (mayOverlap ? vi.waitUntil(() => mostOpen > 1, patiently) : sleep(100));
      open--;
    };
    for (const parallel of [false, true]) {
      mayOverlap = parallel;
      await sql("INSERT INTO tag (code) SELECT 'h' || n FROM generate_series(1, 1200) n");
      for (let n = 0; n < 1200; n++) journey.save('tag', { code: `j${n}` });
      const summary = await once({
        helium: { allowParallelBatchRequests: parallel },
        journey: { allowParallelBatchRequests: parallel },
        heliumToJourney: { splitChangesMaxBatchSize: 250 },
        journeyToHelium: { downloadOplogTargetSize: 500 },
      });
      expect(summary).toMatchObject({ ...idle, pushed: 1200, pulled: 1200 });
      expect(mostOpen > 1).toBe(parallel);
    }
    expect(Math.max(...sizes)).toBe(250);
    expect(await sql('SELECT count(*)::int FROM tag')).toEqual([
      { count: journey.all('tag').size },
    ]);
  });
});

describe('a conflict', () => {
  async function shared(beforeStatement?: (text: string) => unknown) {
    const both = await pair({ beforeStatement });
    const id = both.journey.save('tree', { variety: 'Fuji', ring_count: 1 });
    await both.once();
    return { ...both, id };
  }

  it("is won by Helium's whole record, and Journey's is kept", async () => {
    const { journey, sql, row, once, reports, id } = await shared();
    await sql("UPDATE tree SET variety = 'Gala'");
    journey.save('tree', { ring_count: 2 }, id);
    expect(await once()).toMatchObject({ ...idle, pushed: 1, conflicts: 1 });
    expect(journey.get('tree', id)).toEqual({ variety: 'Gala', ring_count: 1 });
    expect(await row('tree', id)).toMatchObject({ variety: 'Gala', ringcount: 1 });
    expect(reports('conflicts')).toMatchObject([
      { object: 'Tree', id, record: { object: { variety: 'Fuji', ring_count: 2 } } },
    ]);
  });

  it("has the same winner when Journey's change lands while Helium's is on its way", async () => {
    const { journey, sql, row, once, reports, id } = await shared();
    await sql("UPDATE tree SET variety = 'Gala'");
    journey.fault = ({ path }) => {
      if (path === 'batch.json') journey.save('tree', { ring_count: 2 }, id);
    };
    expect(await once()).toMatchObject({ ...idle, pushed: 1, conflicts: 1 });
    expect(await row('tree', id)).toMatchObject({ variety: 'Gala', ringcount: 1 });
    expect(reports('conflicts')[0].record.object.ring_count).toBe(2);
  });

  it.each([1000, 50])(
    "keeps Journey's version though an earlier one was just like Helium's (batches of %i)",
    async (downloadOplogTargetSize) => {
      const { journey, sql, row, once, reports, id } = await shared();
      await sql("UPDATE tree SET variety = 'Gala'");
      journey.fault = ({ path }) => {
        if (path !== 'batch.json') return;
        for (const variety of ['Gala', 'Cox']) {
          journey.save('tree', { variety }, id);
          for (let n = 0; n < 50; n++) journey.save('tag', {});
        }
      };
      await once({ journeyToHelium: { downloadOplogTargetSize } });
      expect(await row('tree', id)).toMatchObject({ variety: 'Gala' });
      expect(reports('conflicts')).toMatchObject([{ record: { object: { variety: 'Cox' } } }]);
    },
  );

  it("is none when Helium's change is undone before it has gone", async () => {
    let undo: string | undefined;
    const { journey, sql, row, once, id } = await shared(async (text) => {
      if (undo && text.includes('AS chosen')) await sql(undo).then(() => (undo = undefined));
    });
    await sql("UPDATE tree SET variety = 'Gala'");
    journey.save('tree', { ring_count: 2 }, id);
    undo = "UPDATE tree SET variety = 'Fuji'";
    expect(await once()).toMatchObject({ ...idle, pulled: 1 });
    expect(await row('tree', id)).toMatchObject({ variety: 'Fuji', ringcount: 2 });
  });

  it('includes a record that both sides create at the same moment', async () => {
    const { app, journey, sql, row, once } = await pair();
    const id = journey.save('tag', { code: 'theirs' });
    const racer = await app.database.pool.connect();
    try {
      await racer.query(`BEGIN; INSERT INTO tag (_id_, code) VALUES ('${id}', 'ours')`);
      const running = once();
      const blocked = 'SELECT FROM pg_stat_activity WHERE $1 = ANY (pg_blocking_pids(pid))';
      const { pid } = (await racer.query('SELECT pg_backend_pid() AS pid')).rows[0];
      await vi.waitUntil(async () => (await sql(blocked, [pid])).length > 0, patiently);
      await racer.query('COMMIT');
      expect(await running).toMatchObject({ conflicts: 1, refused: 0 });
    } finally {
      racer.release();
    }
    expect([journey.get('tag', id), await row('tag', id)]).toMatchObject([
      { code: 'ours' },
      { code: 'ours' },
    ]);
  });

  it('includes a record that Helium makes and deletes while it is being written', async () => {
    const meanwhile = [
      [/^INSERT INTO \S+"tag"/, (id) => `INSERT INTO tag (_id_) VALUES ('${id}')`],
      [/^ROLLBACK TO/, () => 'DELETE FROM tag'],
    ];
    const { journey, sql, once } = await pair({
      beforeStatement: (text) => meanwhile[0]?.[0].test(text) && sql(meanwhile.shift()[1](id)),
    });
    const id = journey.save('tag', { code: 'theirs' });
    expect(await once()).toMatchObject({ conflicts: 1, refused: 0 });
    expect([journey.get('tag', id), await sql('TABLE tag')]).toEqual([undefined, []]);
  });

  it("spares a record that Helium makes while Journey's deletion of it is being written", async () => {
    let isMade = false;
    const { journey, sql, row, once } = await pair({
      options: { journeyToHelium: { optimiseOplog: true } },
      async beforeStatement(text) {
        if (isMade || !text.startsWith('SAVEPOINT')) return;
        isMade = true;
        await sql(`INSERT INTO tag (_id_, code) VALUES ('${id}', 'ours')`);
      },
    });
    const id = journey.save('tag', { code: 'theirs' });
    journey.remove('tag', id);
    journey.save('tag', { code: 'another' });
    await once();
    expect([journey.get('tag', id), await row('tag', id)]).toMatchObject([
      { code: 'ours' },
      { code: 'ours' },
    ]);
  });

  it("is won by Helium's deletion", async () => {
    const { journey, sql, row, once, reports, id } = await shared();
    await sql('DELETE FROM tree');
    journey.save('tree', { ring_count: 2 }, id);
    await once();
    expect([journey.get('tree', id), await row('tree', id)]).toEqual([undefined, undefined]);
    expect(reports('conflicts')).toHaveLength(1);
  });

  it('brings back, with its file, a record that Journey deleted', async () => {
    const { journey, sql, once, reports, id } = await shared();
    await sql("UPDATE tree SET photo = 'bark'");
    await once();
    await sql("UPDATE tree SET variety = 'Gala'");
    journey.remove('tree', id);
    await once();
    expect(journey.get('tree', id)).toMatchObject({ variety: 'Gala', ring_count: 1 });
    expect(journey.file('tree', id, 'photo')?.bytes.toString()).toBe('bark');
    expect(reports('conflicts')).toMatchObject([{ record: { operation: 'delete' } }]);
  });

  it.each([true, false])(
    'is none when both sides make the same change (idle writes logged: %s)',
    async (logsEveryWrite) => {
      const { journey, sql, row, once, id } = await shared();
      journey.logsEveryWrite = logsEveryWrite;
      await sql("UPDATE tree SET variety = 'Gala'");
      journey.save('tree', { variety: 'Gala' }, id);
      expect(await once()).toMatchObject({ conflicts: 0 });
      journey.save('tree', { variety: 'Pink' }, id);
      expect(await once()).toMatchObject({ ...idle, pulled: 1 });
      expect(await row('tree', id)).toMatchObject({ variety: 'Pink' });
    },
  );

  it("is none when Journey's change follows the arrival of Helium's", async () => {
    const { journey, sql, row, once, id } = await shared();
    await sql("UPDATE tree SET variety = 'Gala'");
    journey.fault = ({ path }) => {
      const { variety, ring_count } = journey.get('tree', id)!;
      if (path === 'oplog.json' && variety === 'Gala' && ring_count === 1) {
        journey.save('tree', { ring_count: 2 }, id);
      }
    };
    expect(await once()).toMatchObject({ ...idle, pushed: 1, pulled: 1 });
    expect(await row('tree', id)).toMatchObject({ variety: 'Gala', ringcount: 2 });
  });

  it("is won by Journey's version if Journey refuses Helium's", async () => {
    const { journey, sql, row, once, reports, id } = await shared();
    await sql("UPDATE tree SET health = 'Thriving'");
    journey.save('tree', { ring_count: 2 }, id);
    expect(await once()).toMatchObject({ refused: 1, waiting: { refused: 0 } });
    expect(await row('tree', id)).toMatchObject({ health: null, ringcount: 2 });
    expect(reports('journey-errors')).toMatchObject([{ record: { health: 'Thriving' } }]);
  });
});

describe('a link', () => {
  it('that arrives before its target waits for it, and is not sent back as null', async () => {
    const { journey, sql, row, once } = await pair();
    const plot = randomUUID();
    const tree = journey.save('tree', { plot_id: plot });
    expect(await once()).toMatchObject({ waiting: { references: 1 } });
    await sql("UPDATE tree SET variety = 'Gala'");
    await once();
    expect(journey.get('tree', tree)).toEqual({ variety: 'Gala', plot_id: plot });

    journey.save('plot', {}, plot);
    expect(await once()).toMatchObject({ pushed: 0, waiting: { references: 0 } });
    expect(await row('tree', tree)).toMatchObject({ plot_fk: plot });
  });

  it('is made by reconciliation when its target turns up in Helium', async () => {
    const { journey, insert, row, once } = await pair();
    const plot = randomUUID();
    const tree = journey.save('tree', { plot_id: plot });
    await once();
    await insert('plot', { _id_: plot });
    await once();
    expect(await row('tree', tree)).toMatchObject({ plot_fk: plot });
    expect(journey.operations.map(({ object }) => object.type)).toEqual(['plot']);
  });

  it('that waits gives way to one set later on either side', async () => {
    const { journey, insert, sql, row, once } = await pair();
    const late = randomUUID();
    const [ours, theirs] = [0, 1].map(() => journey.save('tree', { plot_id: late }));
    await once();
    const other = await insert('plot', { name: 'other' });
    await sql('UPDATE tree SET plot_fk = $1 WHERE _id_ = $2', [other, ours]);
    journey.save('tree', { plot_id: null }, theirs);
    journey.save('plot', {}, late);
    await once();
    expect(await row('tree', ours)).toMatchObject({ plot_fk: other });
    expect(await row('tree', theirs)).toMatchObject({ plot_fk: null });
    expect(journey.get('tree', ours)).toEqual({ plot_id: other });
  });

  it('is given up, with a report, after reconCutOffDays', async () => {
    const { journey, sql, own, once, reports } = await pair();
    const plot = randomUUID();
    const tree = journey.save('tree', { plot_id: plot });
    await once();
    await sql(`UPDATE ${own}references SET since = now() - interval '3 days'`);
    expect(await once()).toMatchObject({ waiting: { references: 1 } });
    const impatient = { journeyToHelium: { reconCutOffDays: 2 } };
    expect(await once(impatient)).toMatchObject({ pushed: 0, waiting: { references: 0 } });
    expect(reports('abandoned')).toMatchObject([{ id: tree, record: { target: plot } }]);
  });

  it('to a record that Journey deletes is cleared, which is neither sent nor a conflict', async () => {
    const { journey, row, once } = await pair();
    const plot = journey.save('plot', {});
    const tree = journey.save('tree', { plot_id: plot });
    await once();
    journey.remove('plot', plot);
    journey.save('tree', { variety: 'Gala' }, tree);
    expect(await once()).toMatchObject({ ...idle, pulled: 2 });
    expect(await row('tree', tree)).toMatchObject({ plot_fk: null, variety: 'Gala' });
    expect(journey.operations).toEqual([]);
  });

  it('may form a cycle, and one-to-one links may be swapped or claimed twice', async () => {
    const { journey, row, once } = await pair();
    const [a, b] = [randomUUID(), randomUUID()];
    const [red, blue] = ['red', 'blue'].map((code) => journey.save('tag', { code }));
    journey.save('tree', { grafted_from_id: b, tag_id: red }, a);
    journey.save('tree', { grafted_from_id: a, tag_id: blue }, b);
    await once();
    journey.save('tree', { tag_id: blue }, a);
    journey.save('tree', { tag_id: red }, b);
    await once();
    const rival = journey.save('tree', { tag_id: red });
    expect(await once()).toMatchObject({ refused: 0, waiting: { references: 1 } });
    expect(await row('tree', a)).toMatchObject({ graftedfrom_fk: b, tag_fk: blue });
    expect(await row('tree', b)).toMatchObject({ graftedfrom_fk: a, tag_fk: red });
    expect(await row('tree', rival)).toMatchObject({ tag_fk: null });
    expect(journey.operations).toEqual([]);
  });
});
