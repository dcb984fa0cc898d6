/** Settles how a column writes its numbers and dates: once, from all its values and the locale. */
import { quoted } from '../../runtime/index.ts';
import { CellError } from '../csv-error.ts';
import type { NumericDate } from './dates.ts';
import { localeFormats, type DateOrder } from './locale.ts';
import type { DecimalMark } from './numbers.ts';
import type { ColumnProfiles, Example } from './column-profile.ts';

export interface FormatHints {
  readonly locale: string;
  /** Whether the locale was named for this file, rather than being the user's or the app's. */
  readonly localeIsStated: boolean;
  readonly dateOrder?: DateOrder | undefined;
  readonly separator: string;
  /** Reads the whole file the first time, so it is asked only when a value leaves a doubt. */
  readonly profiles: () => ColumnProfiles;
}

/** The decimal mark by which to read a column's `1.234` or `1,234`, whose own mark is `written`. */
export function inferDecimalMark(
  hints: FormatHints,
  column: number,
  written: DecimalMark,
): DecimalMark | CellError {
  const { locale, localeIsStated, separator } = hints;
  const columns = hints.profiles();
  const own = columns.get(column)?.marks ?? new Map<DecimalMark, Example>();
  const shown = only(own.keys());
  if (shown) return shown;

  const { decimalMark, groupMark } = localeFormats(locale);
  const byLocale = groupMark === written ? other(written) : decimalMark && written;
  if (localeIsStated && byLocale) return byLocale;
  if (own.size === 0) {
    const elsewhere = only([...columns.values()].flatMap(({ marks }) => [...marks.keys()]));
    // Spreadsheets separate by semicolons where the comma is the decimal mark, and otherwise by commas.
    const bySeparator: DecimalMark | undefined =
      separator === ',' ? '.' : separator === ';' ? ',' : undefined;
    const hints = [byLocale, bySeparator].filter((hint) => hint !== undefined);
    // With no locale to back it, a mark is taken for the decimal one only if nothing speaks against it.
    const isBacked = byLocale !== undefined || separator === ',' || bySeparator === written;
    const isPlain = hints.length === 0 && written === '.';
    const settled = elsewhere ?? (isBacked ? only(hints) : isPlain ? '.' : undefined);
    if (settled) return settled;
  }
  return new CellError(
    `could have a decimal mark or a thousands separator${disagreement(own)}`,
    {
      remedy: 'Write the numbers without thousands separators, and with other than three decimals.',
      withFlag: 'Say which with --locale: en-GB reads 1,234.5 and de-DE reads 1.234,5.',
    },
    true,
  );
}

const isoRemedy = 'Write the dates as year-month-day, such as 2024-12-31.';

/** The order in which to read a column's `03/04/2021`. */
export function inferDateOrder(hints: FormatHints, column: number): DateOrder | CellError {
  if (hints.dateOrder) return hints.dateOrder;
  const own = hints.profiles().get(column)?.orders ?? new Map<DateOrder, Example>();
  const mayUseLocale = own.size === 0 || hints.localeIsStated;
  return (
    only(own.keys()) ??
    (mayUseLocale ? localeFormats(hints.locale).dateOrder : undefined) ??
    new CellError(
      own.size === 0
        ? 'could have its day or its month first'
        : `is in a column that has both the day first and the month first${disagreement(own)}`,
      {
        remedy: isoRemedy,
        withFlag:
          'Say which with --date-format dd/MM/yyyy or --date-format MM/dd/yyyy, or with a --locale such as en-GB.',
      },
      true,
    )
  );
}

/** `21/04/03` may as well start with its year, which no other value of the column can rule out. */
export function ambiguousYear(hints: FormatHints, date: NumericDate): CellError | undefined {
  if (date.parts[2].length === 4 || hints.dateOrder) return undefined;
  if (date.parts[0].length === 1 || localeFormats(hints.locale).yearLast) return undefined;
  return new CellError(
    'could have its year first or last',
    {
      remedy: isoRemedy,
      withFlag: 'Say which with --date-format, such as dd/MM/yy, MM/dd/yy or yy/MM/dd.',
    },
    true,
  );
}

function other(mark: DecimalMark): DecimalMark {
  return mark === '.' ? ',' : '.';
}

function only<T>(values: Iterable<T>): T | undefined {
  const [first, ...others] = new Set(values);
  return others.length === 0 ? first : undefined;
}

function disagreement(examples: ReadonlyMap<string, Example>): string {
  const cited = [...examples.values()].map(({ cell, line }) => `${quoted(cell)} on line ${line}`);
  return cited.length > 1 ? `: compare ${cited.join(' with ')}` : '';
}
