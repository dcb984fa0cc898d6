/** Java's `MessageFormat`, less its choice formats. */
import { quoted } from '../../../runtime/values/text.ts';
import { checkTextLength, illegalArgument } from '../errors.ts';
import { toText } from '../objects.ts';
import { isDate, isNumber, type JavaValue, type Region } from '../values.ts';
import { formatDate } from './date-format.ts';
import { namedDateStyle, numberPattern, numberSymbols, stylePattern } from './locales.ts';
import { formatNumber } from './number-format.ts';

export function formatMessage(pattern: string, args: readonly JavaValue[], region: Region): string {
  let length = 0;
  return pattern.replace(/''|'((?:[^']|'')*)'?|\{[^{}]*\}?/g, (found, inQuotes?: string) => {
    if (!found.startsWith('{')) return (inQuotes ?? found).replaceAll("''", "'");
    const [, index, kind, style] = /^\{(\d+)(?:,\s*(\w+)\s*(?:,(.*))?)?\}$/.exec(found) ?? [];
    const value = args[Number(index)];
    if (index !== undefined && value === undefined) return `{${index}}`;
    const text = value === undefined ? value : argumentText(value, kind, style, region);
    if (text === undefined) throw illegalArgument(`cannot fill in ${quoted(found)}`);
    checkTextLength((length += text.length));
    return text;
  });
}

function argumentText(
  value: JavaValue,
  kind: string | undefined,
  style: string | undefined,
  region: Region,
): string | undefined {
  const { locale } = region;
  const name = style?.trim();
  if (isNumber(value) && (kind ?? 'number') === 'number') {
    const isNamed = name === undefined || name === 'currency' || name === 'percent';
    const pattern = isNamed ? numberPattern(locale, name ?? 'decimal') : (style ?? '');
    return formatNumber(value, name === 'integer' ? '#,##0' : pattern, numberSymbols(locale));
  }
  if (isDate(value) && kind === undefined) {
    return formatDate(value.value, stylePattern(locale, 'short', 'short'), region);
  }
  if (isDate(value) && (kind === 'date' || kind === 'time')) {
    const named = namedDateStyle(name ?? 'medium');
    const standard =
      kind === 'date' ? stylePattern(locale, named) : stylePattern(locale, undefined, named);
    return formatDate(value.value, named ? standard : (style ?? ''), region);
  }
  return kind === undefined || value === null ? toText(value, region) : undefined;
}
