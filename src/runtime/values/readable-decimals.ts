/** Decimals as people write them, for a screen. Whatever is read back or stored uses the exact text. */
import { normaliseLocale, wordsOfName } from '../../model/index.ts';

/** Nobody types more significant digits than this, so a longer number comes from arithmetic. */
const typedDigits = 12;

const coordinateWord =
  /^(lat|latitude|lon|long|lng|longitude|gps|coord|coordinates?|north(ing)?|east(ing)?|x|y)$/;

export const namesCoordinate = (name: string) =>
  wordsOfName(name).some((word) => coordinateWord.test(word));

const toDigits = (value: number, digits: number) => Number(value.toPrecision(digits));

/** A subtraction that should give zero leaves a few bits, whereas a small quotient fills them all. */
const isResidue = (value: number) => Math.abs(value) < 5e-7 && Math.fround(value) === value;

/** The value without the error of binary arithmetic, if it is then short enough to show whole. */
function shortened(value: number): number | undefined {
  if (toDigits(value, typedDigits) === value) return value;
  // Binary fractions spoil the last digits of a short result, as in 3.3000000000000003.
  if (toDigits(value, 10) === toDigits(value, 14) && Math.abs(value) < 1e8)
    return toDigits(value, 10);
  return isResidue(value) ? 0 : undefined;
}

/** Nearer to a whole number than this, a value has more likely drifted from it in a long sum. */
const mostPlaces = 6;

/**
 * A result of arithmetic keeps `places` decimal places or four digits, whichever says more. It keeps
 * more where it would otherwise pass for a whole number, as 99.9997 would for a target of 100.
 */
function rounded(value: number, places: number): number {
  const short = shortened(value);
  if (short !== undefined) return short;
  let result =
    Math.abs(value) < 10 ** (3 - places) ? toDigits(value, 4) : Number(value.toFixed(places));
  for (let more = places + 1; Number.isInteger(result) && more <= mostPlaces; more++)
    result = Number(value.toFixed(more));
  return result;
}

const formats = new Map<string, Intl.NumberFormat>();

function formatOf(locale: string, places: number, useGrouping: boolean): Intl.NumberFormat {
  const key = `${locale} ${places} ${useGrouping}`;
  const format =
    formats.get(key) ??
    new Intl.NumberFormat(normaliseLocale(locale), {
      minimumFractionDigits: places,
      maximumFractionDigits: 20,
      // Whole numbers and dates are in these digits in every language.
      numberingSystem: 'latn',
      useGrouping,
    });
  formats.set(key, format);
  return format;
}

export const decimalMarkOf = (locale: string) =>
  formatOf(locale, 1, false).format(0).includes(',') ? ',' : '.';

const placesOf = (value: number) => String(value).split('.')[1]?.length ?? 0;

const needsExponent = (value: number) =>
  value !== 0 && !(Math.abs(value) >= 1e-9 && Math.abs(value) < 1e21);

/**
 * Gives the writer of decimals that are shown together, such as a column's, so that they agree in
 * their separators and their first two decimal places. `name` is that of the attribute, variable or
 * function that gives them. A coordinate is written in the one way that every map reads.
 */
export function decimalWriter(
  locale: string,
  name: string,
  values: readonly number[],
): (value: number) => string {
  const isCoordinate = namesCoordinate(name);
  // Adding zero turns -0 into 0.
  const round = (value: number) => rounded(value, isCoordinate ? 6 : 2) + 0;
  const shown = values.map(round);
  // 102.6004 is written as 102.60, which says how far it can be trusted.
  const isRounded = values.some(
    (each) =>
      !Number.isInteger(round(each)) &&
      round(each) !== toDigits(each, 10) &&
      shortened(each) === undefined,
  );
  const places = isRounded
    ? 2
    : ([2, 1].find((least) => shown.some((each) => placesOf(each) >= least)) ?? 0);
  const isLarge = shown.some((each) => Math.abs(each) >= 10_000);
  const format = isCoordinate ? formatOf('en', 0, false) : formatOf(locale, places, isLarge);
  return (value) =>
    needsExponent(round(value)) ? String(round(value)) : format.format(round(value));
}

export function readableDecimal(locale: string, name: string, value: number): string {
  return decimalWriter(locale, name, [value])(value);
}
