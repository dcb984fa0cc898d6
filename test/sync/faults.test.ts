import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { openDatabase } from '../../src/database/index.ts';
import { temporaryServer } from '../support/temporary-server.ts';
import { pair, patiently } from './support/pair.ts';

describe('a record that Journey refuses', () => {
  it('is reported once, blocks no others, and goes when Journey will have it', async () => {
    const { journey, insert, once, reports } = await pair();
    const ids = [];
    for (const health of ['Sound', 'Thriving', 'Dead']) ids.push(await insert('tree', { health }));
    expect(await once()).toMatchObject({ pushed: 2, refused: 1, waiting: { refused: 1 } });
    expect(await once()).toMatchObject({ pushed: 0, refused: 0, waiting: { refused: 1 } });
    expect(reports('journey-errors')).toMatchObject([
      {
        object: 'Tree',
        id: ids[1],
        message: expect.stringContaining("INVALID_VALUE: Invalid value for field 'health'"),
        record: { health: 'Thriving' },
      },
    ]);

    journey.models.tree.health = ['Sound', 'Thriving', 'Dead'];
    expect(await once()).toMatchObject({ pushed: 1, waiting: { refused: 0 } });
    expect(journey.get('tree', ids[1])).toEqual({ health: 'Thriving' });
  });

  it('rests after reconCutOffDays, until it is changed', async () => {
    const { journey, insert, sql, own, once } = await pair();
    const id = await insert('tree', { health: 'Thriving' });
    await once();
    await sql(`UPDATE ${own}outbox SET refused_at = now() - interval '8 days'`);
    journey.operations.length = 0;
    await once();
    expect(journey.operations).toEqual([]);
    await sql("UPDATE tree SET health = 'Sound'");
    await once();
    expect(journey.get('tree', id)).toEqual({ health: 'Sound' });
  });

  it('is singled out when Journey refuses the whole batch for it', async () => {
    const { journey, sql, once, reports } = await pair();
    await sql('INSERT INTO tag (code) SELECT n FROM generate_series(1, 9) n');
    journey.fault = ({ operations }) =>
      operations.some(({ object }) => object.code === '4') ? 413 : undefined;
    expect(await once()).toMatchObject({ pushed: 8, refused: 1 });
    expect(reports('journey-errors')).toMatchObject([{ record: { code: '4' } }]);
  });

  it("goes again unreported when the fault is Journey's own", async () => {
    const { journey, insert, once } = await pair();
    const id = await insert('tag', { code: 'a' });
    const problems = Array(2).fill({ type: 'INTERNAL_SERVER_ERROR', detail: 'Oops.' });
    journey.refuse = () => problems.pop();
    expect(await once()).toMatchObject({ pushed: 1, refused: 0 });
    expect(journey.get('tag', id)).toEqual({ code: 'a' });
  });

  it.each([false, true])(
    'is not one that a device deletes between two tries (and makes again: %s)',
    async (comesBack) => {
      const { journey, insert, row, once } = await pair();
      const id = await insert('tag', { code: 'a' });
      const beforeEachBatch = [
        () => 'drop-after' as const,
        () => undefined,
        () => journey.remove('tag', id),
        () => void (comesBack && journey.save('tag', { code: 'b' }, id)),
      ];
      journey.fault = ({ path }) =>
        path === 'batch.json' ? beforeEachBatch.shift()?.() : undefined;
      expect(await once()).toMatchObject({ refused: 0, waiting: { refused: 0 } });
      const methods = journey.operations.map(({ method }) => method);
      expect(methods).toEqual(['post', 'post', 'patch', 'patch', 'post']);
      expect(journey.get('tag', id)).toEqual({ code: 'a' });
      expect(await row('tag', id)).toMatchObject({ code: 'a' });
    },
  );

  it('includes one with a number that JSON cannot hold', async () => {
    const { insert, once, reports } = await pair();
    await insert('plot', { hectares: 'NaN' });
    await insert('plot', { hectares: 2 });
    expect(await once()).toMatchObject({ pushed: 1, refused: 1 });
    expect(reports('journey-errors')[0].message).toContain('hectares is NaN');
  });
});

