import { describe, expect, it } from 'vitest';
import { functionAnnotations, objectAnnotations } from '../../src/compiler/index.ts';
import { libraryEditor } from './editor.ts';
import { english, french, library } from './library.ts';

const editor = libraryEditor();
const [code, view] = ['services/Draft.mez', 'web-app/views/Draft.vxml'];

async function labels(path: string, text: string) {
  return (await editor.type('completion', path, text)).map(({ label }) => label);
}

/** A list with a leading `-` for what must not be offered, or `=` before the whole of an offer. */
function expectOffer(offered: string[], wanted: string) {
  const names = wanted.replace(/^= ?/, '').split(', ').filter(Boolean);
  if (wanted.startsWith('=')) return expect(offered).toEqual(names);
  const marked = names.map((name) => name.replace('-', ''));
  expect(marked.map((name) => (offered.includes(name) ? name : `-${name}`))).toEqual(names);
}

/** The function is left unclosed, so that none of these files parses. */
const inFunction = (text: string) =>
  `unit Draft;\nint kept;\nvoid f(Book b, Librarian l) {\n${text}`;

describe('completion in code', () => {
  it.each([
    ['b.‸', 'title, author, cover_fname__, _id, save, -invite, -name'],
    ['b.ti‸\nint next = 1; }', 'title'],
    ['if (b.author.‸', 'name, books, -title'],
    ['l.‸', 'mobile, _firstNames, invite'],
    ['b.author.books.‸', 'first, length, sortAsc, -title'],
    ['Desk:search(String:concat("a", ")"), 2).first().‸', 'title'],
    ['Book:between(pages, Desk:book.‸', 'pages'],
    ['try { } catch (e) { e.‸', '= message, toString'],
    ['b.shelf = SHELF.‸', '= Fiction, Travel'],
    ['DSL_VIEWS.‸', '= Shelves'],
    ['Desk:‸', '= search, books, lend, keeper, list, book, total'],
    ['String:le‸', 'length, concat, -now'],
    ['Book:‸', 'new, all, equals, -user'],
    ['Librarian:‸', 'user'],
    ['Book:equals(‸', 'title, _id, -b'],
    ['Book:equals(title, ‸', 'b, kept, -title'],
    ['Book:and(empty(title), ‸', 'notEquals, -b'],
    ['Book:and(empty(title), union(lessThan(pa‸', 'pages'],
    ['Book:relationshipIn(‸', '= author'],
    ['b.author.books.select(equals(‸', 'title'],
    ['b.author.books.sortAsc("‸");', 'title, -author'],
    ['Mez:sms(l, "‸', 'mobile'],
    ['Mez:alert("page.‸', 'page.title, alert.lent'],
    ['String:length("‸")', '='],
    ['// b.‸', '='],
    ['/* b.‸ */', '='],
    ['Book ‸', '='],
    ['‸', 'b, l, kept, f, Book, SHELF, Desk, Mez, int, foreach'],
    [
      'int a; if (true) { int gone; } for (int i = 0; i < 1; i++) { ‸ } int late; }',
      'a, i, -gone, -late',
    ],
    ['foreach (Author each: ‸', 'b, Author'],
    ['foreach (Book each : Book:all()) { each.‸ } }', 'title'],
    ['}\nvoid g() { ‸ }', 'kept, -b'],
    ['}\n‸', 'void, Book, -b, -foreach'],
  ])('after %j', async (text, wanted) => {
    expectOffer(await labels(code, inFunction(text)), wanted);
  });

  it.each([
    ['‸', 'unit, persistent, enum'],
    ['persistent ‸', '= object'],
    ['object Loan { ‸ }', 'datetime, Book, afterUpdate'],
    ['object Loan { @‸ }', 'ManyToOne, required, -Role'],
    ['object Loan { @required("‸") int days; }', 'error.title'],
    ['object Loan { @ManyToOne Book book ‸ }', '= via'],
    ['@Restrict("‸', '= Head Librarian'],
    ['@Restrict("Head Librarian", equals(‸))\npersistent object Loan { int days; }', '= days, _id'],
    ['validator short { ‸ }', 'maxlen, regex'],
    ['object Loan { int days; beforeCreate { before.‸ } }', 'days'],
  ])('in the declaration %j', async (text, wanted) => {
    expectOffer(await labels(code, text), wanted);
  });

  it('offers every annotation that the compiler knows', async () => {
    expect(await labels(code, '@‸')).toEqual(objectAnnotations);
    expect(await labels(code, 'unit Draft;\n@‸')).toEqual(functionAnnotations);
  });

  it('replaces all that was typed of a key, and shows its message', async () => {
    const items = await editor.type('completion', code, inFunction('Mez:alert("page.ti‸");'));
    expect(items.find(({ label }) => label === 'page.title')).toMatchObject({
      detail: 'Title',
      textEdit: { range: { start: { line: 3, character: 11 }, end: { line: 3, character: 18 } } },
    });
  });
});

