import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { keywords, lexer } from '../../src/compiler/index.ts';
import { primitives, triggerEvents } from '../../src/model/index.ts';
import { readProject } from '../../src/project/index.ts';

const root = join(import.meta.dirname, '../..');
const read = (path: string) => readFileSync(join(root, 'editors/vscode', path), 'utf8');
const { grammars } = JSON.parse(read('package.json')).contributes;

await oniguruma.loadWASM(
  readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')),
);
const [code, messages] = await Promise.all(
  grammars.map(({ path, scopeName }) =>
    new textmate.Registry({
      onigLib: Promise.resolve(oniguruma),
      loadGrammar: async () => textmate.parseRawGrammar(read(path), path),
    }).loadGrammar(scopeName),
  ),
);

/** The innermost scope of each character. */
function scopesOf(text: string, grammar = code): string[] {
  let state = textmate.INITIAL;
  return text.split('\n').flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return Array.from({ length: line.length + 1 }, (_, at) =>
      tokens
        .findLast(({ startIndex }) => startIndex <= at)
        .scopes.at(-1)
        .replace(/\.mez(-lang)?$/, ''),
    );
  });
}

it.each([
  ['‸persistent object Book {', 'storage.modifier'],
  ['persistent object ‸Book {', 'entity.name.type'],
  ['unit ‸Desk;', 'entity.name.namespace'],
  ['@‸ManyToOne Author author via books;', 'storage.type.annotation'],
  ['@ManyToOne Author author ‸via books;', 'keyword.other'],
  ['‸Book[] found = Book:all();', 'entity.name.type'],
  ['Book[] found = Book:‸all();', 'entity.name.function'],
  ['x = loan.‸date;', 'variable.other.property'],
  ['x = ‸object + unit;', 'source'],
  ['x = 1.5‸e3;', 'constant.numeric'],
  ['x = "a ‸\\" b";', 'constant.character.escape'],
  ['x = "a \\" ‸// b";', 'string.quoted.double'],
  ['x = "never closed\n‸return;', 'keyword.control'],
  ['x = /% a\n"b" ‸if %/;', 'string.quoted.other'],
  ['x = /% a %/ ‸% 2;', 'keyword.operator'],
  ['/* a\n‸"b" */', 'comment.block'],
  ['x; // ‸if', 'comment.line.double-slash'],
  ...primitives.map((type) => [`‸${type} x;`, 'support.type.primitive']),
  ...triggerEvents.map((event) => [`‸${event} {`, 'keyword.other']),
])('colours %j as %s', (text, scope) => {
  expect(scopesOf(text.replace('‸', ''))[text.indexOf('‸')]).toBe(scope);
});

it("agrees with the compiler's lexer on the starter app, and on every keyword", () => {
  const { files } = readProject(join(root, 'templates/starter')).sources;
  const texts = files.filter(({ path }) => path.endsWith('.mez')).map(({ text }) => text);
  expect(texts.length).toBeGreaterThan(1);
  const text = [...texts, ...keywords].join('\n');
  const scopes = scopesOf(text);
  const next = lexer(text, () => undefined);
  for (let token = next(); token.kind !== 'end'; token = next()) {
    const scope = scopes[token.start];
    expect(
      [
        /^string/.test(scope),
        /^(keyword.control|constant.language)/.test(scope),
        /^comment/.test(scope),
      ],
      token.text,
    ).toEqual([token.kind.endsWith('string'), keywords.includes(token.kind), false]);
  }
});

const [key, message] = ['keyword.other.definition', 'string.unquoted'];

it.each([
  ['plot.‸saved = Saved', key],
  ['  a\\ ‸b = c', key],
  ['a:‸b', message],
  ['a ‸b', message],
  ['a = b ‸= c', message],
  ["a = Don't\n‸b = c", key],
  ['a =\n‸b = c', key],
  ['a = b; see ‸#3', message],
  ['# a \\\n‸b = c', key],
  ['  ! ‸a = b', 'comment.line'],
  ['a = b \\\n  ‸# c', message],
  ['a = b \\\n  c \\\n  d\n‸e = f', key],
  ['a = b \\\n\n‸c = d', key],
  ['a = b \\\\\n‸c = d', key],
  ['a = \\u00e‸9', 'constant.character.escape'],
  ['a = {Plots:plot.‸name}', 'variable.other.placeholder'],
  ['a = {not ‸one}', message],
])('colours the messages %j as %s', (text, scope) => {
  expect(scopesOf(text.replace('‸', ''), messages)[text.indexOf('‸')]).toBe(scope);
});
