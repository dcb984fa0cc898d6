import { ApiUserCommand } from '../../cli/api-user-command.ts';
import { formatTable } from '../../cli/table.ts';
import { listApiUsers } from '../../services/api-users/index.ts';

export default class ApiUserList extends ApiUserCommand {
  static override summary = 'List the API users';

  static override examples = ['helium api-user list'];

  async run() {
    const { flags } = await this.parse(ApiUserList);
    const users = await this.withApiUsers(flags, listApiUsers);
    const rows = users.map(({ user, created }) => [
      user,
      created.toISOString().slice(0, 16).replace('T', ' '),
    ]);
    this.log(
      users.length > 0
        ? formatTable(['User', 'Added (UTC)'], rows)
        : 'There are no API users. Add one with "helium api-user add NAME".',
    );
    return { users };
  }
}
