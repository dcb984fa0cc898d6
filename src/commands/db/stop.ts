import { Flags } from '@oclif/core';
import { DatabaseCommand } from '../../cli/database-command.ts';
import { stopEmbedded } from '../../database/index.ts';

export default class DbStop extends DatabaseCommand {
  static override summary = "Stop the project's embedded PostgreSQL";

  static override description =
    'Its data stays. It also stops by itself soon after its last use. A server given by URL is never stopped.';

  static override examples = ['helium db stop', 'helium db stop --force'];

  static override flags = {
    force: Flags.boolean({ summary: 'Stop it even if another command is using it.' }),
  };

  async run() {
    const { flags } = await this.parse(DbStop);
    const stopped = await stopEmbedded(this.openProject(flags).root, flags);
    this.log(
      stopped ? 'Stopped the embedded PostgreSQL.' : 'The embedded PostgreSQL is not running.',
    );
    return { stopped };
  }
}
