import { buffer } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { openFile } from '../../../src/csv/open-file.ts';
import { bufferSource } from '../../../src/csv/parser/source.ts';
import { type SheetContent, serialOf, writeWorkbook } from '../../../src/csv/xlsx/write/index.ts';

const written = (...sheets: SheetContent[]) => buffer(writeWorkbook(sheets));

test('writes typed cells, styles and merged ranges', async () => {
  const day = { value: serialOf(Date.UTC(2021, 3, 3))!, style: { format: 'd "of" mmm yyyy' } };
  const file = await written({
    name: 'Plants',
    rows: [
      [['name', 'price', 'sown', 'hardy']],
      [
        ['=1+1', 1.234, day, true],
        [null, -2],
      ],
    ],
    merges: [{ firstRow: 2, lastRow: 3, firstColumn: 0, lastColumn: 0 }],
  });
  const rows = [...(await openFile(bufferSource(file))).rows()];
  expect(rows.map(({ cells }) => cells)).toEqual([
    ['=1+1', '1.234', '2021-04-03', 'TRUE'],
    ['=1+1', '-2', '', ''],
  ]);
  expect(rows[0]?.typed?.[1]).toBe(1.234);
});

test('gives sheets names that Excel accepts', async () => {
  const names = ['In/Out: [2024]', 'History', 'x'.repeat(40), 'X'.repeat(40), ''];
  const file = await written(...names.map((name) => ({ name, rows: [[['a']]] })));
  const { sheet } = await openFile(bufferSource(file), { sheet: '1' });
  expect([sheet?.name, ...sheet!.others]).toEqual([
    'In Out   2024',
    'History (2)',
    'x'.repeat(31),
    `${'X'.repeat(27)} (2)`,
    'Sheet',
  ]);
});

test('refuses what a sheet cannot hold', async () => {
  await expect(written({ name: 'a', rows: [[[1, 'x'.repeat(32_768)]]] })).rejects.toThrow(
    'at most 32,767 characters, and B1 would have 32,768',
  );
  await expect(written({ name: 'a', rows: [Array(1_048_577).fill([])] })).rejects.toThrow(
    'at most 1,048,576 rows',
  );
});
