import { describe, expect, test } from 'vitest';
import { blobOf } from '../../src/runtime/index.ts';
import { columnOf, farm } from './farm.ts';

const { app, add, load } = farm();
const words = (flags: string) => flags.split(' ').filter(Boolean);
const saying = (text: string, line?: number) =>
  expect.objectContaining({ message: expect.stringContaining(text), ...(line && { line }) });
const thisYear = new Date().getUTCFullYear();
const soon = String(thisYear + 5);

test.each<[string, string, string, string, unknown[]]>([
  ['amount', '1,250 3,000', ',', '--locale en-KE', [1250, 3000]],
  ['amount', '1,250 3,000', ',', '--locale en-ZA --decimal point', [1250, 3000]],
  ['amount', '1,250 2,5', ';', '--locale en-GB --decimal . --decimal amount=,', [1.25, 2.5]],
  ['amount', '1,250', ';', '--locale en-ZA', [1.25]],
  ['amount', '2.5 3.75', ',', '--locale de', [2.5, 3.75]],
  ['amount', '1.250 2,5', ';', '--locale pt-BR', [1250, 2.5]],
  ['amount', '1,250 99,9', ',', '--locale en-KE --null amount=99,9', [1250, null]],
  ['latitude', '-25.966', ';', '--locale pt-BR --decimal latitude=point', [-25.966]],
  ['age', 'NULL \\N NA n/a #N/A 4 1e+05', ',', '', [null, null, null, null, null, 4, 100000]],
  ['age', '-99 7', ',', '--null=-99', [null, 7]],
  ['born', '15-Mar-44 20-Jun-05 0000-00-00', ',', '', ['1944-03-15', '2005-06-20', null]],
  ['due', '15-Mar-44', ',', '--latest-year 2000', ['1944-03-15']],
  ['due', '15/04/2021', ',', '--locale en-US', ['2021-04-15']],
  ['due', '03/04/2021', ',', '--date-format mdy --date-format due=dmy', ['2021-04-03']],
  ['due', '1990-04-14T00:00:00Z', ',', '--time-zone America/Lima', ['1990-04-14']],
  [
    'due',
    '1990-04-15T05:00:00Z 1990-04-15T04:00Z',
    ',',
    '--time-zone America/Lima',
    ['1990-04-15', '1990-04-14'],
  ],
  ['due', '1990-04-14T22:00:00Z', ',', '--time-zone UTC', ['1990-04-14']],
  ['seenAt', '2024-01-15T12:00AST', ',', '--time-zone AST=+03:00', ['2024-01-15T09:00:00']],
  ['consent', 'VRAI FAUX Oui n', ';', '--locale fr', [true, false, true, false]],
  ['consent', 'Sim NÃO nao yes', ';', '--locale pt-MZ', [true, false, false, true]],
  ['consent', '1 2', ',', '--value consent:2=no', [true, false]],
  [
    'sex',
    '1 2 NA NULL',
    ',',
    '--value sex:1=Male --value sex:2=Female',
    ['Male', 'Female', 'NA', null],
  ],
  ['name', 'NULL NA Nat', ',', '--null NULL --value name:NA=NA', [null, 'NA', 'Nat']],
  ['name', 'JOÃO Âge می\u200cروم 1.0', ',', '', ['JOÃO', 'Âge', 'می\u200cروم', '1.0']],
  ['notes', '#1 #2', ',', '', ['#1', '#2']],
])(
  '%s of %j between %j with %j is read without a doubt',
  async (name, cells, separator, flags, values) => {
    const result = await load(columnOf(name, words(cells), separator), ...words(flags));
    expect(result).toMatchObject({ errors: [], warnings: [] });
    expect(result.column(name)).toEqual(values);
  },
);

