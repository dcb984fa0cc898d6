import { randomBytes } from 'node:crypto';
import { inject } from 'vitest';
import { openDatabase, type Database, type DatabaseOptions } from '../../src/database/index.ts';
import { afterFile, closeLater } from './clean-up.ts';

const ownName = `${inject('namePrefix')}_${randomBytes(6).toString('hex')}`;

/** To replace the database costs as much as to drop a few schemas. Many slow its catalogue. */
const schemasPerDatabase = 8;
let schemas = Infinity;

/**
 * This process's database on the run's server. Other workers' transactions, locks and notifications
 * do not reach it. Keep to a schema of your own in it.
 */
export function testDatabaseUrl(): string {
  return Object.assign(new URL(inject('serverUrl')), { pathname: ownName }).href;
}

/** Before a file, makes this process's database, or makes it anew if earlier files have filled it. */
export async function renewDatabase(): Promise<void> {
  if (schemas < schemasPerDatabase) return;
  const { pool, close } = openDatabase({ url: inject('serverUrl'), schema: 'public' });
  try {
    await pool.query(`DROP DATABASE IF EXISTS ${ownName} (FORCE)`);
    await pool.query(`CREATE DATABASE ${ownName}`);
    schemas = 0;
  } finally {
    await close();
  }
}

/**
 * A database whose schema has a fresh name and does not exist yet. It is closed when the test
 * finishes or, if it was made outside a test, when the file does.
 */
export function testDatabase(options?: DatabaseOptions, later = closeLater): Database {
  const schema = `${inject('namePrefix')}${randomBytes(5).toString('hex')}`;
  const database = openDatabase({ url: testDatabaseUrl(), schema }, options);
  schemas++;
  later(database.close);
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
