import { expected } from '../../model/index.ts';
import { type Context, type Entity, save } from '../../runtime/index.ts';
import { storePassword } from './identity-updates.ts';
import { type Identity, identityJson } from './identity.ts';
import { type Sender, notifyUser } from './messages.ts';
import { invitedMobile } from './mobile-lookup.ts';
import { hashSecret, temporaryPassword } from './passwords.ts';
import { copyToRoleObjects } from './role-attributes.ts';
import { identityDatabaseIn } from './store.ts';

export interface Invitation {
  /** As `compactMobile` gives it. */
  readonly mobile: string;
  /**
   * Kept only for a number that is new. Reset codes go there, so whoever may invite could otherwise
   * take over any account by inviting its number.
   */
  readonly email?: string;
  /**
   * A password that need not be changed. The inviter tells it to the user, so no message is sent.
   */
  readonly password?: string;
}

interface Invitee {
  readonly identity: Identity;
  readonly password: 'none' | 'temporary' | 'chosen';
}

/** Locks the row, so that two invitations of one number take turns. */
export async function findOrCreateIdentity(
  context: Context,
  { mobile: typed, email }: Invitation,
): Promise<Invitee> {
  const { query, table } = identityDatabaseIn(context);
  const { countryCode } = context.runtime.settings;
  const mobile = await invitedMobile({ query, table }, typed, countryCode, (message) =>
    context.log.add('WARNING', message),
  );
  const [invitee] = await query<Invitee>(
    `INSERT INTO ${table('identities')} AS i (mobile, email) VALUES ($1, $2)
     ON CONFLICT (mobile) DO UPDATE SET mobile = i.mobile
     RETURNING ${identityJson} AS identity, CASE
       WHEN password_hash IS NULL OR password_expires_at <= now() THEN 'none'
       WHEN password_expires_at IS NULL THEN 'chosen' ELSE 'temporary' END AS password`,
    [mobile, email],
  );
  return expected(invitee, 'the identity');
}

/**
 * Grants the role object to the identity, and takes it from any earlier holder. False if the
 * identity already held it.
 */
async function grant(context: Context, { id }: Identity, user: Entity): Promise<boolean> {
  const { query, table } = identityDatabaseIn(context);
  const values = [id, user.shape.name, user.id];
  await query(
    `DELETE FROM ${table('grants')} WHERE identity_id <> $1 AND object = $2 AND object_id = $3`,
    values,
  );
  const added = await query(
    `INSERT INTO ${table('grants')} (identity_id, object, object_id) VALUES ($1, $2, $3)
     ON CONFLICT (object_id, object) DO UPDATE SET identity_id = excluded.identity_id
       WHERE grants.identity_id <> excluded.identity_id
     RETURNING id`,
    values,
  );
  return added.length > 0;
}

/** Saves the role object and lets the number's owner act as it. Returns their password if it is new. */
export async function invite(
  context: Context,
  sender: Sender,
  user: Entity,
  invitation: Invitation,
): Promise<string | undefined> {
  await save(context, user);
  const { identity, password: present } = await findOrCreateIdentity(context, invitation);
  const isRepeat = !(await grant(context, identity, user));
  const role = expected(user.shape.type.role, 'a role');

  if (invitation.password !== undefined) {
    await storePassword(context, identity, await hashSecret(invitation.password));
    return invitation.password;
  }
  // Inviting again replaces a lost invitation. An invitation to another role keeps the temporary
  // password of the first.
  if (present === 'none' || (present === 'temporary' && isRepeat)) {
    const password = temporaryPassword();
    const hours = sender.signIn.invitationHours;
    await storePassword(context, identity, await hashSecret(password), hours);
    await notifyUser(context, sender, identity, 'invitation', { role, password, hours });
    return password;
  }
  await copyToRoleObjects(context, identity.id);
  const news = present === 'temporary' ? 'second_invitation' : 'added_role';
  if (!isRepeat) await notifyUser(context, sender, identity, news, { role });
  return undefined;
}

/** Deleting the grant also ends its sessions. The role object is kept. */
export async function removeRole(context: Context, user: Entity): Promise<void> {
  const { query, table } = identityDatabaseIn(context);
  await query(`DELETE FROM ${table('grants')} WHERE object = $1 AND object_id = $2`, [
    user.shape.name,
    user.id,
  ]);
}
