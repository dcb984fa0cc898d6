import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import {
  bufferSource,
  importCsv,
  type ImportOptions,
  locatedMessage,
} from '../../../src/csv/import/index.ts';
import { csvPort } from '../../../src/csv/index.ts';
import { openFile } from '../../../src/csv/open-file.ts';
import { memorySpool } from '../../../src/csv/spool.ts';
import { apiCaller, blobOf } from '../../../src/runtime/index.ts';
import { startApp, type TestApp } from '../../support/app.ts';
import { testDatabase } from '../../support/database.ts';
import { tempProject } from '../../support/project.ts';
import { nursery, plantsIn } from '../nursery.ts';
import { literal, partsOf, raw, sheetOf, styled, workbookOf, zipOf } from './workbooks.ts';

const database = testDatabase();
let app: TestApp;
beforeAll(async () => void (app = await startApp(nursery, database)));
beforeEach(async () => void (await app.rows('DELETE FROM plant')));

async function load(file: Promise<Buffer> | Buffer, options?: ImportOptions) {
  const result = await importCsv(app.runtime, 'Plant', bufferSource(await file), options);
  const [errors, warnings] = [result.problems, result.warnings].map((all) =>
    all.map(locatedMessage),
  );
  return { ...result, errors, warnings };
}
const select = async (value: string) =>
  (await app.rows(`SELECT ${value} AS v FROM plant ORDER BY _tstamp_`)).map(({ v }) => v);

describe('a cell that holds a number', () => {
  test.each(['en', 'en-US', 'de-DE', 'fr'])('is that number in the locale %s', async (locale) => {
    const file = sheetOf(
      ['price', 'stock', 'code'],
      [1.234, 1234, 1.234],
      [12.5, 2.9999999999999996, 0.1 + 0.2],
    );
    expect((await load(file, { locale })).errors).toEqual([]);
    expect(await select(`concat_ws(' ', price, stock, code)`)).toEqual([
      '1.234 1234 1.234',
      '12.5 3 0.3',
    ]);
  });

  test('says nothing of how the text in its column is written', async () => {
    await load(sheetOf(['price', 'name'], [2.5], [3.5], ['1,250']), { locale: 'fr' });
    expect(await select('price')).toEqual([2.5, 3.5, 1.25]);
  });

  test('fills text with all its digits, and with the zeros that its format shows', async () => {
    const cells = [
      254712345678,
      styled('phone', 821110033),
      styled('code', 51234),
      styled('days', 1200.5),
    ];
    await load(sheetOf(['code'], ...cells.map((cell) => [cell])));
    expect(await select('code')).toEqual(['254712345678', '0821110033', 'KE-005-1234', '1200.5']);
  });

  test("fills text as a phone number's format shows it, or gives a warning", async () => {
    const cells = [
      styled('abroad', 772123458),
      styled('local', 72123459),
      styled('local', 2123459),
      styled('dotted', 1234),
    ];
    const { warnings } = await load(sheetOf(['code'], ...cells.map((cell) => [cell])));
    expect(await select('code')).toEqual(['+256 772 123 458', '(07) 212-3459', '212-3459', '1234']);
    expect(warnings).toEqual([expect.stringMatching(/^Line 5.*without its format/)]);
  });

  test('is refused if it is no whole number, or may have lost digits', async () => {
    const { errors } = await load(
      sheetOf(['stock', 'seeds'], [1.234, 1], [1, 1234567890123450000]),
    );
    expect(errors).toEqual([
      'Line 2, column "stock": "1.234" is not a whole number.',
      expect.stringMatching(/^Line 3, column "seeds": .* only 15 digits/),
    ]);
  });

  test('gives a warning if it is a percentage, or too long for text', async () => {
    const { warnings } = await load(
      sheetOf(['price', 'code'], [styled('percent', 0.15), 4000123412341230]),
    );
    expect(await select('price')).toEqual([0.15]);
    expect(warnings).toEqual([
      'Line 2, column "price": 15% is read as 0.15, which is what the cell holds.',
      expect.stringMatching(/^Line 2, column "code": .* only 15 digits/),
    ]);
  });
});

