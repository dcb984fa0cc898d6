/** Reads a number as a person types it, with or without the separators that a page shows. */
import { normaliseLocale } from '../../../model/index.ts';
import { decimalMarkOf } from '../../../runtime/index.ts';

/** Whether the locale writes `1.500,25`. Anywhere else, a single point is a decimal point. */
function groupsByPoint(locale: string): boolean {
  return new Intl.NumberFormat(normaliseLocale(locale)).format(10_000).includes('.');
}

const ungrouped = /^(\d*)(?:[.,](\d*))?(e[+-]?\d+)?$/i;

/** In threes, or in the twos of India. */
const grouped = /^([1-9]\d{0,2}([\s,.'’])(?:(?:\d{3}\2)*|(?:\d{2}\2)+)\d{3})(?:(?!\2)[.,](\d*))?$/;

export interface Readings {
  /** If its one mark, if any, is a decimal mark. Many phones offer only a comma. */
  readonly plain?: string;
  /** If its first mark separates thousands. */
  readonly grouped?: string;
}

/** What a text can mean, each in JavaScript's spelling with all of its digits. */
export function readingsOf(text: string): Readings {
  if (text.length > 400 || !/^[+\-−]?[.,]?\d/.test(text)) return {};
  const sign = /^[-−]/.test(text) ? '-' : '';
  const unsigned = text.replace(/^[+\-−]/, '');
  const spell = (whole: string, fraction?: string, exponent = '') =>
    `${sign}${whole.replace(/\D/g, '') || '0'}${fraction ? `.${fraction}` : ''}${exponent}`;
  const [, whole, fraction, exponent] = ungrouped.exec(unsigned) ?? [];
  const [, groups, , rest] = grouped.exec(unsigned) ?? [];
  return {
    plain: whole === undefined ? undefined : spell(whole, fraction, exponent),
    grouped: groups === undefined ? undefined : spell(groups, rest),
  };
}

/**
 * Whether a text such as `1,500`, which has both readings, may be a thousand to this user. In a
 * decimal, the mark that their pages show is always the decimal mark.
 */
export function mayBeThousands(text: string, locale: string, isDecimal: boolean): boolean {
  if (isDecimal && text.includes(decimalMarkOf(locale))) return false;
  return text.includes('.') === groupsByPoint(locale);
}

const digitsOf = (text: string) => text.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '');

/** Whether a `decimal` gives back every digit of this spelling. */
export const fitsDecimal = (spelling: string) =>
  Number.isFinite(Number(spelling)) && digitsOf(spelling) === digitsOf(String(Number(spelling)));
