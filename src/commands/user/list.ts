import { StoreCommand } from '../../cli/store-command.ts';
import { formatTable } from '../../cli/table.ts';
import { identityStore, listUsers, tablesOf } from '../../services/identities/index.ts';

export default class UserList extends StoreCommand {
  static override summary = 'List everyone who has been invited, with their sessions';

  static override examples = ['helium user list'];

  async run() {
    const { flags } = await this.parse(UserList);
    const users = await this.withStore(identityStore, flags, (database) =>
      listUsers(tablesOf(database)),
    );
    const rows = users.map(({ mobile, name, secondFactor, sessions }) => [
      mobile,
      name ?? '',
      secondFactor ? 'yes' : 'no',
      String(sessions),
    ]);
    this.log(
      users.length > 0
        ? formatTable(['Mobile', 'Name', 'Second factor', 'Sessions'], rows)
        : 'There are no users. Add one with "helium invite".',
    );
    return { users };
  }
}
