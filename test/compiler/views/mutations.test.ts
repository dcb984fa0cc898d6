import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createCompiler } from '../../../src/compiler/index.ts';
import { viewElements } from '../../../src/model/index.ts';
import { page, sourcesOf, viewPath } from './clinic.ts';
import { everything } from './everything.ts';

const original = page(everything);
const compiler = createCompiler();

/** Says whether it compiled. */
function compilesOrExplains(text: string): boolean {
  const { app, diagnostics } = compiler.compile(sourcesOf({ [viewPath]: text }));
  for (const { span, source, message } of diagnostics) {
    expect(0 <= span.start && span.start <= span.end && span.end <= source.text.length).toBe(true);
    expect(message).not.toContain('undefined');
  }
  expect(!app).toBe(diagnostics.some(({ severity }) => severity === 'error'));
  return !!app;
}

function replaceMatch(text: string, pattern: RegExp, choice: number, put: string) {
  const matches = [...text.matchAll(pattern)];
  const { index, 0: old } = matches[choice % matches.length];
  return text.slice(0, index) + put + text.slice(index + old.length);
}

it('never throws on a view whose text is damaged', () => {
  const scrap = fc.constantFrom(...'<>/"\'&;:.= \r\0', '', '<!--', ']]>', '<![CDATA[', '<?', '🩺');
  const edit = fc.tuple(fc.nat(original.length), fc.nat(30), scrap);
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
    compilesOrExplains(
      edits.reduce(
        (text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut),
        original,
      ),
    );
  });
  fc.assert(property, { seed: 5, numRuns: 500 });
});

it('never throws on a well-formed view whose names are swapped or missing', () => {
  const value = /(?<==")[^"]*|(?<=>)[\w .]+(?=<\/)/g;
  const values = fc.constantFrom('', ':', '.', '__proto__', '-1', ...original.match(value));
  const names = fc.constantFrom(...Object.keys(viewElements));
  const place = fc.noBias(fc.nat(9999));
  const edit = fc.oneof(
    fc.tuple(fc.constant(value), place, values),
    fc.tuple(fc.constant(/ [\w-]+="[^"]*"|<[^<>]*\/>/g), place, fc.constant('')),
    fc.tuple(fc.constant(/(?<=<)\w+(?=[^<>]*\/>)/g), place, names),
  );
  let compiled = 0;
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), (edits) => {
    const text = edits.reduce(
      (current, [pattern, choice, put]) => replaceMatch(current, pattern, choice, put),
      original,
    );
    if (compilesOrExplains(text)) compiled++;
  });
  fc.assert(property, { seed: 5, numRuns: 700 });
  // Otherwise the building of views would hardly have been tried.
  expect(compiled).toBeGreaterThan(100);
});
