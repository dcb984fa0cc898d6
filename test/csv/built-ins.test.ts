import fc from 'fast-check';
import { beforeAll, beforeEach, expect, test } from 'vitest';
import { bufferSource, importCsv } from '../../src/csv/import/index.ts';
import { collectionCsv } from '../../src/csv/index.ts';
import { everything } from '../../src/model/index.ts';
import {
  apiCaller,
  type Blob,
  blobOf,
  Entity,
  findMatching,
  listOf,
  parseJson,
} from '../../src/runtime/index.ts';
import { startApp, type TestApp } from '../support/app.ts';
import { testDatabase } from '../support/database.ts';
import { nursery, plain, plantsIn } from './nursery.ts';

const uploads = `
  unit Uploads;
  int count(blob file) { Plant[] plants = Plant:fromCsv(file); return plants.length(); }
  void saveAll(blob file) { Plant[] plants = Plant:fromCsv(file); foreach (Plant p : plants) { p.save(); } }
  uuid store(blob file) { MezBatch batch = Mez:createBatch("upload", file); return batch._id; }
  string[] process(uuid id) {
    string[] faults;
    MezBatch stored = MezBatch:read(id);
    MezBatchItem[] items = MezBatchItem:relationshipIn(batch, stored);
    foreach (MezBatchItem item : items) {
      try {
        Plant plant = Plant:fromCsvLine(stored.header, item.value);
        plant.save();
        item.processed = true;
      } catch (e) { faults.append(String:concat(item.lineNumber, " ", e.message)); }
    }
    return faults;
  }
  string[] storeAndProcess(blob file) { return process(store(file)); }
  void saveThenRead(blob file) { store(file); Plant:new().save(); Plant:all().length(); count(file); }
  string storeTwice(blob file) {
    Plant label = Plant:new();
    Mez:createBatch(label._id, file);
    MezBatch again = Mez:createBatch(label._id, file);
    return MezBatch:equals(name, label._id).length() + " " + again.header + " " + again.batchItems.length();
  }
  Plant line(string header, string text) { return Plant:fromCsvLine(header, text); }
  string asJson(blob file) { return Json:fromCsv(file); }
  string lineAsJson(string header, string text) { return Json:fromCsvLine(header, text); }
  blob listing(string attribute) { return Mez:collectionCsv(Plant:all(), "name", attribute); }`;

const database = testDatabase();
let app: TestApp;
beforeAll(
  async () => void (app = await startApp({ ...nursery, 'Uploads.mez': uploads }, database)),
);
beforeEach(
  async () => void (await app.rows('DELETE FROM plant; DELETE FROM bed; DELETE FROM mezbatchitem')),
);

const file = (text: string) => blobOf(Buffer.from(text));
const textOf = (blob: unknown) => (blob as Blob).content.bytes.toString();
const stored = () =>
  app.runtime.transaction({ actor: apiCaller }, async (context) =>
    (await findMatching(context, app.runtime.shapes.get('Plant'), everything)).map(plain),
  );

test('fromCsv stores nothing, even for a row that refers to a stored object', async () => {
  const [{ id }] = await app.rows(`INSERT INTO bed (name) VALUES ('North') RETURNING _id_ AS id`);
  expect(await app.call('Uploads:count', file(`name,bed\nFern,${id}`))).toBe(1);
  expect(await stored()).toEqual([]);
  await app.call('Uploads:saveAll', file(`name,bed._id\nFern,${id}`));
  expect(await app.rows('SELECT bed_fk AS id FROM plant')).toEqual([{ id }]);
});

test('a related object is made only for a row that has a value for it', async () => {
  await app.call('Uploads:saveAll', file('name,Bed.Name,bed.zone\nFern,North,\nOak,,'));
  expect(textOf(await app.call('Uploads:listing', 'bed.name'))).toBe(
    '\ufeffname,bed.name\r\nFern,North\r\nOak,\r\n',
  );
  expect(await app.rows('SELECT name FROM bed')).toEqual([{ name: 'North' }]);
});

test('a cell that cannot be read undoes the whole transaction', async () => {
  await expect(app.call('Uploads:saveThenRead', file('stock\n1\nlots'))).rejects.toThrow('Line 3');
  expect(await app.rows('SELECT FROM plant UNION ALL SELECT FROM mezbatchitem')).toEqual([]);
});

test('a batch has the header and its items, and a name that need not be unique', async () => {
  expect(await app.call('Uploads:storeTwice', file('name,stock\nFern,1\nOak,2\nAsh,3'))).toBe(
    '2 name,stock 3',
  );
});

test('a batch saves its good lines, and its bad ones can be caught', async () => {
  const upload = file('name,stock\n"Tree\nfern",1\nOak,lots\n\nAsh,2,3\nYew,4\n');
  expect(await app.call('Uploads:storeAndProcess', upload)).toEqual([
    expect.stringMatching(/^4 Column "stock": "lots" is not a whole number/),
    expect.stringMatching(/^6 The row has more values/),
  ]);
  expect(await stored()).toEqual([
    { name: 'Tree\nfern', stock: 1 },
    { name: 'Yew', stock: 4 },
  ]);
  expect(await app.rows('SELECT value, processed FROM mezbatchitem ORDER BY _tstamp_')).toEqual([
    { value: '"Tree\nfern",1', processed: true },
    { value: 'Oak,lots', processed: false },
    { value: 'Ash,2,3', processed: false },
    { value: 'Yew,4', processed: true },
  ]);
});

