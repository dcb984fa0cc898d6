/** Updates of an identity. Each is copied to its role objects in the same transaction. */
import type { Context } from '../../runtime/index.ts';
import type { Identity, Profile } from './identity.ts';
import { copyToRoleObjects } from './role-attributes.ts';
import { endSessions } from './sessions.ts';
import { identityDatabaseIn } from './store.ts';
import { clearAttempts } from './throttle.ts';

/**
 * With `hours`, the password is temporary. Every session and any reset code end with the old
 * password. A second factor stays.
 */
export async function storePassword(
  context: Context,
  { id, mobile }: Identity,
  hash: string,
  hours?: number,
): Promise<void> {
  const records = identityDatabaseIn(context);
  const { query, table } = records;
  await query(
    `UPDATE ${table('identities')} SET password_hash = $2, must_reset_password = $3,
       password_expires_at = CASE WHEN $3 THEN now() + make_interval(hours => $4) END,
       last_password_reset = CASE WHEN $3 THEN last_password_reset ELSE now() END,
       reset_code_hash = NULL, reset_code_expires_at = NULL
     WHERE id = $1`,
    [id, hash, hours !== undefined, hours],
  );
  await endSessions(records, { identityId: id });
  await clearAttempts(records, { kind: 'password', mobile });
  await copyToRoleObjects(context, id);
}

export async function requireNewPassword(context: Context, { id }: Identity): Promise<void> {
  const { query, table } = identityDatabaseIn(context);
  await query(`UPDATE ${table('identities')} SET must_reset_password = true WHERE id = $1`, [id]);
  await copyToRoleObjects(context, id);
}

export async function storeProfile(
  context: Context,
  { id }: Identity,
  profile: Profile,
): Promise<void> {
  const { query, table } = identityDatabaseIn(context);
  const { firstNames, nickName, surname, locale, timeZone } = profile;
  await query(
    `UPDATE ${table('identities')} SET (first_names, nick_name, surname, locale, time_zone) = ($2, $3, $4, $5, $6)
     WHERE id = $1`,
    [id, firstNames, nickName, surname, locale, timeZone],
  );
  await copyToRoleObjects(context, id);
}

/** A code that went to the old address stops working. */
export async function storeEmail(
  context: Context,
  { id }: Identity,
  email: string | null,
): Promise<void> {
  const { query, table } = identityDatabaseIn(context);
  await query(
    `UPDATE ${table('identities')} SET email = $2, reset_code_hash = NULL WHERE id = $1`,
    [id, email],
  );
}
