/** How a text field shows its value. */
import { toText } from '../objects.ts';
import { isDate, isNumber, type JavaValue, type Region } from '../values.ts';
import { formatDate } from './date-format.ts';
import { namedDateStyle, numberSymbols, stylePattern } from './locales.ts';
import { formatNumber } from './number-format.ts';

/** A pattern counts only for a number or a date. Null gives `null`. Throws for a malformed pattern. */
export function formatValue(value: JavaValue, pattern: string | undefined, region: Region): string {
  if (typeof value === 'string') return value;
  if (isDate(value)) return formatDate(value.value, datePattern(pattern, region.locale), region);
  if (!isNumber(value) || !pattern?.trim()) return toText(value, region);
  return formatNumber(value, pattern, numberSymbols(region.locale));
}

/** A field may name styles in place of a pattern: `medium`, or `long,hide` for the date alone. */
export function datePattern(pattern: string | undefined, locale: string): string {
  if (!pattern?.trim()) return stylePattern(locale, 'short', 'short');
  if (!/^(?:(?:default|short|medium|long|full|hide),?){1,2}$/i.test(pattern)) return pattern;
  const [date, time = date] = pattern.toLowerCase().split(',');
  return stylePattern(locale, namedDateStyle(date), namedDateStyle(time));
}
