import { Chalk } from 'chalk';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatDiagnostic } from '../../src/cli/diagnostics.ts';
import { positionOf } from '../../src/compiler/source.ts';

function format(text: string, start: number, end: number, rest = {}) {
  const source = { path: 'A.mez', text };
  const diagnostic = {
    ...({ severity: 'error', code: 'unknown-attribute', message: 'wrong' } as const),
    ...{ source, span: { start, end }, file: source.path, ...positionOf(source, start), ...rest },
  };
  return formatDiagnostic(diagnostic, new Chalk({ level: 0 })).split('\n');
}

/** The lines of the excerpt, for a text whose span is between « and ». */
function excerpt(marked: string) {
  return format(marked.replace(/[«»]/g, ''), marked.indexOf('«'), marked.indexOf('»') - 1).slice(2);
}

describe('a diagnostic', () => {
  it('shows its code, place, line and hint', () => {
    const text = `${'\n'.repeat(13)}    visit.pateint = chosen;\n}`;
    expect(format(text, 23, 30, { hint: 'did you mean "patient"?' })).toEqual([
      'error[unknown-attribute]: wrong',
      '  ┌─ A.mez:14:11',
      '14│     visit.pateint = chosen;',
      '  │           ^^^^^^^',
      '  = did you mean "patient"?',
    ]);
  });

  it.each([
    ['tabs', '\ta\t«b»;', ['1│     a   b;', ' │         ^']],
    ['wide characters', '"診😀" + «"所"»', ['1│ "診😀" + "所"', ' │          ^^^^']],
    ['combining marks', '"e\u0301" «x»', ['1│ "e\u0301" x', ' │     ^']],
    ['control characters', '\x1b[2J\u202e «x»', ['1│ ␛[2J\ufffd x', ' │       ^']],
    ['an empty span at the end of a line', 'a«»\nb', ['1│ a', ' │  ^']],
    ['the end of the file', 'a\n«»', ['2│', ' │ ^']],
    ['an empty first line', '«»\na', ['1│', ' │ ^']],
    ['a span that takes in its line end', '«a\n»b', ['1│ a', ' │ ^']],
    ['two lines', 'x «a\n  b» y', ['1│ x a', ' │   ^', '2│   b y', ' │   ^']],
    ['many lines', '«a\n\nc\nd\ne»', ['1│ a', ' │ ^', '2│', ' ┆', '5│ e', ' │ ^']],
  ])('puts its carets right with %s', (_, marked, lines) => {
    expect(excerpt(marked)).toEqual(lines);
  });

  it('shows only the part of a long line around the problem', () => {
    const [line, carets] = excerpt(`${'a'.repeat(100_000)}«XY»${'b'.repeat(100_000)}`);
    expect(line).toBe(`1│ …${'a'.repeat(40)}XY${'b'.repeat(78)}…`);
    expect(carets).toBe(` │ ${' '.repeat(41)}^^`);
  });

  it('is short, whole and harmless for any text and span', () => {
    const unit = fc.constantFrom('a', ' ', '\t', '\n', '😀', '診', '\x1b', '\x9b', 'x'.repeat(70));
    fc.assert(
      fc.property(
        fc.array(unit, { maxLength: 40, size: 'max' }),
        fc.nat(40),
        fc.nat(40),
        (units, a, b) => {
          const [start, end] = [a, a + b].map((count) => units.slice(0, count).join('').length);
          const lines = format(units.join(''), start, end, { message: units.join('') });
          expect(lines.length).toBeLessThan(12);
          expect(lines[3]).toMatch(/^ +│ +\^+$/);
          expect(lines.join('')).not.toMatch(/[\p{Control}\p{Surrogate}]/u);
        },
      ),
      { seed: 1, numRuns: 500 },
    );
  });
});
