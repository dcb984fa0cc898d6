import { Flags, type Interfaces } from '@oclif/core';
import { DatabaseCommand, type DatabaseFlags } from '../cli/database-command.ts';
import { limitHeapGrowth } from '../cli/heap.ts';
import { prepareIndexes, printIndexes } from '../cli/derived-indexes.ts';
import { showMigration, summariseMigration } from '../cli/migration-output.ts';
import { printReload, terminalLogger } from '../cli/serve-output.ts';
import { untilStopped } from '../cli/signals.ts';
import { type Compiler, createCompiler } from '../compiler/index.ts';
import {
  checkPrivileges,
  checkViewColumns,
  type Database,
  type DatabaseChoice,
  type Deployment,
  describeChoice,
  isUpToDate,
  migrate,
  reasonNotToStart,
} from '../database/index.ts';
import { type CompiledProject, deploymentOf, Host, type Reload, watchHost } from '../host/index.ts';
import { Failure } from '../model/index.ts';
import type { Project, ProjectWatcher } from '../project/index.ts';
import { consoleUrl } from '../server/console/paths.ts';
import type { Server } from '../server/index.ts';
import { jsonLogger, logEntry } from '../server/logger.ts';
import type { Supervisor, SupervisorLink } from '../server/workers/index.ts';

type ServeFlags = Interfaces.InferredFlags<typeof Serve.flags & typeof Serve.baseFlags>;

/** An empty host would mean every network. */
const addressOf = (host: string | undefined, port: number) => ({
  hostname: host || '127.0.0.1',
  port,
});

const consoleNotice = (url: string | undefined) =>
  url
    ? `The development console is at ${url}`
    : 'There is no development console at this address. Give --host 127.0.0.1 or 0.0.0.0 to have one.';

export default class Serve extends DatabaseCommand {
  static override summary = 'Serve the app, and reload it as you edit';

  static override description =
    'Compiles the app, migrates its database and serves it. Each saved edit is swapped in with no restart; after a broken one, the last version that worked keeps serving.';

  static override examples = [
    'helium serve',
    'helium serve --port 0',
    'helium serve --production --workers 4 --metrics-port 9464',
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
    workers: Flags.integer({
      summary: 'With --production, serve from this many processes, and replace any that dies.',
      helpValue: 'N',
      min: 1,
      max: 256,
      dependsOn: ['production'],
    }),
    'metrics-port': Flags.integer({
      summary: 'Serve metrics for Prometheus on this port, at /metrics.',
      helpValue: 'N',
      min: 0,
      max: 65_535,
    }),
    'metrics-host': Flags.string({
      summary: 'The address to serve metrics on. Default: 127.0.0.1.',
      helpValue: 'H',
      dependsOn: ['metrics-port'],
    }),
  };

  private logger = terminalLogger();
  private production = false;
  /** Present if this process is one of the workers of another. */
  private link: SupervisorLink | undefined;

  async run() {
    const { flags } = await this.parse(Serve);
    this.production = flags.production;
    if (flags.production) this.logger = await jsonLogger();
    if (flags.workers) this.link = (await import('../server/workers/index.ts')).supervisorLink();
    if (!this.link) return this.serve(flags);
    const { port } = this.link;
    await this.link.run(() => this.serve({ ...flags, port }));
    return {};
  }

  protected override announceDatabase(choice: DatabaseChoice): void {
    if (!this.production) super.announceDatabase(choice);
    else if (!this.link) this.logger.info(`Database: ${describeChoice(choice)}`);
  }

  private async serve(flags: ServeFlags) {
    const project = this.openProject(flags);
    const compiler = createCompiler();
    const compiled = { project, ...(await this.compileProject(project, compiler)) };
    const { connections: maxConnections, waitSeconds } = project.settings.database;

    const work = async (database: Database) => {
      const warnings = [
        ...(await this.prepare(database, deploymentOf(compiled, project.settings))),
        ...(await this.checkUser(database)),
      ];
      if (!flags.workers || this.link)
        return { ...(await this.serveHere(compiled, compiler, database, flags)), warnings };
      const { startSupervisor } = await import('../server/workers/index.ts');
      const supervisor = await startSupervisor(flags.workers, flags.port, this.logger);
      const served = await this.serveUntilStopped(supervisor, database, flags).finally(() =>
        supervisor.stop(),
      );
      return { ...served, warnings };
    };
    return this.withDatabase(project, flags, work, { maxConnections, waitSeconds });
  }

