/** What a locale decides, read from `Intl`, which has the same source (CLDR) as Java 9 and later. */
import { illegalArgument } from '../errors.ts';
import type { NumberSymbols } from '../values.ts';

const resultsKept = 500;

/** Remembers a function's results, and forgets them all when there are too many. */
export function memoized<Result>(compute: (key: string) => Result): (key: string) => Result {
  const results = new Map<string, Result>();
  return (key) => {
    let result = results.get(key);
    if (result === undefined) {
      if (results.size >= resultsKept) results.clear();
      results.set(key, (result = compute(key)));
    }
    return result;
  };
}

/** An unknown locale counts as English, whatever this machine's own is. */
const intlLocale = memoized((locale) => {
  try {
    const [known = 'en'] = Intl.NumberFormat.supportedLocalesOf(locale.replaceAll('_', '-'));
    return new Intl.Locale(known, { calendar: 'gregory', numberingSystem: 'latn' });
  } catch {
    return new Intl.Locale('en');
  }
});

const currencies = new Map(
  `US:USD GB:GBP ZA:ZAR KE:KES TZ:TZS UG:UGX RW:RWF NG:NGN GH:GHS ZM:ZMW MW:MWK MZ:MZN BW:BWP NA:NAD
   ET:ETB IN:INR AU:AUD CA:CAD NZ:NZD CH:CHF BR:BRL JP:JPY CN:CNY RU:RUB DE:EUR FR:EUR IT:EUR ES:EUR
   PT:EUR NL:EUR IE:EUR GR:EUR BE:EUR AT:EUR FI:EUR`
    .split(/\s+/)
    .map((pair) => [pair.slice(0, 2), pair.slice(3)]),
);

function sampleParts(locale: string, style: NumberStyle): Intl.NumberFormatPart[] {
  const tag = intlLocale(locale);
  const currency = currencies.get(tag.region ?? '') ?? 'XXX';
  return new Intl.NumberFormat(tag, { style, currency }).formatToParts(-1234567.5);
}

export const numberSymbols = memoized((locale): NumberSymbols => {
  const part = (style: NumberStyle, type: string) =>
    sampleParts(locale, style).find((each) => each.type === type)?.value ?? '';
  const currencyCode = currencies.get(intlLocale(locale).region ?? '') ?? 'XXX';
  return {
    decimal: part('decimal', 'decimal'),
    group: part('decimal', 'group'),
    minus: part('decimal', 'minusSign'),
    currency: currencyCode === 'XXX' ? '¤' : part('currency', 'currency'),
    currencyCode,
  };
});

type NumberStyle = 'decimal' | 'percent' | 'currency';

const numberPatterns = memoized((locale) => {
  const patternOf = (style: NumberStyle) =>
    sampleParts(locale, style)
      .map(({ type, value }, at, parts) => {
        if (type === 'integer') return parts[at + 1]?.type === 'group' ? '' : '#,##0';
        if (type === 'fraction') return `.${'0'.repeat(value.length)}`;
        return type === 'currency'
          ? '¤'
          : type === 'literal' || type === 'percentSign'
            ? value
            : '';
      })
      .join('');
  return { decimal: '#,##0.###', percent: patternOf('percent'), currency: patternOf('currency') };
});

export function numberPattern(locale: string, style: NumberStyle): string {
  return numberPatterns(locale)[style];
}

function dateParts(locale: string, options: Intl.DateTimeFormatOptions) {
  const format = new Intl.DateTimeFormat(intlLocale(locale), { timeZone: 'UTC', ...options });
  return (time: number) => format.formatToParts(time);
}

/** Months start with January, and weekdays with Sunday. */
export const dateNames = memoized((locale) => {
  const names = (type: string, options: Intl.DateTimeFormatOptions, times: number[]) =>
    times.map(dateParts(locale, options)).map((parts) => {
      return parts.find((part) => part.type === type)?.value ?? '';
    });
  const months = Array.from({ length: 12 }, (_, month) => Date.UTC(2001, month, 15));
  const days = Array.from({ length: 7 }, (_, day) => Date.UTC(2001, 0, 7 + day));
  const forms = (width: 'long' | 'short') => {
    const monthsAlone = names('month', { month: width }, months);
    const inDates = names('month', { month: width, day: 'numeric' }, months);
    return {
      monthsAlone,
      months: inDates.map((name, at) => (/^\d+$/.test(name) ? (monthsAlone[at] ?? name) : name)),
      weekdays: names('weekday', { weekday: width, month: 'long', day: 'numeric' }, days),
    };
  };
  return {
    long: forms('long'),
    short: forms('short'),
    halves: names('dayPeriod', { hour: 'numeric', hour12: true }, [0, 13 * 3_600_000]),
    eras: names('era', { era: 'short' }, [-1e14, 0]),
  };
});

