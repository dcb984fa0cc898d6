import iconv from 'iconv-lite';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import {
  bufferSource,
  importCsv,
  type ImportOptions,
  locatedMessage,
} from '../../src/csv/import/index.ts';
import { startApp, type TestApp } from '../support/app.ts';
import { testDatabase } from '../support/database.ts';
import { type Contents, nursery } from './nursery.ts';

const orders = `
  persistent object Note { string text; }
  persistent object Label { string text; @OneToOne Bed bed via label; }
  persistent object Delivery {
    @named("invalid.name") string reference;
    int trays;
    beforeCreate { if (before.reference == null) { before.reference = "unnamed"; } }
    afterCreate {
      Note note = Note:new();
      note.text = after.reference;
      note.save();
      if (after.trays == 13) { throw "Unlucky"; }
    }
    afterUpdate { Note note = Note:new(); note.text = "changed"; note.save(); }
  }`;

const database = testDatabase();
let app: TestApp;
beforeAll(async () => {
  app = await startApp({ ...nursery, 'Orders.mez': orders }, database);
  await app.rows(`CREATE UNIQUE INDEX ON plant (code);
    ALTER TABLE plant ADD CONSTRAINT cheap CHECK (price < 100)`);
});
beforeEach(async () => {
  await app.rows(
    ['plant', 'label', 'bed', 'note', 'delivery'].map((table) => `DELETE FROM ${table}`).join(';'),
  );
});

async function load(object: string, contents: Contents, options?: ImportOptions) {
  const result = await importCsv(app.runtime, object, bufferSource(Buffer.from(contents)), options);
  return { ...result, errors: result.problems.map(locatedMessage) };
}
const select = async (value: string, table = 'plant') =>
  (await app.rows(`SELECT ${value} AS v FROM ${table} t ORDER BY _tstamp_, _id_`)).map(
    ({ v }) => v,
  );
const numbered = (count: number, row: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => `${row(n)}\n`).join('');
const bedName = '(SELECT name FROM bed WHERE _id_ = t.bed_fk)';
const id = (n: number) => `00000000-0000-4000-8000-${String(n).padStart(12, '0')}`;

test('rows keep the order of the file, whether or not it gives their ids', async () => {
  await load('Plant', `stock\n${numbered(5000, String)}`);
  await load('Plant', `_id,stock\n${numbered(5000, (n) => `${id(9000 - n)},${5000 + n}`)}`);
  expect(await select('stock')).toEqual(Array.from({ length: 10_000 }, (_, n) => n));
});

describe('one bad row imports nothing', () => {
  test('and each fault is listed by line', async () => {
    const result = await load('Bed', `name,zone\nNorth,a\n,b\n${'x'.repeat(21)},c\nEast,d,e`);
    expect(result).toMatchObject({ accepted: false, imported: 0, rejected: 3 });
    expect(result.errors).toEqual([
      'Line 3, column "name": An empty cell is not valid: A name has 1 to 20 letters.',
      expect.stringMatching(/^Line 4, column "name": "x+" is not valid/),
      expect.stringMatching(/^Line 5: The row has more values/),
    ]);
    expect(await select('name', 'bed')).toEqual([]);
  });

  test('if a required attribute has no column', async () => {
    expect((await load('Bed', 'zone\na')).errors[0]).toContain('has no column for Bed.name');
  });

  test('if the fault of the file comes after many rows', async () => {
    const result = await load('Plant', `name\n${numbered(30_000, String)}"Oak`, {
      continueOnError: true,
    });
    expect(result.errors).toEqual(['Line 30002: A quote is opened and never closed.']);
    expect(await select('name')).toEqual([]);
  });

  test('and it stops once it has enough to list', async () => {
    const result = await load('Plant', `code\n${numbered(20_000, () => 'same')}`);
    expect(result).toMatchObject({ accepted: false, complete: false, rejected: 100 });
    expect(result.problems.map(({ line }) => line)).toEqual(
      Array.from({ length: 100 }, (_, n) => n + 3),
    );
  });
});

