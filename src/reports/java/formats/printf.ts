/** Java's `String.format`. */
import { quoted } from '../../../runtime/values/text.ts';
import { Decimal } from '../decimal.ts';
import { boundedText, checkTextLength, JavaException } from '../errors.ts';
import { decimalValue, isFloating, longValue } from '../numbers.ts';
import { toText } from '../objects.ts';
import { classOf, is, isDate, isNumber, type JavaValue, type Region } from '../values.ts';
import { formatDate } from './date-format.ts';
import { numberSymbols } from './locales.ts';
import { grouped } from './number-format.ts';

interface Specifier {
  readonly written: string;
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  /** In lower case. */
  readonly conversion: string;
}

/** The flags that each conversion takes. A point stands for a precision. */
const allowedFlags: Partial<Record<string, string>> = {
  s: '-.',
  b: '-.',
  c: '-',
  t: '-',
  d: '-+ 0,(',
  x: '-0',
  o: '-0',
  f: '-+ 0,(.',
  e: '-+ 0(.',
};

/** What follows `%t`, as a date pattern. */
const datePatterns = new Map(
  `H=HH|I=hh|k=H|l=h|M=mm|S=ss|L=SSS|p=a|z=Z|Z=z|B=MMMM''|b=MMM''|h=MMM''|A=EEEE|a=EEE|Y=yyyy|y=yy|j=DDD|m=MM|d=dd|e=d|R=HH:mm|T=HH:mm:ss|r=hh:mm:ss a|D=MM/dd/yy|F=yyyy-MM-dd`
    .split('|')
    .map((pair) => [pair.charAt(0), pair.slice(2).replace("''", '')]),
);

const shape = /%(?:(\d+)\$)?([-#+ 0,(<]*)(\d*)(?:\.(\d+))?([tT]?[a-zA-Z%])?/g;

export function printf(format: string, args: readonly JavaValue[], region: Region): string {
  let [next, last, length] = [0, -1, 0];
  const expand = (written: string, ...groups: (string | undefined)[]) => {
    const [position, given = '', width, precision, letters = ''] = groups;
    if (written === '%n' || written === '%%') return written === '%n' ? '\n' : '%';
    if (!given.includes('<')) last = position === undefined ? next++ : Number(position) - 1;
    const specifier: Specifier = {
      written,
      flags: given.replace('<', ''),
      width: Number(width),
      precision: precision === undefined ? undefined : Number(precision),
      conversion: letters.charAt(0).toLowerCase(),
    };
    checkSpecifier(specifier, letters);
    const value = args[last];
    if (value === undefined) throw illegalFormat(written, 'has no argument');
    const plain = convert(value, specifier, letters.slice(1), region);
    const text = /^[A-Z]/.test(letters) ? plain.toUpperCase() : plain;
    checkTextLength((length += Math.max(text.length, specifier.width)));
    return given.includes('-') ? text.padEnd(specifier.width) : text.padStart(specifier.width);
  };
  return boundedText(format.replace(shape, expand));
}

function illegalFormat(written: string, fault: string): JavaException {
  return new JavaException('IllegalFormatException', `${quoted(written)} ${fault}`);
}

function checkSpecifier(
  { written, flags, width, precision, conversion }: Specifier,
  letters: string,
) {
  const allowed = /^[DFO]/.test(letters) ? undefined : allowedFlags[conversion];
  const used = (flags + (precision === undefined ? '' : '.')).split('');
  const isValid =
    allowed !== undefined &&
    used.every((flag) => allowed.includes(flag)) &&
    !/(.).*\1|-.*0|0.*-|\+.* | .*\+/.test(flags) &&
    (width > 0 || !/[-0]/.test(flags));
  if (!isValid) throw illegalFormat(written, 'is wrong, or is not supported');
  checkTextLength(width);
}

function convert(value: JavaValue, specifier: Specifier, suffix: string, region: Region): string {
  const { conversion, precision, written } = specifier;
  if (conversion === 'b') return String(value !== null && value !== false).slice(0, precision);
  if (conversion === 's' || value === null) return toText(value, region).slice(0, precision);
  const time = isDate(value) ? value.value : is(value, 'Calendar') ? value.value.time : value;
  const pattern = datePatterns.get(suffix);
  if (
    pattern &&
    typeof value !== 'number' &&
    (typeof time === 'number' || typeof time === 'bigint')
  ) {
    const text = formatDate(Number(time), pattern, region);
    return suffix === 'p' ? text.toLowerCase() : text;
  }
  if (conversion === 'c' && is(value, 'Character')) return toText(value, region);
  if (conversion === 'c' && typeof value === 'number' && value >= 0 && value <= 0x10ffff) {
    return String.fromCodePoint(value);
  }
  if (isNumber(value)) {
    const isWhole = !isFloating(value) && !is(value, 'BigDecimal');
    if (isWhole ? conversion === 'd' : conversion === 'f' || conversion === 'e') {
      if (!isFloating(value)) return numberText(decimalValue(value), false, specifier, region);
      if (Number.isNaN(value.value)) return 'NaN';
      const isNegative = value.value < 0 || Object.is(value.value, -0);
      if (!Number.isFinite(value.value)) return signed('Infinity', isNegative, specifier.flags, 0);
      return numberText(Decimal.parse(String(value.value)), isNegative, specifier, region);
    }
    if ((typeof value === 'number' || typeof value === 'bigint') && 'xo'.includes(conversion)) {
      const bits = BigInt.asUintN(typeof value === 'number' ? 32 : 64, longValue(value));
      return signed(
        bits.toString(conversion === 'x' ? 16 : 8),
        false,
        specifier.flags,
        specifier.width,
      );
    }
  }
  throw illegalFormat(written, `cannot show a ${classOf(value)}`);
}

function numberText(value: Decimal, isNegative: boolean, specifier: Specifier, region: Region) {
  const { conversion, flags, precision = conversion === 'd' ? 0 : 6 } = specifier;
  const symbols = numberSymbols(region.locale);
  let size = value.abs();
  let suffix = '';
  if (conversion === 'e') {
    size = size.round({ precision: precision + 1, mode: 'HALF_UP' });
    const exponent = size.sign === 0 ? 0 : size.digits.length - 1 - size.scale;
    size = size.shift(-exponent);
    suffix = `e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
  }
  const [whole = '', fraction] = size.setScale(precision, 'HALF_UP').toPlainString().split('.');
  const digits = grouped(whole, flags.includes(',') ? 3 : 0, symbols);
  const text = digits + (fraction === undefined ? '' : symbols.decimal + fraction) + suffix;
  return signed(text, isNegative || value.sign < 0, flags, specifier.width);
}

function signed(digits: string, isNegative: boolean, flags: string, width: number): string {
  const [minus, close] = flags.includes('(') ? ['(', ')'] : ['-', ''];
  const sign = isNegative ? minus : flags.replace(/[^+ ]/g, '');
  const rest = digits + (isNegative ? close : '');
  return sign + (flags.includes('0') ? rest.padStart(width - sign.length, '0') : rest);
}
