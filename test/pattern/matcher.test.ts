import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { PatternError } from '../../src/pattern/index.ts';
import { compilePattern } from '../../src/pattern/matcher.ts';
import { patternsOf, textsOf, words } from '../support/patterns.ts';

const r = String.raw;

test.each([
  ['[a-z&&[^aeiou]]+', 'strength', '<str>e<ngth>'],
  ['[^a[b]]', 'abc', 'ab<c>'],
  [r`[\w-.]+`, 'a-b.c d', '<a-b.c> <d>'],
  [r`\p{Alpha}+`, 'Zoë', '<Zo>ë'],
  [r`\p{L}+`, 'Zoë 1', '<Zoë> 1'],
  [r`\p{IsGreek}\p{InCyrillic}\PL`, 'αж1', '<αж1>'],
  [r`\p{Punct}`, 'a$~«', 'a<$><~>«'],
  [r`\s`, ' \xa0', '< >\xa0'],
  [r`(?U)\w+`, 'naïve', '<naïve>'],
  [r`\Q1+1\E+`, '1+11', '<1+11>'],
  [r`[\Q]-\E]`, 'a]-', 'a<]><->'],
  [r`\x41\0102\u0043\x{1F600}\uD83D\uDE00\cJ`, 'ABC😀😀\n', '<ABC😀😀\n>'],
  [r`\b`, 'café €5', '<>café<> €<>5<>'],
  [r`\B`, 'ab', 'a<>b'],
  ['$', 'a\nb\r\n', 'a\nb<>\r\n<>'],
  [r`\z`, 'a\n', 'a\n<>'],
  ['(?m)^', 'a\r\nb\n', '<>a\r\n<>b\n'],
  ['(?m)$', 'a\r\nb', 'a<>\r\nb<>'],
  ['(?d).+', 'a\rb\nc', '<a\rb>\n<c>'],
  ['.', '😀\u2028\x85', '<😀>\u2028\x85'],
  ['(?s).+', 'a\nb', '<a\nb>'],
  [r`\R`, '\r\n\n', '<\r\n><\n>'],
  ['(?i)é|k', 'ÉK', 'É<K>'],
  ['(?iu)é|[α-γ]', 'ÉΒ', '<É><Β>'],
  ['((?i)a)b', 'Ab AB', '<Ab> AB'],
  ['(?i)[^a]', 'Ab', 'A<b>'],
  [r`(?i)\p{Lower}`, 'A', '<A>'],
  ['(?x) a b # comment\n c', 'abc', '<abc>'],
  [r`(?<=\d)(?=(\d{3})+$)`, '1234567', '1<>234<>567'],
  ['(?<!😀|ab)c', '😀c abc bc', '😀c abc b<c>'],
  [r`(?<q>['"]).*?\k<q>`, `"a'b" c`, `<"a'b"> c`],
  [r`(?i)(a)\1`, 'aA', '<aA>'],
  [r`(a)?\1b`, 'b', 'b'],
  [r`(a)\11`, 'aa1', '<aa1>'],
  [r`(a)\2`, 'aa', 'aa'],
  ['a++a', 'aaa', 'aaa'],
  ['(?>a|ab)c', 'abc ac', 'abc <ac>'],
  ['(?:a+){2}+', 'aa', 'aa'],
  [r`\Ga`, 'aaba', '<a><a>ba'],
  ['a*', 'baa', '<>b<aa><>'],
  ['(|a)*', 'a', '<>a<>'],
])('%j finds what Java finds in %j', (pattern, text, marked) => {
  expect(compilePattern(pattern).replaceAll(text, '<$0>')).toBe(marked);
});

test('matches wants the whole text, and find any part of it', () => {
  expect(compilePattern('a|ab').matches('ab')).toBe(true);
  expect(compilePattern('^a$').matches('a\n')).toBe(false);
  expect(compilePattern('^a$').find('a\n')).toBe(true);
  expect(compilePattern('b').matches('ab')).toBe(false);
});

