import { expect, test } from 'vitest';
import { catalogue, compile } from '../../src/compiler/index.ts';
import { reportDiagnostics } from '../../src/compiler/diagnostics/reports.ts';
import { unusedDiagnostics } from '../../src/compiler/diagnostics/unused.ts';
import { viewDiagnostics } from '../../src/compiler/diagnostics/views.ts';
import { entryPoints } from '../../src/model/index.ts';
import { sourcesOf } from '../support/app.ts';

const model = `
  enum MOOD { Calm, Cross }
  persistent object Goat { string name; int age; blob photo; @ManyToOne Pen pen via goats; }
  persistent object Pen {}
  @Role("Keeper") object Keeper {}
  object Slip { string text; @ManyToOne Goat goat via slips; }`;
const lang = 'hello = Hello {name}\nplain = Plain';
const inFunction = (body: string) => `unit U; void f(Goat goat, string s) { ${body} }`;

/** A source with the expected place between « and », the code, the message, and any hint. */
const cases: [source: string, code: string, message: string, hint?: string][] = [
  [
    inFunction(`s = «'text'»;`),
    'unexpected-character',
    "Unexpected character ' (U+0027)",
    'strings take straight double quotes: "…"',
  ],
  [inFunction('s = «"open;»\n'), 'unterminated', 'This string is never closed'],
  ['«/*» open', 'unterminated', 'This comment is never closed'],
  [
    inFunction('s = "a«\\d»";'),
    'unknown-escape',
    '"\\d" is not an escape',
    'write "\\\\d" for a backslash',
  ],
  [inFunction('s = "a«"»\n s = "b";'), 'unexpected-token', 'Expected ";", but found "s"'],
  [inFunction('s = «;»'), 'unexpected-token', 'Expected an expression, but found ";"'],
  [
    inFunction('if («!»true) {}'),
    'not-helium',
    'Helium has no "!" operator',
    'write "x == false", or "x != true" to include null',
  ],
  [
    inFunction('goat.age «+=» 1;'),
    'not-helium',
    'Helium has no "+=" operator',
    'write "x = x + y"',
  ],
  [inFunction('if (s «===» "a") {}'), 'not-helium', 'no "===" operator', 'write "=="'],
  [inFunction('if (s «<>» "a") {}'), 'not-helium', 'no "<>" operator', 'write "!="'],
  [
    inFunction('if (true) {} «elseif» (false) {} else {}'),
    'not-helium',
    'no "elseif"',
    'write "else if"',
  ],
  [
    inFunction('«List<Goat>» all = Goat:all(); all.length();'),
    'not-helium',
    'no generic types',
    'write "Goat[]"',
  ],
  [
    inFunction('Goat all«[]» = Goat:all(); all.length();'),
    'not-helium',
    'after a name',
    'write "Goat[] all"',
  ],
  [inFunction('foreach («g»: Goat:all()) { g.age = 1; }'), 'not-helium', 'without a type'],
  [inFunction('goat.age = «(int)» 2.5;'), 'not-helium', 'no casts'],
  [
    inFunction('throw «new» Exception("no");'),
    'not-helium',
    'no "new"',
    'throw the message itself',
  ],
  [inFunction('s = «"select name»\n from goat\n where age > 1";'), 'unterminated', 'never closed'],
  [
    inFunction('«Goat».equals(name, s);'),
    'unknown-name',
    'no variable "Goat"',
    'write "Goat:equals"',
  ],
  [inFunction('«Mez».log(s);'), 'unknown-name', 'no variable "Mez"', 'write "Mez:log"'],
  ['unit U; int n; void f() { «U».n = 1; }', 'unknown-name', 'no variable "U"', 'write "U:n"'],
  [inFunction('s = «Goat».name;'), 'unknown-name', 'no variable "Goat"', 'did you mean "goat"?'],
  [inFunction('s = «f»;'), 'unknown-name', 'no variable "f"', 'write "f()"'],
  [inFunction('MOOD m = «Calm»;'), 'unknown-name', 'no variable "Calm"', 'write "MOOD.Calm"'],
  [inFunction('MOOD m = «MOOD»:Calm;'), 'unknown-unit', 'name space "MOOD"', 'write "MOOD.Calm"'],
  [inFunction('«goat»:save();'), 'unknown-unit', 'name space "goat"', 'write "goat.save"'],
  [inFunction('«goat»:new();'), 'unknown-unit', 'name space "goat"', 'write "goat = Goat:new()"'],
  [
    inFunction('goat.«delete»();'),
    'unknown-function',
    'no function',
    'write "Goat:delete(object)"',
  ],
  [inFunction('s = Goat:all().«size»();'), 'unknown-function', 'no function', 'write ".length()"'],
  [
    inFunction('s = Goat:all().«length»;'),
    'unknown-attribute',
    'no attribute',
    'write ".length()"',
  ],
  [
    inFunction('goat = «Goat:all()»;'),
    'type-mismatch',
    'this is Goat[]',
    'take one element, as with ".first()"',
  ],
  [
    'object Visit { @ManyToOne «Identity» guest; }',
    'invalid-relationship',
    'cannot lead to Identity',
  ],
  [
    'validator needed { notnull(); } object Visit { «@needed("plain")» @ManyToOne Goat goat; }',
    'validator-ignored',
    'no effect on the relationship "goat"',
  ],
  [inFunction('Goat:«or»(all(), all());'), 'unknown-function', 'no function "or"', 'write "union"'],
  [
    inFunction('if (s.«contains»("a")) {}'),
    'unknown-function',
    'string has no function "contains"',
    'write "String:indexOf(text, part) != null"',
  ],
  [
    inFunction('date d = «Mez:today() + 1»;'),
    'invalid-operands',
    'date and int',
    'use a function such as Date:addDays or Date:daysBetween',
  ],
  [
    inFunction('int n = «sql:query("select 1")»;'),
    'type-mismatch',
    'the rows of a query',
    'assign them to a collection of objects that have an attribute for each column',
  ],
  [inFunction('int a«,» b;'), 'not-helium', 'no lists of declarations'],
  [inFunction('s = true «?» s : s;'), 'not-helium', 'Helium has no "?:" operator'],
  [
    inFunction('«while» (true) {}'),
    'not-helium',
    'Helium has no "while" loop',
    'write "for (; condition;)"',
  ],
  [inFunction('for (;;) { «break»; }'), 'not-helium', 'Helium has no "break"'],
  [inFunction('«switch» (s) { case "a": break; }'), 'not-helium', 'Helium has no "switch"'],
  [
    inFunction('«for» (Goat g : Goat:all()) {}'),
    'not-helium',
    'Helium has no "for" over a collection',
  ],
  [
    inFunction('goat = «new» Goat();'),
    'not-helium',
    'Helium has no "new" operator',
    'write "Goat:new()"',
  ],
  [inFunction('goat = Goat:all()«[»0];'), 'not-helium', 'Helium has no indexing with "[ ]"'],
  [inFunction('if (s «=» "a") {}'), 'not-helium', 'Helium has no assignment inside a condition'],
  [inFunction('try {} catch («Exception» e) {}'), 'not-helium', 'Helium has no types of exception'],
  [
    inFunction('s.«length»();'),
    'not-helium',
    'Helium has no methods on strings',
    'write "String:length(text, …)"',
  ],
  [
    inFunction('s = «9223372036854775808l»;'),
    'number-too-large',
    '9223372036854775808l is too large',
  ],
  [inFunction('s = «2147483648»;'), 'int-too-large', '2147483648 does not fit in an int'],
  [inFunction('«s == "a"»;'), 'not-a-statement', 'This expression does nothing by itself'],
  [
    'unit U; int n = «1»;',
    'variable-initialiser',
    '"n" cannot be given a value where it is declared',
  ],
  ['unit U; «unit» V;', 'misplaced-declaration', 'A file can hold only one unit'],
  [
    'void «f»() {} void g() { f(); }',
    'misplaced-declaration',
    'Functions and variables belong in a unit',
  ],

  [
    'unit U; void f() {} void «f»() {}',
    'duplicate-name',
    'There is already a function named "f", at Z.mez:1',
  ],
  [
    'object «Identity» {}',
    'duplicate-name',
    'There is already an object named "Identity", built in',
  ],
  [
    'object A { @ManyToOne Goat g via «name»; }',
    'duplicate-name',
    'There is already a member of Goat named "name", at Model.mez:3',
  ],
  [
    'object A { «boolean» b; } unit U; void f(A a) { a.b = 1; }',
    'unknown-type',
    'There is no type "boolean"',
    'Helium calls it "bool"',
  ],
  [
    'unit U; «Gaot» g; void f() { g.name = g.x(); }',
    'unknown-type',
    'There is no type "Gaot"',
    'did you mean "Goat"?',
  ],
  [
    'enum «FeedKind» { Hay }',
    'enum-name',
    'The name of enum "FeedKind" must be in upper case',
    'call it FEED_KIND',
  ],
  ['enum FEED { Dry «Hay» }', 'unexpected-token', 'but found "Hay"'],
  ['object A { «int[]» a; }', 'attribute-type', 'An attribute cannot be of type int[]'],
  ['persistent object A { jsonarray «a»; }', 'tracked-json', 'must be marked @NotTracked'],
  ['object A { «@Restrict("Keeper", "Vet")» int pay; }', 'restricted-attribute', 'names A.pay'],
  ['enum FEED { Hay, «Hay» }', 'repeated-declaration', '"Hay" is already declared'],
  ['unit U; int n; int «n»; void f() { n++; }', 'repeated-declaration', '"n" is already declared'],
  ['unit U; int n; bool «n»; void f() {}', 'duplicate-name', 'a variable named "n"'],
  [
    'unit U; @GET("g") @ResponseExpand("pen", «"pan"») Goat f() { return null; }',
    'unknown-response-path',
    'Goat has no relationship "pan"',
  ],
  [
    'object A { «Goat[]» g; }',
    'attribute-type',
    'An attribute cannot be of type Goat[]',
    'make it a relationship: @OneToMany Goat g;',
  ],
  [
    'object A { «Goat» g; } unit U; int f(A a) { return a.g.age; }',
    'implied-relationship',
    '"g" has no multiplicity, so it is taken to be @ManyToOne',
  ],
  [
    'persistent object A { json «j»; }',
    'tracked-json',
    'A is persistent and has a json attribute, so it must be marked @NotTracked',
  ],
  [
    'object A { @OneToMany «Goat[]» g; }',
    'invalid-relationship',
    'A relationship cannot lead to Goat[]',
  ],
  [
    'persistent object «GOAT» {}',
    'storage-name-clash',
    'Goat and GOAT would both be stored in table "goat"',
  ],
  [
    'persistent object A { int pen_fk; @ManyToOne Pen «pen»; }',
    'storage-name-clash',
    'A.pen_fk and A.pen would both be stored in column "pen_fk"',
  ],
  [
    'validator short {} object A { @«shrot»("plain") int n; }',
    'unknown-validator',
    'There is no validator "shrot"',
    'did you mean "short"?',
  ],
  [
    'validator v { «minlen("2")»; }',
    'invalid-rule',
    'minlen has the wrong arguments',
    'write it as minlen(2)',
  ],
  [
    'validator v { minlen(2); } object A { @«v»("plain") int n; }',
    'rule-ignored',
    'The minlen rule of v has no effect on a value of type int',
  ],
  [inFunction('String:split(s, «"(a"»);'), 'invalid-pattern', 'This regular expression is invalid'],
  [
    '@Role("Night vet") object A {} «@Role("Night-vet")» object B {}',
    'ambiguous-role',
    'The roles "Night-vet" and "Night vet" are both DSL_ROLES.Night_vet',
  ],
  [
    '@RolesAllowed(«"Keepr"», "r") object A {}',
    'unknown-role',
    'There is no role "Keepr"',
    'did you mean "Keeper"?',
  ],
  [
    'object A { «afterDelete» {} }',
    'trigger-never-runs',
    'afterDelete never runs, because A is not persistent',
  ],

  [
    'unit U; @«Tset» void f() {}',
    'unknown-annotation',
    '@Tset is not an annotation for a function',
    'did you mean "Test"?',
  ],
  [
    '«@Role» object A {}',
    'annotation-arguments',
    '@Role has the wrong arguments',
    'write it as @Role("Name")',
  ],
  [
    'unit U; @InviteUser Goat «f»() { return null; }',
    'annotation-signature',
    'This function does not have the signature that @InviteUser needs',
    'declare it as Role f()',
  ],
  [
    'unit U; @USSD("a") MezUssdMenu «f»(int menu) { return null; }',
    'annotation-signature',
    'This function does not have the signature that @USSD needs',
  ],
  [
    'unit U; @GET("a/{x}") void f(int x) {} «@GET("/a/{y}")» void g(int y) {}',
    'duplicate-entry-point',
    'There is already a function for GET a/{…}, at Z.mez:1',
  ],
  [
    'unit U; @USSD("a") MezUssdMenu f(int m, int n) { return null; } «@USSD("a")» MezUssdMenu g(int m, int n) { return null; }',
    'duplicate-entry-point',
    'There is already a function for @USSD("a")',
  ],
  [
    'unit U; @ReceiveSms("a") void f(string n, string s) {} «@ReceiveSms("a")» void g(Keeper k, string s) {}',
    'duplicate-sms-receiver',
    'is never called, because @ReceiveSms("a") is also at Z.mez:1',
  ],
  [
    'unit U; @OnSmsResultUpdate void f(__sms_result__ r) {} «@OnSmsResultUpdate» void g(__sms_result__ r) {}',
    'duplicate-entry-point',
    'There is already a function for @OnSmsResultUpdate',
  ],
  [
    'unit U; @OnScheduledFunctionResultUpdate void f(__scheduled_function_result__ r) {} «@OnScheduledFunctionResultUpdate» void g(__scheduled_function_result__ r) {}',
    'duplicate-entry-point',
    'There is already a function for @OnScheduledFunctionResultUpdate',
  ],
  [
    'unit U; @OnSmsResultUpdate void «f»(__scheduled_function_result__ r) {}',
    'annotation-signature',
    'This function does not have the signature that @OnSmsResultUpdate needs',
  ],
  [
    'unit U; @GET(«"a/{goatid}"») void f(uuid goatId) {}',
    'invalid-route',
    'f has no parameter "goatid"',
    'did you mean "goatId"?',
  ],
  [
    'unit U; @GET("a") void f(Goat «goat») {}',
    'invalid-route',
    'A GET request has no body to fill "goat"',
  ],
  [
    'unit U; @POST("a") void f(Goat goat, json «more») {}',
    'invalid-route',
    'A request has only one body',
  ],
  [
    'unit U; @ResponseExpand(«"pen.gaots"») @GET("a") Goat f() { return null; }',
    'unknown-response-path',
    'Pen has no relationship "gaots"',
    'did you mean "goats"?',
  ],
  [
    'unit U; @Scheduled(«"* * * *"») void f() {}',
    'invalid-schedule',
    'This schedule is invalid: it has 4 fields instead of 5',
  ],
  [
    'unit U; @Scheduled(«"61 * * * *"») void f() {}',
    'invalid-schedule',
    'This schedule is invalid',
  ],

  [
    inFunction('«gaot».age = 1;'),
    'unknown-name',
    'There is no variable "gaot"',
    'did you mean "goat"?',
  ],
  [
    inFunction('«Strng»:length(s);'),
    'unknown-unit',
    'There is no unit, object or name space "Strng"',
    'did you mean "String"?',
  ],
  [inFunction('s = U:«missing»;'), 'unknown-variable', 'U has no variable "missing"'],
  [
    inFunction('Goat:«equal»(age, 1);'),
    'unknown-function',
    'Goat has no function "equal"',
    'did you mean "equals"?',
  ],
  [
    inFunction('Goat:all().«lenght»();'),
    'unknown-function',
    'Goat[] has no function "lenght"',
    'did you mean "length"?',
  ],
  [
    inFunction('goat.«nmae» = s;'),
    'unknown-attribute',
    'Goat has no attribute "nmae"',
    'did you mean "name"?',
  ],
  [
    inFunction('Goat:all().sortAsc(«"aeg"»);'),
    'unknown-attribute',
    'Goat has no attribute "aeg"',
    'did you mean "age"?',
  ],
  [
    inFunction('s = MOOD.«calm»;'),
    'unknown-member',
    'MOOD has no member "calm"',
    'did you mean "Calm"?',
  ],
  [
    inFunction('goat.age = «s»;'),
    'type-mismatch',
    'Expected int, but this is string',
    'read it with Integer:fromString(…)',
  ],
  [inFunction('blob[] photos; jsonarray a = «photos»;'), 'type-mismatch', 'this is blob[]'],
  [inFunction('s = «f(goat, s)»;'), 'type-mismatch', 'This function returns no value'],
  [inFunction('if («goat.age») {}'), 'type-mismatch', 'Expected bool, but this is int'],
  [inFunction('s = «s - 1»;'), 'invalid-operands', '"-" does not apply to string and int'],
  [
    inFunction('if («goat == goat.pen») {}'),
    'invalid-operands',
    '"==" does not apply to Goat and Pen',
  ],
  [
    inFunction('«f»(goat);'),
    'argument-count',
    'f does not take 1 argument',
    'its signature is void f(Goat goat, string s)',
  ],
  [
    inFunction('String:«substring»(s, 1);'),
    'argument-count',
    'substring does not take 2 arguments',
    'its signature is string String:substring(string text, int first, int last)',
  ],
  [inFunction('«goat._id» = null;'), 'not-assignable', '_id cannot be assigned to'],
  [
    inFunction('«Keeper:user()._surname» = s;'),
    'not-assignable',
    'The read-only attribute _surname cannot be assigned to',
  ],
  [
    inFunction('Slip:«all»();'),
    'unsuitable-object',
    'all does not apply to Slip, which is not persistent',
  ],
  [
    inFunction('«goat».invite(s);'),
    'unsuitable-object',
    'invite does not apply to Goat, which is not a role',
  ],
  [
    inFunction('Identity:«new»();'),
    'unsuitable-object',
    'new does not apply to Identity, which is not creatable',
  ],
  [inFunction('Goat:equals(«"name"», s);'), 'invalid-selector', 'Expected an attribute of Goat'],
  [
    inFunction('Goat:«contains»(age, s);'),
    'invalid-selector',
    'contains does not apply to "age", which is int',
  ],
  [
    'unit U; @Test void t() {} void f() { «t»(); }',
    'test-called',
    'U:t is a test, so only other tests should call it',
  ],
  [inFunction('«try »{ s = "a"; }'), 'bare-try', 'This try catches nothing'],
  [inFunction('int n = «goat.age++»;'), 'not-helium', 'on an attribute inside an expression'],
  [inFunction('MOOD[] m = MOOD{Calm, «Cros»};'), 'unknown-member', 'MOOD has no member "Cros"'],
  [inFunction('MOOD m = «MOOD{Calm, Cross}»;'), 'type-mismatch', 'but this is MOOD[]'],
  [inFunction('return «1»;'), 'void-returns-value', 'U:f is void, so it cannot return a value'],
  [
    'unit U; int «f»(bool b) { if (b) { return 1; } }',
    'missing-return',
    'U:f can end without returning a value',
  ],
  [
    inFunction('if (true) { int n; } «n» = 1;'),
    'out-of-scope',
    '"n" is declared on line 1, and may not have been set here',
  ],
  [inFunction('int n; string «n»;'), 'redeclared', '"n" is already declared, on line 1'],
  [inFunction('s = «goat»;'), 'object-as-string', 'This Goat is turned into its id'],
  [
    inFunction(
      'Goat[] young = Goat:lessThan(age, 2); for (int i = 0; i < young.length(); i++) { «young.get(i).age = 5»; }',
    ),
    'live-collection-loop',
    'This can take an object out of "young", and the loop would skip the next one',
  ],
  [
    inFunction(
      'Goat[] herd = Goat:all(); for (int i = 0; i < 9; i++) { goat = herd.get(i); «Goat:delete(goat)»; }',
    ),
    'live-collection-loop',
    'This can take an object out of "herd"',
  ],
  [
    inFunction(`sql:execute(«"delete from goat where name = '" + s + "'"»);`),
    'sql-concatenation',
    'This SQL is built by concatenation',
  ],
  [
    inFunction('string q = String:concat("select ", s); Slip[] r = sql:query(«q»);'),
    'sql-concatenation',
    'This SQL is built by concatenation',
  ],
  [
    'persistent object Kid { @ManyToOne Kid mother; } unit Kids; void add(uuid id) { Kid kid = Kid:new(); «kid.mother = Kid:read(id)»; }',
    'missing-save',
    'This links a new Kid, but nothing calls save() on it',
  ],
  [
    inFunction('s = Mez:«encrypt»(s);'),
    'not-built',
    'Mez:encrypt is not supported yet, and throws when it is called',
  ],
  [inFunction('MezSms:«send»(s);'), 'unknown-form', 'The meaning of MezSms:send(string) is not'],
  [inFunction('Mez:«sms»(goat, "name", "plain", Mez:now());'), 'unknown-form', 'string, datetime)'],
  [inFunction('s = Math:«round»(1.5, 0, "nearest");'), 'unknown-form', 'Math:round(decimal, int,'],
  [inFunction('s = Math:round(«s», 0);'), 'type-mismatch', 'Expected decimal'],
  ['@Restrict("Keeper", «user()») object Hay {}', 'unknown-form', 'user() on Hay'],
  [inFunction('s = «String:regexFind(s, "a")»;'), 'match-as-string', 'not the text that is found'],
  [
    inFunction('Goat[] g = Goat:«lessOrEqual»(age, 1);'),
    'unknown-function',
    'has no function',
    'did you mean "lessThanOrEqual"?',
  ],
  [
    inFunction('Goat[] g = Goat:and(«lessOrEqual»(age, 1), all());'),
    'invalid-selector',
    'There is no selector',
    'did you mean "lessThanOrEqual"?',
  ],
  [
    inFunction('Mez:alert(«"plian"»);'),
    'missing-translation',
    'There is no translation for "plian"',
    'did you mean "plain"?',
  ],
  [
    inFunction('Mez:alert(«"hello"»);'),
    'unknown-placeholder',
    'Nothing fills {name} in the message "hello"',
  ],
  [
    inFunction('Slip[] slips = «sql:query("select name as txet from goat")»;'),
    'unmatched-column',
    'The query\'s column "txet" fills no attribute of Slip',
    'did you mean "text"?',
  ],
  [
    inFunction('sql:execute(«"delete from goat where _tstamp_ < current_date"»);'),
    'sql-time-zone',
    'current_date works in UTC',
  ],
];