describe('a cell that holds a date', () => {
  test.each([
    ['1900', '', 0],
    ['1904', '<workbookPr date1904="1"/>', 1462],
  ])('is read in the %s system, whatever the flags', async (_, settings, shift) => {
    const rows = [
      ['sown', 'wateredAt'],
      [styled('date', 44289 - shift), styled('datetime', 44289.5868055556 - shift)],
      [styled('longDate', 44290 - shift), raw('t="d"', '<v>2021-04-04T06:30:00Z</v>')],
    ];
    await load(workbookOf([{ rows }], settings), {
      dateOrder: 'month-first',
      timeZone: 'Africa/Nairobi',
    });
    expect(await select(`sown || ' ' || wateredat`)).toEqual([
      '2021-04-03 2021-04-03 11:05:00',
      '2021-04-04 2021-04-04 03:30:00',
    ]);
  });

  test('follows Excel early in 1900, and refuses the day that never was', async () => {
    const file = sheetOf(['sown'], ...[1, 59, 60, 61, 0].map((day) => [styled('date', day)]));
    expect((await load(file, { continueOnError: true })).rejected).toBe(2);
    expect(await select('sown::text')).toEqual(['1900-01-01', '1900-02-28', '1900-03-01']);
  });

  test('is no number, and a time alone is no date', async () => {
    const file = sheetOf(
      ['stock', 'sown', 'name'],
      [styled('date', 44289)],
      [null, styled('time', 0.5)],
      [null, 44289],
      [null, null, styled('hours', 1.5)],
    );
    expect((await load(file, { continueOnError: true })).rejected).toBe(3);
    expect(await select('name')).toEqual(['36:00:00']);
  });

  test('gives a warning if the spreadsheet may have swapped its day and month', async () => {
    const [march4, march25] = [styled('date', 45355), styled('date', 45376)];
    expect((await load(sheetOf(['sown'], [march4], ['25/04/2024']))).warnings).toEqual([
      expect.stringContaining('may have swapped the day and the month'),
    ]);
    expect((await load(sheetOf(['sown'], [march25], [march4], ['25/04/2024']))).warnings).toEqual(
      [],
    );
  });
});

test('text is joined from its runs, unescaped, and trimmed unless it follows an apostrophe', async () => {
  const rich = '<r><t>O</t></r><r><rPr><b/></rPr><t>ak</t></r><rPh><t>oh-k</t></rPh>';
  const cells = [rich, ' Ash ', literal(' Elm '), 'a_x000D_b_x005F_x0041_ &amp; c', "'=A1"];
  await load(sheetOf(['name'], ...cells.map((cell) => [cell])));
  expect(await select('name')).toEqual(['Oak', 'Ash', ' Elm ', 'a\rb_x0041_ & c', "'=A1"]);
});

describe('a formula', () => {
  test('gives the result that was saved with it', async () => {
    const row = [
      raw('', '<f>1-1</f><v>0</v>'),
      raw('t="str"', '<f>A9</f><v>Oak</v>'),
      raw('t="b"', '<f>1=1</f><v>1</v>'),
      raw('t="str"', '<f>""</f><v></v>'),
    ];
    const file = await sheetOf(['stock', 'name', 'hardy', 'price'], row);
    expect(await plantsIn(app, file)).toEqual([{ stock: 0, name: 'Oak', hardy: true }]);
  });

  test('makes a bad row if it failed or was never calculated, in a column that is read', async () => {
    const [failed, bare, zero] = [
      raw('t="e"', '<f>1/0</f><v>#DIV/0!</v>'),
      raw('', '<f>1+1</f><v/>'),
      raw('', '<f>2+2</f><v>0</v>'),
    ];
    const rows = [
      ['name', 'stock', 'other'],
      [failed],
      [null, bare],
      [null, zero],
      ['Oak', 0, failed],
    ];
    const { errors } = await load(workbookOf([{ rows }], '<calcPr fullCalcOnLoad="1"/>'));
    expect(errors).toEqual([
      `Line 2, column "name": "#DIV/0!" is a spreadsheet's error, and not a value.`,
      'Line 3, column "stock": "=1+1" is a formula whose result is not in the file.',
      'Line 4, column "stock": "=2+2" is a formula whose result is not in the file.',
    ]);
  });

  test('that adds up its own column marks a row of totals', async () => {
    const sum = (range: string) => raw('', `<f>SUM(${range})</f><v>3</v>`);
    const { errors } = await load(
      sheetOf(['name', 'stock', 'price'], ['Oak', 3, sum('B$2:B2')], ['All', sum('B2:B2'), 1]),
    );
    expect(errors).toEqual(['Line 3: The row seems to be a total of other rows.']);
  });
});

