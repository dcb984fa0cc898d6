/** Users who are made up, so that a developer can try a role. */
import { randomBytes } from 'node:crypto';
import { expected } from '../../model/index.ts';
import { apiCaller, type Context, type Entity, type Runtime } from '../../runtime/index.ts';
import {
  findInvitableRole,
  invitableRoles,
  inviteFromOutside,
  type RoleObject,
} from './external-invitations.ts';
import { invite } from './invitations.ts';
import type { Sender } from './messages.ts';
import { identityDatabaseOf } from './store.ts';

const firstMobile = '27825550101';

async function unusedMobile(runtime: Runtime): Promise<string> {
  const { query, table } = identityDatabaseOf(runtime);
  const [unused] = await query<{ mobile: string }>(
    `SELECT min(n)::text AS mobile
     FROM generate_series($1::bigint, $1::bigint + (SELECT count(*) FROM ${table('identities')})) n
     WHERE NOT EXISTS (SELECT FROM ${table('identities')} WHERE mobile = n::text)`,
    [firstMobile],
  );
  return expected(unused, 'an unused number').mobile;
}

/**
 * Returns the id of the new user's grant. `makeRoleObject` is for a role with no `@InviteUser`
 * function.
 */
export async function addTrialUser(
  runtime: Runtime,
  sender: Sender,
  { name, role }: RoleObject,
  makeRoleObject: (context: Context, mobile: string) => Entity,
): Promise<string> {
  const { app } = runtime;
  // Giving a password keeps an invitation from being sent to a number that may be somebody's.
  const invitation = {
    mobile: await unusedMobile(runtime),
    password: randomBytes(18).toString('base64url'),
  };
  const { objectId } = invitableRoles(app).includes(role)
    ? await inviteFromOutside(runtime, sender, findInvitableRole(app, role), invitation)
    : await runtime.transaction({ actor: apiCaller }, async (context) => {
        const user = makeRoleObject(context, invitation.mobile);
        await invite(context, sender, user, invitation);
        return { objectId: user.id };
      });

  const { query, table } = identityDatabaseOf(runtime);
  const [grant] = await query<{ id: string }>(
    `SELECT id FROM ${table('grants')} WHERE object = $1 AND object_id = $2`,
    [name, objectId],
  );
  return expected(grant, "the new user's grant").id;
}
