import fc from 'fast-check';
import iconv from 'iconv-lite';
import { beforeAll, describe, expect, test } from 'vitest';
import { maxRowLength } from '../../src/csv/parser/row.ts';
import { parseRows } from '../../src/csv/parser/rows.ts';
import { csvRow } from '../../src/csv/index.ts';
import { startApp, type TestApp } from '../support/app.ts';
import { testDatabase } from '../support/database.ts';
import { type Contents, nursery, plantsIn } from './nursery.ts';

const database = testDatabase();
let app: TestApp;
beforeAll(async () => void (app = await startApp(nursery, database)));
const read = (contents: Contents) => plantsIn(app, contents);

const clean = 'name,stock\nÉrica’s,4\nFern,9\n';
const plants = [
  { name: 'Érica’s', stock: 4 },
  { name: 'Fern', stock: 9 },
];

describe('a file as people save it gives the rows of a clean one', () => {
  test.each<[string, Contents]>([
    ['UTF-8', clean],
    ['a byte-order mark', `\ufeff${clean}`],
    ['UTF-16LE', iconv.encode(clean, 'utf-16le', { addBOM: true })],
    ['UTF-16BE', iconv.encode(clean, 'utf-16be', { addBOM: true })],
    ['UTF-16 without a mark', iconv.encode(clean, 'utf-16le')],
    ['Windows-1252', iconv.encode(clean, 'windows-1252')],
    ['CRLF', clean.replaceAll('\n', '\r\n')],
    ['CR alone', clean.replaceAll('\n', '\r')],
    ['no last line end', clean.trimEnd()],
    ['semicolons', clean.replaceAll(',', ';')],
    ['tabs', clean.replaceAll(',', '\t')],
    ['bars', clean.replaceAll(',', '|')],
    ['a sep= line', `sep=^\r\n${clean.replaceAll(',', '^')}`],
    ['title rows', `Stock list, spring\nName,Greenhouse 2\n,\n${clean}`],
    ['empty rows', `\n${clean.replace('Fern', ',\n  \n"",""\nFern')}\n\n`],
    ['trailing separators', clean.replaceAll('\n', ',,\n')],
    ['space around cells', clean.replaceAll(',', ' , ')],
    ['every cell quoted', '"name", "stock"\n"Érica’s", " 4"\n"Fern" ,"9"'],
    ['loose headers and other columns', ',N_ame ,ID,STOCK\n0,Érica’s,7,4\n1,Fern,8,9'],
  ])('%s', async (_, contents) => expect(await read(contents)).toEqual(plants));
});

test('a single Windows-1252 letter at the end of a large file is read rightly', async () => {
  const text = `name\n${'Fern\n'.repeat(60_000)}Açaí`;
  expect((await read(iconv.encode(text, 'windows-1252'))).at(-1)).toEqual({ name: 'Açaí' });
});

test('UTF-8 characters are whole wherever the file is cut into pieces', async () => {
  const name = '🌱é茶'.repeat(40_000);
  expect(await read(`name\n${name}`)).toEqual([{ name }]);
});

test('quoted cells keep their space, quotes, line breaks and backslashes', async () => {
  expect(await read('name,code\n" a ""b""\r\nc\\",5" pot\nx,="007"')).toEqual([
    { name: ' a "b"\r\nc\\', code: '5" pot' },
    { name: 'x', code: '007' },
  ]);
});

test('cells that a row lacks are empty', async () => {
  expect(await read('name,code,stock\nFern,00123')).toEqual([{ name: 'Fern', code: '00123' }]);
});

test('a file that stops in the middle of a row is refused, unless its rows may be short', async () => {
  const cut = 'name,stock,code\nFern,9,A\nIvy,1';
  await expect(read(cut)).rejects.toThrow(/line 3.*cut off: it stops at "1"/i);
  expect(await read(`${cut}\n`)).toHaveLength(2);
  expect(await read(cut.replace(',A', ''))).toHaveLength(2);
});

