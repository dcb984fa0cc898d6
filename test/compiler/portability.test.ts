import { expect, test } from 'vitest';
import { compile } from '../../src/compiler/index.ts';
import { sourcesOf } from '../support/app.ts';

const model = `
  enum MOOD { Calm, Cross }
  persistent object Goat { string name; int age; blob photo; @ManyToOne Pen pen via goats; }
  persistent object Pen { string label; }
  @Role("Keeper") object Keeper {}`;

const inFunction = (body: string) =>
  `unit Farm; Goat pet; int count; void work(Goat goat, Goat[] herd, string s, int n, json j) { ${body} }`;
const inView = (body: string) => `<ui><view label="k">${body}</view></ui>`;

/** Each finding, as what it names and the text that it underlines. Nothing may be an error. */
function findings(source: string, portable = true) {
  const path = source.startsWith('<') ? 'web-app/views/Main.vxml' : 'Main.mez';
  const files = { 'Model.mez': model, 'web-app/lang/en.lang': 'k = Text', [path]: source };
  const { diagnostics } = compile(sourcesOf(files), { portable });
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return diagnostics
    .filter(({ code }) => code === 'not-portable')
    .map(
      ({ message, span }) =>
        `${message.replace('Helium does not accept this ', '')}: ${source.slice(span.start, span.end)}`,
    );
}

const statements = [
  ['if (n > 0) «n = 1;»', 'body without braces'],
  ['if (n > 0) {} else «n++;»', 'body without braces'],
  ['foreach (Goat g: herd) «;»', 'body without braces'],
  ['«{» n = 1; }', 'block or empty statement'],
  ['n = 1;«;»', 'block or empty statement'],
  ['«goat.age++»;', 'increment'],
  ['n = «Farm:count--»;', 'increment'],
  ['«herd.pop()»;', 'statement'],
  ['«herd.drop()»;', 'statement'],
  ['«Goat:all()»;', 'statement'],
  ['«sql:execute("delete from goat")»;', 'statement'],
  ['n = Math:«round»(1.5);', 'signature'],
  ['s = String:«concat»(s);', 'signature'],
  ['Mez:«downloadFile»(goat.photo);', 'signature'],
  ['blob b = Mez:«collectionCsv»(herd, "name", "age");', 'signature'],
  ['Mez:«emailCsv»(s, "k", "k", "k", herd);', 'signature'],
  ['datetime t = Date:«fromUnixTimestamp»(n);', 'signature'],
  ['Mez:alert(«s»);', 'computed argument'],
  ['Mez:alertError("k", «/%k%/»);', 'computed argument'],
  ['Mez:log(«s», n);', 'computed argument'],
  ['s = String:translate(«"k" + n»);', 'computed argument'],
  ['Mez:sms(goat, «s», "k");', 'computed argument'],
  ['Mez:email(s, "k", «s», "k");', 'computed argument'],
  ['Keeper k; k.notify("k", "k", "k", «s»);', 'computed argument'],
  ['herd.sortAsc(«s»);', 'computed argument'],
  ['n = Date:extract(Mez:now(), «s»);', 'computed argument'],
  ['Assert:isNull(n, «s»);', 'computed argument'],
  ['for (; «n < 3 && n > 0»; n++) {}', 'loop condition'],
  ['for (; «n < 3 == true»; n++) {}', 'loop condition'],
  ['for (; «(n < 3)»; n++) {}', 'loop condition'],
  ['for («int i»; n < 3; n++) {}', 'start of a loop'],
  ['herd = Goat:and(all(), «union(all(), all())»);', 'selector inside and'],
  ['herd = herd.select(«union»(all()));', 'combination of one selector'],
  ['herd = Goat:union(all(), «Goat»:all());', 'owner of a selector'],
  ['herd = Goat:«greaterThanOrEqual»(age, 1);', 'spelling of a selector'],
  ['goat.pen.«save»();', 'receiver of save()'],
  ['Farm:pet.«save»();', 'receiver of save()'],
  ['s = goat.pen.«label»;', 'chain'],
  ['n = Goat:all().«length»();', 'chain'],
  ['n = goat.pen.«goats».length();', 'chain'],
  ['int «length»;', 'reserved word as a name'],
  ['foreach (Goat «first»: herd) {}', 'reserved word as a name'],
  ['«int[ ]» some;', 'space in "[]"'],
  ['decimal d = «1e3»;', 'number'],
  ['n = «007»;', 'number'],
  ['n = «- -n»;', 'double negation'],
  ['s = «Strings»:upper(s);', 'spelling of String'],
].map(([body, what]) => [inFunction(body), what]);

test.for([
  ...statements,
  ['object Kid { @ManyToOne Goat dam; int «age»; }', 'order of members'],
  ['object Kid { beforeCreate {} int «age»; }', 'order of members'],
  ['object Kid { string «user»; }', 'reserved word as a name'],
  ['@Restrict("Keeper", «and»(all())) object Kid {}', 'combination of one selector'],
  ['unit Farm; void «all»() {}', 'reserved word as a name'],
  ['unit Farm; void work() {} int «late»;', 'variable after a function'],
  ['unit Farm; void work() {} object «Kid» {}', 'declaration after a unit'],
  ['unit «Farm»;', 'unit'],
  ['enum FEED { «Hay», }', 'list of members'],
  ['enum «FEED2» { Hay }', "enum's name"],
  ['validator «anything» {}', 'empty validator'],
  [inView('<«button»/>'), 'element'],
  [inView('<button label="k"><variant>info</variant><«confirm»/></button>'), 'order of elements'],
])('%s is reported, and only when asked', ([marked, what]) => {
  const source = marked.replace(/[«»]/g, '');
  const underlined = /«(.*)»/.exec(marked)![1];
  expect(findings(source).map((found) => found.replace(/;$/, ''))).toEqual([
    `${what}: ${underlined}`.replace(/;$/, ''),
  ]);
  expect(findings(source, false)).toEqual([]);
});

test("what Helium's grammar or manual has is not reported", () => {
  const source = inFunction(`
    if (n > 0) { n--; } else if (n++ < -1) { work(goat, herd, s, -(-n), j); } else {}
    for (int i = 0; (i < 1) != (n > 2); i++) {}
    for (;;) { try { return; } }
    s = j.jsonGet("a").jsonGet("b");
    s = Farm:pet.name + 0.5 + 10l + Strings:length(s) + String:endsWith(s, "a");
    Pen pen = goat.pen;
    pen.goats.append(goat);
    pen.save();
    herd = Goat:union(and(notBeginWith(name, s), all()), diff(all(), empty(age)));
    MOOD[] moods = MOOD{Calm};
    Mez:log(s + n);
    Mez:sms(goat, "name", "k");
    Mez:emailCsv(s, herd, "k", "k", "k");
    Mez:downloadFile(goat, "photo", s);
    blob file = Mez:collectionCsv(herd, s);
    jsonarray rows = Json:fromCsv(file);`);
  expect(findings(`${source} void invite() {} void select() {}`)).toEqual([]);
});
