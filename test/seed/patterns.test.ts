import fc from 'fast-check';
import { expect, it } from 'vitest';
import { compilePattern } from '../../src/pattern/matcher.ts';
import { Random } from '../../src/seed/random.ts';
import { patternSampler } from '../../src/seed/values/pattern-samples.ts';

function firstMatch(patterns: string[], min = 0, max = Infinity, attempts = 100) {
  const sample = patternSampler(patterns, min, max);
  const random = new Random(1);
  return Array.from({ length: attempts }, (_, attempt) => sample(random, attempt)).find(
    (text) =>
      [...text].length >= min &&
      [...text].length <= max &&
      patterns.every((pattern) => compilePattern(pattern).find(text)),
  );
}

it.each([
  [['^(\\+27|0)[6-8][0-9]{8}$']],
  [['^[\\w.%+-]+@[\\w.-]+\\.[A-Za-z]{2,6}$']],
  [['^(?=.*\\d)(?=.*[A-Z])(?=.*[!@#])(?!.*\\s).{8,}$']],
  [['^(?=ZA)\\w{8}(?<![0-9])$']],
  [['^([a-z]{3})-\\d+-\\1$']],
  [['^\\p{IsGreek}+ \\p{Lu}$']],
  [['(?i)^\\bkg\\b$']],
  [['^[\\x{1F600}-\\x{1F64F}]{2}$']],
  [['^AB', '\\d{4}$', '^[A-Z0-9]+$'], 9, 9],
  [['^\\d+$'], 40, 40],
  [['^(ab|cde)+$'], 7, 7],
  [['[0-9]'], 12],
  [['^x{500}$']],
] as [string[], number?, number?][])('finds text for %j', (patterns, min, max) => {
  expect(firstMatch(patterns, min, max)).toBeDefined();
});

it('matches at the first attempt whatever has only characters, choices and repeats', () => {
  const { pattern } = fc.letrec<{ pattern: string }>((tie) => ({
    pattern: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('a', '\\d', '[^a-z]', '[a-f&&[^c]]', '\\s', '.', 'é', '\\p{Lu}', ''),
      fc.tuple(tie('pattern'), tie('pattern')).map(([a, b]) => a + b),
      fc.tuple(tie('pattern'), tie('pattern')).map(([a, b]) => `(${a}|${b})`),
      fc
        .tuple(tie('pattern'), fc.constantFrom('?', '*', '+', '{3}', '{2,4}', '{0}', '+?'))
        .map(([body, times]) => `(?:${body})${times}`),
    ),
  }));
  fc.assert(
    fc.property(pattern, (body) => firstMatch([`^(?:${body})$`], 0, Infinity, 1) !== undefined),
    { seed: 1, numRuns: 300 },
  );
});
