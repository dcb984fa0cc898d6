import { Args } from '@oclif/core';
import { DatabaseCommand } from '../../cli/database-command.ts';
import { showTask } from '../../cli/task-list.ts';
import { printable } from '../../cli/terminal.ts';
import { refreshViews } from '../../database/index.ts';

export default class DbRefresh extends DatabaseCommand {
  static override summary = 'Refresh one materialised view, or all of them';

  static override description =
    'Each is refreshed after those that it reads, in one transaction. One that has a unique index can be read meanwhile.';

  static override examples = ['helium db refresh', 'helium db refresh MonthlySummary'];

  static override args = {
    view: Args.string({
      description: 'The name of the view, or of the object that it backs.',
      ignoreStdin: true,
    }),
  };

  async run() {
    const { args, flags } = await this.parse(DbRefresh);
    const title = 'Refresh materialised views';
    const views = await this.withDatabase(this.openProject(flags), flags, (database) =>
      showTask(title, async (retitle) => {
        const names = await refreshViews(database, args.view, (name) =>
          retitle(`${title}: ${name}`),
        );
        retitle(title);
        return names;
      }),
    );
    this.log(
      views.length > 0
        ? printable(`Refreshed ${views.join(', ')}.`)
        : 'There are no materialised views.',
    );
    return { views };
  }
}
