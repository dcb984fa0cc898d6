/** DHIS2's names for periods, such as `202403`, `2024Q1` and `2024W10`. */
import { dayLength } from './dates.ts';

const weekdays = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];
const firstMonths: Partial<Record<string, number>> = { '': 0, April: 3, July: 6, Oct: 9 };

export function isPeriodHeader(header: string): boolean {
  return /^(?:pe|period ?(?:id|code)?)$/i.test(header);
}

/** The period's first day, in ISO form. */
export function startOfPeriod(cell: string): string | undefined {
  const [, digits, rest = ''] = /^((?:19|20)\d\d)(.*)$/.exec(cell) ?? [];
  if (digits === undefined) return undefined;
  const year = Number(digits);
  const month = firstMonthOf(rest);
  const start = month === undefined ? startOfWeek(year, rest) : Date.UTC(year, month);
  return start === undefined ? undefined : new Date(start).toISOString().slice(0, 10);
}

function firstMonthOf(period: string): number | undefined {
  const number = Number(/\d+/.exec(period)?.[0]) - 1;
  if (/^(?:0[1-9]|1[0-2])$/.test(period)) return number;
  if (/^Q[1-4]$/.test(period)) return number * 3;
  if (/^S[12]$/.test(period)) return number * 6;
  if (/^AprilS[12]$/.test(period)) return 3 + number * 6;
  return /^(?:April|July|Oct|)$/.test(period) ? firstMonths[period] : undefined;
}

/** The first week is the one that holds the fourth of January, whichever day it starts on. */
function startOfWeek(year: number, period: string): number | undefined {
  const [, weekday = 'Mon', week] =
    /^(Wed|Thu|Sat|Sun)?W(0?[1-9]|[1-4]\d|5[0-3])$/.exec(period) ?? [];
  if (week === undefined) return undefined;
  const firstWeekOf = (each: number) => {
    const fourth = new Date(Date.UTC(each, 0, 4));
    return (
      fourth.getTime() - ((fourth.getUTCDay() - weekdays.indexOf(weekday) + 7) % 7) * dayLength
    );
  };
  const start = firstWeekOf(year) + (Number(week) - 1) * 7 * dayLength;
  return start < firstWeekOf(year + 1) ? start : undefined;
}
