import { Args } from '@oclif/core';
import { StoreCommand } from '../../cli/store-command.ts';
import {
  findUser,
  identityStore,
  removeSecondFactor,
  tablesOf,
} from '../../services/identities/index.ts';

export default class UserClearSecondFactor extends StoreCommand {
  static override summary = 'Remove the second factor of a user who has lost their phone';

  static override description =
    'Their sessions end, and their password alone lets them in, so first make sure who is asking. If a second factor is required, they set up another at their next sign-in.';

  static override examples = ['helium user clear-second-factor 27825550100'];

  static override args = {
    mobile: Args.string({ description: "The user's number.", required: true, ignoreStdin: true }),
  };

  async run() {
    const { args, flags } = await this.parse(UserClearSecondFactor);
    const result = await this.withStore(identityStore, flags, async (database) => {
      const tables = tablesOf(database);
      const countryCode = this.openProject(flags).settings.sms.countryCode;
      const identity = await findUser(tables, args.mobile, countryCode);
      return { mobile: identity.mobile, cleared: await removeSecondFactor(tables, identity) };
    });
    this.log(
      result.cleared
        ? `Removed the second factor of ${result.mobile}, and signed them out.`
        : `${result.mobile} had no second factor. They have been signed out.`,
    );
    return result;
  }
}
