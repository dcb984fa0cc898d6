import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseEscapedRows } from '../../src/csv/parser/escaped-rows.ts';
import { farm } from './farm.ts';

const { app, add, load } = farm();
const id = '3f2b8c1e-7a4d-4e6b-9c0f-5d1e2a3b4c5d';
const clean = { errors: [], warnings: [] };

describe('KoboToolbox', () => {
  test("has groups, lists of choices and the server's own columns", async () => {
    const text = [
      '"who/code";"who/age";"crops";"crops/maize";"crops/name";"_plot_latitude";"_id";"_uuid";"_submission_time";"_notes";"_status"',
      '"#beneficiary+code";"";"";"";"";"";"";"";"";"";""',
      `"A";"41";"maize name";"1";"1";"-25.96";"61";"${id}";"2024-03-01T10:00:00";"";"submitted_via_web"`,
    ].join('\r\n');
    const result = await load(text, '--map', '_uuid=form');
    expect(result.rows).toEqual([
      {
        code: 'A',
        age: 41,
        crops: 'maize name',
        maize: true,
        latitude: -25.96,
        form: id,
        submissiontime: '2024-03-01T10:00:00',
      },
    ]);
    expect(result.ignoredColumns).toEqual(['crops/name', '_id', '_notes', '_status']);
    expect(result.skippedLines).toEqual([{ line: 2, reason: 'HXL tags' }]);
  });

  test('writes decimal points, whatever its separator suggests', async () => {
    const result = await load('"hectares";"_index"\n"1.125";"1"');
    expect(result).toMatchObject({ ...clean, rows: [{ hectares: 1.125 }] });
  });

  test('erases no notes with its own', async () => {
    await load('code,notes\nA,kept');
    const { rows } = await add(
      '"code";"name";"_notes";"_index"\n"A";"Ama";"";"1"',
      '--key',
      'code',
    );
    expect(rows).toEqual([{ code: 'A', name: 'Ama', notes: 'kept' }]);
  });

  test("never drops a group's name in silence, unless it is the object's own", async () => {
    expect(await load('code,farmer/name,spouse/age,_index\nA,Ama,50,1')).toEqual(
      expect.objectContaining({
        rows: [{ code: 'A', name: 'Ama' }],
        warnings: [{ line: 1, column: 'spouse/age', message: expect.stringContaining('ignored') }],
      }),
    );
    expect(await load('code,who/name,who/age,_index\nA,Ama,50,1')).toMatchObject({
      rows: [{ name: 'Ama', age: 50 }],
      warnings: [{ message: expect.stringContaining('group "who"') }, { column: 'who/age' }],
    });
    const settled = await load(
      'code,who/name,who/age,_index\nA,Ama,50,1',
      '--map',
      'who/name=name',
    );
    expect(settled).toMatchObject({ rows: [{ age: 50 }], warnings: [{ column: 'who/age' }] });
  });

  test('is refused where two groups have one name', async () => {
    const { errors } = await load('head/name,spouse/name\nAma,Bo');
    expect(errors[0].message).toContain('both match Farmer.name');
  });
});

test('ODK Central has groups, prefixed ids and a Status of its own', async () => {
  const text = `SubmissionDate,who-code,who-home-status,plot-Latitude,meta-instanceID,KEY,Status\n2024-03-01T10:00:00.000Z,A,owner,1.5,uuid:${id},uuid:${id},\n`;
  const result = await load(text, '--map', 'KEY=form');
  expect(result).toMatchObject({
    warnings: ['who-code', 'who-home-status', 'plot-Latitude'].map((column) => ({ column })),
    rows: [{ code: 'A', status: 'owner', latitude: 1.5, form: id }],
  });
});

test('outside a form, a name after a hyphen is only suggested', async () => {
  const result = await load('code,mother-name\nA,Ama');
  expect(result.rows).toEqual([{ code: 'A' }]);
  expect(result.warnings[0].message).toContain("--map 'mother-name=name'");
  expect((await load('who-code,who-name\nA,Ama')).rows).toEqual([{ code: 'A', name: 'Ama' }]);
});

