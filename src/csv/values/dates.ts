/** Dates as people write them, respelt in ISO form for the runtime's own parser. A year of two digits stays so. */
import { type DateOrder, monthKey } from './locale.ts';

export const dayLength = 86_400_000;

/** Three numbers of which the first is no four-digit year, and then perhaps a time. */
export interface NumericDate {
  readonly parts: readonly [string, string, string];
  readonly time: string;
}

const time = '(?:(?:T|,? +(?:at +)?)(\\d.*))?';
const yearFirst = new RegExp(`^(\\d{4})([-/.]) ?(\\d\\d?)\\2 ?(\\d\\d?)\\.?${time}$`);
const numeric = new RegExp(`^(\\d\\d?)([-/. ]) ?(\\d\\d?)\\2 ?(\\d{4}|\\d\\d)\\.?${time}$`);

const weekday = '(?:[\\p{L}-]+\\.?,? +)??';
const day = '(?<day>\\d\\d?)(?:st|nd|rd|th|er|º|\\.)?';
const month = '(?<month>[\\p{L}\\p{M}]{3,}\\.?)';
const gap = '(?: (?:de|of) |,? +|[-/.]?)';
const named = [
  `${weekday}${day}${gap}${month}${gap}(?<year>\\d{4}|\\d\\d)`,
  `${weekday}${month}${gap}${day}(?:,? +|[-/,])(?<year>\\d{4}|\\d\\d)`,
  `(?<year>\\d{4})${gap}${month}${gap}${day}`,
].map((date) => new RegExp(`^${date}${time}$`, 'iu'));

export function numericDate(cell: string): NumericDate | undefined {
  const found = numeric.exec(cell);
  if (!found) return undefined;
  const [, first = '', , second = '', third = '', rest = ''] = found;
  return { parts: [first, second, third], time: rest };
}

/** Digits with nothing between them, which only a stated order can split. */
export function packedDate(cell: string, order: DateOrder): NumericDate | undefined {
  const isPacked = /^\d{6}$/.test(cell) || (order !== 'year-first' && /^\d{8}$/.test(cell));
  if (!isPacked) return undefined;
  return { parts: [cell.slice(0, 2), cell.slice(2, 4), cell.slice(4)], time: '' };
}

/** The order that the cell's writer must have been using, if the cell shows it. */
export function orderShownBy({ parts }: NumericDate): DateOrder | undefined {
  const [first, second] = [Number(parts[0]), Number(parts[1])];
  if (first > 12 && first <= 31 && second <= 12) return 'day-first';
  return second > 12 && second <= 31 && first <= 12 ? 'month-first' : undefined;
}

export function readsTwoWays({ parts }: NumericDate): boolean {
  const [first, second] = [Number(parts[0]), Number(parts[1])];
  return first !== second && Math.min(first, second) > 0 && Math.max(first, second) <= 12;
}

export function inOrder({ parts: [a, b, c], time: rest }: NumericDate, order: DateOrder): string {
  if (order === 'year-first') return iso(a, b, c, rest);
  return order === 'day-first' ? iso(c, b, a, rest) : iso(c, a, b, rest);
}

/** A date that reads in only one way, because it starts with its year or names its month. */
export function unambiguousDate(
  cell: string,
  months: () => ReadonlyMap<string, number>,
  stated?: DateOrder,
) {
  const found = yearFirst.exec(cell);
  if (found) return iso(found[1] ?? '', found[3] ?? '', found[4] ?? '', found[5] ?? '');
  for (const shape of named) {
    const parts = shape.exec(cell);
    const { year = '', month: name = '', day: date = '' } = parts?.groups ?? {};
    const number = parts && months().get(monthKey(name));
    if (!number) continue;
    // 24-Dec-31 ends with its year, unless the order is stated to be the other.
    const isReversed = stated === 'year-first' && shape === named[0] && year.length === 2;
    const [y, d] = isReversed ? [date.padStart(2, '0'), year] : [year, date];
    return iso(y, String(number), d, parts[4] ?? '');
  }
  return undefined;
}

function iso(year: string, monthNumber: string, date: string, rest: string): string {
  return `${year}-${monthNumber}-${date} ${clockTime(rest)}`;
}

/** Respells `2:05 pm` and `14h05`. A zone may follow. */
function clockTime(text: string): string {
  const twelveHour = /^(0?[1-9]|1[0-2])((?::\d\d){0,2}(?:\.\d+)?)\s*([ap])\.? ?m\b\.?(.*)$/i.exec(
    text,
  );
  if (!twelveHour) return text.replace(/^(\d\d?)h(?=\d\d)/, '$1:');
  const [, hour, minutes = '', half = '', zone = ''] = twelveHour;
  const hours = (Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
  return `${hours}${minutes || ':00'}${zone}`;
}

/** The order in `dd/MM/yyyy`, `MM-DD-YY HH:mm`, `%d.%m.%Y` or `dmy`. */
export function orderOfFormat(format: string): DateOrder | undefined {
  const letters = /^[^a-z]*(d+|m+|y+)[^a-z]*(d+|m+|y+)[^a-z]*(d+|m+|y+)/.exec(format.toLowerCase());
  const orders: Record<string, DateOrder> = {
    dmy: 'day-first',
    mdy: 'month-first',
    ymd: 'year-first',
  };
  return orders[(letters ?? []).slice(1).reduce((all, run) => all + run.charAt(0), '')];
}
