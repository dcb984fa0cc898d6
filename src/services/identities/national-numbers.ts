/**
 * Users who are stored without a country code, as release 0.1.0 could store them. They follow the code
 * that is set. Their numbers are rewritten only on request, since a server of 0.1.0 would not find
 * them by the digits that they type, and since nothing records which code was set at the time.
 */
import { internationalNumber, spellingsOf, storableForm } from '../phone-numbers/index.ts';
import type { Tables } from './store.ts';

/** What stored digits stand for under this code, if they have none of their own. */
export async function assumedNumber(mobile: string, countryCode: string | undefined) {
  const hasCode = (await internationalNumber(mobile, undefined)) !== undefined;
  return hasCode ? undefined : internationalNumber(mobile, countryCode);
}

/** Undefined if another identity has the new digits, or this one has been renamed meanwhile. */
export async function renameIdentity({ query, table }: Tables, from: string, to: string) {
  const [renamed] = await query<{ mobile: string }>(
    `UPDATE ${table('identities')} SET mobile = $2
     WHERE mobile = $1 AND NOT EXISTS (SELECT FROM ${table('identities')} WHERE mobile = $2)
     RETURNING mobile`,
    [from, to],
  );
  return renamed?.mobile;
}

async function nationalUsers({ query, table }: Tables, countryCode: string) {
  const candidates = await query<{ mobile: string; hasRole: boolean }>(
    `SELECT mobile, EXISTS (SELECT FROM ${table('grants')} WHERE identity_id = i.id) AS "hasRole"
     FROM ${table('identities')} i WHERE NOT starts_with(mobile, $1) OR length(mobile) < 11
     ORDER BY mobile`,
    [countryCode],
  );
  const users = [];
  for (const candidate of candidates) {
    const number = await assumedNumber(candidate.mobile, countryCode);
    if (number !== undefined) users.push({ number, ...candidate });
  }
  return users;
}

/** For a server that starts, which is when a changed code takes effect. */
export async function nationalUsersWarning(tables: Tables, countryCode: string | undefined) {
  if (countryCode === undefined) return undefined;
  const users = (await nationalUsers(tables, countryCode)).filter(({ hasRole }) => hasRole);
  const [first] = users;
  return (
    first &&
    `${users.length === 1 ? '1 user is' : `${users.length} users are`} stored without a country code, so ${first.mobile} is taken to be +${first.number}. Under a wrong or changed "countryCode", their reset codes and their accounts go to other people. Run "helium user add-country-code CODE" with the code of their own country.`
  );
}

export interface AddedCodes {
  readonly changed: { readonly from: string; readonly to: string }[];
  /** Each of the two signs in with their own spelling of the number, so both must keep it. */
  readonly shared: { readonly mobile: string; readonly with: string }[];
}

/** `setCode` is the one in the settings, under which the new digits must be read as the same number. */
export async function addCountryCode(
  tables: Tables,
  countryCode: string,
  { setCode, dryRun }: { readonly setCode: string | undefined; readonly dryRun: boolean },
): Promise<AddedCodes> {
  const result: AddedCodes = { changed: [], shared: [] };
  for (const { mobile, number } of await nationalUsers(tables, countryCode)) {
    const to = await storableForm(number, setCode);
    const [other] = await tables.query<{ mobile: string }>(
      `SELECT mobile FROM ${tables.table('identities')} WHERE mobile = ANY ($1) AND mobile <> $2`,
      [[to, number, ...(await spellingsOf(number, countryCode))], mobile],
    );
    if (other) result.shared.push({ mobile, with: other.mobile });
    else if (dryRun || (await renameIdentity(tables, mobile, to)))
      result.changed.push({ from: mobile, to });
  }
  return result;
}
