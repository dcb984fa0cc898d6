/** What a locale says about numbers and dates. */
import type { DecimalMark } from './numbers.ts';

export type DateOrder = 'day-first' | 'month-first' | 'year-first';

export interface LocaleFormats {
  readonly decimalMark?: DecimalMark;
  /** Absent where thousands are set apart by something else, such as a space. */
  readonly groupMark?: DecimalMark;
  /** Whether its standard has a decimal comma, while many of its people write 1,234.5. */
  readonly usesBothMarks?: boolean;
  /** Of a date whose year comes last. */
  readonly dateOrder?: DateOrder;
  /** Whether its short dates have the year last, so that one of two digits can be found. */
  readonly yearLast?: boolean;
  /** Month numbers by `monthKey`: its own names and the English ones. */
  readonly months: ReadonlyMap<string, number>;
}

const known = new Map<string, LocaleFormats>();
const localesKept = 100;

export function isLocale(locale: string): boolean {
  try {
    return Intl.DateTimeFormat.supportedLocalesOf(locale.replaceAll('_', '-')).length > 0;
  } catch {
    return false;
  }
}

/** `en` is every app's default, and is written both ways round the world, so it settles nothing. */
export function localeFormats(locale: string): LocaleFormats {
  let formats = known.get(locale);
  if (!formats) {
    const tag = locale.replaceAll('_', '-');
    formats = tag.toLowerCase() === 'en' || !isLocale(tag) ? { months: monthsOf([]) } : lookUp(tag);
    if (known.size >= localesKept) known.clear();
    known.set(locale, formats);
  }
  return formats;
}

function lookUp(locale: string): LocaleFormats {
  const number = new Intl.NumberFormat(locale, { numberingSystem: 'latn' }).formatToParts(
    1234567.5,
  );
  const mark = (type: string) => {
    const found = number.find((part) => part.type === type)?.value;
    return found === '.' || found === ',' ? found : undefined;
  };
  const first = (month: 'numeric' | 'long') =>
    new Intl.DateTimeFormat(locale, { year: 'numeric', month, day: 'numeric' })
      .formatToParts(0)
      .find(({ type }) => type === 'year' || type === 'month' || type === 'day')?.type;
  // South Africa's short dates start with the year, but those that do not start with the day.
  const isDayFirst =
    first('numeric') === 'day' || (first('numeric') === 'year' && first('long') === 'day');
  return {
    decimalMark: mark('decimal'),
    groupMark: mark('group'),
    usesBothMarks: mark('decimal') === ',' && /^en-|-ZA$/i.test(locale),
    dateOrder: isDayFirst ? 'day-first' : first('numeric') === 'month' ? 'month-first' : undefined,
    yearLast: first('numeric') !== 'year',
    months: monthsOf([locale]),
  };
}

export function monthKey(name: string): string {
  return name
    .toLowerCase()
    .normalize('NFD')
    .replace(/[\p{Mark}.]/gu, '');
}

const english =
  'january february march april may june july august september october november december'.split(
    ' ',
  );

function monthsOf(locales: readonly string[]): Map<string, number> {
  const formats = locales.flatMap((locale) =>
    (['long', 'short'] as const).flatMap((month) =>
      // Many languages inflect a month that follows a day.
      ([undefined, 'numeric'] as const).map(
        (day) =>
          new Intl.DateTimeFormat(locale, { month, day, timeZone: 'UTC', calendar: 'gregory' }),
      ),
    ),
  );
  const months = new Map([['sept', 9]]);
  english.forEach((name, index) => months.set(name, index + 1).set(name.slice(0, 3), index + 1));
  for (const format of formats) {
    for (let month = 1; month <= 12; month++) {
      const parts = format.formatToParts(Date.UTC(2000, month - 1, 15));
      const name = parts.find(({ type }) => type === 'month') ?? parts[0];
      if (name) months.set(monthKey(name.value), month);
    }
  }
  return months;
}
