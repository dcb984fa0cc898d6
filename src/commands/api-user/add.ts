import { Args } from '@oclif/core';
import { StoreCommand } from '../../cli/store-command.ts';
import { CommandFailure } from '../../cli/errors.ts';
import { apiUsersStore, addApiUser, isApiUserName } from '../../services/api-users/index.ts';

export default class ApiUserAdd extends StoreCommand {
  static override summary = 'Make a name and password for inbound REST and the gateways';

  static override description =
    'The password is random, and is shown only this once. A running server accepts it at once.';

  static override examples = ['helium api-user add me', 'helium api-user add billing --json'];

  static override args = {
    name: Args.string({ description: 'Who is to use it.', required: true, ignoreStdin: true }),
  };

  async run() {
    const { args, flags } = await this.parse(ApiUserAdd);
    if (!isApiUserName(args.name)) {
      throw new CommandFailure(`An API user cannot be named "${args.name}".`, {
        exit: 'usage',
        remedy: 'Use up to 64 letters, digits and "_", with ".", "-" or "@" after the first.',
      });
    }
    const credentials = await this.withStore(apiUsersStore, flags, (database) =>
      addApiUser(database, args.name),
    );
    this.log(`User:     ${credentials.user}\nPassword: ${credentials.password}`);
    if (!this.jsonEnabled()) this.progress('Keep the password now: it cannot be shown again.');
    return credentials;
  }
}