test.each([
  'code,sown\n03/04/2021,03/04/2021\nb,15/04/2021',
  'code,sown\n03/04/2021,03/04/2021\nb,04/15/2021',
  'name\tprice\na\t1.250\nb\t2,5',
  'Prices, spring\n\nname;price\nFern, tree;12,5\nOak;7,25',
  'sep=;\nprice\n12,5',
  'sep=^\nname^stock\na,b^1',
  'Plants\n\nname\nFern\nOak',
])('the lines of a batch, read in a later transaction, agree with fromCsv on %j', async (text) => {
  const id = await app.call('Uploads:store', file(text));
  expect(await app.call('Uploads:process', id)).toEqual([]);
  expect(await stored()).toEqual(await plantsIn(app, text));
});

test('a line that belongs to no batch is judged alone', async () => {
  const line = async (text: string) =>
    plain((await app.call('Uploads:line', 'name;sown', text)) as Entity);
  expect(await line('a;15/04/2021')).toEqual({ name: 'a', sown: '2021-04-15' });
  await expect(line('a;03/04/2021')).rejects.toThrow(/^Column "sown": .*its day or its month/);
  await expect(line('a;\nb;')).rejects.toThrow('more than one row');
});

test.each(['Sort,Size\n"a,b",007\nc,\n', 'Spring list\n\nSort;Size\na,b;007\nc;\n'])(
  'Json:fromCsv gives text by header, and null for an empty cell, from %j',
  async (text) => {
    expect(await app.call('Uploads:asJson', file(text))).toBe(
      '[{"Sort":"a,b","Size":"007"},{"Sort":"c","Size":null}]',
    );
  },
);

test('Json:fromCsvLine reads one row, and refuses to lose a column', async () => {
  expect(await app.call('Uploads:lineAsJson', 'a|b', '1,5|x')).toBe('{"a":"1,5","b":"x"}');
  await expect(app.call('Uploads:lineAsJson', 'a,a', '1,2')).rejects.toThrow(
    'Two columns are named "a"',
  );
});

test('collectionCsv refuses an attribute that the object lacks', async () => {
  await expect(app.call('Uploads:listing', 'stok')).rejects.toThrow('Did you mean "stock"?');
});

test('what collectionCsv writes is read and imported to the same values, in any locale', async () => {
  const shape = app.runtime.shapes.get('Plant');
  const text = fc.oneof(
    fc.string({ unit: fc.constantFrom(...'ab1 ,;|\t"\'\r\n\\=+-@.é🌱\u00a0\ufeff'), minLength: 1 }),
    fc.constantFrom('\\.', '\\N', 'Total', 'name', 'sep=;', '="1"', "'-1", '-1'),
  );
  const instant = fc.integer({ min: -62135596800000, max: 253402300799999 });
  const attributes = {
    name: text,
    code: text,
    stock: fc.integer(),
    seeds: fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
    price: fc.oneof(
      fc.double({ noNaN: true, noDefaultInfinity: true }),
      fc.integer({ min: -999_999, max: 999_999 }).map((n) => n / 1000),
    ),
    sown: instant.map((time) => Math.floor(time / 86_400_000) * 86_400_000),
    wateredAt: instant,
    hardy: fc.boolean(),
    habit: fc.constantFrom('Tree', 'Ground_Cover'),
    tag: fc.uuid(),
    care: text.map((note) => parseJson(JSON.stringify({ note }))),
  };
  const names = Object.keys(attributes);
  const plants = fc.array(fc.record(attributes, { requiredKeys: [] }), { maxLength: 12 });
  const actor = fc.record({
    locale: fc.constantFrom('en', 'de', 'en-ZA'),
    timeZone: fc.constantFrom('UTC', 'America/Sao_Paulo'),
  });
  await fc.assert(
    fc.asyncProperty(plants, fc.shuffledSubarray(names), actor, async (records, chosen, user) => {
      const entities = records.map((record) => {
        const entity = new Entity(shape);
        for (const [name, value] of Object.entries(record)) {
          if (chosen.length === 0 || chosen.includes(name))
            entity.values[shape.field(name).slot] = value;
        }
        return entity;
      });
      const { content } = await app.runtime.transaction({ actor: apiCaller }, (context) =>
        collectionCsv(context, listOf(shape, entities), chosen),
      );
      const bytes = content.bytes as Buffer;
      expect(await plantsIn(app, bytes, user)).toEqual(entities.map(plain));
      await app.rows('DELETE FROM plant');
      await importCsv(app.runtime, 'Plant', bufferSource(bytes), user);
      expect(await stored()).toEqual(entities.map(plain));
    }),
    { seed: 6, numRuns: 150 },
  );
});
