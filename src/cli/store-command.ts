import { type Database, migrateStores, type Store } from '../database/index.ts';
import { DatabaseCommand, type DatabaseFlags } from './database-command.ts';

/** A command that manages one of our own stores. It works whether or not the app compiles, or has been migrated. */
export abstract class StoreCommand extends DatabaseCommand {
  protected withStore<T>(
    stores: Store | readonly Store[],
    flags: DatabaseFlags & { readonly project?: string | undefined },
    work: (database: Database) => Promise<T>,
  ): Promise<T> {
    return this.withDatabase(this.openProject(flags), flags, async (database) => {
      await migrateStores(database, [stores].flat());
      return work(database);
    });
  }
}
