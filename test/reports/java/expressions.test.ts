import { describe, expect, test } from 'vitest';
import { compile, outcome } from './evaluate.ts';

/** Each line is an expression, then `⇒`, then its outcome. */
function cases(language, lines) {
  const rows = lines.trim().split('\n');
  test.each(rows.map((row) => row.trim().split(' ⇒ ')))('%s gives %s', (source, expected) => {
    expect(outcome(source, language)).toBe(expected);
  });
}

describe('operators have the types and results of Java', () => {
  cases(
    'java',
    String.raw`
    7 / 2 ⇒ Integer 3
    -7 % 2 ⇒ Integer -1
    7 / 2.0 ⇒ Double 3.5
    1 / 0 ⇒ ArithmeticException
    1.0 / 0 ⇒ Double Infinity
    Integer.MAX_VALUE + 1 ⇒ Integer -2147483648
    -2147483648 / -1 ⇒ Integer -2147483648
    $F{big} * $F{big} ⇒ Long 6553255926290448384
    0.1f + 0.2f ⇒ Float 0.3
    0.1f + 0.2 ⇒ Double 0.30000000149011613
    1e7 ⇒ Double 1.0E7
    'a' + 1 ⇒ Integer 98
    (char) ('a' + 1) + "c" ⇒ String bc
    1 + 2 + "x" + 1 + 2 ⇒ String 3x12
    $F{name} + " " + $F{noName} ⇒ String Thandi null
    $F{noCount} + 1 ⇒ NullPointerException
    $F{noName}.length() ⇒ NullPointerException
    $F{noCount} == null ? 0 : $F{noCount} ⇒ Integer 0
    true ? $F{noCount} : 0 ⇒ NullPointerException
    true ? $F{noCount} : null ⇒ null
    true ? 1 : 2.0 ⇒ Double 1.0
    false ? 'a' : 98 ⇒ Character b
    true ? 1 : "one" ⇒ Integer 1
    (int) 1e20 ⇒ Integer 2147483647
    (byte) 200 ⇒ Byte -56
    (int) $F{anything} - 1 ⇒ Integer 6
    (String) $F{anything} ⇒ ClassCastException
    $F{anything} instanceof java.lang.Number ⇒ Boolean true
    -1 >>> 28 ⇒ Integer 15
    1 << 33 ⇒ Integer 2
    false && 1 / 0 == 0 ⇒ Boolean false
    Double.NaN != Double.NaN ⇒ Boolean true
    $F{big}.equals(5) ⇒ Boolean false
    new Boolean($V{count}.intValue() % 2 == 0) ⇒ Boolean true
    "\u00e9\101" /* a comment */ ⇒ String éA`,
  );
});

describe('the classes behave as in Java', () => {
  cases(
    'java',
    String.raw`
    $F{name}.substring(1, 3).toUpperCase() ⇒ String HA
    $F{name}.substring(9) ⇒ StringIndexOutOfBoundsException
    "a.b.c".replace(".", "$&") ⇒ String a$&b$&c
    "2024-02".replaceAll("(\\d+)-(\\d+)", "$2/$1") ⇒ String 02/2024
    "a,b,,".split(",").length ⇒ Integer 2
    new StringBuilder("a").append(1.0).append($F{noName}).toString() ⇒ String a1.0null
    Integer.parseInt(" 1") ⇒ NumberFormatException
    Math.round(-2.5) ⇒ Long -2
    Math.max(1, $F{big}) ⇒ Long 5000000000
    $F{price}.multiply(new java.math.BigDecimal("0.15")) ⇒ BigDecimal 185.1750
    $F{price}.divide(new BigDecimal(7)) ⇒ ArithmeticException
    $F{price}.divide(new BigDecimal(8)) ⇒ BigDecimal 154.3125
    $F{price}.divide(new BigDecimal(7), 2, BigDecimal.ROUND_HALF_UP) ⇒ BigDecimal 176.36
    $F{price}.divide(new BigDecimal(7), MathContext.DECIMAL32) ⇒ BigDecimal 176.3571
    $F{price}.setScale(0, java.math.RoundingMode.HALF_EVEN) ⇒ BigDecimal 1234
    $F{price}.setScale(0) ⇒ ArithmeticException
    $F{price}.equals(new BigDecimal("1234.5")) ⇒ Boolean false
    new BigDecimal("100").stripTrailingZeros() ⇒ BigDecimal 1E+2
    new BigDecimal(0.1).toString().substring(0, 22) ⇒ String 0.10000000000000000555
    $F{at} ⇒ Timestamp 2024-03-01 00:05:09.12
    new Date($F{at}.getTime()) ⇒ Date Fri Mar 01 00:05:09 SAST 2024
    new SimpleDateFormat("EEE d MMMM yyyy, h:mm a").format($F{at}) ⇒ String Fri 1 March 2024, 12:05 AM
    new SimpleDateFormat("d MMMM", Locale.FRANCE).format($F{at}) ⇒ String 1 mars
    new SimpleDateFormat("yyyyMMdd").parse("20230229") ⇒ Date Wed Mar 01 00:00:00 SAST 2023
    new SimpleDateFormat("dd/MM/yy").parse("tomorrow") ⇒ ParseException
    Calendar.getInstance().get(Calendar.MONTH) ⇒ Integer 5
    new DecimalFormat("#,##0.00").format($F{price}) ⇒ String 1,234.50
    NumberFormat.getCurrencyInstance(Locale.US).format(-$F{rate}) ⇒ String -$2.50
    String.format("%05d|%-7s|%,.2f|%tF", 42, $F{name}, 1.005, $F{at}) ⇒ String 00042|Thandi |1.01|2024-03-01
    String.format("%d", 1.5) ⇒ IllegalFormatException
    java.text.MessageFormat.format("{0} owes {1}", $F{name}, $F{price}) ⇒ String Thandi owes 1,234.5`,
  );
});

