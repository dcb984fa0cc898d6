import { isUpToDate, migrate, reasonNotToStart } from '../database/index.ts';
import { type CompiledProject, deploymentOf, startRuntime } from '../host/index.ts';
import { Failure } from '../model/index.ts';
import { type LogEntry, type Runtime, runtimeErrorKey } from '../runtime/index.ts';
import { DatabaseCommand, type DatabaseFlags } from './database-command.ts';
import { prepareIndexes } from './derived-indexes.ts';
import { showMigration } from './migration-output.ts';
import { printable } from './terminal.ts';

type AppFlags = DatabaseFlags & { readonly project?: string | undefined };

export function formatLogEntry({ level, key, message }: LogEntry): string {
  return printable(`${level} ${key}: ${message}`);
}

/** A command that runs the app's code. */
export abstract class AppCommand extends DatabaseCommand {
  protected async compileApp(flags: AppFlags): Promise<CompiledProject> {
    const project = this.openProject(flags);
    return { project, ...(await this.compileProject(project)) };
  }

  /** The embedded database is migrated as needed. Any other may be shared, so that is left to the user. */
  protected withRuntime<T>(
    compiled: CompiledProject,
    flags: AppFlags,
    work: (runtime: Runtime) => Promise<T>,
  ): Promise<T> {
    const { project } = compiled;
    const deployment = deploymentOf(compiled, project.settings);
    return this.withDatabase(project, flags, async (database) => {
      const isEmbedded = this.chooseDatabase(project, flags).url === undefined;
      if (!(await isUpToDate(database, deployment))) {
        if (isEmbedded) {
          await showMigration('Migrate the database', (onProgress) =>
            migrate(database, deployment, { onProgress }),
          );
        } else {
          const reason = await reasonNotToStart(database, deployment);
          if (reason) {
            throw new Failure(`The database is not up to date with the app. ${reason}`, {
              remedy: 'Run "helium migrate" first.',
            });
          }
        }
      } else if (isEmbedded) {
        const say = (text: string) => this.progress(printable(text));
        await prepareIndexes(database, deployment, false, { info: say, warn: say });
      }
      const onLog = (entry: LogEntry) => {
        // An uncaught error is reported once, as the command's own.
        if (entry.key !== runtimeErrorKey) this.progress(formatLogEntry(entry));
      };
      return work(await startRuntime(compiled, database, { onLog }));
    });
  }
}
