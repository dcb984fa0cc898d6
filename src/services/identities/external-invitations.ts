/** Inviting from outside the app, where a role's `@InviteUser` function makes the role object. */
import {
  type App,
  closestName,
  entryPoints,
  expected,
  Failure,
  memberName,
  type ObjectType,
} from '../../model/index.ts';
import { apiCaller, Entity, findById, type Runtime } from '../../runtime/index.ts';
import { storeEmail } from './identity-updates.ts';
import { grantsOf } from './grants.ts';
import { findOrCreateIdentity, type Invitation, invite } from './invitations.ts';
import type { Sender } from './messages.ts';
import { identityDatabaseIn } from './store.ts';

export type RoleObject = ObjectType & { readonly role: string };

export function roleObjects({ model }: App): RoleObject[] {
  return model.objects.filter((object): object is RoleObject => object.role !== undefined);
}

function inviteFunction(app: App, { name }: RoleObject) {
  return entryPoints(app, 'invite-user').find(({ object }) => object === name)?.function;
}

/** The roles that have an `@InviteUser` function. */
export function invitableRoles(app: App): string[] {
  return roleObjects(app).flatMap((object) => (inviteFunction(app, object) ? object.role : []));
}

const listed = (roles: readonly string[]) => roles.map((role) => `"${role}"`).join(', ');

/** By its name in any letter case, or by its object's. */
function findRole(app: App, typed: string): RoleObject {
  const objects = roleObjects(app);
  const isTyped = (name: string) => name.toLowerCase() === typed.trim().toLowerCase();
  const found =
    objects.find(({ role }) => role === typed) ??
    objects.find(({ role }) => isTyped(role)) ??
    objects.find(({ name }) => isTyped(name));
  if (found) return found;

  const roles = objects.map(({ role }) => role);
  const closest = closestName(typed, roles);
  const others =
    roles.length > 0
      ? `Its roles are: ${listed(roles)}.`
      : `It has none yet. Declare one by putting @Role("${typed}") before a persistent object.`;
  throw new Failure(`The app has no role "${typed}".`, {
    remedy: closest ? `Did you mean "${closest}"?` : others,
  });
}

export function findInvitableRole(app: App, typed: string) {
  const object = findRole(app, typed);
  const { name, role } = object;
  const inviter = inviteFunction(app, object);
  if (inviter) return { role, object: name, inviter };
  const others = invitableRoles(app);
  throw new Failure(`The role "${role}" has no @InviteUser function to make its ${name}.`, {
    remedy: [
      'Add one to any unit:',
      `  @InviteUser\n  ${name} invite${name}() {\n      return ${name}:new();\n  }`,
      ...(others.length > 0 ? [`Or choose a role that has one: ${listed(others)}.`] : []),
    ].join('\n'),
  });
}

export interface Invited {
  readonly objectId: string;
  /** By which the user is known. */
  readonly mobile: string;
  readonly hadTemporaryPassword: boolean;
  /** Absent if the user keeps the one they have. */
  readonly password?: string;
}

/** Run again for the same number and role, it keeps the role object that it made the first time. */
export function inviteFromOutside(
  runtime: Runtime,
  sender: Sender,
  { object, inviter }: ReturnType<typeof findInvitableRole>,
  invitation: Invitation,
): Promise<Invited> {
  return runtime.transaction({ actor: apiCaller }, async (context) => {
    context.isolateFor(inviter, { writes: true });
    const { identity, password: present } = await findOrCreateIdentity(context, invitation);
    if (invitation.email !== undefined) await storeEmail(context, identity, invitation.email);
    const held = (await grantsOf(identityDatabaseIn(context), identity.id)).find(
      (grant) => grant.object === object,
    );
    const user = held
      ? expected(
          await findById(context, runtime.shapes.get(object), held.objectId),
          'the role object',
        )
      : await context.call(inviter);
    if (!(user instanceof Entity)) {
      throw new Failure(`${memberName(inviter)} returned null, so nobody was invited.`, {
        place: { file: inviter.file, line: inviter.line },
        remedy: `An @InviteUser function must return the new user's ${object}.`,
      });
    }
    return {
      objectId: user.id,
      mobile: identity.mobile,
      hadTemporaryPassword: present === 'temporary',
      password: await invite(context, sender, user, invitation),
    };
  });
}
