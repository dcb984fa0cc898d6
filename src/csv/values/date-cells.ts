import { instantAt, isInCalendar } from '../../runtime/index.ts';
import { CellDoubt, CellError } from '../csv-error.ts';
import { adviceOn, type ColumnFormat } from './column-format.ts';
import {
  dayLength,
  inOrder,
  numericDate,
  type NumericDate,
  packedDate,
  unambiguousDate,
} from './dates.ts';
import { localeFormats, type DateOrder } from './locale.ts';
import { isPeriodHeader, startOfPeriod } from './periods.ts';
import { ambiguousYear, withCentury } from './short-years.ts';
import { dayOf, instantOf, type Reading } from './zones.ts';

const notDate = new CellError('is not a date', {
  remedy:
    'Write a day that exists, as in 2024-12-31 or 31 Dec 2024, with a time such as 14:30 if any.',
});
const serialNumber = new CellError(
  "is not a date, though it may be a spreadsheet's number for one",
  {
    remedy: 'Format the column as dates, and save the file again.',
  },
);

const orderNames: Record<DateOrder, string> = {
  'day-first': 'day, month, year',
  'month-first': 'month, day, year',
  'year-first': 'year, month, day',
};

type DateReader = (cell: string) => NonNullable<Reading>;

function reader(
  format: ColumnFormat,
  parseIso: (iso: string, format: ColumnFormat) => Reading,
): DateReader {
  const { dateOrder: stated } = format.settings;
  const months = () => localeFormats(format.file.locale).months;
  const parse = withCentury(format, (iso) => parseIso(iso, format));
  const holdsPeriods = !stated && isPeriodHeader(format.subject.header);
  let order: DateOrder | CellError | undefined;

  function readNumeric(date: NumericDate): NonNullable<Reading> {
    const doubt = ambiguousYear(format, date);
    if (doubt) return doubt;
    order ??= format.dateOrder();
    if (order instanceof CellError) {
      const dayFirst = parse(inOrder(date, 'day-first'));
      const monthFirst = parse(inOrder(date, 'month-first'));
      // The third of March is that in either order, and the 31st of February in neither.
      return valueOf(dayFirst) === valueOf(monthFirst) ? (dayFirst ?? notDate) : order;
    }
    const value = parse(inOrder(date, order));
    if (value !== null) return value;
    const fitsOther = parse(inOrder(date, order === 'day-first' ? 'month-first' : 'day-first'));
    return new CellError(
      `is not a date in the order ${orderNames[order]}`,
      fitsOther === null
        ? notDate.advice
        : {
            remedy: adviceOn('order').remedy,
            withFlag:
              'Correct it or, if the whole column is in that order, say so with --date-format.',
          },
    );
  }

  return (cell) => {
    const date = numericDate(cell) ?? (stated && packedDate(cell, stated));
    if (date) return readNumeric(date);
    const value =
      parseIso(cell, format) ??
      parse(unambiguousDate(cell.replace(/\s/g, ' '), months, stated) ?? '') ??
      (holdsPeriods ? parse(startOfPeriod(cell) ?? '') : null);
    return value ?? (/^\d{5}(?:[.,]\d+)?$/.test(cell) ? serialNumber : notDate);
  };
}

function valueOf(reading: Reading): number | undefined {
  if (reading instanceof CellDoubt) return reading.value;
  return typeof reading === 'number' ? reading : undefined;
}

/** Enough for a century of days. */
const daysKept = 40_000;

/** A file has far fewer days than rows, so each spelling is read once. */
export function dateReader(format: ColumnFormat): DateReader {
  const read = reader(format, dayOf);
  const known = new Map<string, NonNullable<Reading>>();
  return (cell) => {
    let day = (cell.length === 10 ? isoDay(cell) : undefined) ?? known.get(cell);
    if (day === undefined) {
      if (known.size >= daysKept) known.clear();
      // A cell is a slice of a large piece of the file, which it would keep alive. Its copy does not.
      known.set(Buffer.from(cell).toString(), (day = read(cell)));
    }
    return day;
  };
}

/** A day of ten characters, and a time of day in fixed places: what nearly every program writes. */
const usualDatetime = /^[\d/.-]{10}[T ](?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d{3})?)?Z?$/;

export function datetimeReader(format: ColumnFormat): DateReader {
  const zone = format.subject.timeZone;
  const read = reader(format, instantOf);
  const readDay = dateReader(format);
  return (cell) => {
    const day = usualDatetime.test(cell) && (isoDay(cell) ?? readDay(cell.slice(0, 10)));
    if (typeof day !== 'number') return read(cell);
    const minutes = twoDigits(cell, 11) * 60 + twoDigits(cell, 14);
    const seconds = minutes * 60 + (cell.length >= 19 ? twoDigits(cell, 17) : 0);
    const wall = day + seconds * 1000 + (cell.length >= 23 ? Number(cell.slice(20, 23)) : 0);
    const instant = cell.endsWith('Z') ? wall : instantAt(wall, zone);
    return isInCalendar(instant) ? instant : notDate;
  };
}

const isoStart = /^[12]\d{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])/;

/** The start of each month seen so far, from the year 1000. `Date.UTC` is slow beside a look-up. */
const monthStarts = new Float64Array(2000 * 12);

/** The day at the start of the cell, if it is in ISO form and every month has it. */
function isoDay(cell: string): number | undefined {
  if (!isoStart.test(cell)) return undefined;
  const month =
    (twoDigits(cell, 0) * 100 + twoDigits(cell, 2) - 1000) * 12 + twoDigits(cell, 5) - 1;
  const start = (monthStarts[month] ||= Date.UTC(1000, month));
  return start + (twoDigits(cell, 8) - 1) * dayLength;
}

function twoDigits(text: string, at: number): number {
  return (text.charCodeAt(at) - 48) * 10 + text.charCodeAt(at + 1) - 48;
}
