import { Flags } from '@oclif/core';
import { MigrationCommand, migrationFlags } from '../../cli/migration-command.ts';

export default class SqlScriptsRun extends MigrationCommand {
  static override summary = 'Run all the scripts, if any of them or the model has changed';

  static override description =
    'Scripts are written against the model, so any pending change to the schema is applied first, in the same transaction.';

  static override examples = ['helium sql-scripts run', 'helium sql-scripts run --force'];

  static override flags = {
    ...migrationFlags,
    force: Flags.boolean({ summary: 'Run them even if nothing has changed.' }),
  };

  async run() {
    const { flags } = await this.parse(SqlScriptsRun);
    return this.withMigration(flags, { forceScripts: flags.force }, (migration) =>
      flags['dry-run'] ? this.dryRun(migration) : this.apply(migration),
    );
  }
}
