/** Reads the patterns of Java's `DecimalFormat`. */
import { quoted } from '../../../runtime/values/text.ts';
import { illegalArgument } from '../errors.ts';
import type { NumberSymbols } from '../values.ts';
import { memoized } from './locales.ts';

/** The texts before and after the digits, as the pattern has them. */
export type Affixes = readonly [prefix: string, suffix: string];

export interface NumberPattern {
  readonly positive: Affixes;
  readonly negative: Affixes;
  /** The power of ten by which a percent or per-mille sign multiplies. */
  readonly shift: number;
  readonly leastWhole: number;
  /** It counts only with an exponent. */
  readonly mostWhole: number;
  readonly leastFraction: number;
  readonly mostFraction: number;
  /** 0 if digits are not grouped. */
  readonly groupSize: number;
  readonly alwaysShowsPoint: boolean;
  /** 0 if there is no exponent. */
  readonly exponentDigits: number;
}

const affix = String.raw`(?:'[^']*'|[^#0,.;'])*`;
/** Java takes digit signs that stray into the suffix as part of the number. */
const subpattern = String.raw`(${affix})([#0,.]*)(?:E(0+))?((?:'[^']*'|[^;'])*)`;
const shape = new RegExp(`^${subpattern}(?:;${subpattern})?$`);

export const parseNumberPattern = memoized((pattern): NumberPattern => {
  const malformed = () => illegalArgument(`${quoted(pattern)} is not a number pattern`);
  const parts = pattern.length > 1000 ? null : shape.exec(pattern);
  if (!parts) throw malformed();
  const [, prefix = '', written = '', exponent = '', tail = '', ...negativeParts] = parts;
  const [minusPrefix = '', , , minusTail = ''] = negativeParts;
  const withoutDigits = (text: string) => text.replace(/('[^']*')|[#0,.]/g, '$1');
  const unquoted = (text: string) => text.replace(/'[^']*'/g, '');
  const suffix = withoutDigits(tail);
  const minusSuffix = withoutDigits(minusTail);

  let number = pattern === '' ? '#,##0.'.padEnd(346, '#') : written;
  number += unquoted(tail).replace(/[^#0,.]/g, '');
  // With no zero at all, the digit beside the point is always shown.
  if (!number.includes('0')) number = number.replace(/#\.|^\.#/, (pair) => pair.replace('#', '0'));
  const [whole = '', fraction, ...more] = number.split('.');
  const digits = (whole + (fraction ?? '')).replaceAll(',', '');
  const isValid =
    more.length === 0 &&
    /^#*0*#*$/.test(digits) &&
    !/0.*#|,$/.test(whole) &&
    !/#.*0|,/.test(fraction ?? '');
  const multipliers = unquoted(prefix + suffix).match(/[%‰]/g) ?? [];
  if (!isValid || multipliers.length > 1) throw malformed();

  const hasNegative =
    pattern.replace(/;$/, '') !== prefix + written + (exponent && `E${exponent}`) + tail &&
    (minusPrefix !== prefix || minusSuffix !== suffix);
  const zeros = (text: string) => text.replace(/[^0]/g, '').length;
  return {
    positive: [prefix, suffix],
    negative: hasNegative ? [minusPrefix, minusSuffix] : [`-${prefix}`, suffix],
    shift: multipliers[0] === undefined ? 0 : multipliers[0] === '%' ? 2 : 3,
    leastWhole: zeros(whole),
    mostWhole: whole.replaceAll(',', '').length,
    leastFraction: zeros(fraction ?? ''),
    mostFraction: fraction?.length ?? 0,
    groupSize: whole.includes(',') ? whole.length - 1 - whole.lastIndexOf(',') : 0,
    alwaysShowsPoint: fraction !== undefined && (fraction === '' || whole === ''),
    exponentDigits: exponent.length,
  };
});

export function affixText(written: string, symbols: NumberSymbols): string {
  if (written === '') return '';
  return written.replace(/''|'((?:[^']|'')*)'|¤¤?|-/g, (found, inQuotes?: string) => {
    if (found === '-') return symbols.minus;
    if (found.startsWith('¤')) return found === '¤' ? symbols.currency : symbols.currencyCode;
    return (inQuotes ?? found).replaceAll("''", "'");
  });
}