/** Sunday is 0. The first week of a year or a month has at least `leastDays` days in it. */
export const weekRule = memoized((locale) => {
  interface WeekInfo {
    firstDay: number;
  }
  const tag: Intl.Locale & { weekInfo?: WeekInfo; getWeekInfo?: () => WeekInfo } =
    intlLocale(locale);
  if (tag.region === undefined) return { firstDay: 0, leastDays: 1 };
  const { firstDay = 7 } = tag.getWeekInfo?.() ?? tag.weekInfo ?? {};
  // Newer versions of `Intl` no longer say which regions follow ISO 8601.
  const iso = 'AT BE BG CH CZ DE DK EE ES FI FR GB GR HU IE IS IT LT LU NL NO PL PT RU SE SK';
  return { firstDay: firstDay % 7, leastDays: iso.includes(tag.region) ? 4 : 1 };
});

/** In the order of the `DateFormat` constants. */
const dateStyles = ['full', 'long', 'medium', 'short'] as const;

export type DateStyle = (typeof dateStyles)[number];

export function dateStyle(constant: number): DateStyle {
  const style = dateStyles[constant];
  if (!style) throw illegalArgument(`${constant} is not a date style`);
  return style;
}

export function namedDateStyle(name: string | undefined): DateStyle | undefined {
  return name === 'default' ? 'medium' : dateStyles.find((style) => style === name);
}

const stylePatterns = memoized((key) => {
  const [date, time, locale = ''] = key.split(' ');
  const options = { dateStyle: namedDateStyle(date), timeStyle: namedDateStyle(time) };
  // Every field of this time has one digit, so its width shows whether the locale pads it.
  const parts = dateParts(locale, options)(Date.UTC(2001, 0, 2, 3, 4, 5));
  const hour = parts.some(({ type }) => type === 'dayPeriod') ? 'h' : 'H';
  const letters: Partial<Record<string, string>> = { day: 'd', hour, minute: 'm', second: 's' };
  const patternOf = ({ type, value }: Intl.DateTimeFormatPart) => {
    if (type === 'year') return value.length === 2 ? 'yy' : 'y';
    if (type === 'weekday') return 'EEEE';
    if (type === 'dayPeriod') return 'a';
    if (type === 'timeZoneName') return time === 'full' ? 'zzzz' : 'z';
    if (type === 'month' && !/^\d+$/.test(value)) return date === 'medium' ? 'MMM' : 'MMMM';
    const letter = type === 'month' ? 'M' : letters[type];
    if (letter !== undefined) return letter.repeat(value.length);
    return `'${value.replaceAll("'", "''").replaceAll('\u202f', ' ')}'`;
  };
  return parts.map(patternOf).join('');
});

/** The pattern of `DateFormat.getDateTimeInstance`. A style that is left out hides that half. */
export function stylePattern(locale: string, date?: DateStyle, time?: DateStyle): string {
  return stylePatterns(`${date ?? ''} ${time ?? ''} ${locale}`);
}

/** `Intl` knows a zone's abbreviation only in the English of a country that uses it. */
const zoneFormats = memoized((key) => {
  const [width, timeZone] = key.split(' ');
  const timeZoneName = width === 'long' ? 'long' : 'short';
  return ['en-US', 'en-ZA', 'en-GB', 'en-IN', 'en-AU'].map(
    (locale) => new Intl.DateTimeFormat(locale, { timeZone, timeZoneName }),
  );
});

export function zoneName(time: number, zone: string, width: 'long' | 'short'): string {
  let name = '';
  for (const format of zoneFormats(`${width} ${zone}`)) {
    // `Intl` has no names for the years before 1970.
    const parts = format.formatToParts(Math.max(0, time));
    name = parts.find(({ type }) => type === 'timeZoneName')?.value ?? '';
    if (!/\d/.test(name)) break;
  }
  return name;
}
