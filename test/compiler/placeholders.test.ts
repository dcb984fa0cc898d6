import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile, createCompiler } from '../../src/compiler/index.ts';
import { mayEqual } from '../../src/compiler/check/known-strings.ts';
import {
  malformedPlaceholders,
  parseMessage,
} from '../../src/compiler/translations/placeholders.ts';
import { sourcesOf } from '../support/app.ts';
import { view } from '../support/pages.ts';

const model = `
  enum LEVEL { Low }
  persistent object Clinic { string name; }
  persistent object Balance { int qty; @ManyToOne Clinic clinic via balances; }
  object Note { string text; @ManyToOne Note about; }
  unit Stock; Balance chosen; void idle() {}`;

const filesOf = (lang: string, body: string, more = {}) =>
  sourcesOf({
    'Model.mez': model,
    'U.mez': `unit U; void f(Balance b, Note note, string s) { ${body} }`,
    'web-app/lang/en.lang': lang,
    ...more,
  });

const found = (lang: string, body = 'Mez:alert("k");', more = {}, options = {}) =>
  compile(filesOf(lang, body, more), options).diagnostics.map(({ code, hint }) => ({ code, hint }));

test.for([
  ['{b.clinik.name}', 'did you mean "clinic"?'],
  ['{b.clinic.nmae}', 'did you mean "name"?'],
  ['{b.clinic}', 'add the attribute of Clinic that is to be shown'],
  [
    '{b.clinic.balances.qty}',
    'Clinic.balances leads to many objects, and a message shows one value',
  ],
  ['{b.qty.size}', 'a value of type int has no size'],
  ['{ntoe.text}', 'did you mean "note"?'],
  ['{Stock:chosen.clinik.name}', 'did you mean "clinic"?'],
  ['{Stock:chosn.qty}', 'did you mean "chosen"?'],
  ['{stock:chosen}', 'did you mean "Stock"?'],
])('%s cannot be filled', ([placeholder, hint]) => {
  expect(found(`k = ${placeholder}`)).toEqual([{ code: 'unknown-placeholder', hint }]);
});

test.for([
  '{ s }',
  '{b..qty}',
  '{b.}',
  '{b. qty}',
  '{Stock::chosen}',
  '{Stock: chosen.qty}',
  '{b.clinic.name()}',
  '{b->qty}',
  '{first-name}',
  '{first name}',
  '{all[0].name}',
  'Hello {0}',
  'Hello {s, and {s}',
  'Hello {b.qty',
])('%s looks like a placeholder', (message) => {
  expect(found(`k = ${message}`).map(({ code }) => code)).toEqual(['malformed-placeholder']);
});

test.for([
  '{b.clinic.name} {b.clinic._id} {Stock:chosen.clinic.name} {note.about.about.text}',
  'p {color:red} a { color: red } b {margin:0;padding:0} i {font-size:12px}',
  '<style>@media print {p {display:none}} td {}</style>',
  '<script>if (a) { go() }</script>',
  '{"name": "{s}", "more": {"n": 1}} { } {a: 1}',
  'Match [0-9]{3} or x{2,4}',
  'Choose from {1, 2, 3} {see the note below} :-{',
])('%s draws no warning', (message) => {
  expect(found(`k = ${message}`)).toEqual([]);
});

test('--portable reports each placeholder that goes through a relationship, where it is', () => {
  const files = filesOf('k = {b.qty} at {b.clinic.name}', 'Mez:alert("k");');
  expect(compile(files, { portable: true }).diagnostics).toMatchObject([
    { code: 'not-portable', file: 'web-app/lang/en.lang', line: 1, column: 16 },
  ]);
});

test("a label's placeholders are followed from its view's unit", () => {
  const page = { 'web-app/views/V.vxml': view('label="k" unit="Stock"', '') };
  expect(found('k = {chosen.clinic.name}', '', page)).toEqual([]);
  expect(found('k = {chosen.clinic.nam}', '', page)).toEqual([
    { code: 'unknown-placeholder', hint: 'did you mean "name"?' },
  ]);
});

