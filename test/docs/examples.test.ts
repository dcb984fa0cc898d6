/** Checks every example in the manual without running it. The tutorial and the README are also run. */
import type { Command } from '@oclif/core';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import MarkdownIt from 'markdown-it';
import { expect, test } from 'vitest';
import { compile, type Diagnostic } from '../../src/compiler/index.ts';
import { parseFile } from '../../src/compiler/syntax/index.ts';
import { parseViewFile } from '../../src/compiler/views/parse.ts';
import { parseSettings } from '../../src/project/settings-file.ts';
import { sourcesOf } from '../support/app.ts';
import { filesIn } from '../support/example.ts';

const read = (file: string) => readFileSync(join(import.meta.dirname, '../..', file), 'utf8');

/** Fenced blocks, and code within a sentence, whose language is `inline`. */
const examples = Object.entries({ ...filesIn('docs'), '../README.md': read('README.md') })
  .filter(([page]) => page.endsWith('.md'))
  .flatMap(([page, text]) =>
    new MarkdownIt()
      .parse(text, {})
      .flatMap((token) => token.children ?? token)
      .filter(({ type }) => type === 'fence' || type === 'code_inline')
      .map(({ type, info, content }) => ({
        page,
        language: type === 'fence' ? info : 'inline',
        code: content,
      })),
  );

const examplesIn = (...languages: string[]) =>
  examples.filter(({ language }) => languages.includes(language));

const messagesOf = (diagnostics: readonly Diagnostic[]) => diagnostics.map((it) => it.message);
const syntaxErrorsOf = (text: string) => messagesOf(parseFile({ path: 'a.mez', text }).diagnostics);

/** An example may be a whole file, some members of a unit, or some statements. */
function asFile(code: string, unit = 'Example'): string {
  const readings = [code, `unit ${unit};\n${code}`, `unit ${unit};\nvoid example() {\n${code}}`];
  return readings.sort((a, b) => syntaxErrorsOf(a).length - syntaxErrorsOf(b).length)[0];
}

test('every example of Helium code parses', () => {
  expect(examplesIn('mez').length).toBeGreaterThan(20);
  for (const { page, code } of examplesIn('mez'))
    expect.soft(syntaxErrorsOf(asFile(code)), `${page}\n${code}`).toEqual([]);
});

test.each([
  [['language.md', 'testing.md'], 'object Total { SEASON season; decimal area; }'],
  [['saving.md'], ''],
  [['loops.md'], ''],
  [['outbound-calls.md'], ''],
  [['patterns.md'], ''],
  [['schedules.md'], ''],
  [
    ['rest.md'],
    'persistent object Member { } persistent object Delivery { @ManyToOne Member member via deliveries; }',
  ],
  [['existing-app.md'], '@Role("Nurse") object Nurse { string mobileNumber; }'],
])('the examples of %s compile as one program', (pages, model) => {
  const files = examplesIn('mez')
    .filter(({ page }) => pages.includes(page))
    .map(({ code }, n) => [`${n}.mez`, asFile(code, `Example${n}`)]);
  const { diagnostics } = compile(sourcesOf({ ...Object.fromEntries(files), 'Model.mez': model }));
  expect(files.length).toBeGreaterThan(0);
  expect(messagesOf(diagnostics.filter(({ code }) => code !== 'missing-translation'))).toEqual([]);
});

test('every example of a view has only the elements and attributes that views have', () => {
  const views = examplesIn('xml', 'vxml').filter(({ code }) => !code.includes('<jasperReport'));
  expect(views.length).toBeGreaterThan(2);
  for (const { page, code } of views) {
    const widgets = code.startsWith('<rowAction')
      ? `<table><collectionSource function="rows"/>${code}</table>`
      : code;
    const view = code.startsWith('<view') ? code : `<view>${widgets}</view>`;
    const text = code.includes('<ui') ? code : `<ui>${view}</ui>`;
    const { diagnostics } = parseViewFile({ path: 'Example.vxml', text });
    expect.soft(messagesOf(diagnostics), `${page}\n${code}`).toEqual([]);
  }
});

/** An object is taken for a helium.json unless one of these keys shows it to be something else. */
const keysOfOtherJson = ['ok', 'error', 'level', 'parameters', 'menuId', 'workingDirectory'];

test('every example of JSON parses, and every helium.json is accepted', () => {
  const settings = examplesIn('json').filter(({ code }) => {
    const value = JSON.parse(code);
    return !Array.isArray(value) && !keysOfOtherJson.some((key) => key in value);
  });
  expect(settings.length).toBeGreaterThan(5);
  for (const { page, code } of settings)
    expect.soft(() => parseSettings(code, 'app'), `${page}\n${code}`).not.toThrow();
});

const commands = Object.values<Command.Cached>(JSON.parse(read('oclif.manifest.json')).commands);

/** The words after each `helium` that starts a command, with quoted text left out. */
function callsIn(script: string): string[][] {
  const joined = script.replaceAll('\\\n', ' ');
  const start = /(?:^|[$|&(]|run:|RUN) *(?:\w+=\S+ +)*helium (?=([a-z][^\n#|&;)]*))/gm;
  return [...joined.matchAll(start)].map(([, rest]) =>
    rest
      .replace(/"[^"]*"|'[^']*'/g, 'TEXT')
      .split(/[\s[\]]+/)
      .filter(Boolean),
  );
}

function mistakesIn(words: string[]): string[] {
  const id = words.join(':');
  const command = commands.find((it) => `${id}:`.startsWith(`${it.id}:`));
  // A sentence may name a group of commands, such as `helium db`.
  if (!command) return commands.some((it) => it.id.startsWith(`${id}:`)) ? [] : ['no such command'];
  const flags = Object.values(command.flags).flatMap(({ name, char }) => [`--${name}`, `-${char}`]);
  return words
    .flatMap((word) => /^--?[a-z][\w-]*/i.exec(word) ?? [])
    .filter((flag) => flag !== '--help' && !flags.includes(flag));
}

test('every command in a script or a sentence exists, and takes the flags that it is given', () => {
  const calls = examplesIn('sh', 'console', 'yaml', 'dockerfile', 'inline', '').flatMap(
    ({ page, code }) => callsIn(code).map((words) => ({ page, words })),
  );
  expect(calls.length).toBeGreaterThan(200);
  for (const { page, words } of calls)
    expect.soft(mistakesIn(words), `${page}: helium ${words.join(' ')}`).toEqual([]);
});
