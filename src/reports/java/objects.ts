/** What every Java value can do: become text, and be compared. */
import { dateText, datetimeText } from '../../runtime/values/dates.ts';
import { decimalText } from '../../runtime/values/numbers.ts';
import { wallTime } from '../../runtime/values/time-zones.ts';
import { boundedText, JavaException } from './errors.ts';
import { formatDate } from './formats/date-format.ts';
import { compareNumbers, convertNumber, floatText } from './numbers.ts';
import { type ClassName, isSubtype, qualifiedName } from './types.ts';
import { classOf, is, isDate, isNumber, type JavaValue, type Region } from './values.ts';

/** As `String.valueOf`. */
export function toText(object: JavaValue, region: Region): string {
  if (object === null || typeof object !== 'object') return String(object);
  const { timeZone } = region;
  switch (object.type) {
    case 'Character':
      return String.fromCharCode(object.value);
    case 'Float':
      return floatText(object.value);
    case 'Double':
      return decimalText(object.value);
    case 'Byte':
    case 'Short':
    case 'BigDecimal':
    case 'BigInteger':
    case 'UUID':
    case 'RoundingMode':
      return object.value.toString();
    case 'Locale':
      return object.value.replaceAll('-', '_');
    case 'StringBuilder':
      return object.value.text;
    case 'MathContext':
      return `precision=${object.value.precision} roundingMode=${object.value.mode}`;
    case 'Date':
      return formatDate(object.value, 'EEE MMM dd HH:mm:ss zzz yyyy', { locale: 'en', timeZone });
    case 'java.sql.Date':
      return dateText(wallTime(object.value, timeZone));
    case 'Time':
      return datetimeText(object.value, timeZone).slice(-8);
    case 'Timestamp': {
      const second = Math.floor(object.value / 1000) * 1000;
      const micros = String(Math.round((object.value - second) * 1000)).padStart(6, '0');
      return `${datetimeText(second, timeZone)}.${micros.replace(/0{1,5}$/, '')}`;
    }
    case 'List':
      return boundedText(`[${object.value.map((item) => toText(item, region)).join(', ')}]`);
    default:
      return qualifiedName(object.type);
  }
}

/** As `Objects.equals`: numbers must be of one class, and BigDecimals of one scale. */
export function areEqual(a: JavaValue, b: JavaValue): boolean {
  if (a === null || b === null || typeof a !== 'object' || typeof b !== 'object') return a === b;
  if (isDate(a) && isDate(b)) {
    if (a.type !== 'Timestamp') return a.value === Math.floor(b.value);
    return b.type === 'Timestamp' && a.value === b.value;
  }
  if (a.type === 'BigDecimal' && b.type === 'BigDecimal') {
    return a.value.scale === b.value.scale && a.value.unscaled === b.value.unscaled;
  }
  if (a.type === 'List' && b.type === 'List') {
    const others = b.value;
    return (
      a.value.length === others.length &&
      a.value.every((item, at) => areEqual(item, others[at] ?? null))
    );
  }
  if (a.type === 'Calendar' && b.type === 'Calendar') return a.value.time === b.value.time;
  return a.type === b.type && Object.is(a.value, b.value);
}

/** As `compareTo`, but numbers of different classes compare by value. Null comes first. */
export function compareValues(a: JavaValue, b: JavaValue): number {
  if (a === null || b === null) return Number(b === null) - Number(a === null);
  if (isNumber(a) && isNumber(b)) return compareNumbers(a, b);
  if (isDate(a) && isDate(b)) return Math.sign(a.value - b.value);
  if (typeof a === 'string' && typeof b === 'string') return compareTexts(a, b);
  if (typeof a === 'boolean' && typeof b === 'boolean') return Number(a) - Number(b);
  if (is(a, 'Character') && is(b, 'Character')) return a.value - b.value;
  if (is(a, 'Calendar') && is(b, 'Calendar')) return Math.sign(a.value.time - b.value.time);
  if (is(a, 'UUID') && is(b, 'UUID')) {
    return Math.sign(compareTexts(signedHalves(a.value), signedHalves(b.value)));
  }
  throw new JavaException('ClassCastException', `cannot compare ${classOf(a)} with ${classOf(b)}`);
}

export function compareTexts(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let at = 0; at < shared; at++) {
    if (a[at] !== b[at]) return a.charCodeAt(at) - b.charCodeAt(at);
  }
  return a.length - b.length;
}

/** Java orders a UUID as two signed longs, so the top bit of each half counts the other way. */
function signedHalves(uuid: string): string {
  return uuid.replace(/^.|(?<=^.{19})./g, (digit) => (parseInt(digit, 16) ^ 8).toString(16));
}

/** Java's cast of a reference. */
export function castValue(value: JavaValue, type: ClassName): JavaValue {
  if (value === null || isSubtype(classOf(value), type)) return value;
  throw new JavaException('ClassCastException', `cannot cast ${classOf(value)} to ${type}`);
}

/** Gives a value its declared class. Unlike a cast, this converts among numbers and among dates. */
export function convertValue(value: JavaValue, type: ClassName): JavaValue {
  if (value === null || isSubtype(classOf(value), type)) return value;
  if (isDate(value) && (type === 'Timestamp' || type === 'java.sql.Date' || type === 'Time')) {
    return { type, value: type === 'Timestamp' ? value.value : Math.floor(value.value) };
  }
  return castValue(isNumber(value) ? convertNumber(value, type) : value, type);
}
