import fc from 'fast-check';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compile, createCompiler } from '../../src/compiler/index.ts';
import { readProject } from '../../src/project/index.ts';
import { sourceOf } from '../support/program.ts';
import { sourcesOf } from '../support/app.ts';

const places = (source: string) =>
  compile(sourcesOf(source)).diagnostics.map(({ line, code }) => `${line} ${code}`);

test('errors of every phase come out of one run, one for each mistake', () => {
  const source = `
    object Hive { int frames string queen; }
    enum SEASON { Dry Wet }
    unit Bees;
    int count(Hive hive) {
      int n = hive.frames +;
      n = n * 2
      inspect(hive, n;
      return hive.frame;
    }
    void inspect(Hive hive int n) {
      if (n > 1 { hive.frames = "many"; }
    }`;
  expect(places(source)).toEqual([
    '2 unexpected-token',
    '3 unexpected-token',
    '6 unexpected-token',
    '7 unexpected-token',
    '8 unexpected-token',
    '9 unknown-attribute',
    '11 unexpected-token',
    '12 unexpected-token',
    '12 type-mismatch',
  ]);
});

test('a missing brace does not swallow the functions after it', () => {
  const source = `unit Bees;
    void first() {
      if (true) {
        second();
    }
    @Test
    void third() { second(); }
    void second() { missing = 1; }`;
  expect(places(source)).toEqual(['5 unexpected-token', '8 unknown-name']);
});

test('a brace too many is one error', () => {
  const source = `unit Bees;
    void first() {
      } int n = 1;
      n++;
    }
    void second() { first(); }`;
  expect(places(source)).toHaveLength(2);
});

test('long chains and long else-if ladders compile to code that loads', () => {
  const ladder = Array.from({ length: 5000 }, (_, n) => `if (n == ${n}) return ${n};`).join(
    ' else ',
  );
  const chain = Array(350).fill('n').join(' + ');
  const { app } = compile(sourcesOf(`unit U; int f(int n) { ${ladder} return ${chain}; }`));
  expect(new Function('$', sourceOf(app!, 'fast'))).toBeTypeOf('function');
});

test('the compiler never throws on mutated source, and what it accepts is valid JavaScript', () => {
  const { files } = readProject(join(import.meta.dirname, '../language/app')).sources;
  const isShared = (path: string) => /^model|Make|Events|lang$/.test(path);
  const tokenise = (text: string) => text.match(/"(?:[^"\\\n]|\\.)*"|\w+|\s+|./g) ?? [];
  const strays = [
    '{',
    '}',
    '(',
    ')',
    ';',
    '"',
    '/%',
    '/*',
    '@',
    '.',
    ':',
    'null',
    '[]',
    '\\',
    '\0',
    '😀',
    'void',
  ];
  const edit = fc.record({
    at: fc.nat(),
    from: fc.nat(),
    action: fc.constantFrom('delete', 'insert', 'stray', 'rename', 'rename', 'rename', 'cut'),
  });
  const compiler = createCompiler();
  let accepted = 0;

  fc.assert(
    fc.property(
      fc.constantFrom(...files),
      fc.array(edit, { minLength: 1, maxLength: 3 }),
      (file, edits) => {
        const tokens = tokenise(file.text);
        for (const { at, from, action } of edits) {
          const words = tokens.flatMap((token, index) => (/^[\w"]/.test(token) ? index : []));
          const position = at % (tokens.length + 1);
          if (action === 'delete') tokens.splice(position, 1 + (from % 4));
          if (action === 'insert') tokens.splice(position, 0, tokens[from % tokens.length] ?? '');
          if (action === 'stray') tokens.splice(position, 0, strays[from % strays.length]);
          if (action === 'rename')
            tokens[words[at % words.length]] = tokens[words[from % words.length]];
          if (action === 'cut') tokens.length = position;
        }
        const text = tokens.join('');
        const rest = files.filter(({ path }) => path !== file.path && isShared(path));
        const sources = { files: [...rest, { ...file, text }], assets: [] };
        const { app, diagnostics } = compiler.compile(sources);
        for (const { span, source } of diagnostics) {
          expect(0 <= span.start && span.start <= span.end && span.end <= source.text.length).toBe(
            true,
          );
        }
        if (!app) return;
        accepted++;
        new Function('$', sourceOf(app, 'fast'));
        new Function('$', sourceOf(app, 'yielding'));
      },
    ),
    { seed: 20, numRuns: Number(process.env.HELIUM_TEST_RUNS ?? 1000) },
  );
  expect(accepted).toBeGreaterThan(20);
});
