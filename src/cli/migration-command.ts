import { Flags } from '@oclif/core';
import {
  defaultLockTimeoutSeconds,
  migrate,
  previewMigration,
  refuseIfAny,
  type Database,
  type Deployment,
  type MigrationOptions,
  type MigrationReport,
} from '../database/index.ts';
import { deploymentOf } from '../host/deployment.ts';
import { modelCache, readProject, type Project } from '../project/index.ts';
import { DatabaseCommand, type DatabaseFlags } from './database-command.ts';
import { formatMigration, formatPlan, showMigration } from './migration-output.ts';
import { showTask } from './task-list.ts';

export const migrationFlags = {
  'dry-run': Flags.boolean({ summary: 'Print the plan, in words and as SQL, and change nothing.' }),
  online: Flags.boolean({
    summary: 'Work in short steps that do not hold up an app which is being served.',
  }),
  'lock-timeout': Flags.integer({
    summary: `How long to keep trying for a table that is in use. Default: ${defaultLockTimeoutSeconds.plain}, or ${defaultLockTimeoutSeconds.online} with --online.`,
    helpValue: 'SECONDS',
    min: 1,
    max: 86_400,
  }),
};

export interface Migration {
  readonly database: Database;
  readonly deployment: Deployment;
  readonly options: MigrationOptions;
}

type MigrationFlags = DatabaseFlags & {
  readonly project?: string;
  readonly 'lock-timeout'?: number;
  readonly online: boolean;
};

/** A command that compiles the app and brings its database up to date. */
export abstract class MigrationCommand extends DatabaseCommand {
  protected async withMigration<T>(
    flags: MigrationFlags,
    options: MigrationOptions,
    work: (migration: Migration) => Promise<T>,
  ): Promise<T> {
    const project = this.openProject(flags);
    const compiled = await showTask('Compile the app', () => this.compileModel(project));
    const deployment = deploymentOf(compiled, project.settings);
    const { 'lock-timeout': lockTimeoutSeconds, online } = flags;
    return this.withDatabase(project, flags, (database) =>
      work({
        database,
        deployment,
        options: { ...options, lockTimeoutSeconds, online, warnOfServing: true },
      }),
    );
  }

  /** Compiling is most of a run with nothing to do, so sources that have compiled before are not. */
  private async compileModel(project: Project) {
    // The bundler names this file after a hash that covers all it can load, the compiler included.
    const cache = modelCache(project.root, `${this.config.version} ${import.meta.url}`);
    const { sources, scripts } = readProject(project.root);
    const model = cache.read(sources);
    if (model) return { app: { model }, scripts };
    const compiled = await this.compileProject(project);
    cache.write(compiled.sources, compiled.app.model);
    return compiled;
  }

  protected async apply({ database, deployment, options }: Migration): Promise<MigrationReport> {
    const report = await showMigration('Migrate the database', (onProgress) =>
      migrate(database, deployment, { ...options, onProgress }),
    );
    this.log(formatMigration(report, 'done'));
    return report;
  }

  protected preview({ database, deployment, options }: Migration) {
    return showMigration('Compare the database with the app', (onProgress) =>
      previewMigration(database, deployment, { ...options, onProgress }),
    );
  }

  /** Fails where the real run would refuse. */
  protected async dryRun(migration: Migration): Promise<MigrationReport> {
    const { refusals, ...report } = await this.preview(migration);
    refuseIfAny(refusals, report.notices);
    this.log(formatPlan(report));
    return report;
  }
}
