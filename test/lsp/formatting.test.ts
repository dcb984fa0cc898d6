import { expect, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { libraryEditor } from './editor.ts';

const editor = libraryEditor();

async function editsFor(path: string, text: string) {
  await editor.open(path, text);
  return editor.connection.sendRequest('textDocument/formatting', {
    textDocument: { uri: editor.uriOf(path) },
    options: { tabSize: 2, insertSpaces: false },
  });
}

test.each([
  [
    'services/New.mez',
    ' unit  New;\r\nvoid f(){g("😀",1);}',
    'unit New;\r\n\r\nvoid f() {\r\n    g("😀", 1);\r\n}\r\n',
  ],
  ['web-app/views/New.vxml', '\ufeff<ui><view /></ui>\n\n', '\ufeff<ui>\n    <view/>\n</ui>\n'],
])('%s is formatted by edits of white space alone', async (path, text, expected) => {
  expect(editor.capabilities.documentFormattingProvider).toBe(true);
  const edits = await editsFor(path, text);
  const document = editor.documentOf(path);
  expect(TextDocument.applyEdits(document, edits)).toBe(expected);
  expect(edits.map(({ range }) => document.getText(range)).join('')).toMatch(/^\s*$/);
  expect(await editsFor(path, expected)).toEqual([]);
});

test('a file with syntax errors, or of messages, gets no edits', async () => {
  expect(await editsFor('services/New.mez', 'unit  New; void f( {')).toBeNull();
  expect(await editsFor('web-app/lang/en.lang', 'a  =  b')).toBeNull();
});