  private async serveHere(
    compiled: CompiledProject,
    compiler: Compiler,
    database: Database,
    flags: ServeFlags,
  ) {
    const { logger, link, production } = this;
    const host = await Host.start(compiled, database, {
      production,
      onLog: (entry) => logEntry(logger, entry),
    });
    const { startServer } = await import('../server/index.ts');
    const server = await startServer({
      host,
      logger,
      mode: production ? 'production' : 'development',
      measured: flags['metrics-port'] !== undefined,
      ...addressOf(flags.host, flags.port),
    });
    limitHeapGrowth();
    let watcher: ProjectWatcher | undefined;
    try {
      if (!production) watcher = await this.watch(host, compiler, flags);
      if (link) await Promise.race([untilStopped(), link.serveUntilStopped(server)]);
      else await this.serveUntilStopped(server, database, flags);
    } finally {
      await Promise.all([watcher?.close(), server.stop()]);
    }
    return { url: server.url };
  }

  /** Says that the app is ready, and serves its metrics until a signal comes. */
  private async serveUntilStopped(
    server: Server | Supervisor,
    database: Database,
    flags: ServeFlags,
  ) {
    const { url } = server;
    const port = flags['metrics-port'];
    let metrics;
    if (port !== undefined) {
      const { serveMetrics } = await import('../server/monitoring/index.ts');
      const address = addressOf(flags['metrics-host'], port);
      metrics = await serveMetrics(address, database, async () => server.metrics());
      this.logger.info(`Metrics are at ${metrics.url}`);
    }
    const stopped = untilStopped();
    if (this.jsonEnabled()) this.progress(`Ready at ${url}`);
    else this.log(`Ready at ${url}`);
    if (!this.production) this.progress(consoleNotice(consoleUrl(url)));
    await stopped;
    this.logger.info('Stopping.');
    await metrics?.stop();
    return { url };
  }

  /** Gives the warnings, which it has also shown. */
  private async prepare(database: Database, deployment: Deployment): Promise<readonly string[]> {
    if (await isUpToDate(database, deployment)) {
      // In a worker, the supervisor has already shown the warnings.
      const warnings = this.link ? [] : await checkViewColumns(database, deployment.model);
      for (const warning of warnings) this.logger.warn(warning);
      if (!this.link) await prepareIndexes(database, deployment, this.production, this.logger);
      return warnings;
    }
    if (this.production) {
      const reason = await reasonNotToStart(database, deployment);
      if (reason) {
        throw new Failure(`The database is not up to date with the app. ${reason}`, {
          remedy: 'Run "helium migrate" first: with --production, serve never changes the schema.',
        });
      }
      const warning =
        'The database was last migrated for another release, and has all that this one needs.';
      if (!this.link) this.logger.warn(warning);
      return [warning];
    }
    const report = await showMigration('Migrate the database', (onProgress) =>
      migrate(database, deployment, { onProgress }),
    );
    this.progress(summariseMigration(report));
    return report.warnings;
  }

  private async checkUser(database: Database): Promise<readonly string[]> {
    const warnings = this.link ? [] : await checkPrivileges(database);
    for (const warning of warnings) this.logger.warn(warning);
    return warnings;
  }

  private watch(host: Host, compiler: Compiler, flags: DatabaseFlags) {
    const { logger } = this;
    // Not chooseDatabase, which throws for a half-typed .env.
    const chosen = ({ environment, defaultSchema }: Project) =>
      [flags['database-url'] ?? environment.DATABASE_URL, flags.schema ?? defaultSchema].join();
    const inUse = chosen(host.current().project);
    const report = (reload: Reload, milliseconds: number) => {
      printReload(reload, milliseconds, logger);
      if (reload.ok && chosen(reload.generation.project) !== inUse)
        logger.warn('The settings now name another database or schema. Restart to use it.');
    };
    return watchHost(host, compiler, report, (indexes) => printIndexes(indexes, logger));
  }
}
