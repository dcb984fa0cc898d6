/** A session is known by a random token. Only its hash is stored, so a copy of the table signs nobody in. */
import { createHash, randomBytes } from 'node:crypto';
import type { Runtime } from '../../runtime/index.ts';
import { type Grant, grantIsLive, grantJson, type Holder } from './grants.ts';
import { identityJson } from './identity.ts';
import { type Records, recordsOf } from './store.ts';

export interface SessionLimits {
  readonly idleMinutes: number;
  readonly maxHours: number;
}

export interface UserSession extends Holder {
  /** The key of the table `sessions`. A change of role starts another session. */
  readonly sessionId: string;
  /** Every role that the user holds, the present one included, oldest first. */
  readonly grants: readonly Grant[];
  /** Until they have, they may do nothing else. */
  readonly mustResetPassword: boolean;
}

function hashOf(token: string): Buffer {
  return createHash('sha256').update(token).digest();
}

function newToken(): string {
  return randomBytes(32).toString('base64url');
}

/** Returns the token, or nothing if the grant has gone. */
export async function startSession(
  { query, table }: Records,
  grantId: string,
  { idleMinutes, maxHours }: SessionLimits,
  mustResetPassword = false,
): Promise<string | undefined> {
  const token = newToken();
  const started = await query(
    `WITH used AS (UPDATE ${table('grants')} SET last_used_at = now() WHERE id = $1 RETURNING id)
     INSERT INTO ${table('sessions')} (token_hash, grant_id, must_reset_password, idle_limit, expires_at)
     SELECT $2, id, $3, make_interval(mins => $4), now() + make_interval(hours => $5) FROM used
     RETURNING id`,
    [grantId, hashOf(token), mustResetPassword, idleMinutes, maxHours],
  );
  await query(
    `DELETE FROM ${table('sessions')} WHERE id IN (
       SELECT id FROM ${table('sessions')} WHERE expires_at < now() LIMIT 100 FOR UPDATE SKIP LOCKED)`,
  );
  return started.length > 0 ? token : undefined;
}

/** Ends a session and starts one that expires when it would have, in one of the same user's roles. */
export async function replaceSession(
  { query, table }: Records,
  { sessionId, identity }: UserSession,
  grantId: string,
): Promise<string | undefined> {
  const token = newToken();
  const started = await query(
    `WITH used AS (
       UPDATE ${table('grants')} SET last_used_at = now() WHERE id = $1 AND identity_id = $2 RETURNING id
     ), ended AS (
       DELETE FROM ${table('sessions')} WHERE id = $3 AND EXISTS (SELECT FROM used) RETURNING *
     )
     INSERT INTO ${table('sessions')} (token_hash, grant_id, must_reset_password, idle_limit, expires_at)
     SELECT $4, $1, must_reset_password, idle_limit, expires_at FROM ended
     RETURNING id`,
    [grantId, identity.id, sessionId, hashOf(token)],
  );
  return started.length > 0 ? token : undefined;
}

export async function endSession(runtime: Runtime, token: string): Promise<void> {
  const { query, table } = recordsOf(runtime);
  await query(`DELETE FROM ${table('sessions')} WHERE token_hash = $1`, [hashOf(token)]);
}

/** Signing in clears some away too, but not those that have gone idle, nor when nobody signs in. */
export async function sweepSessions(runtime: Runtime): Promise<void> {
  const { query, table } = recordsOf(runtime);
  await query(
    `DELETE FROM ${table('sessions')} WHERE id IN (
       SELECT id FROM ${table('sessions')} WHERE least(expires_at, seen_at + idle_limit) < now()
       FOR UPDATE SKIP LOCKED)`,
  );
}

/** Every request makes this query, so it is prepared, once for each version of the app. */
const lookUps = new WeakMap<Runtime, { readonly name?: string; readonly text: string }>();

function lookUp(runtime: Runtime) {
  const known = lookUps.get(runtime);
  if (known) return known;
  const { table } = recordsOf(runtime);
  const text = `
    SELECT s.id AS "sessionId", s.grant_id AS "grantId", s.must_reset_password AS "mustResetPassword",
      s.seen_at < now() - interval '30 seconds' AS stale, ${identityJson} AS identity,
      (SELECT json_agg(${grantJson} ORDER BY g.created_at) FROM ${table('grants')} g
       WHERE g.identity_id = i.id AND ${grantIsLive(runtime)}) AS grants
    FROM ${table('sessions')} s
    JOIN ${table('grants')} present ON present.id = s.grant_id
    JOIN ${table('identities')} i ON i.id = present.identity_id
    WHERE s.token_hash = $1 AND now() < least(s.expires_at, s.seen_at + s.idle_limit)`;
  const prepare = runtime.settings.preparedStatements ?? true;
  const made = {
    name: prepare ? `session_${hashOf(text).toString('hex', 0, 8)}` : undefined,
    text,
  };
  lookUps.set(runtime, made);
  return made;
}

interface SessionRow extends Omit<UserSession, 'grant' | 'grants'> {
  readonly grantId: string;
  readonly grants: readonly Grant[] | null;
  readonly stale: boolean;
}

/** A `passive` request, such as a timed refresh, does not keep the session from going idle. */
export function findSession(
  runtime: Runtime,
  token: string,
  { passive = false } = {},
): Promise<UserSession | undefined> {
  return findByHash(runtime, hashOf(token), passive);
}

/** For a request that has proved in some other way whose it is. It counts as passive. */
export async function findSessionById(
  runtime: Runtime,
  id: string,
): Promise<UserSession | undefined> {
  const { query, table } = recordsOf(runtime);
  const [row] = await query<{ hash: Buffer }>(
    `SELECT token_hash AS hash FROM ${table('sessions')} WHERE id = $1`,
    [id],
  );
  return row && findByHash(runtime, row.hash, true);
}

async function findByHash(
  runtime: Runtime,
  hash: Buffer,
  passive: boolean,
): Promise<UserSession | undefined> {
  const values = [hash];
  const [row] = (await runtime.database.pool.query<SessionRow>({ ...lookUp(runtime), values }))
    .rows;
  if (!row) return undefined;
  const { grantId, grants, stale, ...session } = row;
  const grant = grants?.find(({ id }) => id === grantId);
  if (!grants || !grant) return undefined;
  if (stale && !passive) {
    const { query, table } = recordsOf(runtime);
    await query(`UPDATE ${table('sessions')} SET seen_at = now() WHERE id = $1`, [row.sessionId]);
  }
  return { ...session, grant, grants };
}
