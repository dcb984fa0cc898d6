import { Args, Flags } from '@oclif/core';
import { CommandFailure } from '../../cli/errors.ts';
import { StoreCommand } from '../../cli/store-command.ts';
import { counted } from '../../model/index.ts';
import { endSessions, findUser, identityStore, tablesOf } from '../../services/identities/index.ts';

export default class UserSignOut extends StoreCommand {
  static override summary = "End a user's sessions, or everyone's";

  static override description =
    'Running servers refuse them from the next request. The user can sign in again.';

  static override examples = ['helium user sign-out 27825550100', 'helium user sign-out --all'];

  static override args = {
    mobile: Args.string({ description: "The user's number.", ignoreStdin: true }),
  };

  static override flags = {
    all: Flags.boolean({ summary: 'Sign out every user.' }),
  };

  async run() {
    const { args, flags } = await this.parse(UserSignOut);
    const { mobile } = args;
    if (flags.all ? mobile !== undefined : mobile === undefined) {
      throw new CommandFailure('Say who is to be signed out.', {
        exit: 'usage',
        remedy: 'Give a mobile number or --all, and not both.',
      });
    }
    const ended = await this.withStore(identityStore, flags, async (database) => {
      const tables = tablesOf(database);
      if (mobile === undefined) return endSessions(tables, 'all');
      const { id } = await findUser(
        tables,
        mobile,
        this.openProject(flags).settings.sms.countryCode,
      );
      return endSessions(tables, { identityId: id });
    });
    this.log(`Ended ${counted(ended, 'session')}.`);
    return { ended };
  }
}
