/** From a role object to the person who holds it, and back. */
import type { Context, Entity, Shape } from '../../runtime/index.ts';
import { grantIsLive } from './grants.ts';
import { type Identity, identityJson } from './identity.ts';
import { compactMobile } from '../phone-numbers/index.ts';
import { storedMobile } from './mobile-lookup.ts';
import { identityDatabaseIn } from './store.ts';

/** Undefined if nobody has been invited as this object. */
export async function identityOf(context: Context, user: Entity): Promise<Identity | undefined> {
  const { query, table } = identityDatabaseIn(context);
  const [found] = await query<{ identity: Identity }>(
    `SELECT ${identityJson} AS identity
     FROM ${table('grants')} g JOIN ${table('identities')} i ON i.id = g.identity_id
     WHERE g.object_id = $1 AND g.object = $2`,
    [user.id, user.shape.name],
  );
  return found?.identity;
}

/** The id of the oldest stored object of this role that the number's owner holds. */
export async function roleObjectId(
  context: Context,
  role: Shape,
  typed: string,
): Promise<string | undefined> {
  const compact = compactMobile(typed);
  if (compact === undefined) return undefined;
  const { query, table } = identityDatabaseIn(context);
  const mobile = await storedMobile(
    { query, table },
    compact,
    context.runtime.settings.countryCode,
  );
  const [found] = await query<{ id: string }>(
    `SELECT g.object_id AS id
     FROM ${table('grants')} g JOIN ${table('identities')} i ON i.id = g.identity_id
     WHERE i.mobile = $1 AND g.object = $2 AND ${grantIsLive(context.runtime)}
     ORDER BY g.created_at LIMIT 1`,
    [mobile, role.name],
  );
  return found?.id;
}
