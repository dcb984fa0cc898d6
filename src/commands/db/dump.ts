import { Args, Flags } from '@oclif/core';
import { contentsOf, showBackup, sizeOf } from '../../cli/backup-output.ts';
import { DatabaseCommand } from '../../cli/database-command.ts';
import { CommandFailure } from '../../cli/errors.ts';
import { printable } from '../../cli/terminal.ts';
import { dumpDatabase, standardStream } from '../../database/backup/index.ts';

export default class DbDump extends DatabaseCommand {
  static override summary = "Back up the app's data, users and jobs to a file";

  static override description =
    "Writes one snapshot of the app's schema and the toolchain's beside it, with all that scripts have made in them. The app can go on serving. An earlier dump of the same name is replaced once the new one is whole.";

  static override examples = [
    'helium db dump clinic.dump',
    'helium db dump clinic.dump --include-schema reporting',
    'helium db dump - | helium db restore - --database-url "$NEW_URL"',
  ];

  static override args = {
    file: Args.string({
      description: 'The file to write, or - for standard output.',
      required: true,
      ignoreStdin: true,
    }),
  };

  static override flags = {
    'include-schema': Flags.string({
      summary: 'Dump this schema too, such as one that a script has made.',
      helpValue: 'NAME',
      multiple: true,
      multipleNonGreedy: true,
    }),
  };

  async run() {
    const { args, flags } = await this.parse(DbDump);
    const { file } = args;
    const isPiped = file === standardStream;
    if (isPiped && (this.jsonEnabled() || process.stdout.isTTY)) {
      throw new CommandFailure(
        `A dump cannot go to standard output ${this.jsonEnabled() ? 'with --json' : 'on a terminal'}.`,
        { exit: 'usage', remedy: 'Give the name of a file.' },
      );
    }
    const report = await this.withDatabase(this.openProject(flags), flags, (database) =>
      showBackup('Dump the database', (onProgress) =>
        dumpDatabase(database, file, { includeSchemas: flags['include-schema'], onProgress }),
      ),
    );
    const summary = `Dumped ${contentsOf(report)}`;
    if (isPiped) this.progress(`${summary} (${sizeOf(report.bytes)}).`);
    else this.log(`${summary} to ${printable(file)} (${sizeOf(report.bytes)}).`);
    return { file, ...report };
  }
}