function diagnose(text: string, more = {}, options = {}) {
  const files = { 'Model.mez': model, 'Z.mez': text, 'web-app/lang/en.lang': lang, ...more };
  return compile(sourcesOf(files), options).diagnostics;
}

const codesOf = (...given: Parameters<typeof diagnose>) =>
  diagnose(...given).map(({ code }) => code);

test.for(cases)('%s', ([marked, code, message, hint]) => {
  const span = { start: marked.indexOf('«'), end: marked.indexOf('»') - 1 };
  expect(diagnose(marked.replace(/[«»]/g, ''))).toMatchObject([
    { code, span, message: expect.stringContaining(message), ...(hint && { hint }) },
  ]);
});

test('a name that another unit has is pointed out', () => {
  const more = { 'Herd.mez': 'unit Herd; int heads; void muster() {}' };
  expect(diagnose(inFunction('heads = 1; muster();'), more).map(({ hint }) => hint)).toEqual([
    'the unit Herd has one: write "Herd:heads"',
    'the unit Herd has one: write "Herd:muster(…)"',
  ]);
});

test('a unit without a function is reported only with --portable', () => {
  expect(codesOf('unit U; int n;')).toEqual([]);
  expect(codesOf('unit U; int n;', {}, { portable: true })).toEqual(['not-portable']);
});

