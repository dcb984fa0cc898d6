import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CsvError } from '../../src/csv/csv-error.ts';
import { planImport } from '../../src/csv/import/plan.ts';
import { bufferSource } from '../../src/csv/parser/source.ts';
import { emptyValues, RowReader } from '../../src/csv/row-reader.ts';
import { Warnings } from '../../src/csv/warnings.ts';
import { csvRow } from '../../src/csv/writer.ts';
import { apiCaller, type Context } from '../../src/runtime/index.ts';
import { farm } from './farm.ts';

const { app } = farm();
const seed = Number(process.env.HELIUM_TEST_SEED ?? 16);
const numRuns = Number(process.env.HELIUM_TEST_CASES ?? 300);

const headers = ['amount', 'hectares', 'age', 'born', 'due'];
const locales = ['en-GB', 'en-US', 'en-ZA', 'en-IN', 'de', 'fr', 'pt-BR'];

// Most values are chosen to read two ways, since only those can change their meaning.
const decimal = fc.oneof(
  fc.integer({ min: -99_999, max: 99_999 }),
  fc.integer({ min: 1000, max: 99_999 }).map((n) => n / 1000),
  fc.integer({ min: 1, max: 999_999 }).map((n) => n / 100),
);
const day = fc
  .tuple(fc.integer({ min: 0, max: 11 }), fc.integer({ min: 1, max: 16 }))
  .map(([month, date]) => Date.UTC(1990, month, date));
const row = fc.tuple(decimal, decimal, fc.integer({ min: 0, max: 20_000 }), day, day);

// A formatter takes far longer to make than to use.
const formatters = new Map(
  ['en', ...locales].map((locale) => [
    locale,
    {
      grouped: new Intl.NumberFormat(locale, { useGrouping: true }),
      plain: new Intl.NumberFormat(locale, { useGrouping: false }),
      day: new Intl.DateTimeFormat(locale, { timeZone: 'UTC' }),
    },
  ]),
);

function written(value: number, column: number, locale: string, isGrouped: boolean): string {
  const { grouped, plain, day } = formatters.get(locale)!;
  return (column >= 3 ? day : isGrouped ? grouped : plain).format(value);
}

const typos: ((cell: string) => string)[] = [
  () => '',
  () => 'unknown',
  (cell) => cell.slice(0, -1),
  (cell) => `${cell}0`,
  (cell) => `${cell} ha`,
  (cell) => cell.replace(/[.,]/g, (mark) => (mark === '.' ? ',' : '.')),
  (cell) => cell.replace(/^(\d+)(\D)(\d+)/, '$3$2$1'),
  ...['1,50', '1.50', '1,250', '1.250', '04/15/1990', '15/04/1990'].map((other) => () => other),
];

/** Each cell's value, or nothing where its row is bad, and the columns that have a warning. */
async function read(context: Context, rows: string[][], separator: string, isStated: boolean) {
  const text = [headers, ...rows].map((cells) => csvRow(cells, separator)).join('');
  const warnings = new Warnings();
  const options = isStated ? { locale: context.locale } : {};
  const shape = app().runtime.shapes.get('Farmer');
  const source = bufferSource(Buffer.from(text));
  const { table, columns } = await planImport(app().runtime, shape, source, options, warnings);
  const reader = new RowReader(context, table, columns, { ...options, warnings });
  try {
    const values = [...table.rows()].map((each) => {
      const found = emptyValues(table);
      return reader.read(each, found) ? undefined : found;
    });
    return { values, warned: warnings.list().map(({ column }) => column) };
  } catch (error) {
    if (error instanceof CsvError) return undefined;
    throw error;
  }
}

test.each(['en', ...locales])('under %s, a spoilt cell changes no other unannounced', (locale) =>
  app().runtime.transaction({ actor: { ...apiCaller, locale } }, async (context) => {
    const file = fc.record({
      truth: fc.array(row, { minLength: 1, maxLength: 8 }),
      writer: fc.oneof(fc.constant(locale), fc.constantFrom(...locales)),
      grouped: fc.boolean(),
      separator: fc.constantFrom(',', ';', '\t'),
      isStated: fc.boolean(),
    });
    const spoiling = fc.tuple(fc.nat(), fc.nat(headers.length - 1), fc.constantFrom(...typos));
    let compared = 0;
    await fc.assert(
      fc.asyncProperty(file, spoiling, async (given, [chosen, column, typo]) => {
        const { truth, writer, grouped, separator, isStated } = given;
        const rows = truth.map((values) =>
          values.map((value, at) => written(value, at, writer, grouped)),
        );
        const before = await read(context, rows, separator, isStated);
        if (!before) return;
        const spoilt = chosen % rows.length;
        rows[spoilt][column] = typo(rows[spoilt][column]);
        const after = await read(context, rows, separator, isStated);
        const isTruthful = writer === locale && locale !== 'en';

        for (const [line, values] of before.values.entries()) {
          for (const [at, value] of values?.entries() ?? []) {
            if (before.warned.includes(headers[at])) continue;
            if (isTruthful) expect(value).toBe(truth[line][at]);
            const later = after?.values[line];
            if (!later || (line === spoilt && at === column) || after.warned.includes(headers[at]))
              continue;
            expect(later[at]).toBe(value);
            compared++;
          }
        }
      }),
      { seed, numRuns },
    );
    expect(compared).toBeGreaterThan(numRuns * 2);
  }),
);
