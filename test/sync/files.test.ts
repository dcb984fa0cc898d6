import { describe, expect, it } from 'vitest';
import { pair } from './support/pair.ts';

const bytes = Buffer.from([0, 255, 13, 10, 128]);

describe('a file', () => {
  it('goes to Journey under a name that it allows, once, and is not fetched back', async () => {
    const { journey, insert, sql, once } = await pair();
    const id = await insert('tree', { photo: bytes, photo_fname__: 'Écorce (1).JPG' });
    await once();
    await sql("UPDATE tree SET variety = 'Gala'");
    await once();
    expect(journey.file('tree', id, 'photo')).toMatchObject({ bytes, filename: 'ecorce _1_.jpg' });
    expect(journey.attachments.size).toBe(1);
    expect(journey.paths.filter((path) => path.startsWith('/media'))).toEqual([]);

    await sql('UPDATE tree SET photo = NULL');
    await once();
    expect(journey.get('tree', id)).toEqual({ variety: 'Gala' });
  });

  it('comes from Journey with its details, once, and is not sent back', async () => {
    const { journey, row, once } = await pair();
    const id = journey.save('tree', { photo_id: journey.attach(bytes, { filename: 'bark.jpg' }) });
    expect(await once()).toMatchObject({ files: 1 });
    journey.save('tree', { variety: 'Gala' }, id);
    await once();
    expect(await row('tree', id)).toMatchObject({
      photo: bytes,
      photo_fname__: 'bark.jpg',
      photo_mtype__: 'image/jpeg',
      photo_size__: 5,
    });
    expect(journey.paths.filter((path) => path.startsWith('/media'))).toHaveLength(1);

    journey.save('tree', { photo_id: null }, id);
    await once();
    expect(await row('tree', id)).toMatchObject({ photo: null, photo_size__: null });
    expect(journey.operations).toEqual([]);
  });

  it('that a device has yet to upload waits, and outlasts a change to its record', async () => {
    const { journey, sql, row, once } = await pair();
    const attachment = journey.attach(bytes, { uploaded: false });
    const id = journey.save('tree', { photo_id: attachment });
    expect(await once()).toMatchObject({ waiting: { files: 1 } });
    await sql("UPDATE tree SET variety = 'Gala'");
    await once();
    journey.attachments.get(attachment)!.uploaded = true;
    expect(await once()).toMatchObject({ files: 1, waiting: { files: 0 } });
    expect(await row('tree', id)).toMatchObject({ photo: bytes, variety: 'Gala' });
  });

  it('is asked for afresh when its link has expired', async () => {
    const { journey, row, once } = await pair();
    const id = journey.save('tree', { photo_id: journey.attach(bytes) });
    journey.failNext('/storage', 403);
    await once();
    expect(await row('tree', id)).toMatchObject({ photo: bytes });
  });

  it('that cannot be fetched holds up no other, and comes in a later run', async () => {
    const { journey, row, once, clock } = await pair();
    const stubborn = journey.attach('stubborn');
    const first = journey.save('tree', { photo_id: stubborn });
    const second = journey.save('tree', { photo_id: journey.attach(bytes) });
    journey.fault = ({ path }) => (path.endsWith(stubborn) ? 500 : undefined);
    const journeyToHelium = { loadBlobsMaxRetries: 2, loadBlobsRetryDelayMins: 3 };
    await expect(once({ journeyToHelium })).rejects.toThrow(/download a file in 3 attempts/);
    expect(clock.slept).toEqual([180_000, 180_000]);
    expect(await row('tree', second)).toMatchObject({ photo: bytes });

    journey.fault = () => undefined;
    await once();
    expect((await row('tree', first)).photo.toString()).toBe('stubborn');
  });

  it("that changed in Journey alone survives its record's losing a conflict", async () => {
    const { journey, sql, row, once } = await pair();
    const id = journey.save('tree', { variety: 'Fuji' });
    await once();
    journey.save('tree', { variety: 'Pink', photo_id: journey.attach(bytes) }, id);
    await sql("UPDATE tree SET variety = 'Gala'");
    await once();
    expect(await row('tree', id)).toMatchObject({ variety: 'Gala', photo: bytes });
  });

  it("that changes in Helium while Journey's is being fetched wins, and the other is kept", async () => {
    const { journey, sql, row, once, reports, folder } = await pair();
    const id = journey.save('tree', { photo_id: journey.attach('theirs') });
    journey.fault = async ({ path }) => {
      if (path.startsWith('/storage')) await sql("UPDATE tree SET photo = 'ours'");
    };
    await once();
    expect((await row('tree', id)).photo.toString()).toBe('ours');
    expect(journey.file('tree', id, 'photo')?.bytes.toString()).toBe('ours');
    expect(folder.read(reports('conflicts')[0].record.kept)).toBe('theirs');
  });

  it('from a device is not mistaken for an upload that was tried and lost', async () => {
    const { journey, insert, row, once } = await pair();
    const id = await insert('tree', { photo: 'ours' });
    const faults = ['drop', 'drop'] as 'drop'[];
    journey.fault = ({ path }) => {
      if (path === 'batch.json') return faults.pop();
      if (journey.oplog.length === 1)
        journey.save('tree', { photo_id: journey.attach('theirs') }, id);
    };
    await once();
    expect((await row('tree', id)).photo.toString()).toBe('theirs');
  });

  it("is removed by a device, whose earlier save had looked like the upload's echo", async () => {
    const { journey, insert, sql, row, once } = await pair();
    const id = await insert('tree', { variety: 'Fuji' });
    await once();
    await sql("UPDATE tree SET photo = 'bark'");
    journey.fault = ({ path }) => {
      if (path === 'batch.json') journey.save('tree', {}, id);
      else if (journey.file('tree', id, 'photo')) journey.save('tree', { photo_id: null }, id);
    };
    await once();
    expect(await row('tree', id)).toMatchObject({ photo: null });
  });

  it("that a device saves while Helium's is on its way is reported, but not a later save of a note", async () => {
    const { journey, insert, sql, row, once, reports } = await pair();
    const id = await insert('tree', { variety: 'Fuji' });
    await once();
    await sql("UPDATE tree SET photo = 'ours'");
    const theirs = journey.attach('theirs');
    const notes = ['a', 'b'];
    journey.fault = ({ path }) => {
      if (path === 'batch.json') journey.save('tree', { photo_id: theirs }, id);
      else if (journey.file('tree', id, 'photo'))
        for (const device_note of notes.splice(0)) journey.save('tree', { device_note }, id);
    };
    await once();
    expect(String((await row('tree', id)).photo)).toBe('ours');
    expect(reports('conflicts')).toMatchObject([{ record: { object: { photo_id: theirs } } }]);
  });

  it('that is required does not keep its record out', async () => {
    const { journey, row, once } = await pair({
      source: 'validator Needed { notnull(); } persistent object Scan { @Needed("k") blob page; }',
      models: { scan: { page: 'attachment' } },
    });
    const id = journey.save('scan', { page_id: journey.attach(bytes) });
    journey.save('scan', {});
    expect(await once()).toMatchObject({ pushed: 0, pulled: 1, refused: 1 });
    expect(await row('scan', id)).toMatchObject({ page: bytes });
  });

  it('that is large travels in a batch of its own', async () => {
    const { journey, sql, once } = await pair();
    await sql(
      'INSERT INTO tree (photo) SELECT repeat(n::text, 3000000)::bytea FROM generate_series(1, 3) n',
    );
    expect(await once()).toMatchObject({ pushed: 3 });
    expect(journey.paths.filter((path) => path === 'batch.json')).toHaveLength(3);
  });
});
