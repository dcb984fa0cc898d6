import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toPostgres } from '../../src/pattern/index.ts';
import { compilePattern } from '../../src/pattern/matcher.ts';
import { testDatabase } from '../support/database.ts';
import { patternsOf, textsOf, words } from '../support/patterns.ts';

const { pool } = testDatabase();

async function acceptedByPostgres(pattern: string, texts: string[]) {
  const { rows } = await pool.query(
    'SELECT t FROM unnest($1::text[]) WITH ORDINALITY AS u (t, n) WHERE t COLLATE "C" ~ $2 ORDER BY n',
    [texts, toPostgres(pattern)],
  );
  return rows.map((row) => row.t);
}

test.each([
  ['^27[0-9]*$', ['2782', '2782\n', '27\r\n'], ['127', '27\n\n', '27\nx']],
  ['\\b[a-z.]+@[a-z]+[.][a-z]{2,4}\\b', ['to a.b@c.org!'], ['a@b.museum', 'éa@b.org']],
  ['^[\\p{L} ]+\\z', ['Zoë Ñ', '中𐐀'], ['Z0', '😀']],
  ['(?iu)^é$', ['É'], ['e']],
  ['^(?=.*\\d)(?=.*[A-Z]).{4,}$', ['abC1'], ['abc1', 'C1']],
  ['^\\d++\\d?x', ['12x'], ['x']],
  ['^a{1,2}+a', ['aaa'], ['aa']],
  ['^a{300,600}\\z', ['a'.repeat(300), 'a'.repeat(600)], ['a'.repeat(299), 'a'.repeat(601)]],
  ['^a{300,}\\z', ['a'.repeat(700)], ['a'.repeat(299)]],
  ['^.{1,1000}$', ['a'.repeat(1000)], ['a'.repeat(1001)]],
  ['\\Q***=[[:a:]]\\E', ['***=[[:a:]]'], ['a']],
  ['[a&&b]|^[\\]\\\\^-]+$', [']\\^-'], ['a', 'b']],
  ['[\\x00-\\x1f\\uD800-\\uDFFF]', ['\t'], ['😀']],
  ['', ['', 'a'], []],
])('PostgreSQL and find agree on %j', async (pattern, good, bad) => {
  const texts = [...good, ...bad];
  expect(texts.filter((text) => compilePattern(pattern).find(text))).toEqual(good);
  expect(await acceptedByPostgres(pattern, texts)).toEqual(good);
});

test.each(words`(a)\1 (?>a|ab)c (ab)++ .{0,5000} (a|\b){20} (a?){500} (`)(
  '%s is left untranslated',
  (pattern) => {
    expect(toPostgres(pattern)).toBeUndefined();
  },
);

test('a random pattern accepts the same texts in PostgreSQL as in find', async () => {
  const patterns = patternsOf(
    words`a b A é 😀 . \. - \n \r \d \W \s [^a] [a-z&&[^b]] \p{Punct} ^ $ \b \B \A \z \Z \R \G (?i) (?m) (?s) (?d)`,
    ['(', '(?=', '(?!', '(?<=', '(?<!', '(?i:', '(?m:'],
  );
  const samples = fc.array(textsOf('aabAé😀1 .-\n\r', 5), { minLength: 30, maxLength: 30 });
  await fc.assert(
    fc.asyncProperty(patterns, samples, async (pattern, texts) => {
      fc.pre(toPostgres(pattern) !== undefined);
      const found = texts.filter((text) => compilePattern(pattern).find(text));
      expect(await acceptedByPostgres(pattern, texts)).toEqual(found);
    }),
    { seed: 4, numRuns: 500 },
  );
});
