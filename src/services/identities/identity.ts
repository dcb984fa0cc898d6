import type { Tables } from './store.ts';

/** What a user says about themselves. With no locale or time zone, they follow the app's. */
export interface Profile {
  readonly firstNames: string | null;
  readonly nickName: string | null;
  readonly surname: string | null;
  readonly locale: string | null;
  readonly timeZone: string | null;
}

export interface Identity extends Profile {
  readonly id: string;
  /** Digits only. */
  readonly mobile: string;
  readonly email: string | null;
}

/** SQL for the `Identity` of the row under the alias `i`, as JSON. */
export const identityJson = `json_build_object('id', i.id, 'mobile', i.mobile, 'email', i.email,
  'firstNames', i.first_names, 'nickName', i.nick_name, 'surname', i.surname,
  'locale', i.locale, 'timeZone', i.time_zone)`;

export function fullName({ firstNames, surname, nickName }: Profile): string | undefined {
  return [firstNames, surname].filter(Boolean).join(' ') || (nickName ?? undefined);
}

export interface Credentials {
  readonly identity: Identity;
  /** Null once a temporary password has expired. */
  readonly passwordHash: string | null;
  readonly mustResetPassword: boolean;
  /** Null unless a code has been sent and is still good. */
  readonly resetCodeHash: string | null;
}

export async function findCredentials(
  { query, table }: Tables,
  mobile: string,
  { lock = false } = {},
): Promise<Credentials | undefined> {
  const [found] = await query<Credentials>(
    `SELECT ${identityJson} AS identity, must_reset_password AS "mustResetPassword",
       CASE WHEN coalesce(password_expires_at > now(), true) THEN password_hash END AS "passwordHash",
       CASE WHEN reset_code_expires_at > now() THEN reset_code_hash END AS "resetCodeHash"
     FROM ${table('identities')} i WHERE mobile = $1 ${lock ? 'FOR NO KEY UPDATE' : ''}`,
    [mobile],
  );
  return found;
}
