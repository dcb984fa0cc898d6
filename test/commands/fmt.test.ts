import { expect, test } from 'vitest';
import { helium } from '../support/cli.ts';
import { tempProject } from '../support/project.ts';

const files = {
  'services/Neat.mez': 'unit Neat;\n',
  'services/Rough.mez': 'unit  Rough;\r\nint x;',
  'web-app/views/Home.vxml': '<ui><view/></ui>',
  'node_modules/other/A.mez': 'unit  A;',
};
const rough = ['services/Rough.mez', 'web-app/views/Home.vxml'];

test('--check lists what would change and exits with 3, until the project is formatted', async () => {
  const project = tempProject(files);
  const cwd = project.path('services');
  expect(await helium(['fmt', '--check', '--json'], { cwd })).toMatchObject({
    code: 3,
    json: { ok: false, files: rough },
  });
  expect(project.read(rough[0])).toBe(files['services/Rough.mez']);

  const { code, stdout } = await helium(['fmt'], { cwd });
  expect([code, stdout]).toEqual([0, `${rough.join('\n')}\n✔ Formatted 2 of 3 files.\n`]);
  expect(project.read(rough[0])).toBe('unit Rough;\r\n\r\nint x;\r\n');
  expect((await helium(['fmt', '--check'], { cwd })).code).toBe(0);
});

test('a file that cannot be formatted is left alone and named, and the others are done', async () => {
  const broken = 'unit  Broken;\nvoid f() { x = ; }';
  const project = tempProject({
    'services/Broken.mez': broken,
    'services/Data.mez': '\0',
    ...files,
  });
  const { code, json } = await helium(['fmt', '.', 'Rough.mez', '--json'], {
    cwd: project.path('services'),
  });
  expect(code).toBe(1);
  expect(json).toMatchObject({
    files: [rough[0]],
    skipped: [{ file: 'services/Broken.mez' }, { file: 'services/Data.mez' }],
    diagnostics: [{ code: 'unexpected-token', file: 'services/Broken.mez', line: 2 }],
  });
  expect(project.read('services/Broken.mez')).toBe(broken);
  expect(project.read(rough[1])).toBe(files['web-app/views/Home.vxml']);
});

test('a wrong path is wrong usage, and nothing is written', async () => {
  const project = tempProject(files);
  const { code, stderr } = await helium(['fmt', 'services', 'Gone.mez'], { cwd: project.root });
  expect([code, stderr]).toEqual([2, expect.stringContaining('no file or folder Gone.mez')]);
  expect(project.read(rough[0])).toBe(files['services/Rough.mez']);
});
