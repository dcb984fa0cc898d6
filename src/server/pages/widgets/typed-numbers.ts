/** Reads a number as a person types it, with or without the separators that a page shows. */
import { normaliseLocale } from '../../../model/index.ts';
import { decimalMarkOf } from '../../../runtime/index.ts';

/** Whether the locale writes `1.500,25`. Anywhere else, a single point is a decimal point. */
function groupsByPoint(locale: string): boolean {
  return new Intl.NumberFormat(normaliseLocale(locale)).format(10_000).includes('.');
}

/**
 * The decimal mark of an input. In English and in South Africa, many write 1,500 for a thousand and a
 * half even where the official mark is a comma, so only a point is safe.
 */
export function inputMarkOf(locale: string): string {
  const isDivided = /^en\b|-za\b/.test(normaliseLocale(locale)) && !groupsByPoint(locale);
  return isDivided ? '.' : decimalMarkOf(locale);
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
 * Whether a text such as `1,500`, which has both readings, may be a thousand to this user. It
 * never is if it has the decimal mark that they were shown.
 */
export function mayBeThousands(text: string, locale: string, shownMark?: string): boolean {
  if (shownMark && text.includes(shownMark)) return false;
  return text.includes('.') === groupsByPoint(locale);
}

const digitsOf = (text: string) => text.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '');

/** Whether a `decimal` gives back every digit of this spelling. */
export const fitsDecimal = (spelling: string) =>
  Number.isFinite(Number(spelling)) && digitsOf(spelling) === digitsOf(String(Number(spelling)));