test("DHIS2's periods are their first days", async () => {
  const periods = {
    202403: '2024-03-01',
    '2024Q3': '2024-07-01',
    '2021W1': '2021-01-04',
    '2020W53': '2020-12-28',
    '2024SunW2': '2024-01-07',
    '2024S2': '2024-07-01',
    '2024April': '2024-04-01',
    2024: '2024-01-01',
    20240315: '2024-03-15',
  };
  const rows = Object.keys(periods).map(
    (period) => `x,${period},null,2024-02-28T18:06:49.000+0000`,
  );
  const result = await load(
    ['dataelement,period,value,lastupdated', ...rows].join('\n'),
    '--map',
    'value=age',
    '--map',
    'lastupdated=seenAt',
  );
  expect(result.column('period')).toEqual(Object.values(periods));
  expect((await load('period\n2021W53')).accepted).toBe(false);
  expect((await load('born\n202403')).accepted).toBe(false);
});

describe('REDCap', () => {
  test('has codes, and a column for each check box', async () => {
    const text =
      'record_id,sex,crops___1,crops___2,tools___hoe,tools___axe,consent___1\nA,2,1,1,0,1,1\nB,1,0,0,0,0,0';
    const values = ['sex:1=Male', 'sex:2=Female', 'crops:1=maize', 'crops:2=beans'];
    const result = await load(
      text,
      '--map',
      'record_id=code',
      ...values.flatMap((each) => ['--value', each]),
    );
    expect(result).toMatchObject({ ...clean, ignoredColumns: [] });
    expect(result.rows).toEqual([
      { code: 'A', sex: 'Female', crops: 'maize, beans', tools: ['axe'], consent: true },
      { code: 'B', sex: 'Male', consent: false },
    ]);
  });

  test('may have labels instead', async () => {
    const text =
      'Code,Grows (choice=Maize),Sex (choice=Male),Sex (choice=Female)\nA,Checked,Unchecked,Checked\nB,Unchecked,Checked,Checked';
    const result = await load(text, '--continue-on-error');
    expect(result.rows).toEqual([{ code: 'A', maize: true, sex: 'Female' }]);
    expect(result.errors).toMatchObject([
      { line: 3, column: 'Sex', message: expect.stringMatching(/"Male, Female"/) },
    ]);
  });
});

describe('a copy of one of our tables', () => {
  const header = '_id_,_tstamp_,code,notes,seenat,consent,village_fk';
  const start = `${id},2024-01-01 08:00:00.123456,A`;
  const end = `2024-03-01 10:00:00,t,${id}`;

  test.each([
    ['as CSV', `${header}\n${start},"a\\b\n""c""",${end}\n(1 row)\n`],
    [
      'as text',
      `${header}\n${start},a\\\\b\\n"c",${end}\n${id.replace('3f', '4f')},\\N,B,\\N,\\N,\\N,\\N\n`.replaceAll(
        ',',
        '\t',
      ),
    ],
  ])('keeps its times and links, %s', async (_, text) => {
    await app().rows(`INSERT INTO village (_id_) VALUES ('${id}') ON CONFLICT DO NOTHING`);
    const { rows } = await load(text);
    expect(rows[0]).toEqual({
      code: 'A',
      notes: 'a\\b\n"c"',
      seenat: '2024-03-01T10:00:00',
      consent: true,
      village_fk: id,
    });
    expect(rows.slice(1).filter((row) => Object.keys(row).length > 1)).toEqual([]);
  });

  test('keeps its text exactly', async () => {
    const { rows } = await load(
      `_id_,code,name,notes,status,crops\n${id}, 07\t,'=A,"=""007""","",`,
    );
    expect(rows).toEqual([{ code: ' 07\t', name: "'=A", notes: '="007"', status: '' }]);
    expect((await load(`_id_\tcode\tname\n${id}\t\t\\N`)).rows).toEqual([{ code: '' }]);
  });

  test('of some columns only is in UTC with a warning, unless a flag says otherwise', async () => {
    const text = 'seenat,village_fk\n2024-03-01 10:00:00,';
    expect(await load(text)).toMatchObject({
      rows: [{ seenat: '2024-03-01T10:00:00' }],
      warnings: [{ column: 'seenat' }],
    });
    expect(await load(text, '--time-zone', 'Africa/Nairobi')).toMatchObject({
      ...clean,
      rows: [{ seenat: '2024-03-01T07:00:00' }],
    });
  });
});

