import { type identityBuiltIns, isEmailAddress } from '../../model/index.ts';
import {
  type Context,
  type Entity,
  type PortImplementations,
  ProgramError,
  quoted,
} from '../../runtime/index.ts';
import { requireNewPassword } from './identity-updates.ts';
import { identityOf } from './contacts.ts';
import { compactMobile } from '../phone-numbers/index.ts';
import { invite, removeRole } from './invitations.ts';
import type { Sender } from './messages.ts';

export function identityPort(sender: Sender): PortImplementations<typeof identityBuiltIns> {
  async function inviteNumber(
    context: Context,
    user: Entity,
    number: string,
    address?: string | null,
  ) {
    const mobile = compactMobile(number);
    if (mobile === undefined) {
      throw new ProgramError(
        `invite needs a mobile number of 5 to 15 digits, but is given ${quoted(number)}`,
      );
    }
    const email = address?.trim() ?? '';
    const isUsable = isEmailAddress(email);
    if (email !== '' && !isUsable) {
      context.log.add(
        'WARNING',
        `${quoted(email)} is not an e-mail address, so the invitation goes by SMS alone.`,
      );
    }
    await invite(context, sender, user, { mobile, email: isUsable ? email : undefined });
  }

  return {
    'role.invite': inviteNumber,
    'role.invite#email': inviteNumber,
    'role.removeRole': removeRole,
    'role.forcePasswordReset': async (context, user) => {
      const identity = await identityOf(context, user);
      if (identity) await requireNewPassword(context, identity);
    },
  };
}
