import { Args } from '@oclif/core';
import { StoreCommand } from '../../cli/store-command.ts';
import { credentialsStore, removeCredentials } from '../../services/credentials/index.ts';

export default class CredentialsRemove extends StoreCommand {
  static override summary = 'Remove stored credentials';

  static override examples = ['helium credentials remove weather'];

  static override args = {
    name: Args.string({ description: 'Which to remove.', required: true, ignoreStdin: true }),
  };

  async run() {
    const { args, flags } = await this.parse(CredentialsRemove);
    const { name } = args;
    await this.withStore(credentialsStore, flags, (database) => removeCredentials(database, name));
    this.log(`Removed the credentials "${name}".`);
    return { name };
  }
}
