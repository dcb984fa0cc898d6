import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openFile } from '../../../src/csv/open-file.ts';
import { bufferSource } from '../../../src/csv/parser/source.ts';
import { xlsxWorkbook } from '../../../src/reports/output/index.ts';
import { cellsOf } from '../../../src/reports/output/xlsx/cells.ts';
import { formatted } from '../../../src/reports/output/xlsx/formats.ts';
import { distinctEdges, gridOf } from '../../../src/reports/output/xlsx/grid.ts';
import { collect, page, text } from './pages.ts';

async function rowsOf(...pages) {
  const file = await collect(xlsxWorkbook(pages, { title: 'Sales' }));
  return [...(await openFile(bufferSource(file))).rows()];
}

const number = (digits, pattern) => ({ kind: 'number', digits, pattern });
const date = (pattern) => ({ kind: 'date', wallClock: Date.UTC(2024, 2, 1), pattern });

test('a table keeps its header once, its typed values, and its last footer', async () => {
  const sheet = (n, name, value) =>
    page(
      text('name', 0, 0, { section: 'columnHeader' }),
      text('value', 100, 0, { section: 'columnHeader' }),
      text(name, 1, 14),
      text('shown', 99, 15, { value }),
      text(`Page ${n} of 2`, 0, 28, { section: 'pageFooter' }),
    );
  const rows = await rowsOf(
    sheet(1, '=1+1', number('1234.50', '#,##0')),
    sheet(2, 'b', date('dd/MM/yyyy')),
  );
  expect(rows.map(({ cells }) => cells)).toEqual([
    ['=1+1', '1234.5'],
    ['b', '2024-03-01'],
    ['Page 2 of 2', ''],
  ]);
});

test('a page header that changes is kept each time', async () => {
  const invoice = (customer) =>
    page(text(customer, 0, 0, { section: 'pageHeader' }), text('item', 0, 14));
  const rows = await rowsOf(invoice('Ann'), invoice('Bob'), invoice('Bob'));
  expect(rows.flatMap(({ cells }) => cells)).toEqual(['item', 'Bob', 'item', 'item']);
});

test.each([
  [number('1234.5', 'R #,##0.00;(#)'), '"R "#,##0.00;"("#,##0.00")"'],
  [number('0.25', '0.0%'), '0.0%'],
  [number('5', '#,##0.##'), '#,##0'],
  [number('5.25', '#,##0.##'), '#,##0.##'],
  [number('12.50'), '0.00'],
  [date("EEE d MMM yyyy 'at' h:mm a"), 'ddd d mmm yyyy "at" h:mm AM/PM'],
  [date('dd/MM/yyyy HH:mm:ss.SSS'), 'dd\\/mm\\/yyyy hh:mm:ss.000'],
])('%o has the format %s', (value, format) => {
  expect(formatted(value, '', 'en').format).toBe(format);
});

test('a value that a cell would change stays text', () => {
  for (const digits of ['1234567890123456789', '1234567890.123456789']) {
    expect(formatted(number(digits), digits, 'en')).toBeUndefined();
  }
  expect(formatted(date('ww'), '09', 'en')).toBeUndefined();
  expect(
    formatted({ ...date('yyyy'), wallClock: Date.UTC(1850, 0) }, '1850', 'en'),
  ).toBeUndefined();
});

test.each(['hh:mm', 'HH:mm a', 'HH/MM', 'MM ss', 'mm', 'mm dd HH', 'ss.S'])(
  'the date pattern %s, which Excel reads otherwise, stays text',
  (pattern) => expect(formatted(date(pattern), '', 'en')).toBeUndefined(),
);

test('a value that Excel would scale or date otherwise stays text', () => {
  expect(formatted(number('0.0123', '0.0‰'), '12.3‰', 'en')).toBeUndefined();
  expect(formatted(number('-0.5', '0%;(0)'), '(50)', 'en')).toBeUndefined();
  const on = (wallClock, pattern) => formatted({ ...date(pattern), wallClock }, '', 'en');
  expect(on(Date.UTC(2024, 11, 30), 'YYYY')).toBeUndefined();
  expect(on(Date.UTC(2024, 5, 30), 'YYYY').format).toBe('yyyy');
  expect(on(Date.UTC(2024, 0, 1) + 900, 'HH:mm:ss')).toEqual({ value: 45292, format: 'hh:mm:ss' });
});

test('white text takes the background behind it, or else turns black', () => {
  const banner = { kind: 'rectangle', x: 0, y: 0, width: 300, height: 20, background: '#000080' };
  const white = (y) => text('Title', 0, y, { color: '#ffffff' });
  expect(cellsOf([banner, white(0), white(50)], 'en').map(({ style }) => style)).toMatchObject([
    { color: '#ffffff', fill: '#000080' },
    { color: '#000000', fill: undefined },
  ]);
});

test('however texts overlap, each has a cell, and no merged range hides one or meets another', () => {
  const length = fc.integer({ min: 0, max: 60 });
  const bounds = fc.record({ x: length, y: length, width: length, height: length });
  fc.assert(
    fc.property(fc.array(bounds, { maxLength: 12 }), (all) => {
      const cells = all.map((each, value) => ({ ...each, value, style: value }));
      const { rows, merges } = gridOf(cells, distinctEdges(all.map(({ x }) => x)));
      const values = rows.flatMap((row) => row.cells.flatMap((cell) => cell?.value ?? []));
      expect(values.sort((a, b) => a - b)).toEqual([...all.keys()]);
      for (const { firstRow, lastRow, firstColumn, lastColumn } of merges) {
        const [first, ...rest] = rows
          .slice(firstRow, lastRow + 1)
          .flatMap((row) => row.cells.slice(firstColumn, lastColumn + 1));
        expect(rest).toEqual(rest.map(() => ({ value: null, style: first.value })));
      }
    }),
    { seed: 18, numRuns: 300 },
  );
});

test('text that is too long for a cell is refused, with a remedy', async () => {
  await expect(rowsOf(page({ ...text('', 0, 0), text: 'x'.repeat(40_000) }))).rejects.toMatchObject(
    {
      message: expect.stringContaining('at most 32,767 characters'),
      remedy: expect.stringContaining('PDF'),
    },
  );
});