test('sql:execute whose count is not kept is reported only with --portable', () => {
  const source = inFunction('sql:execute(s); int changed = sql:execute(s);');
  expect(codesOf(source)).toEqual([]);
  expect(codesOf(source, {}, { portable: true })).toEqual(['not-portable']);
});

test.for(['Mez:encrypt', 'Mez:decrypt', 'Mez:createCryptoKey', 'Mez:cbcEncrypt', 'Mez:cbcDecrypt'])(
  '%s compiles, with a warning',
  (name) => {
    expect(codesOf(inFunction(`s = ${name}(s);`))).toEqual(['not-built']);
  },
);

test.for(['@Role("Vet")', '@RolesAllowed("Keeper", "r")', '@Restrict("Keeper", all())'])(
  '%s makes an object persistent',
  (annotation) => {
    expect(diagnose(`${annotation} object Visit {} unit U; void f() { Visit:all(); }`)).toEqual([]);
  },
);

test('annotations may be stacked', () => {
  const source = `
    @Restrict("Keeper", all()) @Restrict("Vet", relationshipIn(vet, Vet:user()))
    @RolesAllowed("Keeper", "r") @RolesAllowed("Vet", "rw") @NotTracked
    object Visit { @ManyToOne Vet vet; }
    @Role("Vet") object Vet {}
    unit U;
    @Scheduled("0 5 * * *") @Scheduled("0 17 * * *") @POST("milk") void milk() { Visit:all(); }`;
  const { app, diagnostics } = compile(sourcesOf({ 'Model.mez': model, 'Z.mez': source }));
  expect(diagnostics).toEqual([]);
  expect([entryPoints(app!, 'scheduled').length, entryPoints(app!, 'route').length]).toEqual([
    2, 1,
  ]);
});

