import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compile } from '../../src/compiler/index.ts';
import { sourcesOf } from '../support/app.ts';

function examples(page: string): string[] {
  const text = readFileSync(join(import.meta.dirname, '../../docs', page), 'utf8');
  return [...text.matchAll(/```mez\n(.*?)```/gs)].map(([, code]) => code);
}

test('the example of the page on saving compiles', () => {
  const files = {
    'Issues.mez': examples('saving.md')[0],
    'web-app/lang/en.lang': 'store.too_few=',
  };
  expect(compile(sourcesOf(files)).diagnostics).toEqual([]);
});

test('the examples of the language reference and of the page on testing compile together', () => {
  const blocks = [...examples('language.md'), ...examples('testing.md')];
  const files = blocks.map((code, n) => [
    `${n}.mez`,
    /^(unit|enum) /.test(code) ? code : `unit Example${n}; void f(int least) { ${code} }`,
  ]);
  const rest = {
    'Total.mez': 'object Total { SEASON season; decimal area; }',
    'web-app/lang/en.lang': 'plot.name_needed = Give it a name',
  };
  expect(blocks.length).toBeGreaterThan(3);
  expect(compile(sourcesOf({ ...Object.fromEntries(files), ...rest })).diagnostics).toEqual([]);
});
