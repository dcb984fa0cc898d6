import { PassThrough } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { exportCsv, formatOfPath } from '../../../src/csv/export/index.ts';
import { bufferSource, importCsv, locatedMessage } from '../../../src/csv/import/index.ts';
import { startApp, type TestApp } from '../../support/app.ts';
import { testDatabase } from '../../support/database.ts';

const attributes = `string name; string note; int stock; bigint seeds; decimal price; date sown;
  datetime wateredAt; bool hardy; HABIT habit; uuid tag; json care;`;

/** A plant goes through COPY, a graft through batches, and a cutting through the runtime. */
const model = `
  enum HABIT { Tree, NA, Total }
  persistent object Bed { string name; @OneToMany Graft grafts; }
  @NotTracked persistent object Plant { ${attributes}
    @ManyToOne Bed bed via plants; @ManyToOne Plant parent via children; }
  @NotTracked persistent object Graft { ${attributes}
    @ManyToOne Bed bed via grafted; @OneToOne Graft parent via child;
    @ManyToMany Bed beds via trials; @ManyToMany Graft partners via admirers; }
  @NotTracked persistent object Cutting { ${attributes}
    @OneToOne Bed bed via cutting; @ManyToOne Cutting parent via children;
    afterCreate { Mez:log("cut"); } }`;

const database = testDatabase();
let app: TestApp;
beforeAll(async () => {
  const files = { 'Model.mez': model, 'helium.json': '{ "timeZone": "Europe/Lisbon" }' };
  app = await startApp(files, database);
  await app.rows('INSERT INTO bed (_id_) SELECT unnest($1::uuid[])', [bedIds]);
});

const maxRows = 8;
const idOf = (kind: number, n: number) => `0000000${kind}-0000-4000-8000-00000000000${(n * 5) % 8}`;
const bedIds = Array.from({ length: maxRows }, (_, n) => idOf(1, n));

const awkward = fc.constantFrom(
  ...['', ' ', '\t', '\n', '\r', '\r\n', '"', '""', "'", ',', ';', '|', '\\', '\\"', '\\n', '\\N'],
  ...['=', '+', '-', '@', '="007"', '007', '1,250', '1.250', '2.5E+11', '03/04/2021', 'TRUE'],
  ...['NULL', 'NA', '#N/A', 'NaN', 'Total', 'name', '_id', '#x', '(3 rows)', 'sep=;', 'a'],
  ...['_x000D_', '_x0041', '<b>&amp;', ']]>', '\x01', '\x1a', '\x85', '\u00a0', '\u2028', '\ufeff'],
  ...['\ufffd', '\uffff', 'é', 'e\u0301', 'Ã©', '🌳', 'شجرة'],
);
const text = fc.array(awkward, { maxLength: 3 }).map((parts) => parts.join(''));
const between = (min: string, max: string) =>
  fc.date({ min: new Date(min), max: new Date(max), noInvalidDate: true });
const instant = fc
  .oneof(
    between('0001-01-01', '9999-12-31'),
    between('1899-12-01', '1900-04-01'),
    between('1950-01-01', '2050-01-01'),
    // The clocks go back.
    between('2024-10-27T00:00Z', '2024-10-27T02:30Z'),
  )
  .map((date) => date.toISOString());
const json = fc.oneof(
  text.map((each) => JSON.stringify({ [each]: [each, null] })),
  text.map((each) => JSON.stringify(each)),
  fc.constantFrom('-1', '1.50', 'true', '12345678901234567890123'),
);
const values = {
  name: text,
  note: text,
  stock: fc.integer(),
  seeds: fc.oneof(
    fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
    fc.maxSafeInteger(),
    fc.nat(),
  ),
  price: fc.oneof(
    fc.double(),
    fc.integer({ min: -999_999, max: 999_999 }).map((n) => n / 1000),
    fc.constantFrom(NaN, Infinity, -Infinity),
  ),
  sown: instant.map((iso) => iso.slice(0, 10)),
  wateredat: instant,
  hardy: fc.boolean(),
  habit: fc.constantFrom('Tree', 'NA', 'Total'),
  tag: fc.uuid(),
  care: json,
};
const place = fc.nat(maxRows - 1);
const row = fc.record({
  values: fc.tuple(
    ...Object.values<fc.Arbitrary<unknown>>(values).map((each) =>
      fc.option(each.map(String), { freq: 4 }),
    ),
  ),
  hasBed: fc.boolean(),
  hasParent: fc.boolean(),
  beds: fc.uniqueArray(place, { maxLength: 3 }),
  partners: fc.uniqueArray(place, { maxLength: 3 }),
});
type Row = typeof row extends fc.Arbitrary<infer T> ? T : never;