test.each<[string, string, string, string, unknown[], string]>([
  ['amount', '1.250', ';', '--locale pt-BR', [1250], '--decimal'],
  ['amount', '1,250', ',', '--locale fr', [1.25], '--decimal'],
  ['amount', '1,250', ';', '', [1.25], '--decimal'],
  ['amount', '1.250 2.5 3.5', ',', '--locale de', [1.25, 2.5, 3.5], '--decimal'],
  ['amount', '1,251 3,125 1.234,5', ',', '', [1.251, 3.125, 1234.5], '--decimal'],
  ['amount', '1,250 3\u00a0000', ',', '--locale en-GB', [1250, 3000], 'by a space'],
  ['amount', '2.5 3,5', ',', '', [2.5, 3.5], '--decimal point'],
  ['latitude', '-25.966 -25.97', ';', '--locale pt-BR', [-25.966, -25.97], '--decimal'],
  ['due', '03/04/2021 15/04/2021', ',', '', ['2021-04-03', '2021-04-15'], '--date-format'],
  ['due', `15-Mar-${soon.slice(2)}`, ',', '', [`${soon}-03-15`], `--latest-year ${thisYear}`],
  ['born', '1990-04-14T22:00:00.000Z', ',', '', ['1990-04-15'], '--time-zone'],
  ['born', '1990-04-14T23:00:00-05:00', ',', '', ['1990-04-14'], '--time-zone'],
  ['seenAt', '2024-01-15T12:00IST', ',', '', ['2024-01-15T06:30:00'], '--time-zone IST='],
  ['consent', 'N', ',', '--locale sw', [false], '--value'],
  ['name', '2.54712E+11', ',', '', ['2.54712E+11'], 'Format the column as text'],
  ['name', '#N/A', ',', '', ['#N/A'], "--null '#N/A'"],
  ...['#VALEUR!', '#NOM?', '#¡REF!', '#ЗНАЧ!', '#N/D'].map((cell) => [
    'name',
    cell,
    ',',
    '',
    [cell],
    "a spreadsheet's error",
  ]),
  ...['JosÃ©', 'Andr\ufffd', 'Ð˜Ð²Ð°Ð½'].map((cell) => ['name', cell, ',', '', [cell], 'garbled']),
  ['name', '254712345678.0', ',', '', ['254712345678.0'], 'taken for a number'],
  ['name', 'B\u200b', ',', '', ['B\u200b'], '"B<U+200B>" is stored as text'],
  ['name', '\\N', ',', '', ['\\N'], '"\\N" is stored as text'],
  ['name', '#REF!', ',', '', ['#REF!'], "a spreadsheet's error"],
])(
  '%s of %j between %j with %j is read with a warning',
  async (name, cells, separator, flags, values, remedy) => {
    const result = await load(columnOf(name, words(cells), separator), ...words(flags));
    expect(result).toMatchObject({ errors: [], warnings: [saying(remedy)] });
    expect(result.column(name)).toEqual(values);
  },
);

test.each([
  ['amount', '1,250 3,000', ',', '--locale en-ZA', '--decimal'],
  ['amount', '1,250 3,000 12,500 1,50', ',', '--locale en-ZA', '--decimal'],
  ['amount', '1,250 3,000 12,500 1,50', ',', '', '--decimal'],
  ['amount', '-25.966', ';', '--locale pt-BR', '--decimal'],
  ['latitude', '12.345', ';', '--locale de', '--decimal'],
  ['due', '15/04/2021 04/16/2021 03/04/2021', ',', '', '--date-format'],
])(
  '%s of %j between %j with %j is a tie, and is refused',
  async (name, cells, separator, flags, remedy) => {
    const result = await load(
      columnOf(name, words(cells), separator),
      '--continue-on-error',
      ...words(flags),
    );
    expect(result).toMatchObject({ accepted: false, rows: [], errors: [saying(remedy, 2)] });
  },
);

test.each<[string, string, string, unknown[]]>([
  ['amount', '1,250 3,000 12,500 1,50', '--locale en-KE', [1250, 3000, 12500]],
  ['amount', '1.250 2.5', '--locale de', [1250]],
  ['amount', '2,5 3.5', '--decimal comma', [2.5]],
  ['due', '03/04/2021 04/15/2021', '--locale en-GB', ['2021-04-03']],
  ['due', '15/04/2021 16/04/2021 04/17/2021', '', ['2021-04-15', '2021-04-16']],
  ['seenAt', '2024-01-15T12:00EAT 2024-01-15T12:00AST', '', ['2024-01-15T09:00:00']],
])('in %s of %j with %j, only the last cell is bad', async (name, cells, flags, values) => {
  const result = await load(columnOf(name, words(cells)), '--continue-on-error', ...words(flags));
  expect(result.column(name)).toEqual(values);
  expect(result.errors).toEqual([saying('--', values.length + 2)]);
});

test("a file's other dates contest the locale", async () => {
  const result = await load('born,due\n15/04/2021,03/04/2021', '--locale', 'en-US');
  expect(result.warnings).toMatchObject([
    { column: 'due', message: expect.stringMatching(/15\/04\/2021/) },
  ]);
  expect(result.column('due')).toEqual(['2021-03-04']);
});

test("a file's other dates confirm what one cell shows, but do not stand in for it", async () => {
  const text = 'born,due\n15/04/2021,03/04/2021\n16/04/2021,';
  expect((await load(text)).accepted).toBe(false);
  expect(await load(`${text}17/04/2021`)).toMatchObject({ accepted: true, warnings: [] });
});

