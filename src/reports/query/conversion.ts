/** Gives a value the Java class that a report declares for it, as a JDBC driver does. */
import { dayLength, instantAt, wallTime } from '../../runtime/values/time-zones.ts';
import {
  type ClassName,
  classOf,
  convertValue,
  Decimal,
  decimalValue,
  is,
  isDate,
  isNumber,
  isSubtype,
  JavaException,
  type JavaValue,
  type Region,
  toText,
} from '../java/index.ts';
import type { PlainValue } from '../request.ts';

/** What `getObject` gives for each of PostgreSQL's types, by its OID. Any other is a String. */
const naturalClasses: Readonly<Record<number, ClassName>> = {
  16: 'Boolean',
  17: 'byte[]',
  20: 'Long',
  21: 'Integer',
  23: 'Integer',
  700: 'Float',
  701: 'Double',
  1082: 'java.sql.Date',
  1083: 'Time',
  1114: 'Timestamp',
  1184: 'Timestamp',
  1700: 'BigDecimal',
  2950: 'UUID',
};

const wholeNumberBits: Partial<Record<ClassName, number>> = {
  Byte: 8,
  Short: 16,
  Integer: 32,
  Long: 64,
};

/** Reads PostgreSQL's text of a column. As in JasperReports, a `java.util.Date` has no time of day. */
export function columnReader(oid: number, type: ClassName, region: Region) {
  const natural = naturalClasses[oid] ?? 'String';
  const wanted = type === 'Date' ? 'java.sql.Date' : isSubtype(natural, type) ? natural : type;
  return (text: string, isLocal = false): JavaValue => fromText(text, wanted, region, isLocal);
}

/** Whether a field of this class gets a time from such a column, and not its text. */
export function readsTime(oid: number, type: ClassName): boolean {
  return isSubtype(type, 'Date') || (naturalClasses[oid] === 'Timestamp' && type !== 'String');
}

function fromText(text: string, type: ClassName, region: Region, isLocal = false): JavaValue {
  switch (type) {
    case 'String':
      return text;
    case 'Boolean':
      if (/^\s*(t|true|y|yes|on|1)\s*$/i.test(text)) return true;
      if (/^\s*(f|false|n|no|off|0)\s*$/i.test(text)) return false;
      break;
    case 'Float':
    case 'Double':
      if (/^\s*[-+]?(NaN|Infinity|(\d+\.?\d*|\.\d+)(e[-+]?\d+)?)\s*$/i.test(text))
        return { type, value: type === 'Float' ? Math.fround(Number(text)) : Number(text) };
      break;
    case 'Number':
    case 'BigDecimal':
      return { type: 'BigDecimal', value: Decimal.parse(text.trim()) };
    case 'Byte':
    case 'Short':
    case 'Integer':
    case 'Long':
    case 'BigInteger': {
      const whole = /^-?\d+$/.test(text) ? BigInt(text) : Decimal.parse(text.trim()).toBigInt();
      const bits = wholeNumberBits[type];
      if (!bits) return { type: 'BigInteger', value: whole };
      if (BigInt.asIntN(bits, whole) !== whole) break;
      return type === 'Integer' ? Number(whole) : convertValue(whole, type);
    }
    case 'Date':
    case 'java.sql.Date':
    case 'Time':
    case 'Timestamp': {
      const instant = readInstant(text, region.timeZone, isLocal);
      if (Number.isNaN(instant)) break;
      return { type, value: type === 'java.sql.Date' ? startOfDay(instant, region) : instant };
    }
    case 'UUID':
      if (/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text))
        return { type, value: text.toLowerCase() };
      break;
    case 'byte[]':
      return {
        type,
        value: text.startsWith('\\x') ? Buffer.from(text.slice(2), 'hex') : Buffer.from(text),
      };
    case 'Character':
      if (text.length === 1) return { type, value: text.charCodeAt(0) };
      break;
    default:
      break;
  }
  const shown = text.length > 40 ? `${text.slice(0, 40)}…` : text;
  throw new JavaException('ClassCastException', `"${shown}" cannot be a ${type}`);
}

const momentPattern =
  /^(\d{4}-\d\d-\d\d)?[ T]?(?:(\d\d:\d\d(?::\d\d)?)(\.\d+)?(?:Z|([-+]\d\d)(?::?(\d\d))?)?)?$/;

/** A timestamp without an offset is in UTC, unless it `isLocal`. A date or a time alone is always local. */
function readInstant(text: string, timeZone: string, isLocal: boolean): number {
  const [, date, time, fraction = '0', hours = '+00', minutes = '00'] =
    momentPattern.exec(text.trim()) ?? [];
  if (!date && !time) return NaN;
  const written = Date.parse(`${date ?? '1970-01-01'}T${time ?? '00:00'}${hours}:${minutes}`);
  if (Number.isNaN(written)) return NaN;
  const isMoment = date && time && !isLocal;
  return (isMoment ? written : instantAt(written, timeZone)) + Number(fraction) * 1000;
}

function startOfDay(instant: number, { timeZone }: Region): number {
  return instantAt(Math.floor(wallTime(instant, timeZone) / dayLength) * dayLength, timeZone);
}

/** Gives a parameter or a variable its class. Text that is empty stands for null in any other class. */
export function coerce(value: JavaValue, type: ClassName, region: Region): JavaValue {
  if (value === null || isSubtype(classOf(value), type)) return value;
  if (type === 'String') return toText(value, region);
  if (type === 'List') return { type, value: is(value, 'String[]') ? value.value : [value] };
  if (typeof value === 'string') return value.trim() ? fromText(value, type, region) : null;
  if (isDate(value) && type === 'java.sql.Date')
    return { type, value: startOfDay(value.value, region) };
  if (isNumber(value) && wholeNumberBits[type])
    return fromText(toText(value, region), type, region);
  return convertValue(value, type);
}

/** As `coerce`, but it refuses to drop a fraction from what a caller has given. */
export function coerceArgument(value: JavaValue, type: ClassName, region: Region): JavaValue {
  const result = coerce(value, type, region);
  if (!isNumber(result) || !(wholeNumberBits[type] || type === 'BigInteger')) return result;
  const text = toText(value, region).trim();
  if (Decimal.parse(text).compare(decimalValue(result)) === 0) return result;
  throw new JavaException('NumberFormatException', `${text} is not a whole number`);
}

/** The Java value of what a caller gives, before it gets its declared class. */
export function fromPlain(value: PlainValue): JavaValue {
  if (typeof value === 'number') return (value | 0) === value ? value : { type: 'Double', value };
  if (value === null || typeof value !== 'object') return value;
  if (value instanceof Date) return { type: 'Timestamp', value: value.getTime() };
  if (value instanceof Uint8Array) return { type: 'byte[]', value };
  return { type: 'List', value: value.map(fromPlain) };
}