test('rows that the database refuses are set aside, wherever they are', async () => {
  const faults: Record<number, string> = { 7: 'c1,1,', 4500: 'dear,100,', 8999: `lost,1,${id(1)}` };
  const text = `code,price,bed\n${numbered(9000, (n) => faults[n] ?? `c${n},1,`)}`;
  const result = await load('Plant', text, { continueOnError: true });
  expect(result).toMatchObject({ accepted: true, imported: 8997, rejected: 3 });
  expect(result.errors).toEqual([
    'Line 9, column "code": Another Plant already has "c1", which must be unique.',
    expect.stringMatching(/^Line 4502: The database refuses the row: .*"cheap"/),
    `Line 9001, column "bed": There is no Bed with the id "${id(1)}".`,
  ]);
  expect(await select('code')).toHaveLength(8997);
});

test('a dry run finds what the database would refuse, and writes nothing', async () => {
  const result = await load('Plant', 'code\na\nb\na', { dryRun: true, continueOnError: true });
  expect(result).toMatchObject({ imported: 2, rejected: 1 });
  expect(await select('code')).toEqual([]);
});

describe('related objects', () => {
  test('are made for the rows that have them, and for no row that is refused', async () => {
    const text = 'code,bed.name,bed.zone\na,North,\nb,,\na,South,\nc,,wet\nd,East,';
    expect((await load('Plant', text, { continueOnError: true })).rejected).toBe(2);
    expect(await select(bedName)).toEqual(['North', null, 'East']);
    expect(await select('name', 'bed')).toEqual(['North', 'East']);
  });

  test('may be the ones that hold the link', async () => {
    await load('Bed', 'name,label.text\nNorth,N\nSouth,');
    expect(await select(`text || ${bedName}`, 'label')).toEqual(['NNorth']);
  });

  test('are found by --match, when exactly one fits', async () => {
    await load('Bed', 'name,zone\nNorth,a\nTwin,a\nTwin,b');
    const text = 'code,bed.name,bed.zone\na,North,a\nb,,\nc,Twin,b\nd,Nroth,a';
    const byName = await load('Plant', text, { match: ['bed.name'], dryRun: true });
    expect(byName.errors).toEqual([
      'Line 4, column "bed.name": "Twin" matches more than one Bed.',
      'Line 5, column "bed.name": "Nroth" matches no Bed.',
    ]);
    expect(byName.file?.ignoredColumns).toEqual(['bed.zone']);
    await load('Plant', text, { match: ['bed.name', 'bed.zone'], continueOnError: true });
    expect(await select(bedName)).toEqual(['North', null, 'Twin']);
    expect(await select('name', 'bed')).toHaveLength(3);
  });
});