test.each([
  [',', ',a,,b,,', ['', 'a', '', 'b']],
  [',', '', ['']],
  [',', ',,', []],
  ['', 'a😀', ['a', '😀']],
  ['(-)', 'a-b', ['a', 'b']],
  ['(?=[A-Z])', 'OneTwo', ['One', 'Two']],
  ['.', 'a.b', []],
])('%j splits %j', (pattern, text, parts) => {
  expect(compilePattern(pattern).split(text)).toEqual(parts);
});

describe('a replacement', () => {
  const pair = compilePattern('(?<left>a)(b)?');

  test('names groups by number or name, and a backslash makes a character plain', () => {
    expect(pair.replaceAll('ab a', '$2${left}$10\\$\\\\')).toBe('baa0$\\ aa0$\\');
    expect(pair.replaceFirst('a a', 'x')).toBe('x a');
  });

  test("keeps a group from a loop's earlier turn", () => {
    expect(compilePattern('(?:(a)|b)+').replaceAll('ab', '$1')).toBe('a');
  });

  test.each(['$3', '${right}', '$', 'US$ 5', '\\'])(
    '%s is refused once there is a match',
    (bad) => {
      expect(pair.replaceAll('x', bad)).toBe('x');
      expect(() => pair.replaceAll('a', bad)).toThrow(PatternError);
    },
  );
});

describe('no pattern hangs', () => {
  const long = `${'a'.repeat(50_000)}!`;

  test.each(words`(a+)+$ (a|aa)*b (a*)*b ^(\w+\s?)*$ a*a*a*a*b (?=(a+)+b) (.*){8}b (?<=b(a+)+)!`)(
    '%s gives its answer on a long text',
    (pattern) => expect(compilePattern(pattern).find(long)).toBe(false),
  );

  test('backtracking around a back-reference ends in an error', () => {
    expect(() => compilePattern(r`(a+)+\1b`).find(long.slice(-60))).toThrow('too much work');
  });

  test('a long match needs no deep stack', () => {
    expect(compilePattern('(a|b)*').matches('ab'.repeat(200_000))).toBe(true);
  });
});

describe('on random patterns', () => {
  const patterns = patternsOf(words`a b . [ab] [^a] \w \s \b`, ['(', '(?=', '(?!', '(?<=', '(?<!']);

  test('find and matches agree with JavaScript, where the dialects are the same', () => {
    fc.assert(
      fc.property(patterns, textsOf('aab ', 8), (pattern, text) => {
        expect(compilePattern(pattern).find(text)).toBe(new RegExp(pattern).test(text));
        const whole = new RegExp(`^(?:${pattern})$`);
        expect(compilePattern(pattern).matches(text)).toBe(whole.test(text));
      }),
      { seed: 2, numRuns: 2000 },
    );
  });

  test('remembering failures changes no match', () => {
    // The first branch never matches. With a back-reference in it, nothing is remembered.
    const text = textsOf('aab ', 6).map((piece) => `${piece}\n`.repeat(150));
    const local = patternsOf(words`a b . a? \b`, ['(', '(?=', '(?!', '(?<=']);
    fc.assert(
      fc.property(local, text, (pattern, sample) => {
        expect(compilePattern(`z|${pattern}`).replaceAll(sample, '<$0>')).toBe(
          compilePattern(r`z\1|${pattern}`).replaceAll(sample, '<$0>'),
        );
      }),
      { seed: 3, numRuns: 300 },
    );
  });
});

test.each([
  [r`(?:a|^){2}`, 'a', '<$0>', '<a>'],
  [r`(?!(a))`, 'a', '<$1>', 'a<>'],
  [r`\R{2}`, '\r\n', '<$0>', '<\r\n>'],
  [r`(?<=(a{1,2}))b`, 'aab', '<$1>', 'aa<aa>'],
  [r`[\da&&]`, 'a1b', '<$0>', '<a><1>b'],
])('%j is without the quirk that it has in Java', (pattern, text, replacement, result) => {
  expect(compilePattern(pattern).replaceAll(text, replacement)).toBe(result);
});
