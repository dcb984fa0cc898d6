/** From a number as someone has typed it to the one by which an identity is known. */
import { internationalNumber, spellingsOf } from '../phone-numbers/index.ts';
import type { Tables } from './store.ts';

interface CountrySetting {
  readonly countryCode: string | undefined;
}

export function usersCountryCode(settings: Record<'sms' | 'payments', CountrySetting>) {
  return settings.sms.countryCode ?? settings.payments.countryCode;
}

/**
 * An identity keeps the digits with which it was made, and earlier releases took those as they were
 * typed. So the very digits come first, and then any other spelling of the same number. For a
 * number that nobody has, this is the international form, if that can be told.
 */
export async function storedMobile(
  { query, table }: Tables,
  digits: string,
  countryCode: string | undefined,
): Promise<string> {
  const number = await internationalNumber(digits, countryCode);
  if (number === undefined) return digits;
  const [found] = await query<{ mobile: string }>(
    `SELECT mobile FROM ${table('identities')} WHERE mobile = ANY ($1)
     ORDER BY array_position($1, mobile) LIMIT 1`,
    [[digits, ...(await spellingsOf(number, countryCode))]],
  );
  return found?.mobile ?? number;
}
