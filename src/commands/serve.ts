import { Flags } from '@oclif/core';
import { DatabaseCommand, type DatabaseFlags } from '../cli/database-command.ts';
import { showMigration, summariseMigration } from '../cli/migration-output.ts';
import { printReload, terminalLogger } from '../cli/serving-output.ts';
import { untilStopped } from '../cli/signals.ts';
import { type Compiler, createCompiler } from '../compiler/index.ts';
import { type Database, type Deployment, isUpToDate, migrate } from '../database/index.ts';
import { deploymentOf, Host, watchHost } from '../host/index.ts';
import { Failure } from '../model/index.ts';
import type { Project, ProjectWatcher } from '../project/index.ts';
import { jsonLogger, logEntry, type Logger } from '../server/logger.ts';

export default class Serve extends DatabaseCommand {
  static override summary = 'Serve the app, and reload it as you edit';

  static override description =
    'Compiles the app, migrates its database and serves it. Each saved edit is swapped in with no restart; after a broken one, the last version that worked keeps serving.';

  static override examples = [
    'helium serve',
    'helium serve --port 0',
    'helium serve --production --host 0.0.0.0 --database-url "$DATABASE_URL"',
  ];

  static override flags = {
    port: Flags.integer({
      summary: 'The port to listen on. 0 takes any that is free.',
      helpValue: 'N',
      default: 8080,
      min: 0,
      max: 65_535,
    }),
    host: Flags.string({
      summary: 'The address to listen on. 0.0.0.0 lets other machines in.',
      helpValue: 'H',
      default: '127.0.0.1',
    }),
    production: Flags.boolean({
      summary: 'Do not watch or migrate, offer no development tools, and log as JSON.',
    }),
  };

  async run() {
    const { flags } = await this.parse(Serve);
    const mode = flags.production ? 'production' : 'development';
    const project = this.openProject(flags);
    const compiler = createCompiler();
    const compiled = { project, ...(await this.compileProject(project, compiler)) };
    const logger = flags.production ? await jsonLogger() : terminalLogger();

    return this.withDatabase(project, flags, async (database) => {
      await this.prepare(database, deploymentOf(compiled, project.settings), flags.production);
      const host = await Host.start(compiled, database, {
        production: flags.production,
        onLog: (entry) => logEntry(logger, entry),
      });
      const { startServer } = await import('../server/index.ts');
      // An empty host would mean every network.
      const address = { hostname: flags.host || '127.0.0.1', port: flags.port };
      const server = await startServer({ host, mode, logger, ...address });
      let watcher: ProjectWatcher | undefined;
      try {
        if (!flags.production) watcher = await this.watch(host, compiler, logger, flags);
        const stopped = untilStopped();
        if (this.jsonEnabled()) this.progress(`Ready at ${server.url}`);
        else this.log(`Ready at ${server.url}`);
        await stopped;
        logger.info('Stopping.');
      } finally {
        await Promise.all([watcher?.close(), server.stop()]);
      }
      return { url: server.url };
    });
  }

  private async prepare(database: Database, deployment: Deployment, production: boolean) {
    if (await isUpToDate(database, deployment)) return;
    if (production) {
      throw new Failure('The database is not up to date with the app.', {
        remedy: 'Run "helium migrate" first: with --production, serve never changes the schema.',
      });
    }
    const report = await showMigration('Migrate the database', (onProgress) =>
      migrate(database, deployment, { onProgress }),
    );
    this.progress(summariseMigration(report));
  }

  private watch(host: Host, compiler: Compiler, logger: Logger, flags: DatabaseFlags) {
    // Not chooseDatabase, which throws for a half-typed .env.
    const chosen = ({ environment, defaultSchema }: Project) =>
      [flags['database-url'] ?? environment.DATABASE_URL, flags.schema ?? defaultSchema].join();
    const inUse = chosen(host.current().project);
    return watchHost(host, compiler, (reload, milliseconds) => {
      printReload(reload, milliseconds, logger);
      if (reload.ok && chosen(reload.generation.project) !== inUse)
        logger.warn('The settings now name another database or schema. Restart to use it.');
    });
  }
}
