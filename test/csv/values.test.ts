import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import type { Actor } from '../../src/runtime/index.ts';
import { startApp, type TestApp } from '../support/app.ts';
import { testDatabase } from '../support/database.ts';
import { nursery, plantsIn } from './nursery.ts';

const database = testDatabase();
let app: TestApp;
beforeAll(async () => void (app = await startApp(nursery, database)));

async function column(name: string, cells: string[], actor: Partial<Actor> = {}, separator = ',') {
  const rows = cells.map((cell) => `x${separator}"${cell.replaceAll('"', '""')}"`);
  const plants = await plantsIn(app, [`name${separator}${name}`, ...rows].join('\n'), actor);
  return plants.map((plant) => plant[name]);
}

test.each<[string, string[], unknown]>([
  ['stock', ['1200', '+1200', '01200', '1200.0', '1,200.00', '1 200', '1’200', '1.200,00'], 1200],
  ['stock', ['-3', '−3', '(3)', '3-'], -3],
  ['seeds', ['9007199254740993', '9,007,199,254,740,993'], 9007199254740993n],
  ['price', ['1234567.5', '1234567,5', '1.234.567,5', '12,34,567.50', '1.2345675E6'], 1234567.5],
  ['price', ['0.125', '0,125', '.125'], 0.125],
  ['hardy', ['true', 'TRUE', 'Yes', 'y', '1'], true],
  ['hardy', ['False', 'no', 'N', '0'], false],
  ['habit', ['Ground_Cover', 'ground cover', 'GROUND-COVER'], 'Ground_Cover'],
  [
    'sown',
    ['2021-04-03', '2021/4/3', '20210403', '2021-04-03 00:00:00', '2021-Apr-03'],
    '2021-04-03',
  ],
  [
    'sown',
    ['3 April 2021', '03-Apr-21', 'Apr 3, 2021', 'Saturday, 3rd April 2021', '03APR2021'],
    '2021-04-03',
  ],
  ['sown', ['1985-12-31', '31-Dec-85', '31/12/1985', '31.12.1985'], '1985-12-31'],
  [
    'wateredAt',
    [
      '2021-04-15 14:05',
      '2021-04-15T16:05:00+02:00',
      '15/04/2021 14:05:00',
      '15 Apr 2021, 2:05 pm',
      '15/4/2021 14h05',
    ],
    '2021-04-15T14:05:00.000Z',
  ],
  ['wateredAt', ['2021-04-15', '4/15/2021 12:00:00 AM'], '2021-04-15T00:00:00.000Z'],
  ['care', ['{"water": [1.50]}'], '{"water":[1.50]}'],
])('%s reads each of %j alike', async (name, cells, value) => {
  expect(await column(name, cells)).toEqual(cells.map(() => value));
});

test.each([
  ['stock', '1.5', 'is not a whole number'],
  ['stock', '1.000', 'is not a whole number'],
  ['stock', '12,34', 'is not a whole number'],
  ['stock', '2147483648', 'is outside the range of an int'],
  ['seeds', '2.78E+10', 'is in scientific notation'],
  ['price', '1.2.3', 'is not a number'],
  ['price', 'R 12', 'is not a number'],
  ['price', 'NaN', 'is not a number'],
  ['price', '-', 'is not a number'],
  ['price', '1e999', 'is outside the range'],
  ['hardy', 'maybe', 'is neither true nor false'],
  ['habit', 'Vine', 'is not a member of HABIT. Write one of: Tree, Ground_Cover.'],
  ['tag', '12', 'is not an id'],
  ['care', '{a}', 'is not JSON'],
  ['sown', '2021-02-29', 'is not a date'],
  ['sown', '31/02/2021', 'is not a date in the order day, month, year'],
  ['sown', 'April 2021', 'is not a date'],
  ['sown', '44289', "is not a date, though it may be a spreadsheet's number"],
  ['sown', '21/04/03', 'could have its year first or last'],
  ['wateredAt', '2021-04-03 24:30', 'is not a date'],
  ['wateredAt', '2021-04-03 14:05 PM', 'is not a date'],
])('%s refuses %j', async (name, cell, complaint) => {
  await expect(column(name, [cell])).rejects.toThrow(
    `Line 2, column "${name}": "${cell}" ${complaint}`,
  );
});

