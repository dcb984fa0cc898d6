import { Flags } from '@oclif/core';
import { checkRules, nameArg } from '../../cli/api-users.ts';
import { StoreCommand } from '../../cli/store-command.ts';
import { allowApiUser, apiUsersStore } from '../../services/api-users/index.ts';

export default class ApiUserUpdate extends StoreCommand {
  static override summary = 'Change what an API user may call';

  static override description =
    'The rules replace those that it had, and its password stays. Running servers follow them within a second.';

  static override examples = [
    'helium api-user update billing --allow "/rest/clinic/invoices/**"',
    'helium api-user update billing --allow "/**"',
  ];

  static override args = { name: nameArg('The user to change.') };

  static override flags = {
    allow: Flags.string({
      summary: 'A path that it may call, after an optional method. Give it once for each.',
      helpValue: 'RULE',
      multiple: true,
      multipleNonGreedy: true,
      required: true,
    }),
  };

  async run() {
    const { args, flags } = await this.parse(ApiUserUpdate);
    const { allow } = flags;
    checkRules(allow);
    await this.withStore(apiUsersStore, flags, (database) =>
      allowApiUser(database, args.name, allow),
    );
    this.log(`${args.name} may now call: ${allow.join(', ')}`);
    return { user: args.name, allow };
  }
}
