import fc from 'fast-check';
import { expect, test } from 'vitest';
import { translatorFor } from '../../../src/model/index.ts';
import { pageTexts } from '../../../src/server/pages/texts.ts';
import { decimalForInput, readText } from '../../../src/server/pages/widgets/input-text.ts';

function read(locale: string, kind: 'int' | 'decimal', text: string) {
  const translate = translatorFor(pageTexts, { translations: new Map(), locale });
  const reading = readText({ locale } as never, translate, text, { kind });
  return 'problem' in reading ? reading.problem : reading.value;
}

test.for([
  ['en', 'decimal', '12,345,678.90', 12_345_678.9],
  ['en', 'decimal', '1 500,25', 1500.25],
  ['en', 'decimal', '12,34,567', 1_234_567],
  ['en', 'decimal', '0,125', 0.125],
  ['en', 'decimal', '4.505', 4.505],
  ['en', 'decimal', '4,505', '4,505 could mean 4505 or 4.505. Enter the one that you mean.'],
  ['pt-BR', 'decimal', '4,505', 4.505],
  ['pt-BR', 'decimal', '-4.505', '-4.505 could mean -4505 or -4,505. Enter the one that you mean.'],
  ['en', 'decimal', '1,23,4', 'Enter a number, such as 12.5.'],
  ['de', 'decimal', '1e400', 'Enter a number, such as 12,5.'],
  ['fr', 'decimal', '4,505', 4.505],
  ['en-ZA', 'decimal', '1,500', '1,500 could mean 1500 or 1.500. Enter the one that you mean.'],
  ['af_ZA', 'decimal', '1,500', '1,500 could mean 1500 or 1.500. Enter the one that you mean.'],
  ['en-ZA', 'decimal', '1,5', 1.5],
  ['fr', 'int', '1,500', 1500],
  ['en', 'decimal', '12345678901234567.89', pageTexts['input.too_precise']],
  ['en', 'decimal', '1e-400', pageTexts['input.too_precise']],
  ['en', 'decimal', '1.50000000000000000000', 1.5],
  ['en', 'int', '1,500', 1500],
  ['en', 'int', '1.500', pageTexts['input.whole_number']],
  ['de', 'int', '1.500', 1500],
] as const)('in %s, the %s %s gives %s', ([locale, kind, text, outcome]) => {
  expect(read(locale, kind, text)).toBe(outcome);
});

test('a number that is typed as a page shows it is read back, or is called ambiguous', () => {
  const locales = fc.constantFrom('en', 'en-ZA', 'en-IN', 'fr', 'de', 'de-CH', 'pt-BR', 'sv', 'sw');
  const digits = fc.integer({ min: -999_999_999_999, max: 999_999_999_999 });
  fc.assert(
    fc.property(locales, digits, fc.nat(9), (locale, whole, places) => {
      const value = Number(`${whole}e-${places}`);
      const text = value.toLocaleString(locale, { maximumFractionDigits: 9 });
      const outcome = read(locale, 'decimal', text);
      if (outcome !== value) expect(outcome).toMatch(/^-?\d{1,3}[.,]\d{3} could mean/);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("an input shows the locale's mark, and whatever it shows is read back", () => {
  expect(['en', 'de', 'fr'].map((each) => decimalForInput(each, 1.125))).toEqual([
    '1.125',
    '1,125',
    '1,125',
  ]);
  const locales = fc.constantFrom('en', 'en-ZA', 'fr', 'de', 'de-CH', 'pt-BR', 'sv', 'ar-EG');
  const digits = fc.integer({ min: -999_999, max: 999_999 });
  fc.assert(
    fc.property(locales, digits, fc.constantFrom(-20, -3, -1, 0, 25), (locale, whole, power) => {
      const value = Number(`${whole}e${power}`);
      expect(read(locale, 'decimal', decimalForInput(locale, value))).toBe(value);
    }),
    { seed: 1, numRuns: 300 },
  );
});