describe('the order of day and month', () => {
  test('is shown by a value anywhere in the column', async () => {
    const cells = [...Array(20_000).fill('03/04/2021'), '15/04/2021'];
    expect((await column('sown', cells))[0]).toBe('2021-04-03');
    expect((await column('sown', ['03/04/2021', '04/15/2021']))[0]).toBe('2021-03-04');
  });

  test.each([
    ['en-GB', '2021-04-03'],
    ['en-ZA', '2021-04-03'],
    ['pt_MZ', '2021-04-03'],
    ['en-US', '2021-03-04'],
  ])('is otherwise that of %s', async (locale, day) => {
    expect(await column('sown', ['03/04/2021'], { locale })).toEqual([day]);
  });

  test.each([1, 20])("is not changed from the locale's by one value beside %d", async (count) => {
    const cells = [...Array(count).fill('03/04/2027'), '04/25/2027'];
    await expect(column('sown', cells, { locale: 'en-KE' })).rejects.toMatchObject({
      cause: { problem: { withFlag: expect.stringContaining('--date-format') } },
    });
  });

  test("is changed from the locale's by three values, unless they are a tiny share", async () => {
    const read = (count: number) =>
      column('sown', [...Array(count).fill('03/04/2027'), ...Array(3).fill('04/25/2027')], {
        locale: 'en-KE',
      });
    expect((await read(20))[0]).toBe('2027-03-04');
    await expect(read(200)).rejects.toThrow('does not fit the locale en-KE');
  });

  test('is never guessed', async () => {
    await expect(column('sown', ['03/04/2021'])).rejects.toThrow('its day or its month first');
    expect(await column('sown', ['04/04/2021'])).toEqual(['2021-04-04']);
  });

  test('is not taken row by row', async () => {
    await expect(column('sown', ['15/04/2021', '04/16/2021'], { locale: 'en-GB' })).rejects.toThrow(
      '"15/04/2021" on line 2 and "04/16/2021" on line 3 are written in different ways',
    );
  });
});

describe('a mark before three digits', () => {
  test.each<[string[], string, string, number]>([
    [['1,250', '2.5', '3.5'], ';', 'de', 1250],
    [['1,250', '2,5', '3,5'], ',', 'en-US', 1.25],
    [['1.250', '1.000.000'], ',', 'en', 1250],
    [['1.250'], ',', 'en', 1.25],
    [['1,250'], ',', 'en', 1250],
    [['1,250'], ';', 'en', 1.25],
    [['1.250'], ';', 'de', 1250],
    [['1.250'], ',', 'en-ZA', 1.25],
  ])('in %j, separated by %j under %s, gives %d', async (cells, separator, locale, price) => {
    expect((await column('price', cells, { locale }, separator))[0]).toBe(price);
  });

  test('is read as the other columns of the file show', async () => {
    expect(await plantsIn(app, 'stock;price\n1.200;2,5')).toEqual([{ stock: 1200, price: 2.5 }]);
  });

  test.each<[string[], string, string]>([
    [['1.250'], ';', 'en'],
    [['1,250'], '\t', 'en'],
    [['1,250'], ';', 'en-GB'],
    [['1.250'], ',', 'de'],
    [['1,250', '2.5'], ';', 'de'],
    [['1,250', '1,250', '1,250', '2,5'], ',', 'en-KE'],
    [['1,250', '3,000', '1.234,5'], ',', 'en-KE'],
    [['1,250', '1,250', '1,250', '2,5'], ',', 'en'],
    [['1,250', '2.5', '2,5'], ',', 'en'],
  ])('in %j, separated by %j under %s, is refused', async (cells, separator, locale) => {
    await expect(column('price', cells, { locale }, separator)).rejects.toThrow(
      'a decimal mark or a thousands separator',
    );
  });
});

test("months and enum members may be in the user's language", async () => {
  const actor = { locale: 'pt' };
  expect(await column('sown', ['3 de março de 2021', '3-fev-21'], actor)).toEqual([
    '2021-03-03',
    '2021-02-03',
  ]);
  expect(await column('habit', ['ÁRVORE', 'tree'], actor)).toEqual(['Tree', 'Tree']);
});

test("a time is in the user's zone unless it names its own, and a day is in none", async () => {
  const actor = { timeZone: 'Pacific/Auckland' };
  expect(
    await column('wateredAt', ['2021-06-30 08:00:00.250', '2021-06-30T08:00Z'], actor),
  ).toEqual(['2021-06-29T20:00:00.250Z', '2021-06-30T08:00:00.000Z']);
  expect(await column('sown', ['2021-06-30'], actor)).toEqual(['2021-06-30']);
});

test('numbers and dates are read as each locale formats them', async () => {
  const locales = ['en-GB', 'en-US', 'en-IN', 'de', 'de-CH', 'fr', 'pt-BR', 'es', 'nl', 'af', 'sw'];
  const day = fc.integer({ min: 0, max: 25_000 }).map((days) => new Date(days * 86_400_000));
  const style = fc.constantFrom(...(['numeric', 'short', 'long'] as const));
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...locales),
      fc.integer(),
      day,
      style,
      async (locale, cents, date, month) => {
        const price = (cents / 100).toLocaleString(locale, { minimumFractionDigits: 2 });
        const sown = date.toLocaleDateString(locale, {
          day: 'numeric',
          month,
          year: 'numeric',
          timeZone: 'UTC',
        });
        expect(await plantsIn(app, `price\tsown\n${price}\t${sown}`, { locale })).toEqual([
          { price: cents / 100, sown: date.toISOString().slice(0, 10) },
        ]);
      },
    ),
    { seed: 6, numRuns: 400 },
  );
});
