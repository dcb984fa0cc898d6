import { type Database, migrateStores } from '../database/index.ts';
import { apiUsersStore } from '../services/api-users/index.ts';
import { DatabaseCommand, type DatabaseFlags } from './database-command.ts';

/** A command that manages API users. It works whether or not the app compiles, or has been migrated. */
export abstract class ApiUserCommand extends DatabaseCommand {
  protected withApiUsers<T>(
    flags: DatabaseFlags & { readonly project?: string | undefined },
    work: (database: Database) => Promise<T>,
  ): Promise<T> {
    return this.withDatabase(this.openProject(flags), flags, async (database) => {
      await migrateStores(database, [apiUsersStore]);
      return work(database);
    });
  }
}
