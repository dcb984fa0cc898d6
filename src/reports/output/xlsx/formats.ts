/** A field's value as a spreadsheet's number, with the format that matches its Java pattern. */
import { serialOf } from '../../../csv/xlsx/write/index.ts';
import { formatDate, parseDatePattern } from '../../java/formats/date-format.ts';
import { numberSymbols } from '../../java/formats/locales.ts';
import { type Affixes, affixText, parseNumberPattern } from '../../java/formats/number-pattern.ts';
import { datePattern } from '../../java/index.ts';
import type { TypedValue } from '../../layout/page.ts';

export interface Formatted {
  readonly value: number | boolean;
  readonly format?: string;
}

/** A spreadsheet keeps this many digits of a number. */
const keptDigits = 15;

/** There is none for a value that a cell could not show as the report does, which then stays text. */
export function formatted(typed: TypedValue, shown: string, locale: string): Formatted | undefined {
  if (typed.kind === 'boolean') return { value: typed.value };
  if (typed.kind === 'date') {
    const { wallClock } = typed;
    const format = dateFormat(datePattern(typed.pattern, locale), wallClock, locale);
    // A spreadsheet rounds a fraction of a second that it does not show, where Java drops it.
    const value = serialOf(
      format?.includes('.000') ? wallClock : Math.floor(wallClock / 1000) * 1000,
    );
    return value === undefined || format === undefined ? undefined : { value, format };
  }
  const { digits, pattern } = typed;
  const value = Number(digits);
  const [whole = '', fraction = ''] = digits.replace('-', '').split('.');
  const significant = shown.replace(/\D/g, '').replace(/^0+|0+$/g, '');
  const losesDigits = significant.length > keptDigits && String(value) !== digits;
  if (!Number.isFinite(value) || whole.length > keptDigits || losesDigits) return undefined;
  if (pattern?.trim()) {
    const format = numberFormat(pattern, value, locale);
    return format === undefined ? undefined : { value, format };
  }
  return {
    value,
    format: fraction === '' ? '0' : `0.${'0'.repeat(Math.min(fraction.length, 30))}`,
  };
}

function literal(text: string): string {
  return /^[ ,./:-]*$/.test(text)
    ? text.replace(/[,./]/g, '\\$&')
    : `"${text.replaceAll('"', '"\\""')}"`;
}

function numberFormat(written: string, value: number, locale: string): string | undefined {
  const pattern = parseNumberPattern(written);
  const { leastWhole, leastFraction, shift, exponentDigits } = pattern;
  // A spreadsheet cannot multiply by a thousand, and multiplies by a hundred for each percent sign.
  const signs = (value < 0 ? pattern.negative : pattern.positive).join('').split('%').length - 1;
  if (shift === 3 || (shift === 2 && signs !== 1)) return undefined;
  const places = Math.min(pattern.mostFraction, 30);
  // A spreadsheet would show the point of `0.##` even with no digit after it.
  const isWhole = leastFraction === 0 && Number.isInteger(+(value * 10 ** shift).toFixed(places));
  const fraction = '0'.repeat(leastFraction).padEnd(places, '#');
  const width = Math.max(1, exponentDigits > 0 ? pattern.mostWhole : pattern.groupSize > 0 ? 4 : 1);
  const whole = '0'.repeat(leastWhole || Number(leastFraction === 0)).padStart(width, '#');
  const digits =
    (pattern.groupSize > 0 ? whole.replace(/(?=...$)/, ',') : whole) +
    (places === 0 || (isWhole && exponentDigits === 0) ? '' : `.${fraction}`) +
    (exponentDigits > 0 ? `E+${'0'.repeat(exponentDigits)}` : '');
  const section = (affixes: Affixes) =>
    affixes
      .map((affix) => affixText(affix, numberSymbols(locale)))
      .map((text) => (shift === 2 ? text.split('%').map(literal).join('%') : literal(text)))
      .join(digits);
  const [positive, negative] = [section(pattern.positive), section(pattern.negative)];
  return negative === `-${positive}` ? positive : `${positive};${negative}`;
}

function dateFormat(pattern: string, wallClock: number, locale: string): string | undefined {
  const parts = parseDatePattern(pattern);
  const lettersOf = (some: typeof parts) =>
    some.map((part) => (typeof part === 'string' ? '' : part.letter)).join('');
  const letters = lettersOf(parts);
  // A spreadsheet has a clock of 12 hours exactly if it shows AM or PM.
  if (letters.includes('a') ? !/^[^H]*h[^H]*$/.test(letters) : letters.includes('h'))
    return undefined;
  const year = (letter: string) => formatDate(wallClock, letter, { locale, timeZone: 'UTC' });
  if (letters.includes('Y') && year('Y') !== year('y')) return undefined;
  const codes = parts.map((part, at) => {
    if (typeof part === 'string') {
      const next = parts[at + 1];
      return part === '.' && typeof next === 'object' && next.letter === 'S' ? part : literal(part);
    }
    const { letter, count } = part;
    if (letter === 'y' || letter === 'Y') return count === 2 ? 'yy' : 'yyyy';
    // A spreadsheet reads `m` and `mm` as minutes after an hour or before a second, and else as the month.
    const meansMinutes = () =>
      /[Hh]$/.test(lettersOf(parts.slice(0, at))) || lettersOf(parts.slice(at + 1)).startsWith('s');
    if (letter === 'M' || letter === 'L')
      return count <= 2 && meansMinutes() ? undefined : 'm'.repeat(Math.min(count, 4));
    if (letter === 'E') return count >= 4 ? 'dddd' : 'ddd';
    if (letter === 'a') return 'AM/PM';
    if (letter === 'S')
      return parts[at - 1] === '.' && count === 3 && lettersOf(parts.slice(0, at)).endsWith('s')
        ? '000'
        : undefined;
    if (letter === 'm' && !meansMinutes()) return undefined;
    return 'dHhms'.includes(letter) ? letter.toLowerCase().repeat(Math.min(count, 2)) : undefined;
  });
  return codes.includes(undefined) ? undefined : codes.join('');
}
