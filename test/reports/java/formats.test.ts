import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatDate } from '../../../src/reports/java/formats/date-format.ts';
import { parseDate } from '../../../src/reports/java/formats/date-parsing.ts';
import { Decimal, formatValue } from '../../../src/reports/java/index.ts';
import { outcome, region } from './evaluate.ts';

const double = (value) => ({ type: 'Double', value });
const decimal = (text) => ({ type: 'BigDecimal', value: Decimal.parse(text) });
const date = { type: 'Date', value: Date.UTC(2024, 11, 30, 12, 5, 9) };

test.each([
  [decimal('2.345'), '0.00', '2.34'],
  [decimal('2.355'), '0.00', '2.36'],
  [double(0.15), '0.0', '0.1'],
  [double(0.45), '0.0', '0.5'],
  [double(-0.001), '0.00', '-0.00'],
  [double(0.5), '#.00', '.50'],
  [double(0.5), '#.##', '0.5'],
  [double(0.256), '0.0%', '25.6%'],
  [double(12345), '##0.0E0', '12.34E3'],
  [double(0.00012), '0.00E00', '1.20E-04'],
  [-1234567, "'R' #,##0.00;('R' #)", '(R 1,234,567.00)'],
  [9007199254740993n, '#,###', '9,007,199,254,740,993'],
  [7, '¤000', '$007'],
  [double(1e10), undefined, '1.0E10'],
  ['2024-01-01', 'dd/MM/yyyy', '2024-01-01'],
  [date, "d MMM ''yy 'at' HH:mm XXX", "30 Dec '24 at 14:05 +02:00"],
  [date, 'YYYY-ww', '2025-01'],
  [date, undefined, '12/30/24, 2:05 PM'],
  [date, 'long,hide', 'December 30, 2024'],
])('a field shows %o with the pattern %s as %s', (value, pattern, shown) => {
  expect(formatValue(value, pattern, region)).toBe(shown);
});

test('the locale chooses the separators and the names', () => {
  const german = { ...region, locale: 'de_DE' };
  expect(formatValue(double(1234.5), '#,##0.00', german)).toBe('1.234,50');
  expect(formatValue(date, 'EEEE, d. MMMM', german)).toBe('Montag, 30. Dezember');
});

test('a malformed pattern is refused by name', () => {
  expect(() => formatValue(1, '0.0.0', region)).toThrow('"0.0.0" is not a number pattern');
  expect(() => formatValue(date, 'yyyy-qq', region)).toThrow('"qq" means nothing');
});

const check = (property) => fc.assert(property, { seed: 18, numRuns: 300 });
const decimals = fc
  .tuple(fc.bigInt(-(10n ** 20n), 10n ** 20n), fc.integer({ min: -8, max: 12 }))
  .map(([unscaled, scale]) => new Decimal(unscaled, scale));

test('a BigDecimal survives its text, and exact division undoes multiplication', () => {
  check(
    fc.property(decimals, decimals, (a, b) => {
      expect(Decimal.parse(a.toString())).toEqual(a);
      if (b.sign !== 0) expect(a.multiply(b).divide(b)).toEqual(a);
    }),
  );
});

test('a number pattern rounds as Intl does to the even digit', () => {
  const options = { minimumFractionDigits: 2, maximumFractionDigits: 2, roundingMode: 'halfEven' };
  const format = new Intl.NumberFormat('en-US', options);
  check(
    fc.property(decimals, (value) => {
      const shown = formatValue({ type: 'BigDecimal', value }, '#,##0.00', region);
      expect(shown).toBe(format.format(value.toPlainString()));
    }),
  );
});

test('a date that is written with its offset is read back', () => {
  const pattern = 'EEE d MMMM yyyy h:mm:ss.SSS a XXX';
  const zones = fc.constantFrom('UTC', 'Europe/London', 'Asia/Kolkata', 'America/St_Johns');
  check(
    fc.property(fc.integer({ min: 0, max: 4e12 }), zones, (time, timeZone) => {
      const text = formatDate(time, pattern, { locale: 'en', timeZone });
      expect(parseDate(text, pattern, region, 0)).toBe(time);
    }),
  );
});

test('any run of tokens gives a value, an exception or a problem', () => {
  const written = `( ) ( ) + - * / ? : . , == < > && ! [ ] 1 09 2.5 1e 0x 'a' "b" "\\u12" null true
    new int String Math instanceof $F{name} $F{price} $F{noCount} .length() .toString() .max( IF(`;
  const tokens = fc.array(fc.constantFrom(...written.split(/\s+/)), { maxLength: 7 });
  fc.assert(
    fc.property(tokens, fc.constantFrom('java', 'groovy'), (run, language) => {
      expect(outcome(run.join(' '), language)).toMatch(/^(wrong|unsupported|null|[A-Z])/);
    }),
    { seed: 18, numRuns: 2000 },
  );
});
