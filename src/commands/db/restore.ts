import { Args } from '@oclif/core';
import { contentsOf, showBackup } from '../../cli/backup-output.ts';
import { DatabaseCommand } from '../../cli/database-command.ts';
import { CommandFailure } from '../../cli/errors.ts';
import { restoreDatabase, standardStream } from '../../database/backup/index.ts';

export default class DbRestore extends DatabaseCommand {
  static override summary = 'Restore a dump into a database that does not have the app';

  static override description =
    'It runs in one transaction and overwrites nothing. The server may be of another version than the one that was dumped, and the user of another name.';

  static override examples = [
    'helium db restore clinic.dump',
    'helium db restore clinic.dump --database-url "$NEW_URL"',
  ];

  static override args = {
    file: Args.string({
      description: 'A file that "helium db dump" wrote, or - for standard input.',
      required: true,
      ignoreStdin: true,
    }),
  };

  async run() {
    const { args, flags } = await this.parse(DbRestore);
    const { file } = args;
    if (file === standardStream && process.stdin.isTTY) {
      throw new CommandFailure('A dump cannot be read from a terminal.', {
        exit: 'usage',
        remedy: 'Give the name of a file, or pipe one in.',
      });
    }
    const report = await this.withDatabase(this.openProject(flags), flags, (database) =>
      showBackup('Restore the database', (onProgress) =>
        restoreDatabase(database, file, { onProgress }),
      ),
    );
    this.log(`Restored ${contentsOf(report)}, as they were at ${report.createdAt}.`);
    return { file, ...report };
  }
}
