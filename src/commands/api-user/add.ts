import { Flags } from '@oclif/core';
import {
  checkRules,
  daysFlag,
  describeCredentials,
  passwordReminder,
  nameArg,
} from '../../cli/api-users.ts';
import { StoreCommand } from '../../cli/store-command.ts';
import { CommandFailure } from '../../cli/errors.ts';
import { apiUsersStore, addApiUser, isApiUserName } from '../../services/api-users/index.ts';

export default class ApiUserAdd extends StoreCommand {
  static override summary = 'Make a name and password for inbound REST and the gateways';

  static override description =
    'The password is random, and is shown only this once. A running server accepts it at once.';

  static override examples = [
    'helium api-user add me',
    'helium api-user add billing --allow "GET /rest/clinic/invoices/*" --days 365 --json',
  ];

  static override args = { name: nameArg('Who is to use it.') };

  static override flags = {
    allow: Flags.string({
      summary:
        'A path that it may call, after an optional method. Give it once for each. Default: any.',
      helpValue: 'RULE',
      multiple: true,
      multipleNonGreedy: true,
    }),
    days: daysFlag('no limit'),
  };

  async run() {
    const { args, flags } = await this.parse(ApiUserAdd);
    if (!isApiUserName(args.name)) {
      throw new CommandFailure(`An API user cannot be named "${args.name}".`, {
        exit: 'usage',
        remedy: 'Use up to 64 letters, digits and "_", with ".", "-" or "@" after the first.',
      });
    }
    checkRules(flags.allow ?? []);
    const credentials = await this.withStore(apiUsersStore, flags, (database) =>
      addApiUser(database, args.name, flags),
    );
    this.log(describeCredentials(credentials));
    if (!this.jsonEnabled()) this.progress(passwordReminder);
    return credentials;
  }
}
