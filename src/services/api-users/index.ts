/** The names and passwords with which other systems call inbound REST and the gateways. */
import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { type Database, platformSchema } from '../../database/index.ts';
import { closestName, Failure, qualifiedName } from '../../model/index.ts';

export { apiUsersStore } from './store.ts';

export interface ApiCredentials {
  readonly user: string;
  readonly password: string;
}

export interface ApiUser {
  readonly user: string;
  readonly created: Date;
}

/** Basic authentication cannot carry a colon, and these need no quoting in a shell. */
export function isApiUserName(name: string): boolean {
  return /^\w[\w.@-]{0,63}$/.test(name);
}

const tableIn = ({ schema }: Database) => qualifiedName(platformSchema(schema), 'api_users');

/** A slow hash protects passwords that can be guessed. These are 192 random bits. */
const digestOf = (password: string) => createHash('sha256').update(password).digest();

export async function addApiUser(database: Database, user: string): Promise<ApiCredentials> {
  const password = randomBytes(24).toString('hex');
  const { rowCount } = await database.pool.query(
    `INSERT INTO ${tableIn(database)} (name, password_sha256) VALUES ($1, $2) ON CONFLICT DO NOTHING`,
    [user, digestOf(password)],
  );
  if (rowCount) return { user, password };
  throw new Failure(`There is already an API user "${user}".`, {
    remedy: `For a new password, run "helium api-user remove ${user}" and add it again.`,
  });
}

export async function listApiUsers(database: Database): Promise<ApiUser[]> {
  const { rows } = await database.pool.query<{ name: string; created: number }>(
    `SELECT name, (extract(epoch FROM created) * 1000)::float8 AS created
     FROM ${tableIn(database)} ORDER BY name`,
  );
  return rows.map(({ name, created }) => ({ user: name, created: new Date(created) }));
}

export async function removeApiUser(database: Database, user: string): Promise<void> {
  const { rowCount } = await database.pool.query(
    `DELETE FROM ${tableIn(database)} WHERE name = $1`,
    [user],
  );
  if (rowCount) return;
  const names = (await listApiUsers(database)).map((each) => each.user);
  const closest = closestName(user, names);
  throw new Failure(`There is no API user "${user}".`, {
    remedy: closest ? `Did you mean "${closest}"?` : 'Run "helium api-user list" to see them.',
  });
}

export async function isApiUser(
  database: Database,
  { user, password }: ApiCredentials,
): Promise<boolean> {
  if (!isApiUserName(user)) return false;
  const given = digestOf(password);
  const { rows } = await database.pool.query<{ digest: Buffer }>(
    `SELECT password_sha256 AS digest FROM ${tableIn(database)} WHERE name = $1`,
    [user],
  );
  return rows.some(({ digest }) => timingSafeEqual(digest, given));
}
