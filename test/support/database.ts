import { randomBytes } from 'node:crypto';
import { inject } from 'vitest';
import {
  openDatabase,
  platformSchema,
  roleNames,
  type Database,
  type DatabaseOptions,
} from '../../src/database/index.ts';
import { afterFile, closeLater } from './clean-up.ts';

/** The server that the whole run shares. Keep to a schema of your own in it. */
export function testDatabaseUrl(): string {
  return inject('databaseUrl');
}

/**
 * A database whose schema has a fresh name and does not exist yet. It is closed and dropped when
 * the test finishes or, if it was made outside a test, when the file does.
 */
export function testDatabase(options?: DatabaseOptions, later = closeLater): Database {
  const schema = `test_${randomBytes(6).toString('hex')}`;
  const database = openDatabase({ url: testDatabaseUrl(), schema }, options);
  const cleanUp = async () => {
    await database.close();
    const cleaner = openDatabase(database);
    try {
      await cleaner.pool.query(
        `DROP SCHEMA IF EXISTS ${schema}, ${platformSchema(schema)} CASCADE;
         DROP ROLE IF EXISTS ${roleNames(schema).join(', ')}`,
      );
    } finally {
      await cleaner.close();
    }
  };
  later(cleanUp);
  return database;
}

/** For a module that several test files import. Each file gets a database when it first asks. */
export function databaseOfFile(): () => Database {
  let database: Database | undefined;
  return () => {
    if (!database) afterFile(() => (database = undefined));
    return (database ??= testDatabase(undefined, afterFile));
  };
}
