import fc from 'fast-check';
import { expect, test } from 'vitest';
import { patternProblem, toPostgres } from '../../src/pattern/index.ts';
import { compilePattern } from '../../src/pattern/matcher.ts';
import { textsOf, words } from '../support/patterns.ts';

test.each([
  ['ab(c', 'this "(" has no closing ")" (at character 3)'],
  ['ab)', 'this ")" has no opening "(" (at character 3)'],
  ['x[a-', 'this "[" has no closing "]" (at character 2)'],
  ['[]', 'has no closing "]"'],
  ['+27', '"+" has nothing to repeat; a plain one is "[+]" (at character 1)'],
  ['a**', '"*" has nothing to repeat'],
  ['{name}', 'a plain one is "[{]"'],
  ['a{3,2}', 'this count is out of range (at character 2)'],
  ['a{99999999999}', 'out of range'],
  ['[z-a]', 'does not run upwards'],
  ['[a-\\d]', 'does not run upwards'],
  ['[&&]', 'nothing on either side'],
  ['a\\', 'the pattern ends too soon (at character 2)'],
  ['\\y', '"\\y" is not a supported escape'],
  ['[\\b]', '"\\b" is not a supported escape'],
  ['\\x4', 'as in "\\x41"'],
  ['\\x{110000}', 'as in "\\x41"'],
  ['\\p{Vowel}', '"\\p{Vowel}" is not a known class'],
  ['\\p{constructor}', 'is not a known class'],
  ['(?P<n>a)', 'no known kind of group'],
  ['(?<n>a)(?<n>b)', 'two groups are named "n"'],
  ['\\k<n>', 'no earlier group is named "n"'],
  ['(a)(?<=\\1)', 'a look-behind cannot hold a back-reference'],
  ['(?<=a++)', 'a look-behind cannot hold an atomic group'],
  ['(a{1000}){1000}', 'more than 100000 parts'],
])('%s is refused with its reason', (pattern, reason) => {
  expect(patternProblem(pattern)).toContain(reason);
});

test.each(['(', '['])('deep nesting of %s is refused', (opener) => {
  expect(patternProblem(opener.repeat(50_000))).toContain('nested more than 100 deep');
});

test.each(words`[]a] [^]a] [\w-.] [a-] a{2}{3} a} ] \Qa( (?) () a|| \9 [a&&] .{0,65535} \-\@\_`)(
  '%s is odd but legal',
  (pattern) => expect(patternProblem(pattern)).toBeUndefined(),
);

test('any text is either refused or runs and translates without a crash', () => {
  fc.assert(
    fc.property(textsOf('ab[]^-&()?*+{}1,\\QE|x#.$<>:=!k😀', 10), (pattern) => {
      const problem = patternProblem(pattern);
      if (problem === undefined) {
        expect(compilePattern(pattern).replaceAll('ab😀-', '$0')).toBe('ab😀-');
        expect(toPostgres(pattern) ?? '').toMatch(/^[ -~]*$/);
      } else expect(() => compilePattern(pattern)).toThrow(problem);
    }),
    { seed: 1, numRuns: 3000 },
  );
});
