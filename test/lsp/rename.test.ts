import { expect, it, onTestFinished } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { tempProject } from '../support/project.ts';
import { libraryEditor, startEditor } from './editor.ts';
import { desk, english, french, library, model, shelves } from './library.ts';

const editor = libraryEditor();
const rename = (path: string, fragment: string, newName: string) =>
  editor.ask('rename', path, fragment, { newName });

/** The new text of each file that changes. */
async function renamed(path: string, fragment: string, newName: string) {
  const { changes } = await rename(path, fragment, newName);
  return Object.fromEntries(
    Object.entries(changes).map(([uri, edits]) => {
      const file = editor.pathOf(uri);
      return [file, TextDocument.applyEdits(editor.documentOf(file), edits)];
    }),
  );
}

const replaced = (old: RegExp, name: string, ...paths: string[]) =>
  Object.fromEntries(paths.map((path) => [path, library[path].replace(old, name)]));

it.each([
  [
    model,
    'string ti‸tle',
    /(?<!page\.|error\.|their |\*)\btitle\b/g,
    [model, desk, shelves, english],
  ],
  [model, 'object Bo‸ok', /\bBook\b/g, [model, desk]],
  [model, 'blob co‸ver', /cover/g, [model, desk]],
  [model, 'string na‸me', /\bname\b/g, [model, desk]],
  [shelves, '"De‸sk"', /Desk/g, [desk, shelves, english]],
  [shelves, 'page.ti‸tle', /page\.title/g, [shelves, english, french]],
  [desk, 'Book cho‸sen', /chosen/g, [desk, english]],
  [english, 'Desk:to‸tal', /total/g, [desk, english]],
])('renames from %s at %j, everywhere', async (path, fragment, old, paths) => {
  expect(await renamed(path, fragment, 'fresh')).toEqual(replaced(old, 'fresh', ...paths));
});

it("renames a REST function's parameter in its path too", async () => {
  const { [desk]: text } = await renamed(desk, 'search(word, mo‸st)', 'limit');
  expect(text).toContain('@GET("books/{limit}")');
  expect(text).toContain('search(string text, int most)');
  expect(editor.messages).toEqual([]);
});

it('renames an enum and its members in the keys that translate them', async () => {
  const messages = `${library[french]}enum.SHELF.Travel = Voyages\nhelium.value.none = Rien\n`;
  const code = library[desk].replace('alert.lent', 'enum.SHELF.Travel');
  await editor.open(english, `${library[english]}enum.SHELF.Travel = Trips\n`);
  await editor.open(french, messages);
  await editor.open(desk, code);
  expect(await renamed(model, 'Tra‸vel', 'Maps')).toMatchObject({
    [french]: messages.replace('Travel', 'Maps'),
    [desk]: code.replaceAll('Travel', 'Maps'),
  });
  expect(await renamed(model, 'enum SH‸ELF', 'CASE')).toMatchObject({
    [french]: messages.replace('SHELF', 'CASE'),
    [desk]: code.replaceAll('SHELF', 'CASE'),
  });
  await expect(rename(french, 'SHELF.Tra‸vel', 'trips')).rejects.toThrow(
    'Rename the enum or the member',
  );
  await expect(rename(french, 'value.no‸ne', 'nothing')).rejects.toThrow('built in');
});

it('does not move a view onto another file', async () => {
  await editor.open('web-app/views/Global.vxml', '<ui><globalview/></ui>');
  await expect(rename(shelves, '"She‸lves"', 'Global')).rejects.toThrow(
    'already a file web-app/views/Global.vxml',
  );
});

it('says what lies outside the source', async () => {
  await rename(model, 'int pa‸ges', 'leaves');
  await rename(model, 'Tra‸vel', 'Journeys');
  await rename(desk, 'string wo‸rd', 'term');
  await rename(desk, 'int mo‸st', 'limit');
  expect(editor.messages).toEqual([
    expect.stringContaining('helium migrate --rename Book.pages=leaves'),
    expect.stringContaining('Stored values of Book.shelf'),
    expect.stringContaining('may still send "word"'),
  ]);
});

it('renames a view by moving its file, in an editor that can', async () => {
  const { documentChanges } = await rename(desk, 'DSL_VIEWS.She‸lves', 'Stacks');
  expect(documentChanges).toMatchObject([
    { edits: [{ newText: 'Stacks' }] },
    { edits: [{ newText: 'Stacks' }] },
    {
      kind: 'rename',
      oldUri: editor.uriOf(shelves),
      newUri: editor.uriOf('web-app/views/Stacks.vxml'),
    },
  ]);

  const plain = await startEditor(tempProject(library), { movesFiles: false });
  onTestFinished(async () => void (await plain.quit()));
  await expect(plain.ask('rename', shelves, '"She‸lves"', { newName: 'Stacks' })).rejects.toThrow(
    'cannot rename files',
  );
});

it.each([
  [desk, 'Book[] bo‸oks()', 'search', /already a function named "search"/],
  [model, 'int pa‸ges', 'title', /already a member of Book named "title"/],
  [model, 'object Au‸thor', 'Identity', /already an object named "Identity"/],
  [model, 'enum SH‸ELF', 'Shelf', /upper case/],
  [desk, 'int mo‸st', 'total', /"total" is taken: a name at web-app\/presenters\/Desk.mez:10/],
  [english, 'page.ti‸tle', 'page.shelves', /already translated/],
  [desk, 'int to‸tal', 'foreach', /reserved word/],
  [desk, 'int to‸tal', '2nd', /letters, digits/],
  [english, 'page.ti‸tle', 'a b', /letters, digits/],
])('refuses to rename %s at %j to %s', async (path, fragment, name, reason) => {
  await expect(rename(path, fragment, name)).rejects.toThrow(reason);
});

it.each([
  [desk, 'Mez:al‸ert', /app's own names/],
  [desk, 'DSL_‸VIEWS lend', /built in/],
  [desk, 'cover_fn‸ame__', /built in/],
  [model, 'bef‸ore.pages', /built in/],
  [model, 'beforeCr‸eate', /built in/],
  [shelves, 'Head‸ Librarian', /role's name/],
])('refuses to begin renaming %s at %j', async (path, fragment, reason) => {
  await expect(editor.ask('prepareRename', path, fragment)).rejects.toThrow(reason);
  await expect(rename(path, fragment, 'fresh')).rejects.toThrow(reason);
});

it('renames in a file that does not parse, unless a use may be hidden there', async () => {
  const broken = `${library[desk]}\nvoid draft() { total = ; ) search("", 1); }`;
  await editor.open(desk, broken);
  expect((await renamed(desk, 'int to‸tal', 'sum'))[desk]).toBe(broken.replaceAll('total', 'sum'));
  await expect(rename(desk, 'Book[] sea‸rch', 'find')).rejects.toThrow(
    /Desk.mez:30 may use "search"/,
  );
});

it.each(['"total = 1; }', '/* total = 1; }', '"total = String:length("a"); }'])(
  'refuses to rename what %j has swallowed',
  async (rest) => {
    await editor.open(desk, `${library[desk]}\nvoid draft() { ${rest}`);
    await expect(rename(desk, 'int to‸tal', 'sum')).rejects.toThrow(/Desk.mez:30 may use "total"/);
  },
);

it('refuses to rename a member of a unit whose name cannot be read', async () => {
  await editor.open(desk, library[desk].replace('unit Desk', 'unit )Desk'));
  await expect(rename(desk, 'DSL_VIEWS le‸nd', 'loan')).rejects.toThrow(
    /Shelves.vxml.* may use "lend"/,
  );
});
