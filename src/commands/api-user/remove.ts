import { nameArg } from '../../cli/api-users.ts';
import { StoreCommand } from '../../cli/store-command.ts';
import { apiUsersStore, removeApiUser } from '../../services/api-users/index.ts';

export default class ApiUserRemove extends StoreCommand {
  static override summary = 'Remove an API user';

  static override description = 'Running servers refuse its password within a second.';

  static override examples = ['helium api-user remove billing'];

  static override args = { name: nameArg('The user to remove.') };

  async run() {
    const { args, flags } = await this.parse(ApiUserRemove);
    await this.withStore(apiUsersStore, flags, (database) => removeApiUser(database, args.name));
    this.log(`Removed the API user ${args.name}.`);
    return { user: args.name };
  }
}
