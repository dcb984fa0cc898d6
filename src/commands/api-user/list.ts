import { StoreCommand } from '../../cli/store-command.ts';
import { formatTable, minuteOf } from '../../cli/table.ts';
import { apiUsersStore, listApiUsers } from '../../services/api-users/index.ts';

export default class ApiUserList extends StoreCommand {
  static override summary = 'List the API users';

  static override examples = ['helium api-user list'];

  async run() {
    const { flags } = await this.parse(ApiUserList);
    const users = await this.withStore(apiUsersStore, flags, listApiUsers);
    const rows = users.map(({ user, created, expires, allow }) => [
      user,
      minuteOf(created),
      expires ? minuteOf(expires) : 'never',
      allow.join(', '),
    ]);
    this.log(
      users.length > 0
        ? formatTable(['User', 'Added (UTC)', 'Expires (UTC)', 'May call'], rows)
        : 'There are no API users. Add one with "helium api-user add NAME".',
    );
    return { users };
  }
}
