import { expect, onTestFinished, test } from 'vitest';
import { tempProject } from '../support/project.ts';
import { startEditor } from './editor.ts';

test('what is unused is faded, until an edit in another file uses it', async () => {
  const project = tempProject({
    'services/A.mez': 'unit A;\nvoid old() { Mez:alert("old"); }',
    'web-app/lang/en.lang': 'old = Old',
  });
  const editor = await startEditor(project, { fades: true });
  onTestFinished(async () => void (await editor.quit()));

  await expect
    .poll(editor.problems)
    .toEqual(['services/A.mez unused-function', 'web-app/lang/en.lang unused-translation']);
  const [faded] = editor.diagnostics.get('services/A.mez');
  expect(faded).toMatchObject({ severity: 4, tags: [1] });
  expect(editor.documentOf('services/A.mez').getText(faded.range)).toBe('old');

  await editor.open('services/B.mez', 'unit B; @Test void t() { A:old(); }');
  await expect.poll(editor.problems).toEqual([]);
});
