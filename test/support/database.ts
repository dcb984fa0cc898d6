import { randomBytes } from 'node:crypto';
import { afterAll, inject, onTestFinished, TestRunner } from 'vitest';
import {
  openDatabase,
  platformSchema,
  roleNames,
  type Database,
  type DatabaseOptions,
} from '../../src/database/index.ts';

/** The server that the whole run shares. Keep to a schema of your own in it. */
export function testDatabaseUrl(): string {
  return inject('databaseUrl');
}

const fileCleanUps: (() => Promise<void>)[] = [];

afterAll(async () => {
  for (const cleanUp of fileCleanUps.splice(0)) await cleanUp();
});

/**
 * A database whose schema has a fresh name and does not exist yet. It is closed and dropped when
 * the test finishes or, if it was made outside a test, when the file does.
 */
export function testDatabase(options?: DatabaseOptions): Database {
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
  if (TestRunner.getCurrentTest()) onTestFinished(cleanUp);
  else fileCleanUps.push(cleanUp);
  return database;
}
