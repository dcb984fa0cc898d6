/** The names and passwords with which other systems call inbound REST and the gateways. */
import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { type Database, platformName } from '../../database/index.ts';
import { closestName, everyPath, Failure } from '../../model/index.ts';

export { apiUsersStore } from './store.ts';

export interface ApiCredentials {
  readonly user: string;
  readonly password: string;
}

interface ApiUser {
  readonly user: string;
  /** Path rules, as they were written. */
  readonly allow: readonly string[];
  readonly created: Date;
  /** When the password stops working, if ever. */
  readonly expires: Date | null;
}

export type IssuedCredentials = ApiCredentials & Pick<ApiUser, 'allow' | 'expires'>;

/** Basic authentication cannot carry a colon, and these need no quoting in a shell. */
export function isApiUserName(name: string): boolean {
  return /^\w[\w.@-]{0,63}$/.test(name);
}

const tableIn = ({ schema }: Database) => platformName(schema, 'api_users');

/**
 * A fast hash is enough. A slow one protects passwords that can be guessed, and these are 192
 * random bits.
 */
const digestOf = (password: string) => createHash('sha256').update(password).digest();
const newPassword = () => randomBytes(24).toString('hex');

export async function addApiUser(
  database: Database,
  user: string,
  {
    allow = [everyPath],
    days,
  }: { readonly allow?: readonly string[]; readonly days?: number } = {},
): Promise<IssuedCredentials> {
  const password = newPassword();
  const { rows } = await database.pool.query<Pick<ApiUser, 'allow' | 'expires'>>(
    `INSERT INTO ${tableIn(database)} (name, password_sha256, allow, password_days, expires)
     VALUES ($1, $2, $3, $4, now() + make_interval(days => $4))
     ON CONFLICT DO NOTHING RETURNING allow, expires`,
    [user, digestOf(password), allow, days],
  );
  if (rows[0]) return { user, password, ...rows[0] };
  throw new Failure(`There is already an API user "${user}".`, {
    remedy: `For a new password, run "helium api-user rotate ${user}".`,
  });
}

interface Rotation {
  /** How long the new password lasts. By default, as long as the last one was given. */
  readonly days?: number;
  /** How long the old one goes on working, unless it expires sooner. */
  readonly overlapMinutes: number;
}

export async function rotateApiUser(
  database: Database,
  user: string,
  { days, overlapMinutes }: Rotation,
): Promise<IssuedCredentials> {
  const password = newPassword();
  const { rows } = await database.pool.query<Pick<ApiUser, 'allow' | 'expires'>>(
    `UPDATE ${tableIn(database)} SET
       former_sha256 = password_sha256, former_expires = least(expires, now() + make_interval(mins => $4)),
       password_sha256 = $2, password_days = coalesce($3, password_days),
       expires = now() + make_interval(days => coalesce($3, password_days))
     WHERE name = $1 RETURNING allow, expires`,
    [user, digestOf(password), days, overlapMinutes],
  );
  if (!rows[0]) throw await unknownUser(database, user);
  return { user, password, ...rows[0] };
}

export async function allowApiUser(
  database: Database,
  user: string,
  allow: readonly string[],
): Promise<void> {
  const text = `UPDATE ${tableIn(database)} SET allow = $2 WHERE name = $1`;
  const { rowCount } = await database.pool.query(text, [user, allow]);
  if (!rowCount) throw await unknownUser(database, user);
}

export async function removeApiUser(database: Database, user: string): Promise<void> {
  const text = `DELETE FROM ${tableIn(database)} WHERE name = $1`;
  const { rowCount } = await database.pool.query(text, [user]);
  if (!rowCount) throw await unknownUser(database, user);
}

export async function listApiUsers(database: Database): Promise<ApiUser[]> {
  const { rows } = await database.pool.query<ApiUser>(
    `SELECT name AS user, allow, created, expires FROM ${tableIn(database)} ORDER BY name`,
  );
  return rows;
}

async function unknownUser(database: Database, user: string): Promise<Failure> {
  const names = (await listApiUsers(database)).map((each) => each.user);
  const closest = closestName(user, names);
  return new Failure(`There is no API user "${user}".`, {
    remedy: closest ? `Did you mean "${closest}"?` : 'Run "helium api-user list" to see them.',
  });
}

interface KnownPassword extends Pick<ApiUser, 'allow'> {
  readonly hasExpired: boolean;
}

/** Undefined unless the password is the user's current one, or the one before it. */
export async function findApiUser(
  database: Database,
  { user, password }: ApiCredentials,
): Promise<KnownPassword | undefined> {
  if (!isApiUserName(user)) return undefined;
  const { rows } = await database.pool.query<KnownPassword & { digest: Buffer }>(
    `SELECT allow, digest, coalesce(ends <= now(), false) AS "hasExpired"
     FROM ${tableIn(database)},
       LATERAL (VALUES (password_sha256, expires), (former_sha256, former_expires)) p (digest, ends)
     WHERE name = $1 AND digest IS NOT NULL`,
    [user],
  );
  const given = digestOf(password);
  return rows.find(({ digest }) => timingSafeEqual(digest, given));
}