describe('the layout of a sheet', () => {
  test('may have merged titles, a header of two rows, and notes beside the table', async () => {
    const rows = [
      [null, 'Spring list'],
      [],
      [null, 'name', 'stock', 'Shelf'],
      [null, null, null, 'left', 'right'],
      [null, 'Oak', 1, null, null, 'ask'],
      [],
      [null, 'Ash'],
    ];
    const result = await load(workbookOf([{ rows, merges: ['B1:E2', 'B3:B4', 'C3:C4', 'D3:E3'] }]));
    expect(result.errors).toEqual([]);
    expect(await select(`concat(name, stock)`)).toEqual(['Oak1', 'Ash']);
  });

  test("does not take a column under another's heading for the object's own", async () => {
    const rows = [
      ['code', 'Plant', null, 'Rootstock'],
      [null, 'name', 'years', 'kind', 'stock'],
      ['A', 'Oak', 3, 'Ash', 50],
    ];
    const { warnings } = await load(workbookOf([{ rows, merges: ['A1:A2', 'B1:C1', 'D1:E1'] }]));
    expect(await select('concat(code, name, stock)')).toEqual(['AOak']);
    expect(warnings).toEqual([expect.stringMatching(/"stock": .* group "Rootstock"/)]);
  });

  test('gives a value that is merged downward to each of its rows, and says so', async () => {
    const rows = [
      ['code', 'name'],
      ['A', 'Oak'],
      ['covered', 'Ash'],
      ['B', 'Elm'],
      [],
      [null, 'Yew'],
    ];
    const { warnings } = await load(workbookOf([{ rows, merges: ['A4:A5', 'B4:B5', 'A2:A3'] }]));
    expect(await select(`concat(code, name)`)).toEqual(['AOak', 'AAsh', 'BElm', 'Yew']);
    expect(warnings).toEqual([
      expect.stringMatching(/^Line 3, column "code": "A" is merged over rows 2 to 3/),
    ]);
  });

  test('has no heading among its rows, and tells of hidden ones', async () => {
    const rows = [['name', 'stock'], ['Trees'], ['Oak', 1]];
    const { errors, warnings } = await load(
      workbookOf([{ rows, merges: ['A2:B2'], hiddenRows: [3] }]),
    );
    expect(errors).toEqual([expect.stringMatching(/^Line 2: "Trees" is merged across columns/)]);
    expect(warnings).toEqual([expect.stringMatching(/^Line 3: The row is hidden/)]);
  });

  test('needs no places, and may have prefixes', async () => {
    const row = (text: string) =>
      `<x:row><x:c/><x:c t="inlineStr"><x:is><x:t>${text}</x:t></x:is></x:c></x:row>`;
    const sheet = `<x:worksheet xmlns:x="urn:x"><x:sheetData>${row('name')}${row('Oak')}</x:sheetData></x:worksheet>`;
    const file = await zipOf({ ...partsOf([{ rows: [] }]), 'xl/sheet0.xml': sheet });
    expect(await plantsIn(app, file)).toEqual([{ name: 'Oak' }]);
  });
});

describe('of several sheets', () => {
  const plants = (name: string, state?: string) => ({
    name,
    state,
    rows: [
      ['name', 'stock'],
      [name, 1],
    ],
  });
  const notes = { name: 'Read me', rows: [['Made in May']] };

  test('the visible one whose header fits is read', async () => {
    const { file } = await load(workbookOf([notes, plants('Old', 'hidden'), plants('May')]));
    expect(file?.sheet).toMatchObject({ name: 'May', others: ['Read me', 'Old'] });
    expect(await select('name')).toEqual(['May']);
  });

  test('two that fit need --sheet, which takes a name or a number', async () => {
    const file = workbookOf([notes, plants('May'), plants('June')]);
    expect((await load(file)).errors).toEqual([
      'More than one sheet could be meant: "May", "June".',
    ]);
    expect((await load(file, { sheet: 'Jnue' })).problems[0]?.remedy).toBe('Did you mean "June"?');
    await load(file, { sheet: 'june' });
    await load(file, { sheet: '2' });
    expect(await select('name')).toEqual(['June', 'May']);
  });
});

test('rejected rows are mended as CSV, and imported with the same flags', async () => {
  const rejects = tempProject().path('rejects.csv');
  const options = { sheet: '1', locale: 'de-DE', continueOnError: true };
  const file = sheetOf(['stock', 'price', 'sown'], ['lots', 1.234, styled('date', 44289)]);
  await load(file, { ...options, rejects });
  await load(Buffer.from(readFileSync(rejects, 'utf8').replace(',lots', ',2')), options);
  expect(await select(`concat_ws(' ', stock, price, sown)`)).toEqual(['2 1.234 2021-04-03']);
  await expect(load(file, { rejects: `${rejects}.xlsx` })).rejects.toThrow('writes CSV');
});

