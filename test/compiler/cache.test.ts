import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile, createCompiler, type Compilation } from '../../src/compiler/index.ts';
import { sourcesOf } from '../support/app.ts';
import { sourceOf } from '../support/program.ts';

/** The versions that each file may have. Null is no file. */
const versions = {
  'A.mez': ['unit A; int first; void early() {}', null],
  'Caller.mez': [
    `unit Caller; string f(Crate crate) {
      string name = crate.label;
      B:count = B:g(1);
      Mez:alert("hello");
      return Crate:new().label + Math:sqrt(B:count) + name;
    }`,
  ],
  'B.mez': [
    'unit B; int count; int g(int n) { return n; }',
    'unit B; int other; decimal count; void h() {} int g(decimal n) { return n; }',
    'unit B; int count; int g(int n) { return sql:execute("select 1"); }',
    'unit B; int count; @Test int g(int n) { return n; }',
    null,
  ],
  'Crate.mez': [
    'object Crate { string label; }',
    'object Crate { int size; decimal label; }',
    'object Crate { string label; beforeCreate { before.label = "new"; } }',
    'persistent object Crate { string label; }',
    'object Crate { Nothing label; }',
  ],
  'Math.mez': [null, null, 'unit Math; string sqrt(string text) { return text; }'],
  'web-app/lang/en.lang': ['hello = Hello', 'hello = Hello {name}', 'helo = Hello'],
};

const outcome = ({ app, diagnostics }: Compilation) => ({
  code: app && sourceOf(app, 'fast'),
  diagnostics: diagnostics.map(({ file, span, message, hint }) => ({ file, span, message, hint })),
});

test('after any edits, a compiler that is kept gives what a fresh one gives', () => {
  const edit = fc
    .constantFrom(...Object.entries(versions))
    .chain(([path, texts]) => fc.tuple(fc.constant(path), fc.constantFrom(...texts)));
  fc.assert(
    fc.property(fc.array(edit, { minLength: 5, maxLength: 10 }), (edits) => {
      const compiler = createCompiler();
      const files = new Map(Object.entries(versions).map(([path, [text]]) => [path, text]));
      for (const [path, text] of edits) {
        files.set(path, text);
        const present = [...files].filter((entry): entry is [string, string] => entry[1] !== null);
        const sources = sourcesOf(Object.fromEntries(present));
        expect(outcome(compiler.compile(sources))).toEqual(outcome(compile(sources)));
      }
    }),
    { seed: 5, numRuns: 100 },
  );
});