describe('--key', () => {
  test('updates only the columns of the file, and a second run changes nothing', async () => {
    await load('Plant', 'code,name,stock\na,Oak,1\nb,Ash,2');
    const text = 'code,stock,care,bed.name\na,,"{""b"": 1.0, ""a"": 2}",North\nb,2,,\nc,3,,South';
    expect(await load('Plant', text, { key: ['code'] })).toMatchObject({
      imported: 1,
      updated: 1,
      unchanged: 1,
    });
    expect(await select(`concat_ws(' ', name, stock, ${bedName})`)).toEqual([
      'Oak North',
      'Ash 2',
      '3 South',
    ]);
    const before = await select('t::text');
    expect(await load('Plant', text, { key: ['code'] })).toMatchObject({
      imported: 0,
      updated: 0,
      unchanged: 3,
    });
    expect(await select('t::text')).toEqual(before);
    expect(await select('name', 'bed')).toHaveLength(2);
  });

  test('rejects a key that is empty, repeated or not unique', async () => {
    await load('Plant', 'name\ntwin\ntwin');
    const text = `name,stock\n,1\ntwin,1\n${numbered(2500, (n) => `n${n},1`)}n0,2`;
    expect((await load('Plant', text, { key: ['name'] })).errors).toEqual([
      'Line 2, column "name": The key is empty.',
      'Line 3, column "name": "twin" matches more than one stored Plant.',
      'Line 2504, column "name": "n0" is also the key of line 4.',
    ]);
  });

  test('may be several attributes, and a matched relationship', async () => {
    await load('Bed', 'name\nNorth\nSouth');
    const options = { key: ['sown', 'bed.name'], match: ['bed.name'] };
    await load('Plant', 'sown,bed.name,stock\n2021-04-03,North,1', options);
    await load('Plant', 'sown,bed.name,stock\n3 Apr 2021,South,2\n3 Apr 2021,North,3', options);
    expect(await select(`${bedName} || stock`)).toEqual(['North3', 'South2']);
  });

  test('does not ask an update for the required attributes that it leaves alone', async () => {
    await load('Bed', `_id,name\n${id(1)},North`);
    const result = await load('Bed', `_id,zone\n${id(1)},wet`, { key: ['_id'] });
    expect(result).toMatchObject({ accepted: true, updated: 1 });
  });

  test('adds no row twice when two imports run at once', async () => {
    const text = `name\n${numbered(1500, String)}`;
    await Promise.all([1, 2].map(() => load('Plant', text, { key: ['name'] })));
    expect(await select('name')).toHaveLength(1500);
  });
});

describe('triggers', () => {
  test('run before validation, and what they did for a rejected row is undone', async () => {
    const text = `reference,trays\n,1\nunlucky,13\n${'x'.repeat(21)},2\n${numbered(1200, (n) => `r${n},3`)}`;
    const result = await load('Delivery', text, { continueOnError: true });
    expect(result.errors).toEqual([
      'Line 3: Unlucky.',
      'Line 4, column "reference": Delivery.reference is not valid: A name has 1 to 20 letters.',
    ]);
    const references = await select('reference', 'delivery');
    expect(references).toEqual(['unnamed', ...Array.from({ length: 1200 }, (_, n) => `r${n}`)]);
    expect(await select('text', 'note')).toEqual(references);
  });

  test('of updates run only for the rows that change', async () => {
    await load('Delivery', 'reference,trays\na,1\nb,2');
    await load('Delivery', 'reference,trays\na,1\nb,3', { key: ['reference'] });
    expect(await select('text', 'note')).toEqual(['a', 'b', 'changed']);
  });
});

test('options settle what the file leaves open', async () => {
  const text = iconv.encode(
    'Сорт~code~sown~price~wateredAt\nРомашка~x~030421~1.250~21/04/03 08:00',
    'cp1251',
  );
  const result = await load('Plant', text, {
    encoding: 'windows-1251',
    separator: '~',
    map: [
      ['сорт', 'name'],
      ['code', ''],
      ['price', 'stock'],
    ],
    locale: 'de-DE',
    columns: [{ flag: '--date-format', dateOrder: 'year-first' }],
    timeZone: 'Africa/Nairobi',
  });
  expect(result.file?.ignoredColumns).toEqual(['code']);
  expect(await select(`concat_ws(' ', name, code, sown, stock, wateredat)`)).toEqual([
    'Ромашка 2003-04-21 1250 2021-04-03 05:00:00',
  ]);
});

test('a column whose type a script has changed still gets the right value', async () => {
  const other = await startApp('persistent object Tray { decimal cells; }');
  await other.rows('ALTER TABLE tray ALTER cells TYPE bigint');
  await importCsv(other.runtime, 'Tray', bufferSource(Buffer.from('cells\n24')));
  expect(await other.rows('SELECT cells::text FROM tray')).toEqual([{ cells: '24' }]);
});

test('a stated order puts the year first beside a named month too', async () => {
  await load('Plant', 'sown\n24-Dec-31\n5 Jan 2023', {
    columns: [{ flag: '--date-format', dateOrder: 'year-first' }],
  });
  expect(await select('sown::text')).toEqual(['2024-12-31', '2023-01-05']);
});