test('a cell that lists attributes is not taken for the header', async () => {
  expect(await read('name,code\nx,"\nname;code;stock\n"')).toHaveLength(1);
});

describe('refuses, and says where', () => {
  const mixed = Buffer.concat([Buffer.from('name\nFern\nAçaí\n'), Buffer.from([0xe9])]);
  test.each<[string, Contents, RegExp]>([
    ['nothing', ' \n\n', /The file is empty/],
    ['a picture', Buffer.from('89504e470d0a1a0a0000000d', 'hex'), /binary data/],
    ['a NUL', 'name\n"a\nb\0"', /^Line 3: There is a NUL/],
    ['mixed encodings', mixed, /^Line 3: .* is UTF-8, but other parts/],
    ['a bad byte after a mark', Buffer.from('efbbbf6e616d650a61e9', 'hex'), /^Line 2: .*not UTF-8/],
    ['Cyrillic', iconv.encode('name\nРомашка', 'windows-1251'), /^Line 2: .*neither UTF-8 nor/],
    ['Mac Roman', iconv.encode('name\nCafé', 'macintosh'), /^Line 2: .*neither UTF-8 nor/],
    ['an unclosed quote', 'name,stock\nFern,1\n"Oak,2\nAsh,3', /^Line 3: A quote is opened/],
    ['a quote closed by a later row', 'name,stock\n"Oak,2\n"Ash",3', /^Line 2: A quote is opened/],
    ['text after a quote', 'name,stock\n"Oak" tree,2', /^Line 2, column "name": .*closing quote/],
    ['an oversized cell', `name\n"${'x'.repeat(maxRowLength + 1)}"`, /^Line 2: .*too large/],
    ['surplus values', 'name,price,\nFern,12,5', /^Line 2: .*"5" is left over/],
    ['a footnote', 'name,code,stock\nFern,a,1\nPrinted today', /^Line 3: .*single cell/],
    ['another separator', 'name,stock\nFern,1\nOak;2', /^Line 3: .*single cell/],
    ['a row of totals', 'name,code,stock\nFern,a,1\nTotal,,1', /^Line 3: .*a total of other/],
    ['a second header', 'name,code\na,b\n\ufeffname,code', /^Line 3: .*repeats the header/],
    ['a value that spells an attribute', 'a,b\n1,2\ncode,3\n4,5', /^Line 1: No column matches/],
    ['no matching column', 'a,b\n1,2', /No column matches .* "a", "b"\. .*name, code/],
    ['two columns for one attribute', 'name,NAME\na,b', /"name" and "NAME" both match Plant.name/],
    [
      'by the physical line',
      'name,stock\r\n"a\r\nb\rc",1\r\n\r\nd,lots',
      /^Line 6, column "stock": "lots"/,
    ],
  ])('%s', (_, contents, message) => expect(read(contents)).rejects.toThrow(message));
});

test('rows and their lines are the same wherever the text is cut', () => {
  const cell = fc.string({ unit: fc.constantFrom(...'a ,;"\r\n\\\'=é'), maxLength: 6 });
  const table = fc.array(fc.array(cell, { minLength: 1, maxLength: 4 }), { maxLength: 6 });
  fc.assert(
    fc.property(table, fc.integer({ min: 1, max: 9 }), (rows, size) => {
      const written = rows.map((row) => csvRow(row));
      const pieces = written.join('').match(new RegExp(`[^]{1,${size}}`, 'g')) ?? [];
      const lineOf = (index: number) =>
        written
          .slice(0, index)
          .join('')
          .split(/\r\n?|\n/).length;
      expect([...parseRows(pieces, ',')].map(({ line, cells }) => ({ line, cells }))).toEqual(
        rows.map((cells, index) => ({ line: lineOf(index), cells })),
      );
    }),
    { seed: 6, numRuns: 1000 },
  );
});