describe('completion in a view', () => {
  const inView = (text: string) =>
    `<ui><view unit="Desk">\n${text}\n<navigation outcome="back" target="Shelves"/></view></ui>`;
  const books = '<collectionSource function="books"/>';

  it.each([
    ['<‸', 'table, menuitem, -column, -barcode'],
    [`<table>${books}<co‸</table>`, 'column, rowAction, -collectionSource, -table'],
    ['<table></‸', '= table'],
    ['<textfield label="a" ‸', 'datatype, tooltip, -label'],
    ['<break render="‸"/>', '= none, line, dash'],
    ['<widgetgroup border="‸', '= true, false'],
    ["<info label='page.‸'/>", 'page.title'],
    ['<button action="‸"/>', 'lend, Desk, -search, -book'],
    ['<info><binding variable="Desk:‸"/></info>', '= book, total'],
    ['<button outcome="‸"/>', '= back'],
    ['<navigation target="‸"/>', '= Shelves, Draft'],
    ['<menuitem icon="‸"/>', '= Stamp'],
    ['<menuitem><userRole>He‸</userRole></menuitem>', '= Head Librarian'],
    ['<select><enum>‸', 'SHELF'],
    ['<info><binding variable="book"><attribute name="author.‸"/>', '= name, books, _id'],
    [`<table><column><attributeName>‸</attributeName></column>${books}</table>`, 'title, author'],
    [`<gallery imageAttribute="‸">${books}</gallery>`, 'cover'],
    ['<!-- <‸ -->', '='],
  ])('after %j', async (text, wanted) => {
    expectOffer(await labels(view, inView(text)), wanted);
  });

  it('writes a name as XML', async () => {
    await editor.open(code, '@Role("M&E Officer") persistent object Officer {}');
    const items = await editor.type('completion', view, inView('<menuitem><userRole>M‸'));
    const officer = items.find(({ label }) => label === 'M&E Officer');
    expect(officer.textEdit.newText).toBe('M&amp;E Officer');
  });
});

describe('completion in messages', () => {
  it('offers the keys that a language lacks', async () => {
    expectOffer(await labels(french, 'page.title = Titre\npa‸'), 'page.shelves, -page.title');
  });

  it.each([
    ['{‸', 'chosen, Desk'],
    ['{chosen.‸', 'title, author'],
    ['{chosen.author.‸', 'name, -title, -books'],
    ['{Desk:‸', '= book, total'],
    ['{Desk:book.‸', 'pages'],
    ['plain ‸', '='],
  ])('fills the placeholder %j', async (text, wanted) => {
    expectOffer(await labels(english, `${library[english].trimEnd()} ${text}`), wanted);
  });
});

describe('a list that opens unasked', () => {
  it.each([
    [code, inFunction('b.‸'), true],
    [code, inFunction('Mez:alert("‸'), true],
    [code, inFunction('string s = "a"‸'), false],
    [code, inFunction('if (kept <‸'), false],
    [code, inFunction('kept = 4 /‸'), false],
    [view, '<ui><‸', true],
    [view, '<ui><view></‸', true],
    [view, '<ui><view/‸', false],
    [english, 'a = {‸', true],
  ])('in %s, after %j: %s', async (path, text, opens) => {
    const triggerCharacter = text.at(-2);
    expect(editor.capabilities.completionProvider.triggerCharacters).toContain(triggerCharacter);
    const context = { triggerKind: 2, triggerCharacter };
    expect((await editor.type('completion', path, text, { context })).length > 0).toBe(opens);
  });
});

describe('signature help', () => {
  async function help(text: string) {
    const answer = await editor.type('signatureHelp', code, inFunction(text));
    const active = answer?.signatures[answer.activeSignature];
    return (
      active && [
        active.label,
        active.label.slice(...active.parameters[answer.activeParameter].label),
      ]
    );
  }

  it.each([
    ['Desk:search(‸', 'Book[] Desk:search(string text, int most)', 'string text'],
    [
      'Desk:search(String:concat("a", ","), (1 + ‸',
      'Book[] Desk:search(string text, int most)',
      'int most',
    ],
    ['Book:read(‸', 'Book Book:read(uuid id)', 'uuid id'],
    ['b.author.books.get(‸', 'Book get(int index)', 'int index'],
    [
      'Book:and(all(), between(pages, 1, ‸',
      'Book[] between(attribute, least, greatest)',
      'greatest',
    ],
  ])('after %j', async (text, ...wanted) => {
    expect(await help(text)).toEqual(wanted);
  });

  it('stays on the overload that the user turned to', async () => {
    const shown = await editor.type('signatureHelp', code, inFunction('Date:addDays(‸'));
    expect(shown.activeSignature).toBe(0);
    const context = { isRetrigger: true, activeSignatureHelp: { ...shown, activeSignature: 1 } };
    expect(
      await editor.type('signatureHelp', code, inFunction('Date:addDays(x, ‸'), { context }),
    ).toMatchObject({ activeSignature: 1, activeParameter: 1 });
  });

  it('stays on a parameter that repeats, and ends with the call', async () => {
    expect((await help('String:concat("a", "b", "c", ‸'))[1]).toContain('…');
    expect(await help('Desk:search("", 1)‸')).toBeUndefined();
  });
});
