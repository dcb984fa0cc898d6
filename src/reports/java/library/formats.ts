/** `Locale`, and the classes that format and parse. The report's locale stands for Java's default. */
import { currentTime } from '../environment.ts';
import { illegalArgument } from '../errors.ts';
import { formatDate, parseDatePattern } from '../formats/date-format.ts';
import { parseDate } from '../formats/date-parsing.ts';
import {
  dateNames,
  type DateStyle,
  dateStyle,
  numberPattern,
  numberSymbols,
  stylePattern,
} from '../formats/locales.ts';
import { formatMessage } from '../formats/message-format.ts';
import { formatNumber, parseNumber } from '../formats/number-format.ts';
import { parseNumberPattern } from '../formats/number-pattern.ts';
import { printf } from '../formats/printf.ts';
import { doubleValue } from '../numbers.ts';
import { toText } from '../objects.ts';
import { type Contents, isDate, isNumber, type NumberSymbols, type Region } from '../values.ts';
import { constants, type Member, methods, named, statics } from './member.ts';

function dateFormat(pattern: string, locale: string, { timeZone }: Region) {
  parseDatePattern(pattern);
  return { pattern, locale, timeZone };
}

function styledFormat(region: Region, locale: string, date?: DateStyle, time?: DateStyle) {
  return dateFormat(stylePattern(locale, date, time), locale, region);
}

function decimalFormat(pattern: string, symbols: NumberSymbols): Contents['DecimalFormat'] {
  parseNumberPattern(pattern);
  return { pattern, symbols };
}

/** A factory of `NumberFormat`, with and without a locale. */
function numberFactory(name: `get${string}Instance`, patternIn: (locale: string) => string) {
  const make = (locale: string) => decimalFormat(patternIn(locale), numberSymbols(locale));
  return named(
    name,
    statics('DecimalFormat', {
      'get(): DecimalFormat': ({ locale }) => make(locale),
      'get(Locale): DecimalFormat': make,
    }),
  );
}

