/** A lending library, with a function for each thing that inbound REST can do. */
export const library = {
  'helium.json': '{ "apiName": "library", "limits": { "bodyMegabytes": 1 } }',
  'web-app/lang/en.lang': 'title = Give a title.',
  'Model.mez': `
    enum FORMAT { Paper, Audio }
    validator required { notnull(); }
    persistent object Shelf { string label; }
    persistent object Topic { string name; }
    persistent object Tag { string code; @OneToOne Book book via tag; }
    @Role("Reader") persistent object Reader { string name; }
    persistent object Book {
      @required("title") string title;
      int pages; bigint barcode; decimal price; bool lent; uuid batch;
      date bought; datetime seen; FORMAT format; blob cover;
      @ManyToOne Shelf shelf via books;
      @ManyToMany Topic topics via books;
    }
    object Line { int copies; @ManyToOne Book book; }
    object Wish { string note; @OneToMany Line lines via wish; }`,
  'Api.mez': `
    unit Api;
    @GET("books/{id}") Book book(uuid id) { return Book:read(id); }
    @GET("books/count") int count() { Book[] all = Book:all(); return all.length(); }
    @POST("books") Book add(Book book) { book.save(); return book; }
    @POST("books/many") void addMany(Book[] books) { foreach (Book book: books) { book.save(); } }
    @POST("books/dry") string dry(Book book) { return book.shelf.label; }
    @POST("books/failing") void failing(Book book) { book.save(); count(); explode(); }
    @PUT("books") Book replace(Book book) { book.save(); return book; }
    @DELETE("books/{id}") void remove(uuid id) { Book:delete(Book:read(id)); }
    @POST("shelves") void addShelf(Shelf shelf) { shelf.save(); }
    @PUT("shelves") void replaceShelf(Shelf shelf) { shelf.save(); }
    @POST("tags") void addTag(Tag tag) { tag.save(); }
    @POST("readers") Reader addReader(Reader reader) { reader.save(); return reader; }
    @POST("readers/invited") Reader invite(Reader reader) { reader.invite("27825550177"); return reader; }
    @POST("books/{id}/topics/{name}") void classify(uuid id, string name) {
      Topic topic = Topic:new(); topic.name = name; topic.save();
      Book book = Book:read(id); book.topics.append(topic);
    }

    @ResponseExpand("books.topics") @ResponseExpand("books.shelf")
    @ResponseExclude("_id") @ResponseExclude("books._id") @ResponseExclude("books.topics._id")
    @ResponseExclude("books.shelf._id") @ResponseExclude("books.cover_size__")
    @GET("shelves") Shelf[] shelves(string prefix) { return Shelf:beginsWith(label, prefix); }

    @ResponseExpand("lines.book") @ResponseExclude("lines.wish")
    @POST("wishes") Wish wish(Wish wish) { return wish; }
    @POST("json") json echo(json given) { return given; }
    @POST("array") jsonarray echoArray(jsonarray given) { return given; }
    @GET("words/{a}/{b}") string both(string a, string b) { return "both " + a + " " + b; }
    @GET("words/{a}/end") string first(string a) { return "first " + a; }
    @GET("words/start/{b}") string second(string b) { return "second " + b; }
    @POST("words/only/posted") void posted() { Mez:log("posted"); }
    @GET("query") Book query(int pages, bigint barcode, decimal price, bool lent, date bought,
        datetime seen, FORMAT format, string title) {
      Book book = Book:new();
      book.pages = pages; book.barcode = barcode; book.price = price; book.lent = lent;
      book.bought = bought; book.seen = seen; book.format = format; book.title = title;
      return book;
    }
    @GET("status/{code}") string status(int code, string text) { api:setStatusCode(code); return text; }
    void explode() { throw "the secret reason"; }`,
};