describe.for([
  ['a validator', 'k', { 'V.mez': 'validator v { notnull(); } object O { @v("k") int n; }' }],
  ['an enum member', 'enum.LEVEL.Low', {}],
] as const)('the message of %s', ([, key, more]) => {
  test.for([
    ['{Stock:chosen.clinic.name}', ['placeholder-not-loaded']],
    ['{n}', ['unknown-placeholder']],
    ['{Stock:chosen.qty}', []],
  ])('with %s', ([message, codes]) => {
    expect(found(`${key} = ${String(message)}`, '', more).map(({ code }) => code)).toEqual(codes);
  });
});

const lang = `stock.low = {b.clinic.name}\nstock.chosen = {Stock:chosen.clinic.name}
  other.low = {absent.clinic.name}\nplain = {b.qty} {note.about.text}`;

test.for([
  ['Mez:alert("stock.low");', 'reads'],
  ['Mez:log("stock.chosen");', 'reads'],
  ['Mez:log(s);', 'reads'],
  ['Mez:alert("stock." + s);', 'reads'],
  ['string k = "plain"; if (s == null) { k = "stock.low"; } Mez:alert(k);', 'reads'],
  ['string k = "plain"; for (int i = 0; i < 2; i++) { Mez:alert(k); k = "stock.low"; }', 'reads'],
  ['string k = "plain"; for (; s != null; k = "stock.low") { Mez:alert(k); }', 'reads'],
  ['Mez:alert("plain");', 'pure'],
  ['Mez:log("Saved " + s);', 'pure'],
  ['Mez:log(s + " was saved");', 'pure'],
  ['string line = "Saved " + s; Mez:log(line);', 'pure'],
  ['Mez:alert("other." + s);', 'pure'],
])('%s makes its function %s', ([body, effect]) => {
  const { app } = compile(filesOf(lang, body));
  expect(app!.functions.find(({ name }) => name === 'f')!.effect).toBe(effect);
});

test('a function is checked again when a unit variable that its message shows changes type', () => {
  const compiler = createCompiler();
  const effectWith = (type: string) => {
    const more = { 'W.mez': `unit W; ${type} v;` };
    const { app } = compiler.compile(filesOf('k = {W:v.clinic.name}', 'Mez:alert("k");', more));
    return app!.functions.find(({ name }) => name === 'f')!.effect;
  };
  expect([effectWith('Note'), effectWith('Balance')]).toEqual(['pure', 'reads']);
});

test('a message is its parts, and only a part that is not a placeholder is called malformed', () => {
  const unit = fc.constantFrom('{', '}', '{a', 'b}', '.c', 'U:', ':', '.', ' ', '0', '{U:v.w.x}');
  fc.assert(
    fc.property(fc.string({ unit }), (text) => {
      const parts = parseMessage(text);
      expect(parts.map((part) => (typeof part === 'string' ? part : part.text)).join('')).toBe(
        text,
      );
      for (const part of parts.filter((each) => typeof each !== 'string')) {
        const owner = part.unit === undefined ? '' : `${part.unit}:`;
        expect(`{${owner}${[part.variable, ...part.path].join('.')}}`).toBe(part.text);
      }
      for (const written of malformedPlaceholders(text))
        expect(parts.some((part) => typeof part === 'string' && part.includes(written))).toBe(true);
    }),
    { seed: 7, numRuns: 2_000 },
  );
});

test('an outline admits just the texts that its pattern does', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b'), maxLength: 5 });
  const piece = fc.string({ unit: fc.constantFrom('a', 'b'), maxLength: 2 });
  fc.assert(
    fc.property(fc.array(piece, { minLength: 1, maxLength: 4 }), text, (outline, key) => {
      expect(mayEqual(outline, key)).toBe(new RegExp(`^${outline.join('.*')}$`).test(key));
    }),
    { seed: 7, numRuns: 2_000 },
  );
});
