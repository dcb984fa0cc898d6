import { DatabaseCommand } from '../../cli/database-command.ts';
import { urlForOthers } from '../../database/index.ts';

export default class DbUrl extends DatabaseCommand {
  static override summary = "Print the database's URL, with its password, for psql and other tools";

  static override description =
    'The embedded PostgreSQL is started, and stays up for an hour or while anything is connected.';

  static override examples = ['psql "$(helium db url)"'];

  async run() {
    const { flags } = await this.parse(DbUrl);
    const choice = this.chooseDatabase(this.openProject(flags), flags);
    this.announceDatabase(choice);
    const url = await urlForOthers(choice);
    this.log(url);
    return { url, schema: choice.schema };
  }
}
