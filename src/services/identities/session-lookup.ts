/** From a request's token to its user, in one query. */
import { queryAlone } from '../../database/index.ts';
import type { Runtime } from '../../runtime/index.ts';
import { type Grant, grantIsLive, grantJson } from './grants.ts';
import { identityJson } from './identity.ts';
import { sessionIsLive, tokenHash, type UserSession } from './sessions.ts';
import { identityDatabaseOf } from './store.ts';

/** Every request makes this query, so it is prepared, once for each version of the app. */
const lookUps = new WeakMap<Runtime, { readonly name?: string; readonly text: string }>();

function lookUp(runtime: Runtime) {
  const known = lookUps.get(runtime);
  if (known) return known;
  const { table } = identityDatabaseOf(runtime);
  const text = `
    SELECT s.id AS "sessionId", s.grant_id AS "grantId", s.awaits,
      s.seen_at < now() - interval '30 seconds' AS stale, ${identityJson} AS identity,
      (SELECT json_agg(${grantJson} ORDER BY g.created_at) FROM ${table('grants')} g
       WHERE g.identity_id = i.id AND ${grantIsLive(runtime)}) AS grants
    FROM ${table('sessions')} s
    JOIN ${table('grants')} present ON present.id = s.grant_id
    JOIN ${table('identities')} i ON i.id = present.identity_id
    WHERE s.token_hash = $1 AND ${sessionIsLive}`;
  const prepare = runtime.settings.preparedStatements ?? true;
  const made = {
    name: prepare ? `session_${tokenHash(text).toString('hex', 0, 8)}` : undefined,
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
  return findByHash(runtime, tokenHash(token), passive);
}

/** For a request that has proved in some other way whose it is. It counts as passive. */
export async function findSessionById(
  runtime: Runtime,
  id: string,
): Promise<UserSession | undefined> {
  const { query, table } = identityDatabaseOf(runtime);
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
  const query = { values: [hash], ...lookUp(runtime) };
  // It reads the tables of the app's roles, which a migration may have locked.
  const { rows } = await queryAlone(runtime.database.pool, query.text, (client) =>
    client.query<SessionRow>(query),
  );
  const [row] = rows;
  if (!row) return undefined;
  const { grantId, grants, stale, ...session } = row;
  const grant = grants?.find(({ id }) => id === grantId);
  if (!grants || !grant) return undefined;
  if (stale && !passive) {
    const { query, table } = identityDatabaseOf(runtime);
    await query(`UPDATE ${table('sessions')} SET seen_at = now() WHERE id = $1`, [row.sessionId]);
  }
  return { ...session, grant, grants };
}
