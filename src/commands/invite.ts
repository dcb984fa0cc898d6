import { Flags } from '@oclif/core';
import { AppCommand } from '../cli/app-command.ts';
import { CommandFailure } from '../cli/errors.ts';
import { printable } from '../cli/terminal.ts';
import { isEmailAddress } from '../model/index.ts';
import { findInvitableRole, inviteFromOutside, weaknessOf } from '../services/identities/index.ts';
import { internationalNumber, compactMobile } from '../services/phone-numbers/index.ts';

const usage = (message: string, remedy: string) =>
  new CommandFailure(message, { exit: 'usage', remedy });

export default class Invite extends AppCommand {
  static override summary = 'Let someone sign in, in one of the roles of the app';

  static override description =
    "Runs the role's @InviteUser function, and gives its object to the owner of the number. Run again for the same number and role, it keeps that object, so it is also the way to set a password.";

  static override examples = [
    'helium invite --role Nurse --mobile 27825550100',
    'helium invite --role Nurse --mobile 27825550100 --password "$PASSWORD" --json',
  ];

  static override flags = {
    role: Flags.string({ summary: 'The role, as named in @Role.', helpValue: 'R', required: true }),
    mobile: Flags.string({
      summary:
        'The number to sign in with, with its country code unless "sms.countryCode" gives it.',
      helpValue: 'M',
      required: true,
    }),
    email: Flags.string({
      summary: 'An address for the invitation, and for reset codes.',
      helpValue: 'E',
    }),
    password: Flags.string({
      summary: 'A password that need not be changed. Default: a temporary one, which is also sent.',
      helpValue: 'P',
    }),
  };

  async run() {
    const { flags } = await this.parse(Invite);
    const { email, password: given } = flags;
    const typed = compactMobile(flags.mobile);
    if (typed === undefined) {
      throw usage(
        `"${flags.mobile}" is not a mobile number.`,
        'Give 5 to 15 digits, such as --mobile 27825550100.',
      );
    }
    if (email !== undefined && !isEmailAddress(email)) {
      throw usage(
        `"${email}" is not an e-mail address.`,
        'Give one such as --email name@example.org.',
      );
    }
    if (given === '')
      throw usage('The password is empty.', 'Leave --password out for a temporary one.');

    const compiled = await this.compileApp(flags);
    const { settings } = compiled.project;
    const invitable = findInvitableRole(compiled.app, flags.role);
    const invited = await this.withRuntime(compiled, flags, (runtime) =>
      inviteFromOutside(runtime, settings, invitable, {
        mobile: typed,
        email,
        password: given,
      }),
    );

    const { objectId, mobile, hadTemporaryPassword, password = null } = invited;
    const { role } = invitable;
    this.log(printable(`${mobile} can now sign in as ${role}.`));
    if ((await internationalNumber(mobile, settings.sms.countryCode)) === undefined) {
      this.progress(
        `${mobile} has no clear country code, so it must be typed just so at sign-in, and no SMS can reach it. Give the code with the number, or set "sms.countryCode" in helium.json.`,
      );
    }
    if (given !== undefined) {
      if (weaknessOf(given, mobile, settings.name))
        this.progress('That password is weak: do not use it for real data.');
    } else if (password === null) {
      const kept = hadTemporaryPassword
        ? 'temporary password of their first invitation'
        : 'password that they have';
      this.log(`They keep the ${kept}. To replace it, add --password.`);
    } else {
      this.log(`Temporary password: ${password}`);
      this.log(
        `It works for ${settings.signIn.invitationHours} hours, and is changed at the first sign-in.`,
      );
    }
    return { role, mobile, password, objectId };
  }
}
