import { Flags } from '@oclif/core';
import { daysFlag, describeCredentials, passwordReminder, nameArg } from '../../cli/api-users.ts';
import { StoreCommand } from '../../cli/store-command.ts';
import { apiUsersStore, rotateApiUser } from '../../services/api-users/index.ts';

export default class ApiUserRotate extends StoreCommand {
  static override summary = 'Give an API user a new password';

  static override description =
    'Running servers accept the new one at once. They refuse the old one within a second, or after the overlap.';

  static override examples = [
    'helium api-user rotate billing',
    'helium api-user rotate billing --overlap-minutes 60 --json',
  ];

  static override args = { name: nameArg('Whose password it is.') };

  static override flags = {
    days: daysFlag('as many as the last one'),
    'overlap-minutes': Flags.integer({
      summary: 'How long the old password goes on working, while the caller changes over.',
      helpValue: 'N',
      default: 0,
      min: 0,
      max: 43_200,
    }),
  };

  async run() {
    const { args, flags } = await this.parse(ApiUserRotate);
    const rotation = { days: flags.days, overlapMinutes: flags['overlap-minutes'] };
    const credentials = await this.withStore(apiUsersStore, flags, (database) =>
      rotateApiUser(database, args.name, rotation),
    );
    this.log(describeCredentials(credentials));
    if (!this.jsonEnabled()) this.progress(passwordReminder);
    return credentials;
  }
}
