import { DatabaseCommand } from '../../cli/database-command.ts';
import { formatTable } from '../../cli/table.ts';
import { scriptStatuses } from '../../database/index.ts';
import { readProject } from '../../project/index.ts';

export default class SqlScriptsList extends DatabaseCommand {
  static override summary =
    'List the scripts in the order in which they run, and which have changed';

  static override examples = ['helium sql-scripts list'];

  async run() {
    const { flags } = await this.parse(SqlScriptsList);
    const project = this.openProject(flags);
    const { scripts } = readProject(project.root);
    const statuses = await this.withDatabase(project, flags, (database) =>
      scriptStatuses(database, scripts),
    );
    this.log(
      statuses.length > 0
        ? formatTable(
            ['Script', 'Since the last run'],
            statuses.map(({ path, status }) => [path, status]),
          )
        : 'There are no .sql files under sql-scripts/.',
    );
    return {
      scripts: statuses.map(({ path }) => path),
      changed: statuses.filter(({ status }) => status !== 'unchanged').map(({ path }) => path),
    };
  }
}
