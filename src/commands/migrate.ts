import { Flags } from '@oclif/core';
import { CommandFailure } from '../cli/errors.ts';
import { MigrationCommand, migrationFlags, type Migration } from '../cli/migration-command.ts';
import { formatMigration, formatPlan, formatPrune } from '../cli/migration-output.ts';
import { parseRename, previewPrune, refusalText, type Rename } from '../database/index.ts';

export default class Migrate extends MigrationCommand {
  static override summary = 'Bring the database up to date with the model and the scripts';

  static override description =
    'Compiles the app, upgrades its schema and runs its sql-scripts, all in one transaction, or with --online in short steps. It drops no data unless told to with --prune.';

  static override examples = [
    'helium migrate',
    'helium migrate --online --database-url "$PRODUCTION_URL"',
    'helium migrate --dry-run > plan.sql',
    'helium migrate --check --database-url "$STAGING_URL"',
    'helium migrate --rename Patient.phone=mobile',
  ];

  static override flags = {
    ...migrationFlags,
    check: Flags.boolean({
      summary: 'Change nothing, and exit with 3 if there is work to do or a change made by hand.',
    }),
    rename: Flags.string({
      summary:
        'Keep the data of a renamed attribute, relationship or enum member, or with Old=New of an object.',
      helpValue: 'Object.old=new',
      multiple: true,
    }),
    prune: Flags.boolean({ summary: 'Drop the tables and columns that have left the model.' }),
    yes: Flags.boolean({ summary: 'Do not ask before pruning.' }),
  };

  async run() {
    const { flags } = await this.parse(Migrate);
    const renames = flags.rename?.map(readRename);
    const dry = flags['dry-run'];
    return this.withMigration(flags, { renames }, async (plain) => {
      const migration = flags.prune
        ? await this.pruning(plain, flags.yes || flags.check || dry)
        : plain;
      if (flags.check) return this.check(migration, dry);
      return dry ? this.dryRun(migration) : this.apply(migration);
    });
  }

  /** Asks while no lock is held. Only what was shown is then dropped. */
  private async pruning(migration: Migration, yes: boolean): Promise<Migration> {
    const { database, deployment, options } = migration;
    const preview = await previewPrune(database, deployment, options);
    if (preview.leftovers.length === 0) return migration;
    this.progress(`\n${formatPrune(preview)}\n`);
    await this.confirm('Drop these, and their data, for good?', { yes });
    return { ...migration, options: { ...options, prune: preview.leftovers } };
  }

  private async check(migration: Migration, withSql: boolean) {
    const { refusals, ...report } = await this.preview(migration);
    if (refusals.length === 0)
      this.log(withSql ? formatPlan(report) : formatMigration(report, 'planned'));
    if (report.upToDate) return report;
    const problem =
      report.drift.length > 0
        ? 'The schema has been changed by hand.'
        : 'The database is not up to date.';
    throw new CommandFailure([problem, ...refusals.map(refusalText)].join('\n\n'), {
      exit: 'attention',
      remedy:
        refusals.length > 0
          ? 'A migration will fail until this is put right.'
          : 'Run "helium migrate".',
      report,
    });
  }
}

function readRename(text: string): Rename {
  const rename = parseRename(text);
  if (rename) return rename;
  throw new CommandFailure(`--rename cannot be "${text}".`, {
    exit: 'usage',
    remedy:
      'Write Object.old=new for an attribute or a relationship, ENUM.Old=New for a member, or Old=New for an object.',
  });
}