describe('backslashes', () => {
  test("escape in MySQL's files, which have no header", async () => {
    const text = '"A","5\\" pot, \\\\ \\\nnext",\\N\n"B",\\N,lots\n';
    const result = await load(text, '--header', 'code,notes,age', '--continue-on-error');
    expect(result.rows).toEqual([{ code: 'A', notes: '5" pot, \\ \nnext' }]);
    expect(result).toMatchObject({
      errors: [{ line: 3 }],
      warnings: [{ message: expect.stringMatching(/--quoting/) }],
    });
  });

  test('are kept where nothing else shows them to be escapes', async () => {
    const text = 'code,notes\nA,C:\\new\\table';
    expect(await load(text)).toMatchObject({
      rows: [{ notes: 'C:\\new\\table' }],
      warnings: [{ line: 2 }],
    });
    expect((await load(text, '--quoting', 'backslash')).column('notes')).toEqual(['C:\new\table']);
    expect(await load('code,notes\nA,"C:\\Users\\"')).toMatchObject({
      ...clean,
      rows: [{ notes: 'C:\\Users\\' }],
    });
  });

  test("are kept after a drive's letter, and otherwise the warning says what they become", async () => {
    const start = 'code\tage\tnotes\nA\t\\N\t';
    expect((await load(`${start}D:\\total\\report`)).column('notes')).toEqual([
      'D:\\total\\report',
    ]);
    expect((await load(`${start}a\\tb`)).warnings[0].message).toContain('"a\\tb" gives a tab');
  });

  test('give the same rows and lines wherever the text is cut', () => {
    const cell = fc.string({ unit: fc.constantFrom(...'aN ,"\n\\é'), maxLength: 5 });
    const table = fc.array(fc.array(cell, { minLength: 2, maxLength: 3 }), { maxLength: 5 });
    fc.assert(
      fc.property(table, fc.boolean(), fc.integer({ min: 1, max: 9 }), (rows, quotes, size) => {
        const write = (text: string) =>
          quotes ? `"${text.replace(/["\\\n]/g, '\\$&')}"` : text.replace(/[,\\\n]/g, '\\$&');
        const written = rows.map((row) => `${row.map(write).join(',')}\r\n`);
        const pieces = written.join('').match(new RegExp(`[^]{1,${size}}`, 'g')) ?? [];
        const read = [...parseEscapedRows(pieces, ',', { backslashes: true, quotes })];
        expect(read.map(({ line, cells }) => ({ line, cells }))).toEqual(
          rows.map((cells, index) => ({
            line: written.slice(0, index).join('').split('\n').length,
            cells,
          })),
        );
      }),
      { seed: 16, numRuns: 500 },
    );
  });
});

test("SQL Server's tools underline the header and count the rows", async () => {
  const text = `code,age,seenAt,form,consent\r\n----,---,------,----,-------\r\nA,NULL,2024-03-01 10:00:00.1230000 +02:00,{${id.toUpperCase()}},1\r\nB,3,Mar  1 2024 10:00AM,NULL,0\r\n\r\n(2 rows affected)\r\n`;
  const result = await load(text);
  expect(result).toMatchObject({ ...clean, skippedLines: [{ line: 2 }, { line: 6 }] });
  expect(result.rows).toEqual([
    { code: 'A', seenat: '2024-03-01T08:00:00.123', form: id, consent: true },
    { code: 'B', age: 3, seenat: '2024-03-01T08:00:00', consent: false },
  ]);
});

test.each([
  [
    'write.csv',
    '"","code","name","amount","seen.at"\n"1","A",NA,1.5,NA\n"2","B","Bo",NA,2024-03-01 10:00:00\n',
  ],
  [
    'write.csv2',
    '"code";"name";"amount";"seen.at"\n"A";NA;1,5;NA\n"B";"Bo";NA;2024-03-01 10:00:00\n',
  ],
  [
    'write.table',
    '"code" "name" "amount" "seen.at"\n"1" "A" NA 1.5 NA\n"2" "B" "Bo" NA "2024-03-01 10:00:00"\n',
  ],
])("R's %s leaves NA bare", async (_, text) => {
  const result = await load(text);
  expect(result).toMatchObject(clean);
  expect(result.rows).toEqual([
    { code: 'A', amount: 1.5 },
    { code: 'B', name: 'Bo', seenat: '2024-03-01T08:00:00' },
  ]);
});