describe("JasperReports' functions give null for null", () => {
  cases(
    'java',
    String.raw`
    IF($F{count} > 5, "many", "few") ⇒ String many
    AND(true, NOT(OR(false, false))) ⇒ Boolean true
    PROPER("ann mary") + MID($F{name}, 2, 3) + RIGHT($F{name}, 2) ⇒ String Ann Maryhandi
    UPPER($F{noName}) ⇒ null
    SUM(1, $F{price}) ⇒ Double 1235.5
    SUM(1, $F{noCount}) ⇒ null
    MAX(1, $F{count}) ⇒ Integer 1000
    ROUND_HALF_UP(1.005, 2) ⇒ BigDecimal 1.01
    DATEFORMAT(EDATE(DATE(2024, 1, 31), 1), "yyyy-MM-dd") ⇒ String 2024-02-29
    DATE(2023, 2, 29) ⇒ IllegalArgumentException
    MONTH($F{at}) * 10 + WEEKDAY($F{at}) ⇒ Integer 35
    DAYS($F{at}, TODAY()) ⇒ Integer 471
    MONTHS($F{at}, TODAY()) + "/" + YEARS(TODAY(), $F{at}) ⇒ String 15/-1
    DATERANGE("WEEK") ⇒ unsupported`,
  );
});

describe('Groovy has its own arithmetic, equality and truth', () => {
  cases(
    'groovy',
    String.raw`
    7 / 2 ⇒ BigDecimal 3.5
    2 / 3 ⇒ BigDecimal 0.6666666667
    0.1 + 0.2 ⇒ BigDecimal 0.3
    $F{price} * 2 - 1 ⇒ BigDecimal 2468.00
    $F{price} * $F{rate} ⇒ Double 3086.25
    $F{price} == 1234.5 && $F{name} == 'Thandi' ⇒ Boolean true
    $F{noCount} < 1 ⇒ Boolean true
    $F{noName} ?: 'nobody' ⇒ String nobody
    $F{noName}?.length() ⇒ null
    $F{count} ? 1 : 2.0 ⇒ Integer 1
    $F{count} ?: $F{rate} ⇒ Double 1000.0
    true ? $F{noCount} : 0L ⇒ null
    $F{at}.year ⇒ Integer 124
    Math.round($F{price}) ⇒ Long 1235
    "Dear $name" ⇒ unsupported
    $F{name} * 2 ⇒ unsupported
    $F{at} + 1 ⇒ unsupported
    [1, 2].sum() ⇒ unsupported`,
  );
});

describe('an expression that cannot run is either wrong or not supported', () => {
  test.each([
    ['1 + $F{nope}', 'wrong', 4, 'no field named "nope"'],
    ['$F{price} * 2', 'wrong', 10, 'BigDecimal has methods'],
    ['(1 + 2', 'wrong', 6, 'expected ")"'],
    ['"open', 'wrong', 0, 'not closed'],
    ['2147483648', 'wrong', 0, 'too large'],
    ['1 ? 2 : 3', 'wrong', 2, 'must be a boolean'],
    ['(Integer) "1"', 'wrong', 0, 'cannot cast String to Integer'],
    ['1 + com.acme.Tax.of(1)', 'unsupported', 4, 'the class com.acme.Tax'],
    ['$F{name}.getClass()', 'unsupported', 9, 'String.getClass()'],
    ['$F{name}.constructor', 'unsupported', 9, 'String.constructor'],
    ['new java.io.File("x")', 'unsupported', 0, 'java.io.File'],
    ['System.exit(1)', 'unsupported', 7, 'System.exit(int)'],
    ['List.of(1).forEach(x -> x)', 'unsupported', 21, '->'],
  ])('%s', (source, kind, offset, message) => {
    expect(compile(source)).toMatchObject({
      kind,
      offset,
      message: expect.stringContaining(message),
    });
  });
});

test('an expression gives its type and what it refers to', () => {
  expect(compile('$F{count} * $P{rate}')).toMatchObject({
    type: 'Double',
    references: [
      { kind: 'field', name: 'count', offset: 0 },
      { kind: 'parameter', name: 'rate', offset: 12 },
    ],
  });
});

test('== between objects compares values, with a caution', () => {
  expect(outcome('$F{name} == "Thandi"')).toBe('Boolean true');
  expect(compile('$F{name} == "Thandi"').cautions).toMatchObject([{ offset: 9 }]);
  expect(compile('$F{name} != null && $F{count} == 1000').cautions).toEqual([]);
});

test('nesting and results are limited', () => {
  const many = 20_000;
  for (const source of [
    '('.repeat(many),
    '-'.repeat(many).split('').join(' '),
    '1+'.repeat(many) + 1,
    '""' + '.trim()'.repeat(many),
    'a.'.repeat(many) + 'b',
  ]) {
    expect(outcome(source)).toBe('unsupported');
  }
  for (const source of ['"ab".repeat(2000000000)', 'String.format("%999999999d", 1)']) {
    expect(outcome(source)).toBe('OutOfMemoryError');
  }
  for (const method of ['pow', 'setScale', 'movePointRight']) {
    expect(outcome(`BigDecimal.TEN.${method}(999999999)`)).toBe('ArithmeticException');
  }
});
