import pg from 'pg';
import { expected, idColumn } from '../../model/index.ts';
import type { Actor, LoadedApp, Runtime } from '../../runtime/index.ts';
import { type Identity, identityJson } from './identity.ts';
import { type IdentityDatabase, identityDatabaseOf } from './store.ts';

export interface Grant {
  readonly id: string;
  /** The object rather than its role, whose name an app may reword without locking anyone out. */
  readonly object: string;
  readonly objectId: string;
}

/**
 * SQL for whether the role object of the grant `g` still exists. Checking this each time, rather
 * than reacting to deletions, also covers an object that SQL or the sync engine has deleted.
 */
export function grantIsLive(runtime: LoadedApp): string {
  const cases = runtime.shapes
    .all()
    .filter(({ type }) => type.role !== undefined)
    .map(
      (shape) =>
        `g.object = ${pg.escapeLiteral(shape.name)} AND EXISTS (SELECT FROM ${runtime.tables.of(shape).name} WHERE ${idColumn} = g.object_id)`,
    );
  return `(${cases.join(' OR ') || 'false'})`;
}

export const grantJson = `json_build_object('id', g.id, 'object', g.object, 'objectId', g.object_id)`;

/** The one last used comes first. */
export async function grantsOf(
  { query, table, runtime }: IdentityDatabase,
  identityId: string,
): Promise<Grant[]> {
  return query<Grant>(
    `SELECT id, object, object_id AS "objectId" FROM ${table('grants')} g
     WHERE identity_id = $1 AND ${grantIsLive(runtime)}
     ORDER BY last_used_at DESC NULLS LAST, created_at`,
    [identityId],
  );
}

export interface Holder {
  readonly identity: Identity;
  readonly grant: Grant;
}

/** Who may sign in, and as what, oldest first. */
export function listGrants(
  runtime: Runtime,
  { object, limit = 100 }: { readonly object?: string; readonly limit?: number } = {},
): Promise<Holder[]> {
  const { query, table } = identityDatabaseOf(runtime);
  return query<Holder>(
    `SELECT ${identityJson} AS identity, ${grantJson} AS grant
     FROM ${table('grants')} g JOIN ${table('identities')} i ON i.id = g.identity_id
     WHERE ${grantIsLive(runtime)} AND ($1::text IS NULL OR g.object = $1)
     ORDER BY g.created_at LIMIT $2`,
    [object, limit],
  );
}

export function roleOf({ shapes }: LoadedApp, { object }: Grant): string {
  return expected(shapes.get(object).type.role, `the role of ${object}`);
}

export function actorOf(runtime: LoadedApp, { identity, grant }: Holder): UserActor {
  return {
    role: roleOf(runtime, grant),
    user: { object: grant.object, id: grant.objectId },
    locale: identity.locale ?? runtime.settings.locale,
    timeZone: identity.timeZone ?? runtime.settings.timeZone,
  };
}

export type UserActor = Actor & Required<Omit<Actor, 'requestId' | 'profile'>>;
