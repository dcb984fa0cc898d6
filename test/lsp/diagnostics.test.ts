import { expect, it, onTestFinished, vi } from 'vitest';
import { tempProject } from '../support/project.ts';
import { startEditor } from './editor.ts';
import { desk, library, shelves } from './library.ts';

async function start(files, options?) {
  const project = tempProject(files);
  const editor = await startEditor(project, options?.(project));
  onTestFinished(async () => void (await editor.server.stop()));
  const eventually = (check: () => void) => vi.waitFor(check, { timeout: 60_000, interval: 20 });
  const settles = (...problems: string[]) =>
    eventually(() => expect(editor.problems()).toEqual(problems));
  return { project, editor, settles, eventually };
}

it('checks the whole project at once, and follows unsaved edits into other files', async () => {
  const broken = 'unit Extra;\r\n/* 📚 */ void f() { Desk:lned(); }';
  const { editor, settles } = await start({ ...library, 'services/Extra é.mez': broken });
  await settles('services/Extra é.mez unknown-function');

  await editor.open('services/Extra é.mez', `${broken} `);
  const range = { start: { line: 1, character: 25 }, end: { line: 1, character: 29 } };
  expect(editor.diagnostics.get('services/Extra é.mez')).toEqual([
    {
      range,
      severity: 1,
      code: 'unknown-function',
      source: 'helium',
      message: 'Desk has no function "lned"\ndid you mean "lend"?',
    },
  ]);
  await editor.connection.sendNotification('textDocument/didChange', {
    textDocument: { uri: editor.uriOf('services/Extra é.mez'), version: 2 },
    contentChanges: [{ range, text: 'lend' }],
  });
  await settles();

  await editor.open(desk, library[desk].replace('Book[] books()', 'Book[] stock()'));
  await settles(`${shelves} unknown-function`);
  await editor.closeAll();
  await settles('services/Extra é.mez unknown-function');
  expect(await editor.quit()).toMatchObject({ code: 0, stderr: '' });
});

it("tells a file's problems again when it is opened, since an editor may have dropped them", async () => {
  const { editor, settles } = await start({ 'model/A.mez': 'enum a {}' });
  await settles('model/A.mez enum-name');
  editor.diagnostics.clear();
  await editor.open('model/A.mez', 'enum a {}');
  await settles('model/A.mez enum-name');
});

it('follows files that are changed, added and removed on disk', async () => {
  const { project, editor, settles, eventually } = await start({ ...library, 'A.mez': 'oops' });
  await settles('A.mez unexpected-token');
  project.remove('A.mez');
  await settles();
  project.write({ 'web-app/views/New.vxml': '<ui>' });
  await settles('web-app/views/New.vxml invalid-xml');
  project.write({ 'web-app/views/New.vxml': '<ui><view label="nothing"/></ui>' });
  await settles('web-app/views/New.vxml missing-translation');

  project.write({ 'helium.json': '{"nmae": 1}' });
  await eventually(() => expect(editor.messages).toEqual([expect.stringContaining('nmae')]));
  expect(await editor.ask('hover', desk, 'int to‸tal')).not.toBeNull();
});

it('keeps projects apart, and checks a file that belongs to none', async () => {
  const { editor, settles } = await start({
    'one/model/A.mez': 'object Thing {}',
    'two/model/B.mez': 'object Thing {}',
  });
  await editor.open('one/model/A.mez', 'object Thing { Other x; }');
  await editor.open('two/model/B.mez', 'object Thing {} enum Other { A }');
  await editor.open('loose/New.mez', 'object Thing { Nothing x; }');
  await editor.open('one/notes.lang', 'a = 1\na = 2');
  await settles(
    'loose/New.mez unknown-type',
    'one/model/A.mez unknown-type',
    'two/model/B.mez enum-name',
  );
  const textDocument = { uri: 'untitled:Untitled-1' };
  const symbols = editor.connection.sendRequest('textDocument/documentSymbol', { textDocument });
  expect(await symbols).toBeNull();
});

it('takes a project of any layout from --project, and stops when its input ends', async () => {
  const { editor, settles } = await start(
    { 'a/A.mez': 'object A {}', 'b/B.mez': 'object A {}' },
    ({ root }) => ({ args: ['--stdio', '--project', root] }),
  );
  await settles('b/B.mez duplicate-name');
  editor.server.child.stdin.end();
  expect((await editor.server.finished).stderr).toBe('');
});

it('ends cleanly when it is told to stop', async () => {
  const { editor, settles } = await start({ 'model/A.mez': 'enum a {}' });
  await settles('model/A.mez enum-name');
  expect(await editor.server.stop()).toMatchObject({ code: 0, stderr: '' });
});