test.each<ImportOptions>([
  { locale: 'fr' },
  { locale: 'de' },
  { locale: 'en-US' },
  { columns: [{ flag: '--decimal', decimalMark: ',' }] },
])('with %j, mended rejects give what the mended workbook does', async (given) => {
  const prices = [1.25, '1,250', 1.75, 2.5, 1.234, 1 / 3, -1e-7, styled('percent', 0.15)];
  const failed = [raw('t="e"', '<f>1/0</f><v>#DIV/0!</v>'), raw('', '<f>MAX(1,2)</f><v/>')];
  const fileWith = (stock: string) =>
    sheetOf(
      ['price', 'code', 'stock', 'seeds'],
      ...prices.map((price) => [price, price, stock, styled('abroad', 5)]),
      ...[...failed, '#REF!'].map((cell) => [1, cell, stock]),
      [1, 'long', stock, 1234567890123450000],
    );
  const rejects = tempProject().path('rejects.csv');
  const options = { ...given, continueOnError: true };
  const outcome = async (file: Buffer | Promise<Buffer>) => {
    await app.rows('DELETE FROM plant');
    const { rejected, warnings, file: report } = await load(file, options);
    expect(warnings.join()).not.toContain('the separator');
    const rows = await select(`concat_ws(' ', price, code, stock, seeds)`);
    return { rejected, rows, ignored: report?.ignoredColumns };
  };
  await load(fileWith('OOPS'), { ...options, rejects });
  const expected = await outcome(fileWith('9'));
  expect(expected.rejected).toBe(3);
  expect(await outcome(Buffer.from(readFileSync(rejects, 'utf8').replaceAll('OOPS', '9')))).toEqual(
    expected,
  );
});

test("the DSL's readers take workbooks and gzip", async () => {
  const file = await sheetOf(['name', 'price', 'sown'], ['Oak, red', 1.234, styled('date', 44289)]);
  const oak = { name: 'Oak, red', price: 1.234, sown: '2021-04-03' };
  expect(await plantsIn(app, file, { locale: 'de-DE' })).toEqual([oak]);
  expect(await plantsIn(app, Buffer.concat([gzipSync('name\nO'), gzipSync('ak\n')]))).toEqual([
    { name: 'Oak' },
  ]);
  await app.runtime.transaction({ actor: apiCaller }, async (context) =>
    csvPort['Mez:createBatch'](context, 'May', blobOf(file)),
  );
  expect(await app.rows('SELECT value, linenumber FROM mezbatchitem')).toEqual([
    { value: '"Oak, red",1.2340,2021-04-03', linenumber: 2 },
  ]);
});

describe('a file is refused with its cause', () => {
  const parts = partsOf([{ rows: [['name'], ['Oak']] }]);
  const withSheet = (xml: string) => zipOf({ ...parts, 'xl/sheet0.xml': xml });
  const compound = Buffer.from('d0cf11e0a1b11ae1', 'hex');
  const altered = async () =>
    Buffer.from((await zipOf(parts, false)).toString('latin1').replace('Oak', 'Ash'), 'latin1');

  test.each<[string, () => Buffer | Promise<Buffer>, RegExp]>([
    ['.xls', () => compound, /old format of Excel/],
    ['.ods', () => zipOf({ mimetype: '', 'content.xml': '' }), /OpenDocument/],
    ['.xlsb', () => zipOf({ 'xl/workbook.bin': '' }), /\.xlsb/],
    ['.zip', () => zipOf({ 'plants.csv': 'name\nOak' }), /ZIP archive, and not a workbook/],
    [
      'encrypted',
      () => Buffer.concat([compound, Buffer.from('EncryptedPackage', 'utf16le')]),
      /encrypted/,
    ],
    ['cut off', async () => (await zipOf(parts)).subarray(0, 900), /damaged or incomplete/],
    ['altered', altered, /checksum/],
    ['unfinished XML', () => withSheet('<worksheet><sheetData>'), /is not XML/],
    ['entities', () => withSheet('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'), /is not XML/],
    ['deep XML', () => withSheet('<a>'.repeat(100)), /nested/],
    [
      'merges without end',
      () => workbookOf([{ rows: Array(2000).fill([1]), merges: ['A1:XFD2000'] }]),
      /million merged cells/,
    ],
    ['no rows', () => sheetOf(), /"Sheet1" is empty/],
    ['gzip, cut off', () => gzipSync('name\nOak\n').subarray(0, -4), /gzip file is damaged/],
  ])('%s', async (_, file, message) => {
    expect((await load(file())).errors).toEqual([expect.stringMatching(message)]);
  });

  test.each([
    ['gzip', () => gzipSync('a\n'.repeat(600_000))],
    ['a sheet', () => withSheet(`<a>${' '.repeat(1_100_000)}</a>`)],
    [
      'one text in many cells',
      () => sheetOf(['x'.repeat(30_000)], ...Array(40).fill([raw('t="s"', '<v>0</v>')])),
    ],
  ])('if %s unpacks to more than the limit', async (_, file) => {
    const scratch = { limit: 1e6, spool: memorySpool };
    await expect(openFile({ scratch, ...bufferSource(await file()) })).rejects.toThrow(
      'the limit is 1 MB',
    );
  });
});