test('of two functions for one kind of SMS, the first gets it', () => {
  const { app } = compile(
    sourcesOf(`unit U;
      @ReceiveSms("orders") void first(string number, string text) {}
      @ReceiveSms("orders") void second(string number, string text) {}`),
  );
  expect(entryPoints(app!, 'receive-sms').map((entry) => entry.function.name)).toEqual(['first']);
});

test('every built-in object and enum is a type', () => {
  const types = `Identity MezBatch MezBatchItem MezUssdMenu MezUssdMenuOption MezApiRequest
    MezApiResponse MezMapLocation MezLegendKey MezReportResult __sms_result__
    __scheduled_function_result__ __payment_status_record__ __payment_with_ref_status_record__
    __payment_status_request_result__ DSL_VIEWS DSL_ROLES DSL_REPORTS DSL_REPORT_FORMAT
    DSL_ANIMATION PAYMENT_STATUS EMAIL_TEMPLATES HELIUM_PLATFORM`.split(/\s+/);
  expect(diagnose(inFunction(types.map((type, n) => `${type} v${n};`).join(' ')))).toEqual([]);
});

test('a function may be called elif', () => {
  expect(diagnose('unit U; void elif(int n) { if (n > 0) {} elif(n - 1); }')).toEqual([]);
});

const others = {
  'nested-too-deeply': () => codesOf(inFunction(`s = ${'('.repeat(50_000)}1;`)),
  'source-too-large': () => codesOf(' '.repeat(5_000_001)),
  'too-many-errors': () => codesOf(inFunction('= ;\n'.repeat(10_000))).slice(49),
  'duplicate-translation': () => codesOf('', { 'web-app/lang/en.lang': 'a = 1\na = 1\na = 2' }),
  'garbled-translation': () => codesOf('', { 'web-app/lang/en.lang': 'a = Ïðèâåò\nb = Ìèðà' }),
  'malformed-placeholder': () => codesOf('', { 'web-app/lang/en.lang': 'a = { name }' }),
  'placeholder-not-loaded': () =>
    codesOf('unit U; Goat goat;', { 'web-app/lang/en.lang': 'enum.MOOD.Calm = {U:goat.pen._id}' }),
  'not-portable': () =>
    codesOf(inFunction('s = goat.pen._id; s = goat.slips.length();'), {}, { portable: true }),
};

