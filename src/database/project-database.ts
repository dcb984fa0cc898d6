import { setTimeout as sleep } from 'node:timers/promises';
import { Failure, quoteName } from '../model/index.ts';
import { openDatabase, type Database, type DatabaseOptions } from './connection.ts';
import { embeddedFolder, leaseEmbedded, type LeaseOptions } from './embedded/index.ts';
import { errorCode } from './error-code.ts';
import { checkSchemaName, describeTarget } from './target.ts';

/** Which database a command is to use. Without a URL it is the project's embedded one. */
export interface DatabaseChoice extends LeaseOptions {
  readonly projectDirectory: string;
  readonly url?: string;
  readonly schema: string;
}

export function describeChoice({ url, schema }: DatabaseChoice): string {
  return describeTarget({ url: url ?? `embedded PostgreSQL in ${embeddedFolder}`, schema });
}

/** A database that is known to answer. Closing it also lets go of the embedded server. */
export async function connectDatabase(
  choice: DatabaseChoice,
  options?: DatabaseOptions,
): Promise<Database> {
  const { projectDirectory, url, schema } = choice;
  if (url !== undefined) return connected(openDatabase({ url, schema }, options));

  checkSchemaName(schema);
  for (let tries = 1; ; tries++) {
    const lease = await leaseEmbedded(projectDirectory, choice);
    const database = openDatabase({ url: lease.url, schema }, options);
    const close = () => database.close().finally(() => lease.release());
    try {
      return await connected({ ...database, close });
    } catch (error) {
      if (tries === 100 || !isRecovering(error)) throw lease.explain(error);
      await sleep(100);
    }
  }
}

/**
 * The URL to give another program. The embedded server is kept up for an hour, and its URL puts
 * the app's schema on the search path. Any other is left as it is, since a pooler would refuse that.
 */
export async function urlForOthers(choice: DatabaseChoice): Promise<string> {
  if (choice.url !== undefined) return choice.url;
  const database = await connectDatabase({ ...choice, keepAliveSeconds: 3600 });
  await database.close();
  const options = `-csearch_path=${quoteName(choice.schema)},public`;
  return `${database.url}&options=${encodeURIComponent(options)}`;
}

async function connected(database: Database): Promise<Database> {
  try {
    (await database.pool.connect()).release();
    return database;
  } catch (error) {
    await database.close();
    throw error;
  }
}

/** A server can look ready for a moment after it, or one of its children, has been killed. */
function isRecovering(error: unknown): boolean {
  return error instanceof Failure && /^(57P0|ECONN)/.test(errorCode(error.cause) ?? '');
}
