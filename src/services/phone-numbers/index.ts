/** Reads phone numbers, for SMS, payments, invitations and sign-in. */
import type { PhoneNumber } from 'libphonenumber-js/max';
import { loadPlans, type Plans } from './plans.ts';

export { hasPossibleLength, isCountryCode } from './plans.ts';

/** A number as people write it, less its punctuation but with its plus, or nothing if it cannot be one. */
export function compactMobile(text: string): string | undefined {
  const compact = text.normalize('NFKC').replace(/[\s\p{Format}\p{Dash}().]/gu, '');
  return /^\+?\d{5,15}$/.test(compact) ? compact : undefined;
}

/** Its digits alone. Without the plus they may be another number, so they are not to be read again. */
export const parseMobile = (text: string) => compactMobile(text)?.replace('+', '');

const digitsOf = (number: PhoneNumber | undefined) => number?.number.slice(1);

/** With this many digits, a number that is valid with its own country code is taken to have one. */
const fullLength = 11;

/**
 * The digits of a number with its country code. Undefined if that cannot be told: it is a national
 * number and no `countryCode` is given, or it could as well be of another country.
 */
export async function internationalNumber(
  text: string,
  countryCode: string | undefined,
): Promise<string | undefined> {
  const compact = compactMobile(text);
  return compact && read(await loadPlans(), compact, countryCode);
}

/** A number that says where it is, by a plus or a 0, is read even if no plan has it, as when it is made up. */
function read(plans: Plans, number: string, countryCode: string | undefined): string | undefined {
  const digits = number.replace('+', '');
  const [, marked] = /^(?:\+?00|\+)([1-9]\d*)$/.exec(number) ?? [];
  const dialled = /^\+?0/.test(number) ? plans.afterExitCode(digits, countryCode) : undefined;
  const abroad = [marked, dialled].find((each) => each && plans.parse(`+${each}`)?.isValid());
  const full = abroad ?? marked ?? (digits.startsWith('00') ? dialled : undefined);
  if (full !== undefined) return digitsOf(plans.parse(`+${full}`)) ?? full;
  if (digits.startsWith('00')) return undefined;

  const national = countryCode === undefined ? undefined : plans.parse(digits, countryCode);
  if (digits.startsWith('0'))
    return digitsOf(national) ?? (countryCode && countryCode + digits.slice(1));

  const international = plans.parse(`+${digits}`);
  const isLong = digits.length >= fullLength;
  if (international?.isValid()) {
    const isAlsoLocal = national?.getType()?.includes('MOBILE') && !national.isEqual(international);
    return isAlsoLocal && !isLong ? undefined : digitsOf(international);
  }
  if (national?.isValid()) return digitsOf(national);
  // A range of numbers may be newer than the plans that we have.
  return isLong ? digitsOf(international) : undefined;
}

/**
 * Digits that are read as this international number again. Where its own would be taken for another
 * number, or for none, they have 00 before them. A made-up number that is unclear needs no such mark.
 */
export async function storableForm(number: string, countryCode: string | undefined) {
  const plans = await loadPlans();
  const again = read(plans, number, countryCode);
  const isMadeUp = again === undefined && !plans.parse(`+${number}`)?.isValid();
  const marked = `00${number}`;
  return again === number || isMadeUp || !parseMobile(marked) ? number : marked;
}

/** The digits with which people write an international number, starting with its storable form. */
export async function spellingsOf(
  number: string,
  countryCode: string | undefined,
): Promise<string[]> {
  const plans = await loadPlans();
  const parsed = plans.parse(`+${number}`);
  const code = parsed?.countryCallingCode ?? countryCode ?? '';
  const rest = number.slice(code.length);
  const others = [`00${number}`, `${code}0${rest}`, `00${code}0${rest}`, `0${rest}`, rest];
  return [
    await storableForm(number, countryCode),
    ...others.filter((each) => parseMobile(each) && read(plans, each, countryCode) === number),
  ];
}