async function fill(table: string, rows: Row[], shift: number) {
  const names = ['_id_', ...Object.keys(values), 'bed_fk'];
  const ownId = (n: number) => idOf(2, n % rows.length);
  for (const [n, each] of rows.entries()) {
    await app.rows(
      `INSERT INTO ${table} (${names}) VALUES (${names.map((_, at) => `$${at + 1}`)})`,
      [ownId(n), ...each.values, each.hasBed ? bedIds[n] : null],
    );
  }
  const statements = rows.flatMap(({ hasParent, beds, partners }, n) => {
    const own = `'${ownId(n)}'`;
    const set = (column: string, id: string) =>
      `UPDATE ${table} SET ${column} = '${id}' WHERE _id_ = ${own}`;
    const link = (name: string, column: string, id: string) =>
      `INSERT INTO graft_${name} (graft_fk, ${column}, _tstamp_)
       VALUES (${own}, '${id}', clock_timestamp()) ON CONFLICT DO NOTHING`;
    const ofGraft = [
      ...beds.flatMap((at) => [
        link('beds', 'bed_fk', bedIds[at]!),
        set('bed_grafts_fk', bedIds[at]!),
      ]),
      ...partners.map((at) => link('partners', 'partners_fk', ownId(at))),
    ];
    return [
      ...(hasParent ? [set('parent_fk', ownId(n + shift))] : []),
      ...(table === 'graft' ? ofGraft : []),
    ];
  });
  await app.rows(['SELECT', ...statements].join(';'));
}

const contents = (table: string) =>
  app.rows(`SELECT
    (to_jsonb(t) - '_tstamp_')::text AS row,
    ARRAY(SELECT bed_fk::text FROM graft_beds WHERE graft_fk = t._id_ ORDER BY _tstamp_) AS beds,
    ARRAY(SELECT partners_fk::text FROM graft_partners WHERE graft_fk = t._id_ ORDER BY _tstamp_) AS partners
    FROM ${table} t ORDER BY _tstamp_, _id_`);

const cases = Number(process.env.HELIUM_TEST_CASES ?? 15);
const seed = Number(process.env.HELIUM_TEST_SEED ?? 16);

test.each(['out.csv', 'out.tsv.gz', 'out.xlsx'])(
  '%s imports to the same rows, ids and links',
  async (path) => {
    const scene = fc.record({
      object: fc.constantFrom('Plant', 'Graft', 'Cutting'),
      rows: fc.array(row, { maxLength: maxRows, size: 'max' }),
      shift: place,
      locale: fc.constantFrom(undefined, 'en-US', 'de-DE', 'fr', 'en-ZA'),
      separator: fc.constantFrom(...(path === 'out.csv' ? [',', ';', '|'] : [undefined])),
    });
    await fc.assert(
      fc.asyncProperty(scene, async ({ object, rows, shift, locale, separator }) => {
        const table = object.toLowerCase();
        await app.rows('DELETE FROM plant; DELETE FROM graft; DELETE FROM cutting');
        await fill(table, rows, shift);
        const before = await contents(table);
        const output = new PassThrough();
        const [file, { exported }] = await Promise.all([
          buffer(output),
          exportCsv(app.runtime, object, output, { format: formatOfPath(path, separator) }),
        ]);
        expect(exported).toBe(rows.length);

        const again = await importCsv(app.runtime, object, bufferSource(file), {
          locale,
          key: ['_id'],
        });
        expect(again.problems.map(locatedMessage)).toEqual([]);
        expect(again.unchanged).toBe(rows.length);

        await app.rows(`DELETE FROM ${table}`);
        const result = await importCsv(app.runtime, object, bufferSource(file), { locale });
        const doubts = result.warnings.filter(
          ({ withFlag }) => !withFlag?.includes('--skip-triggers'),
        );
        expect([...result.problems, ...doubts].map(locatedMessage)).toEqual([]);
        expect(await contents(table)).toEqual(before);
      }),
      { seed, numRuns: cases },
    );
  },
  cases * 4000,
);
