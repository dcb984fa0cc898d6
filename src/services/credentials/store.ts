import { type Database, platformName, type Store } from '../../database/index.ts';
import { closestName, Failure } from '../../model/index.ts';
import type { Context } from '../../runtime/index.ts';
import { type KeySource, keyVariable, readKeys, sealingKey } from './keys.ts';
import { seal, unseal } from './encryption.ts';

export const credentialsStore: Store = {
  name: 'credentials',
  steps: [
    `CREATE TABLE outbound_credentials (
  name text PRIMARY KEY,
  user_name text NOT NULL,
  sealed_password text NOT NULL,
  updated timestamptz NOT NULL DEFAULT now()
)`,
  ],
};

export interface Credentials {
  readonly user: string;
  readonly password: string;
}

export interface CredentialsEntry {
  readonly name: string;
  readonly user: string;
  readonly updated: Date;
}

const tableIn = ({ schema }: Database) => platformName(schema, 'outbound_credentials');
const labelOf = (name: string, user: string) => JSON.stringify([name, user]);

/** Replaces any entry of that name. */
export async function setCredentials(
  database: Database,
  source: KeySource,
  name: string,
  { user, password }: Credentials,
): Promise<void> {
  const key = sealingKey(source);
  await database.pool.query(
    `INSERT INTO ${tableIn(database)} VALUES ($1, $2, $3)
     ON CONFLICT (name) DO UPDATE SET user_name = $2, sealed_password = $3, updated = now()`,
    [name, user, seal(password, labelOf(name, user), key)],
  );
}

export async function listCredentials(database: Database): Promise<CredentialsEntry[]> {
  const { rows } = await database.pool.query<CredentialsEntry>(
    `SELECT name, user_name AS user, updated FROM ${tableIn(database)} ORDER BY name`,
  );
  return rows;
}

export async function removeCredentials(database: Database, name: string): Promise<void> {
  const text = `DELETE FROM ${tableIn(database)} WHERE name = $1`;
  if ((await database.pool.query(text, [name])).rowCount) return;
  const names = (await listCredentials(database)).map((entry) => entry.name);
  const closest = closestName(name, names);
  throw new Failure(`There are no credentials named "${name}".`, {
    remedy: closest ? `Did you mean "${closest}"?` : 'Run "helium credentials list" to see them.',
  });
}

export async function readCredentials(
  context: Context,
  source: KeySource,
  name: string,
): Promise<Credentials> {
  const keys = readKeys(source);
  const { rows } = await context.session.run({
    text: `SELECT user_name, sealed_password FROM ${tableIn(context.runtime.database)} WHERE name = $1`,
    values: [name.replaceAll('\0', '\uFFFD')],
  });
  const [user, sealed] = rows[0] ?? [];
  // The name is not repeated, since an app may have put a password there by mistake.
  if (!user || !sealed) {
    throw new Failure('The request names credentials that have not been stored.', {
      remedy: 'Store them with "helium credentials set NAME".',
    });
  }
  const password = unseal(sealed, labelOf(name, user), keys);
  if (password !== undefined) return { user, password };
  throw new Failure(`The credentials "${name}" were encrypted with another key, or were altered.`, {
    remedy: `Put that key in ${keyVariable}, or set them again.`,
  });
}
