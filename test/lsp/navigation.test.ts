import { describe, expect, it } from 'vitest';
import { libraryEditor } from './editor.ts';
import { desk, english, library, model, shelves } from './library.ts';

const editor = libraryEditor();

describe('go to definition', () => {
  it.each([
    [desk, 'return sea‸rch(""', ['Desk.mez:7 search']],
    [desk, 'return found‸', ['Desk.mez:8 found']],
    [desk, 'contains(‸title', ['Book.mez:12 title']],
    [desk, 'SHELF.Tra‸vel', ['Book.mez:1 Travel']],
    [desk, 'cover_fn‸ame__', ['Book.mez:15 cover']],
    [desk, 'alert.le‸nt', ['en.lang:4 alert.lent']],
    [desk, 'DSL_VIEWS.She‸lves', ['Shelves.vxml:1 ']],
    [desk, 'Head_Lib‸rarian', ['Book.mez:5 Head Librarian']],
    [desk, 'DSL_‸VIEWS lend', []],
    [model, '@req‸uired', ['Book.mez:3 required']],
    [shelves, 'Desk:le‸nd', ['Desk.mez:16 lend']],
    [shelves, 'De‸sk:lend', ['Desk.mez:1 Desk']],
    [shelves, 'page.ti‸tle', ['en.lang:2 page.title', 'fr.lang:1 page.title']],
    [english, 'Desk:to‸tal', ['Desk.mez:4 total']],
    [english, '{cho‸sen', ['Desk.mez:17 chosen']],
  ])('from %s at %j', async (path, fragment, places) => {
    expect((await editor.ask('definition', path, fragment)).map(editor.show)).toEqual(places);
  });

  it('works in files that do not parse', async () => {
    await editor.open(desk, library[desk].replace('total = found.length();', 'total = found.( ;'));
    await editor.open(shelves, library[shelves].replace('</column>', ''));
    expect((await editor.ask('definition', desk, 'fou‸nd.( ;')).map(editor.show)).toEqual([
      'Desk.mez:8 found',
    ]);
    expect((await editor.ask('definition', shelves, '"bo‸oks"')).map(editor.show)).toEqual([
      'Desk.mez:14 books',
    ]);
  });
});

describe('references', () => {
  async function references(path: string, fragment: string, includeDeclaration: boolean) {
    const found = await editor.ask('references', path, fragment, {
      context: { includeDeclaration },
    });
    return found.map(editor.show).sort();
  }

  it('cross code, selectors, strings, views and messages', async () => {
    expect(await references(model, 'string ti‸tle', false)).toEqual([
      'Book.mez:9 title',
      'Desk.mez:8 title',
      'Desk.mez:9 title',
      'Shelves.vxml:7 title',
      'en.lang:4 title',
    ]);
  });

  it('find a role however it is spelt, and a key in the model', async () => {
    expect(await references(shelves, 'Head‸ Librarian', true)).toEqual([
      'Book.mez:5 Head Librarian',
      'Book.mez:9 Head Librarian',
      'Desk.mez:24 Head_Librarian',
      'Shelves.vxml:3 Head Librarian',
    ]);
    expect(await references(english, 'error.‸title', false)).toEqual(['Book.mez:11 error.title']);
  });
});

describe('hover', () => {
  it.each([
    [
      desk,
      'sea‸rch(word',
      /Book\[\] Desk:search\(string text, int most\)\n```\n\nFinds books by their title\.$/,
    ],
    [desk, 'Bo‸ok book;', /persistent object Book\n```\n\nSomething to lend\.$/],
    [desk, 'cho‸sen.shelf', /Book chosen/],
    [desk, 'found.len‸gth', /int length\(\)\n```\n\nThe number of/],
    [desk, 'Mez:‸alert', /void Mez:alert\(/],
    [desk, ':contains‸(', /The text occurs in the attribute/],
    [model, 'not‸null', /Refuses null/],
    [desk, '@G‸ET', /Answers GET requests/],
    [model, 'via bo‸oks', /@OneToMany Book books/],
    [model, 'error.ti‸tle', /^\*\*en\*\*: Give a \\\*title\\\*$/],
    [shelves, 'page.ti‸tle', /en\*\*: Title\n\n\*\*fr\*\*: Titre/],
    [shelves, '<ta‸ble>', /^A row for each object/],
    [shelves, 'hea‸ding=', /^Its heading\.$/],
  ])('in %s at %j', async (path, fragment, text) => {
    expect((await editor.ask('hover', path, fragment)).contents.value).toMatch(text);
  });

  it('says nothing of a keyword or a comment', async () => {
    expect(await editor.ask('hover', desk, 're‸turn found')).toBeNull();
    expect(await editor.ask('hover', desk, 'Finds bo‸oks')).toBeNull();
  });
});

describe('document symbols', () => {
  const brief = (symbols) =>
    symbols
      .map(({ name, children }) => (children.length ? `${name}(${brief(children)})` : name))
      .join(' ');
  const outline = async (path: string) => brief(await editor.ask('documentSymbol', path, '‸'));

  it('outline each kind of file', async () => {
    expect(await outline(model)).toBe(
      'SHELF(Fiction Travel) required Librarian(mobile) Book(title pages shelf cover author beforeCreate) Author(name)',
    );
    expect(await outline(shelves)).toBe('view(menuitem navigation table(column rowAction))');
    expect(await outline(english)).toBe('page.shelves page.title error.title alert.lent');
  });

  it('outline what can be read of a broken file', async () => {
    await editor.open(desk, 'unit ;\nint a\nvoid f( {\nvoid g() {}\nobject {');
    expect(await outline(desk)).toBe('a f g');
  });
});

it('answers every question at every place of a file that is cut short', async () => {
  const methods = ['completion', 'hover', 'signatureHelp', 'definition', 'documentSymbol'];
  for (const path of [model, desk, shelves, english]) {
    for (let end = 0; end < library[path].length; end += 11) {
      const text = library[path].slice(0, end);
      await editor.open(path, text);
      const answers = Promise.all(methods.map((method) => editor.ask(method, path, `${text}‸`)));
      await expect(answers, text).resolves.toHaveLength(methods.length);
    }
    await editor.closeAll();
  }
});