test('a flag that names no column of the file is refused', async () => {
  const { errors } = await load('code,age\na,1', '--null', 'aeg=9');
  expect(errors).toEqual([saying('--null names "aeg", but the file has no such column')]);
});

describe('rows of totals', () => {
  const text =
    'code,name,hectares\nA,Ama,2.5\nB,Bo,3\nMbale Total,,5.5\nC,Cy,1\nTOTAL GÉNÉRAL,,6.5\n,,6.5\n';

  test('are noticed by their label or their sum', async () => {
    const { warnings } = await load(text);
    expect(warnings).toEqual([4, 6, 7].map((line) => saying('--totals skip', line)));
  });

  test('are passed over or kept, as a flag says', async () => {
    const skipped = await load(`${text}Total,,6.5\n`, '--totals', 'skip');
    expect(skipped.column('code')).toEqual(['A', 'B', 'C']);
    expect(skipped.skippedLines.map(({ line }) => line)).toEqual([4, 6, 7, 8]);
    expect(await load(`${text}Total,,6.5\n`, '--totals', 'keep')).toMatchObject({
      imported: 7,
      warnings: [],
    });
  });

  test('are not found in a full row or in a chance sum', async () => {
    const { warnings } = await load('code,name,age\nA,Ama,1\nB,Bo,2\nC,,3\nTotal Energies,Di,9');
    expect(warnings).toEqual([]);
  });
});

test('ditto marks that join two rows are noticed, and can be read as text', async () => {
  const text = 'code,notes,age\nA,"two\nlines",1\nB,",2\nC,",3\n';
  expect((await load(text)).warnings).toEqual([saying('--quoting none', 4)]);
  expect((await load(text, '--quoting', 'standard')).warnings).toEqual([]);
  const { rows } = await load('code,notes,age\nB,",2\nC,",3\n', '--quoting', 'none');
  expect(rows).toEqual([
    { code: 'B', notes: '"', age: 2 },
    { code: 'C', notes: '"', age: 3 },
  ]);
});

test('a column with no values that clears stored ones is noticed', async () => {
  await load('code,notes\nA,kept');
  const { warnings } = await add('code,notes\nA,', '--key', 'code');
  expect(warnings).toEqual([saying("--map 'notes='", 2)]);
});

test('each stored value that --key clears is counted, but not those of bad rows', async () => {
  await load('code,name,age,village.name\nA,Ama,1,Soroti\nB,Bo,2,\nC,Cy,,\nD,Di,4,');
  const text = 'code,name,age,village.name\nA,Ama\nB,Bo,#N/A,\nC,Cyd,,\nD,,lots,\nE,,,';
  const { warnings } = await add(text, '--key', 'code', '--continue-on-error');
  expect(warnings.filter(({ line }) => line !== null)).toEqual([
    saying('age is cleared in 2 rows', 2),
    saying('village is cleared in 1 row', 2),
  ]);
});

test('a first row that only looks like HXL tags is data', async () => {
  expect((await load('code,name\n#A1,\nB,Bo')).column('code')).toEqual(['#A1', 'B']);
  expect((await load('code,name\n#org,#x_own\nB,Bo')).column('code')).toEqual(['B']);
});

test('a surplus separator is noticed, unless every row ends so', async () => {
  const warningsOf = async (rows: string) =>
    (await load(`code,hectares,name,notes\n${rows}`)).warnings;
  expect(await warningsOf('A,2,5,Ama,')).toEqual([saying('"2,5" is one number', 2)]);
  expect(await warningsOf('A,2,Ama,\nB,3,Okot, Bo,')).toEqual([saying('wrong columns', 3)]);
  expect(await warningsOf('A,2,Ama,x,\nB,3,Bo,y,')).toEqual([]);
});

test('an offset that may be the end of a range is noticed', async () => {
  const cells = ['15/07/2024 08:00-10:00', '2024-07-15 08:00:00-10:00', '2024-07-15T08:00-10:00'];
  expect((await load(columnOf('seenAt', cells))).warnings).toEqual([saying('range of times', 2)]);
});

test("the DSL's readers log their doubts", async () => {
  await app().call('Uploads:count', blobOf(Buffer.from('code,name\nA,NULL')));
  await app().call('Uploads:line', 'code,name', 'A,2.5E+11');
  expect(await app().rows('SELECT level, value FROM __logging_log__ ORDER BY _tstamp_')).toEqual([
    { level: 'WARNING', value: expect.stringMatching(/^CSV: Line 2, column "name": "NULL" is/) },
    { level: 'WARNING', value: expect.stringMatching(/^CSV: Column "name": "2.5E\+11" is/) },
  ]);
});
