import { StoreCommand } from '../../cli/store-command.ts';
import { formatTable, minuteOf } from '../../cli/table.ts';
import { credentialsStore, listCredentials } from '../../services/credentials/index.ts';

export default class CredentialsList extends StoreCommand {
  static override summary = 'List the stored credentials, without their passwords';

  static override examples = ['helium credentials list'];

  async run() {
    const { flags } = await this.parse(CredentialsList);
    const credentials = await this.withStore(credentialsStore, flags, listCredentials);
    const rows = credentials.map(({ name, user, updated }) => [name, user, minuteOf(updated)]);
    this.log(
      rows.length > 0
        ? formatTable(['Name', 'User', 'Set (UTC)'], rows)
        : 'There are no credentials. Store some with "helium credentials set NAME".',
    );
    return { credentials };
  }
}
