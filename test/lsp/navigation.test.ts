import { describe, expect, it } from 'vitest';
import { nameSpaces } from '../../src/compiler/index.ts';
import { libraryEditor } from './editor.ts';
import { desk, english, library, model, shelves } from './library.ts';

const editor = libraryEditor();

const [code, view] = ['services/Draft.mez', 'web-app/views/Draft.vxml'];
const inFunction = (text: string) => `unit Draft;\nvoid f(Book b, Book[] all) {\n${text}`;
const inView = (text: string) => `<ui><view unit="Desk">${text}</view></ui>`;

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

  it.each([
    ['<menuitem icon="sta‸mp"/>', 'web-app/images/Stamp.png'],
    ['<button prependIcon="‸Stamp.png"/>', 'web-app/images/Stamp.png'],
    ['<static source="R&amp;D (1).ht‸ml"/>', 'web-app/static/help/R&D (1).html'],
    ['<menuitem icon="Sta‸mp"/><table <', 'web-app/images/Stamp.png'],
    ['<menuitem icon="Miss‸ing"/>', undefined],
    ['<button outcome="Sta‸mp"/>', undefined],
  ])('from a view to the file that %j names', async (text, path) => {
    const places = await editor.type('definition', view, inView(text));
    expect(places?.map(({ uri }) => editor.pathOf(uri))).toEqual(path && [path]);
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
    [shelves, 'Head‸ Librarian', /"\)\npersistent object Librarian\n```\n\nRuns the desk\.$/],
    [shelves, '<ta‸ble>', /^A row for each object/],
    [shelves, 'hea‸ding=', /^Its heading\.$/],
  ])('in %s at %j', async (path, fragment, text) => {
    expect((await editor.ask('hover', path, fragment)).contents.value).toMatch(text);
  });

  /** The text that is hovered over, and what is said of it. */
  async function hover(path: string, text: string) {
    const answer = await editor.type('hover', path, text);
    return answer && [editor.documentOf(path).getText(answer.range), answer.contents.value];
  }

  it.each([...nameSpaces(), 'Strings'])('describes the name space %s', async (name) => {
    expect(await hover(code, inFunction(`‸${name}:`))).toEqual([
      name,
      expect.stringMatching(/^[A-Z].*\.\n\n`\w+`/),
    ]);
  });

  it("lists a name space's functions", async () => {
    expect((await hover(code, inFunction('Blob‸:toString(b.cover);')))[1]).toMatch(
      /^Converts .*\n\n`fromString`, `wrapFromString`, `toString`/,
    );
  });

  it.each([
    [code, inFunction('uuid id = b.author._i‸d; }')],
    [code, inFunction('Book:equals(‸_id, ')],
    [code, inFunction('all.sortAsc("_i‸d");')],
    [
      view,
      inView('<info><binding variable="book"><attribute name="author._‸id"/></binding></info>'),
    ],
    [view, inView('<table><column><attributeName> _id‸ </attributeName></column></table>')],
    [english, 'a = {Desk:book._i‸d}'],
  ])('describes _id in %s at %j', async (path, text) => {
    expect(await hover(path, text)).toEqual([
      expect.stringMatching(/^"?_id"?$/),
      expect.stringMatching(/^```mez\nuuid _id\n```\n\nThe object's id/),
    ]);
  });

  it('shows an image, and says which file or symbol a view names', async () => {
    const stamp = 'web-app/images/Stamp.png';
    expect(await hover(view, inView('<menuitem icon="sta‸mp"/>'))).toEqual([
      'stamp',
      `${stamp}\n\n![](<${editor.uriOf(stamp)}>)`,
    ]);
    expect(await hover(view, inView('<static source="‸R&amp;D (1).html"/>'))).toEqual([
      'R&amp;D (1).html',
      'web-app/static/help/R\\&D (1).html',
    ]);
    expect(await hover(view, inView('<button icon="mdi-pl‸us"/>'))).toEqual([
      'mdi-plus',
      expect.stringContaining('Material Design icon'),
    ]);
  });

  it.each([
    [code, inFunction('Str‸ing s;')],
    [code, inFunction('Noth‸ing:f();')],
    [code, inFunction('‸T:new();')],
    [code, inFunction('String:length("_i‸d");')],
    [code, inFunction('// b._i‸d')],
    [view, inView('<button outcome="_i‸d"/>')],
    [view, inView('<menuitem icon="Miss‸ing"/>')],
    [english, 'a = the _i‸d'],
  ])('says nothing in %s at %j', async (path, text) => {
    expect(await hover(path, text)).toBeNull();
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
