/** A session is known by a random token. Only its hash is stored, so a copy of the table signs nobody in. */
import { createHash, randomBytes } from 'node:crypto';
import type { Runtime } from '../../runtime/index.ts';
import type { Grant, Holder } from './grants.ts';
import { identityDatabaseOf, type Tables } from './store.ts';

export interface SessionLimits {
  readonly idleMinutes: number;
  readonly maxHours: number;
  readonly maxPerUser: number;
}

/** The steps that may be required after a correct password, in the order in which they come. */
export type Step = 'second-factor' | 'new-password' | 'enrolment';

export interface UserSession extends Holder {
  /** The key of the table `sessions`. A change of role gives it another. */
  readonly sessionId: string;
  /** Every role that the user holds, the present one included, oldest first. */
  readonly grants: readonly Grant[];
  /** Until the user has taken this step, they may do nothing else. */
  readonly awaits: Step | null;
}

/** Where a session was started, as far as its request told. */
export interface Device {
  readonly address: string;
  readonly userAgent: string;
}

export interface NewSession {
  readonly token: string;
  readonly awaits: Step | null;
}

/** How long a right password waits for the code that must follow it. */
const codeMinutes = 10;
const longestUserAgent = 300;

export const tokenHash = (token: string) => createHash('sha256').update(token).digest();
const newToken = () => randomBytes(32).toString('base64url');

/** SQL for whether the session under the alias `s` has neither expired nor gone idle. */
export const sessionIsLive = 'now() < least(s.expires_at, s.seen_at + s.idle_limit)';

/** SQL for whether it has had only the password, of a user who has a second factor. */
export const sessionLacksCode = `(s.awaits IS NOT DISTINCT FROM 'second-factor')`;

/** SQL for whether it is this identity's. Unlike a join, an array still holds if the role changes meanwhile. */
const sessionIsOf = ({ table }: Tables, identityId: string) =>
  `s.grant_id = ANY (ARRAY(SELECT id FROM ${table('grants')} WHERE identity_id = ${identityId}))`;

/** Undefined if the grant no longer exists. */
export async function startSession(
  tables: Tables,
  grantId: string,
  { idleMinutes, maxHours, maxPerUser }: SessionLimits,
  { address, userAgent }: Device,
  awaits: Step | null = null,
): Promise<NewSession | undefined> {
  const { query, table } = tables;
  const lacksCode = awaits === 'second-factor';
  // Sessions that still await a code are counted separately, or someone with only the password
  // could evict the owner's sessions.
  await query(
    `DELETE FROM ${table('sessions')} WHERE id IN (
       SELECT id FROM ${table('sessions')} s
       WHERE ${sessionIsOf(tables, `(SELECT identity_id FROM ${table('grants')} WHERE id = $1)`)}
         AND ${sessionLacksCode} = $2
       ORDER BY ${sessionIsLive} DESC, seen_at DESC OFFSET $3)`,
    [grantId, lacksCode, maxPerUser - 1],
  );
  const token = newToken();
  const minutes = lacksCode ? codeMinutes : maxHours * 60;
  const device = [address, userAgent.slice(0, longestUserAgent)];
  const started = await query(
    `WITH used AS (UPDATE ${table('grants')} SET last_used_at = now() WHERE id = $1 RETURNING id)
     INSERT INTO ${table('sessions')} (token_hash, grant_id, awaits, idle_limit, expires_at, address, user_agent)
     SELECT $2, id, $3, make_interval(mins => $4), now() + make_interval(mins => $5), $6, $7 FROM used
     RETURNING id`,
    [grantId, tokenHash(token), awaits, idleMinutes, minutes, ...device],
  );
  return started.length > 0 ? { token, awaits } : undefined;
}

/** Moves a session to another of its user's roles, under a new id and token. It expires when it would have. */
export async function moveSession(
  { query, table }: Tables,
  { sessionId, identity }: UserSession,
  grantId: string,
  awaits: Step | null,
): Promise<NewSession | undefined> {
  const token = newToken();
  const moved = await query(
    `WITH used AS (
       UPDATE ${table('grants')} SET last_used_at = now() WHERE id = $1 AND identity_id = $2 RETURNING id
     )
     UPDATE ${table('sessions')} SET id = DEFAULT, token_hash = $4, grant_id = $1, awaits = $5
     WHERE id = $3 AND EXISTS (SELECT FROM used) RETURNING id`,
    [grantId, identity.id, sessionId, tokenHash(token), awaits],
  );
  return moved.length > 0 ? { token, awaits } : undefined;
}

export interface SessionEntry extends Device {
  readonly id: string;
  readonly started: Date;
  readonly seen: Date;
}

/** The one last used comes first. */
export function listSessions(tables: Tables, identityId: string): Promise<SessionEntry[]> {
  return tables.query<SessionEntry>(
    `SELECT id, address, user_agent AS "userAgent", started_at AS started, seen_at AS seen
     FROM ${tables.table('sessions')} s
     WHERE ${sessionIsOf(tables, '$1')} AND ${sessionIsLive} AND NOT ${sessionLacksCode}
     ORDER BY seen_at DESC`,
    [identityId],
  );
}

export async function endSession({ query, table }: Tables, token: string): Promise<void> {
  await query(`DELETE FROM ${table('sessions')} WHERE token_hash = $1`, [tokenHash(token)]);
}

/** Ends everyone's, or one identity's, or those of its sessions that have these ids. Says how many were in use. */
export async function endSessions(
  tables: Tables,
  which: 'all' | { readonly identityId: string; readonly ids?: readonly string[] },
): Promise<number> {
  const values = which === 'all' ? [null, null] : [which.identityId, which.ids];
  const [ended] = await tables.query<{ count: number }>(
    `WITH ended AS (
       DELETE FROM ${tables.table('sessions')} s
       WHERE ($1::uuid IS NULL OR ${sessionIsOf(tables, '$1')}) AND ($2::uuid[] IS NULL OR id = ANY ($2))
       RETURNING ${sessionIsLive} AND NOT ${sessionLacksCode} AS counts)
     SELECT count(*)::integer FROM ended WHERE counts`,
    values,
  );
  return ended?.count ?? 0;
}

export async function sweepSessions(runtime: Runtime): Promise<void> {
  const { query, table } = identityDatabaseOf(runtime);
  await query(
    `DELETE FROM ${table('sessions')} WHERE id IN (
       SELECT id FROM ${table('sessions')} s WHERE NOT ${sessionIsLive} FOR UPDATE SKIP LOCKED)`,
  );
}