test.for(Object.entries(others))('%s is reported once', ([code, run]) => {
  expect(run().filter((found) => found !== 'unexpected-token')).toEqual([code]);
});

test('every code for programs has a case here', () => {
  const covered = [
    ...cases.map(([, code]) => code),
    ...Object.keys(others),
    ...Object.keys(viewDiagnostics),
    ...Object.keys(reportDiagnostics),
    ...Object.keys(unusedDiagnostics),
  ];
  expect(Object.keys(catalogue).filter((code) => !covered.includes(code))).toEqual([]);
});

test.for([
  'Goat[] all = Goat:lessThan(age, 2); for (int i = all.length() - 1; i >= 0; i--) { all.get(i).age = 5; }',
  'Goat[] all = Goat:lessThan(age, 2); for (int i = 0; i < all.length(); i++) { all.get(i).name = s; }',
  'Goat[] all = Goat:all(); for (int i = 0; i < all.length(); i++) { all.remove(i); i--; }',
  'string q = "delete from goat"; q = q + " where name = ?"; sql:execute(q, s);',
  'Mez:log("not a key"); string name; Mez:alert("hello");',
  's = goat.pen._id;',
])('draws no warning: %s', (body) => {
  expect(diagnose(inFunction(body))).toEqual([]);
});

test('a function that always returns or throws draws no warning', () => {
  const source = `unit U;
    int a(bool b) { if (b) { return 1; } else { throw "no"; } }
    int b() { try { return 1; } catch (e) { return 2; } }
    int c() { for (;;) {} }`;
  expect(diagnose(source)).toEqual([]);
});
