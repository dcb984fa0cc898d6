/** A small app with no problem in it, for an editor to work on. */
export const library = {
  'model/Book.mez': `enum SHELF { Fiction, Travel }

validator required { notnull(); }
// Runs the desk.
@Role("Head Librarian")
persistent object Librarian { string mobile; }

// Something to lend.
@Restrict("Head Librarian", notEmpty(title))
persistent object Book {
    @required("error.title")
    string title;
    int pages;
    SHELF shelf;
    blob cover;
    @ManyToOne
    Author author via books;
    beforeCreate { before.pages = 0; }
}

persistent object Author { string name; }
`,
  'web-app/presenters/Desk.mez': `unit Desk;

Book book;
int total;

/** Finds books by their title. */
Book[] search(string text, int most) {
    Book[] found = Book:contains(title, text);
    found.sortAsc("title");
    total = found.length();
    return found;
}

Book[] books() { return search("", 10); }

DSL_VIEWS lend() {
    Book chosen = book;
    string file = chosen.cover_fname__;
    chosen.shelf = SHELF.Travel;
    Mez:alert("alert.lent");
    return DSL_VIEWS.Shelves;
}

DSL_ROLES keeper() { return DSL_ROLES.Head_Librarian; }

@GET("books/{most}")
@ResponseExclude("author.name")
Book[] list(string word, int most) { return search(word, most); }
`,
  'web-app/views/Shelves.vxml': `<ui>
  <view label="page.shelves" unit="Desk">
    <menuitem label="page.shelves"><userRole>Head Librarian</userRole></menuitem>
    <navigation outcome="again" target="Shelves"/>
    <table>
      <collectionSource function="books"/>
      <column heading="page.title"><attributeName>title</attributeName></column>
      <rowAction action="Desk:lend"><binding variable="book"/></rowAction>
    </table>
  </view>
</ui>
`,
  'web-app/lang/en.lang': `page.shelves = {Desk:total} books
page.title = Title
error.title = Give a *title*
alert.lent = Lent {chosen.title}
`,
  'web-app/lang/fr.lang': 'page.title = Titre\n',
  'web-app/images/Stamp.png': '',
  'web-app/static/help/R&D (1).html': '<p>Help</p>',
};

export const model = 'model/Book.mez';
export const desk = 'web-app/presenters/Desk.mez';
export const shelves = 'web-app/views/Shelves.vxml';
export const english = 'web-app/lang/en.lang';
export const french = 'web-app/lang/fr.lang';