describe('a record that Helium refuses', () => {
  it('is reported once, blocks no others, and comes when it is corrected', async () => {
    const { journey, sql, once, reports } = await pair();
    const long = journey.save('plot', { name: 'x'.repeat(41) });
    journey.save('plot', { name: 'fine' });
    journey.save('plot', { hectares: 'plenty' });
    journey.save('plot', { name: 'stray' }, 'not-a-uuid');
    expect(await once()).toMatchObject({ pulled: 1, refused: 3, waiting: { refused: 2 } });
    expect(await once()).toMatchObject({ refused: 0 });
    expect(reports('helium-errors').map(({ message }) => message)).toEqual([
      expect.stringContaining('not a UUID'),
      expect.stringContaining('maxlen'),
      expect.stringContaining('hectares is "plenty", which is not a valid decimal'),
    ]);

    journey.save('plot', { name: 'short' }, long);
    expect(await once()).toMatchObject({ pulled: 1, waiting: { refused: 1 } });
    expect(await sql('SELECT name FROM plot ORDER BY 1')).toEqual([
      { name: 'fine' },
      { name: 'short' },
    ]);
  });

  it('comes at a later reconciliation if what stood in its way has gone', async () => {
    const { journey, sql, row, once } = await pair();
    await sql("ALTER TABLE tag ADD CONSTRAINT picky CHECK (code <> 'b')");
    const id = journey.save('tag', { code: 'b' });
    await once();
    await sql('ALTER TABLE tag DROP CONSTRAINT picky');
    expect(await once()).toMatchObject({ pulled: 1, pushed: 0, waiting: { refused: 0 } });
    expect(await row('tag', id)).toMatchObject({ code: 'b' });
  });
});

describe('a request that fails', () => {
  it('is made again after the configured delay, or the one that Journey asks for', async () => {
    const { journey, insert, once, clock } = await pair();
    await insert('tag', { code: 'a' });
    journey.failNext('batch.json', 500, 429, 'drop');
    const heliumToJourney = { mergeChangesRetryDelayMins: 2 };
    expect(await once({ heliumToJourney, enableJourneyToHelium: false })).toMatchObject({
      pushed: 1,
    });
    expect(clock.slept).toEqual([120_000, 1000, 120_000]);
  });

  it('ends a single run when its retries are spent, and nothing is lost', async () => {
    const { journey, insert, once } = await pair();
    await insert('tag', { code: 'a' });
    journey.save('tag', { code: 'b' });
    journey.failNext('oplog.json', 500, 500);
    await expect(once({ journeyToHelium: { downloadOplogMaxRetries: 1 } })).rejects.toThrow(
      /download the oplog in 2 attempts. Journey answered 500/,
    );
    journey.failNext('batch.json', 'drop');
    await expect(once({ heliumToJourney: { mergeChangesMaxRetries: 0 } })).rejects.toThrow(
      /send changes to Journey. No answer came/,
    );
    await once();
    expect(journey.all('tag').size).toBe(2);
  });

  it('after Journey has carried it out makes no echo and no conflict', async () => {
    const { journey, insert, row, once } = await pair();
    const id = await insert('tree', { variety: 'Fuji', photo: 'bark' });
    const before = await row('tree', id);
    journey.failNext('batch.json', 'drop-after');
    expect(await once()).toMatchObject({
      pushed: 1,
      pulled: 0,
      files: 0,
      conflicts: 0,
      refused: 0,
    });
    expect(await row('tree', id)).toEqual(before);
  });

  it('unanswered is made good even if the change is undone before the next run', async () => {
    const { journey, insert, sql, once } = await pair();
    const id = await insert('tree', { variety: 'Fuji', photo: 'old' });
    await once();
    await sql("UPDATE tree SET variety = 'Gala', photo = 'new'");
    journey.failNext('batch.json', 'drop-after');
    await expect(once({ heliumToJourney: { mergeChangesMaxRetries: 0 } })).rejects.toThrow();
    await sql("UPDATE tree SET variety = 'Fuji', photo = 'old'");
    await once();
    expect(journey.get('tree', id)).toMatchObject({ variety: 'Fuji' });
    expect(journey.file('tree', id, 'photo')?.bytes.toString()).toBe('old');
  });

  it("is known by its echo to have arrived, so a device's later change stands", async () => {
    const { journey, insert, row, once, follow, reports } = await pair();
    const id = await insert('tree', { variety: 'Fuji' });
    journey.failNext('batch.json', 'drop-after');
    await expect(once({ heliumToJourney: { mergeChangesMaxRetries: 0 } })).rejects.toThrow();
    journey.save('tree', { variety: 'Gala' }, id);
    follow();
    await expect.poll(() => row('tree', id), patiently).toMatchObject({ variety: 'Gala' });
    expect([journey.operations.length, reports('conflicts')]).toEqual([1, []]);
  });

  it('for want of the right password is not made again', async () => {
    const { journey, once } = await pair();
    const restAPICredentials = { userName: 'sync', password: 'wrong' };
    await expect(once({ journey: { restAPICredentials } })).rejects.toMatchObject({
      message: expect.stringMatching(/401.*Access denied/),
      remedy: expect.stringContaining('restAPICredentials'),
    });
    expect(journey.paths).toHaveLength(1);
  });
});

