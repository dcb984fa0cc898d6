import { Args } from '@oclif/core';
import { ApiUserCommand } from '../../cli/api-user-command.ts';
import { removeApiUser } from '../../services/api-users/index.ts';

export default class ApiUserRemove extends ApiUserCommand {
  static override summary = 'Remove an API user';

  static override description = 'Running servers refuse its password within a second.';

  static override examples = ['helium api-user remove billing'];

  static override args = {
    name: Args.string({ description: 'The user to remove.', required: true, ignoreStdin: true }),
  };

  async run() {
    const { args, flags } = await this.parse(ApiUserRemove);
    await this.withApiUsers(flags, (database) => removeApiUser(database, args.name));
    this.log(`Removed the API user ${args.name}.`);
    return { user: args.name };
  }
}
