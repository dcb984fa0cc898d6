/** From a number as someone has typed it to the one by which an identity is known. */
import { internationalNumber, spellingsOf, storableForm } from '../phone-numbers/index.ts';
import { assumedNumber, renameIdentity } from './national-numbers.ts';
import type { Tables } from './store.ts';

/**
 * Earlier releases stored the digits that were typed. So the very digits come first, and then any
 * other spelling of the same number. For a number that nobody has, this is the international form,
 * if that can be told. `typed` is as `compactMobile` gives it.
 */
export async function storedMobile(
  { query, table }: Tables,
  typed: string,
  countryCode: string | undefined,
): Promise<string> {
  const digits = typed.replace('+', '');
  const number = await internationalNumber(typed, countryCode);
  if (number === undefined) return digits;
  const fresh = await storableForm(number, countryCode);
  // Without their plus, these digits may be someone else's.
  const exact = digits === number ? [fresh, digits] : [digits];
  const [found] = await query<{ mobile: string }>(
    `SELECT mobile FROM ${table('identities')} WHERE mobile = ANY ($1)
     ORDER BY array_position($1, mobile) LIMIT 1`,
    [[...exact, ...(await spellingsOf(number, countryCode))]],
  );
  return found?.mobile ?? fresh;
}

/**
 * As `storedMobile`, for an invitation. An identity that has only national digits follows the
 * country code that is set. The invitation gives it this one for good, so that under a later code
 * the same digits of another country do not join it.
 */
export async function invitedMobile(
  tables: Tables,
  typed: string,
  countryCode: string | undefined,
  warn: (message: string) => void,
): Promise<string> {
  const stored = await storedMobile(tables, typed, countryCode);
  const number = await internationalNumber(typed, countryCode);
  if (number === undefined || (await assumedNumber(stored, countryCode)) !== number) return stored;
  const renamed = await renameIdentity(tables, stored, await storableForm(number, countryCode));
  if (renamed !== undefined && renamed !== stored)
    warn(
      `The invitation of +${number} goes to the user who was stored as ${stored}, without a country code. If that user is of another country, these are two people: take the role away again, and see "helium user add-country-code --help".`,
    );
  // Another invitation may have renamed it meanwhile.
  return renamed ?? storedMobile(tables, typed, countryCode);
}
