import { Flags } from '@oclif/core';
import {
  connectDatabase,
  describeChoice,
  isReadOnly,
  isUnavailable,
  readOnlyFailure,
  type Database,
  type DatabaseChoice,
  type DatabaseOptions,
} from '../database/index.ts';
import { Failure } from '../model/index.ts';
import type { Project } from '../project/index.ts';
import { BaseCommand } from './base-command.ts';
import { CommandFailure } from './errors.ts';
import { printable } from './terminal.ts';

export interface DatabaseFlags {
  readonly 'database-url'?: string | undefined;
  readonly schema?: string | undefined;
}

const maxIdleSeconds = 86_400;

/** A command that uses the app's database. */
export abstract class DatabaseCommand extends BaseCommand {
  static override baseFlags = {
    ...BaseCommand.baseFlags,
    'database-url': Flags.string({
      summary: 'The PostgreSQL to use. Default: DATABASE_URL, or else the embedded one.',
      helpValue: 'URL',
      helpGroup: 'DATABASE',
    }),
    schema: Flags.string({
      summary: "The schema that holds the app's data. Default: the app's name.",
      helpValue: 'NAME',
      helpGroup: 'DATABASE',
    }),
  };

  protected chooseDatabase(project: Project, flags: DatabaseFlags): DatabaseChoice {
    // Usually a variable that is not set. Going on with another database would hide that.
    if (flags['database-url']?.trim() === '') {
      throw new CommandFailure('--database-url is empty.', {
        exit: 'usage',
        remedy: 'Give it a URL, or leave it out.',
      });
    }
    return {
      projectDirectory: project.root,
      url: [flags['database-url'], project.environment.DATABASE_URL?.trim()].find(Boolean),
      schema: flags.schema ?? project.defaultSchema,
      idleSeconds: idleSeconds(project.environment.HELIUM_DB_IDLE_SECONDS),
    };
  }

  protected announceDatabase(choice: DatabaseChoice): void {
    this.progress(`Database: ${printable(describeChoice(choice))}`);
  }

  /** Says which database is used, connects to it, and closes it when `work` has ended. */
  protected async withDatabase<T>(
    project: Project,
    flags: DatabaseFlags,
    work: (database: Database) => Promise<T>,
    options?: DatabaseOptions,
  ): Promise<T> {
    const choice = this.chooseDatabase(project, flags);
    this.announceDatabase(choice);
    const database = await connectDatabase(choice, options);
    try {
      return await work(database);
    } catch (error) {
      if (isReadOnly(error)) throw readOnlyFailure(error);
      if (error instanceof Failure || !isUnavailable(error)) throw error;
      throw new Failure('The connection to the database was lost.', {
        remedy: 'Check that the database is running, and try again.',
        cause: error,
      });
    } finally {
      await database.close();
    }
  }
}

function idleSeconds(text: string | undefined): number | undefined {
  if (!text) return undefined;
  if (/^\d+$/.test(text) && Number(text) <= maxIdleSeconds) return Number(text);
  throw new CommandFailure(`HELIUM_DB_IDLE_SECONDS cannot be "${text}".`, {
    exit: 'usage',
    remedy: `Give a whole number from 0 to ${maxIdleSeconds}.`,
  });
}