describe('a running engine', () => {
  it('polls at the configured intervals, and reports its lag', async () => {
    const { journey, insert, row, follow, clock, log } = await pair();
    const engine = follow({
      journeyToHelium: { downloadOplogPollingDelaySecs: 11 },
      heliumToJourney: { downloadChangesPollingDelaySecs: 13 },
    });
    await vi.waitUntil(
      () => clock.slept.includes(11_000) && clock.slept.includes(13_000),
      patiently,
    );
    const ours = await insert('tag', { code: 'ours' });
    const theirs = journey.save('tag', { code: 'theirs' });
    await vi.waitUntil(async () => journey.get('tag', ours) && row('tag', theirs), patiently);
    await expect
      .poll(() => log.at(-1), patiently)
      .toMatch(/^Lag to Journey: 1 sent, 0 waiting; from Journey: 1 written, \d+ s behind/);
    expect(await engine.stop()).toMatchObject({ pushed: 1, pulled: 1 });
  });

  it('restarts after restartIntervalMins when its retries are spent', async () => {
    const { journey, row, follow, clock } = await pair();
    const id = journey.save('tag', { code: 'a' });
    journey.failNext('oplog.json', 500);
    follow({ restartIntervalMins: 2, journeyToHelium: { downloadOplogMaxRetries: 0 } });
    await vi.waitUntil(() => row('tag', id), patiently);
    expect(clock.slept).toContain(120_000);
  });

  it('restarts when it loses its connection to PostgreSQL', async () => {
    const { journey, sql, own, row, follow, log } = await pair();
    journey.fault = async ({ path }) => {
      if (path !== '/media/' + photo || log.some((line) => line.includes('Restarting'))) return;
      await sql(
        `SELECT pg_terminate_backend(pid, 10000) FROM pg_locks
         WHERE locktype = 'advisory' AND objsubid = 1 AND (classid::bigint << 32 | objid::bigint)
           = ('x' || left(encode(sha256($1), 'hex'), 16))::bit(64)::bigint`,
        [`helium sync ${own.split('__')[0]}`],
      );
    };
    const photo = journey.attach('bark');
    const id = journey.save('tree', { photo_id: photo });
    follow({ restartIntervalMins: 1 });
    await vi.waitUntil(async () => (await row('tree', id))?.photo, patiently);
    expect(log.join('\n')).toMatch(/PostgreSQL failed.*Restarting in 1 min/);
  });

  it('remembers a file that Journey may have, through a deletion that never arrives', async () => {
    const { journey, insert, sql, row, once } = await pair();
    const id = await insert('tree', { variety: 'Fuji' });
    await once();
    async function failing(change: string, fault: 'drop-after' | 'drop') {
      await sql(change);
      journey.failNext('batch.json', fault);
      await expect(once({ heliumToJourney: { mergeChangesMaxRetries: 0 } })).rejects.toThrow();
    }
    await failing("UPDATE tree SET photo = 'bark'", 'drop-after');
    await failing('DELETE FROM tree', 'drop');
    await insert('tree', { _id_: id, variety: 'Gala' });
    await once();
    expect(await row('tree', id)).toMatchObject({ photo: null });
    expect(journey.get('tree', id)).toMatchObject({ variety: 'Gala' });
    expect(journey.file('tree', id, 'photo')).toBeUndefined();
  });

  it('remembers a file that came for a deleted row, in case the row is made again', async () => {
    const { journey, insert, sql, row, once } = await pair();
    const photo = journey.attach('bark', { uploaded: false });
    const id = journey.save('tree', { photo_id: photo });
    await once();
    await sql('DELETE FROM tree');
    journey.attachments.get(photo)!.uploaded = true;
    await once({ enableHeliumToJourney: false });
    await insert('tree', { _id_: id, variety: 'Gala' });
    await once();
    expect(await row('tree', id)).toMatchObject({ photo: null });
    expect(journey.file('tree', id, 'photo')).toBeUndefined();
  });

  it('outlasts a crash of PostgreSQL, and then catches up both ways', async () => {
    const server = await temporaryServer();
    const database = openDatabase({ url: server.url, schema: 'orchard' });
    onTestFinished(() => database.close().finally(() => server.stop()));
    const { journey, insert, row, follow, log } = await pair({ database });
    follow({ restartIntervalMins: 1 });
    const early = await insert('tag', { code: 'a' });
    await vi.waitUntil(() => journey.get('tag', early), patiently);

    await server.halt('immediate');
    const theirs = journey.save('tag', { code: 'b' });
    const restarts = () => log.filter((line) => line.includes('Restarting')).length;
    await vi.waitUntil(() => restarts() > 1, patiently);
    await server.resume();

    const ours = await insert('tag', { code: 'c' });
    await vi.waitUntil(() => journey.get('tag', ours) && row('tag', theirs), patiently);
    expect(await row('tag', theirs)).toMatchObject({ code: 'b' });
  });

  it("tries again when Helium's changes cannot be read", async () => {
    const { journey, insert, sql, follow, clock, log } = await pair();
    follow({ enableJourneyToHelium: false, heliumToJourney: { downloadChangesRetryDelayMins: 7 } });
    await vi.waitUntil(() => clock.slept.includes(30_000), patiently);
    await sql('ALTER TABLE tag RENAME TO away');
    await vi.waitUntil(() => clock.slept.includes(420_000), patiently);
    await sql('ALTER TABLE away RENAME TO tag');
    const id = await insert('tag', { code: 'a' });
    await vi.waitUntil(() => journey.get('tag', id), patiently);
    expect(log.join('\n')).toContain("Could not read Helium's changes");
  });

  it.each([true, false])(
    "takes up a model that is added to Journey's, with its rows (oplog read: %s)",
    async (enableJourneyToHelium) => {
      const { journey, insert, follow, log } = await pair({ models: { plot: { name: 'text' } } });
      const id = await insert('tag', { code: 'a' });
      follow({ enableJourneyToHelium });
      await vi.waitUntil(() => log.some((line) => line.startsWith('Lag')), patiently);
      expect(log[0]).toBe("Not in Journey's data model, so not synced: Plot.hectares, Tag, Tree.");
      journey.models.tag = { code: 'text' };
      await expect.poll(() => journey.get('tag', id), patiently).toEqual({ code: 'a' });
    },
  );
});
