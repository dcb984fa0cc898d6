import { expect, test } from 'vitest';
import { tempProject } from '../support/project.ts';
import { farm } from './farm.ts';

const { add, load } = farm();

async function rejectsOf(text: string, ...given: string[]) {
  const project = tempProject();
  const flags = [...given, '--continue-on-error', '--rejects', project.path('bad.csv')];
  await load(text, ...flags);
  return { flags, written: project.read('bad.csv') };
}

test('keeps each cell as written, and notes what the other rows showed', async () => {
  const { written } = await rejectsOf(
    'code;age;due;notes\nA;1;15/04/2021;\n=A1; lots ;03/04/2021;"x"\nB;x;;="007"',
  );
  expect(written.split('\r\n')).toEqual([
    '\ufeff(reason) (day first: due);code;age;due;notes',
    expect.stringMatching(/^"Line 3, .*";'=A1; lots ;03\/04\/2021;"x"$/),
    expect.stringMatching(/^"Line 4, .*";B;x;;="007"$/),
    '',
  ]);
});

test.each([
  ['code;amount;due\nA;2,5;\nB;1,250 ha;\nC;1,750;OOPS', '--locale fr', / ha|OOPS/g],
  ['code,amount\nA,"2,5"\nB,"3,5"\nC,"4,5"\nD,"1,250OOPS"', '', /OOPS/g],
  ['code,due,age\nA,04/15/2021,1\nB,04/16/2021,2\nC,03/04/2021,OOPS', '--locale en-GB', /OOPS/g],
  ['sep=^\ncode^amount^age\nA^2,5^\nB^1,250^OOPS', '', /OOPS/g],
  [
    'A\t\\N\t1\nB\t"a\\tb\\\\\tOOPS\nC\t\\N\tOOPS',
    '--header code,notes,age --quoting backslash',
    /OOPS/g,
  ],
  [`_id_,code,name,notes,age\n3f2b8c1e-7a4d-4e6b-9c0f-5d1e2a3b4c5d, 07 ,'=A,"",OOPS`, '', /OOPS/g],
  ['code,notes,age\nA,x,1\nB,",OOPS', '--quoting none', /OOPS/g],
  ['"code","name","age"\n"1","A","Ama",1\n"2","B",NA,OOPS', '', /OOPS/g],
])('%j with %j, once mended, gives what the mended original does', async (text, given, fault) => {
  const { flags, written } = await rejectsOf(text, ...given.split(' ').filter(Boolean));
  const { rows, errors } = await add(written.replace(fault, ''), ...flags);
  expect(errors).toEqual([]);
  expect(rows).toEqual((await load(text.replace(fault, ''), ...flags)).rows);
});

test("a workbook's --sheet does not keep its rejected rows out", async () => {
  expect((await load('(reason),code\nbad,A', '--sheet', 'Farmers')).rows).toEqual([{ code: 'A' }]);
});

test('rows that are not mended are rejected again', async () => {
  const text =
    'code,name,amount\nA,Ama,"1,250"\nB,"Bo" b,1\nC,Cy,"1,50"\nA note\ncode,name,amount\nTotal,,9\n';
  const { flags, written } = await rejectsOf(text, '--locale', 'en-KE');
  expect(await add(written, ...flags)).toMatchObject({ imported: 0, rejected: 5 });
});