export const formatMembers = (): Member[] => [
  ...statics('String', {
    'format(String, Object...): String': printf,
    'format(Locale, String, Object...): String': (locale, format, args, { timeZone }) =>
      printf(format, args, { locale, timeZone }),
  }),
  ...methods('String', { 'formatted(Object...): String': printf }),
  ...statics('MessageFormat', { 'format(String, Object...): String': formatMessage }),
  ...constants('Locale', 'Locale', {
    ROOT: '',
    ENGLISH: 'en',
    FRENCH: 'fr',
    GERMAN: 'de',
    ITALIAN: 'it',
    US: 'en_US',
    UK: 'en_GB',
    CANADA: 'en_CA',
    FRANCE: 'fr_FR',
    GERMANY: 'de_DE',
    ITALY: 'it_IT',
  }),
  ...statics('Locale', {
    'new(String): Locale': (language) => language.toLowerCase(),
    'new(String, String): Locale': (language, country) =>
      [language.toLowerCase(), country.toUpperCase()].join(country && '_'),
    'forLanguageTag(String): Locale': (tag) => tag,
    'getDefault(): Locale': ({ locale }) => locale,
  }),
  ...methods('Locale', {
    'getLanguage(): String': (locale) => locale.split(/[-_]/)[0] ?? '',
    'getCountry(): String': (locale) => /[-_]([A-Z]{2})(?![A-Za-z])/.exec(locale)?.[1] ?? '',
    'toLanguageTag(): String': (locale) => locale.replaceAll('_', '-') || 'und',
  }),
  ...constants('SimpleDateFormat', 'int', { FULL: 0, LONG: 1, MEDIUM: 2, SHORT: 3, DEFAULT: 2 }),
  ...statics('SimpleDateFormat', {
    'new(): SimpleDateFormat': (region) => styledFormat(region, region.locale, 'short', 'short'),
    'new(String): SimpleDateFormat': (pattern, region) =>
      dateFormat(pattern, region.locale, region),
    'new(String, Locale): SimpleDateFormat': dateFormat,
    'getDateInstance(): SimpleDateFormat': (region) =>
      styledFormat(region, region.locale, 'medium'),
    'getDateInstance(int): SimpleDateFormat': (style, region) =>
      styledFormat(region, region.locale, dateStyle(style)),
    'getDateInstance(int, Locale): SimpleDateFormat': (style, locale, region) =>
      styledFormat(region, locale, dateStyle(style)),
    'getTimeInstance(int): SimpleDateFormat': (style, region) =>
      styledFormat(region, region.locale, undefined, dateStyle(style)),
    'getDateTimeInstance(): SimpleDateFormat': (region) =>
      styledFormat(region, region.locale, 'medium', 'medium'),
    'getDateTimeInstance(int, int): SimpleDateFormat': (date, time, region) =>
      styledFormat(region, region.locale, dateStyle(date), dateStyle(time)),
    'getDateTimeInstance(int, int, Locale): SimpleDateFormat': (date, time, locale, region) =>
      styledFormat(region, locale, dateStyle(date), dateStyle(time)),
  }),
  ...methods('SimpleDateFormat', {
    'format(Date): String': (format, time) => formatDate(time, format.pattern, format),
    'format(Object): String': (format, value) => {
      if (isDate(value)) return formatDate(value.value, format.pattern, format);
      if (isNumber(value)) return formatDate(doubleValue(value), format.pattern, format);
      throw illegalArgument(`cannot format ${toText(value, format).slice(0, 60)} as a date`);
    },
    'parse(String): Date': (format, text, now) =>
      parseDate(text, format.pattern, format, currentTime(now)),
  }),
  ...statics('DateFormatSymbols', {
    'new(): DateFormatSymbols': ({ locale }) => locale,
    'new(Locale): DateFormatSymbols': (locale) => locale,
    'getInstance(): DateFormatSymbols': ({ locale }) => locale,
  }),
  ...methods('DateFormatSymbols', {
    'getMonths(): String[]': (locale) => [...dateNames(locale).long.months, ''],
    'getShortMonths(): String[]': (locale) => [...dateNames(locale).short.months, ''],
    'getWeekdays(): String[]': (locale) => ['', ...dateNames(locale).long.weekdays],
    'getShortWeekdays(): String[]': (locale) => ['', ...dateNames(locale).short.weekdays],
  }),
  ...statics('DecimalFormat', {
    'new(): DecimalFormat': ({ locale }) => decimalFormat('#,##0.###', numberSymbols(locale)),
    'new(String): DecimalFormat': (pattern, { locale }) =>
      decimalFormat(pattern, numberSymbols(locale)),
    'new(String, DecimalFormatSymbols): DecimalFormat': decimalFormat,
  }),
  ...numberFactory('getInstance', () => '#,##0.###'),
  ...numberFactory('getNumberInstance', () => '#,##0.###'),
  ...numberFactory('getIntegerInstance', () => '#,##0'),
  ...numberFactory('getPercentInstance', (locale) => numberPattern(locale, 'percent')),
  ...numberFactory('getCurrencyInstance', (locale) => numberPattern(locale, 'currency')),
  ...methods('DecimalFormat', {
    'format(long): String': ({ pattern, symbols }, value) => formatNumber(value, pattern, symbols),
    'format(double): String': ({ pattern, symbols }, value) =>
      formatNumber({ type: 'Double', value }, pattern, symbols),
    'format(Object): String': ({ pattern, symbols }, value, region) => {
      if (isNumber(value)) return formatNumber(value, pattern, symbols);
      throw illegalArgument(`cannot format ${toText(value, region).slice(0, 60)} as a number`);
    },
    'parse(String): Number': ({ pattern, symbols }, text) => parseNumber(text, pattern, symbols),
  }),
  ...statics('DecimalFormatSymbols', {
    'new(): DecimalFormatSymbols': ({ locale }) => numberSymbols(locale),
    'new(Locale): DecimalFormatSymbols': numberSymbols,
    'getInstance(Locale): DecimalFormatSymbols': numberSymbols,
  }),
];
