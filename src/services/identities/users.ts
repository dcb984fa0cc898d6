/** What an operator sees of users, and how they name one. None of it needs the app to compile. */
import { Failure } from '../../model/index.ts';
import { findCredentials, fullName, type Identity, identityJson } from './identity.ts';
import { compactMobile } from '../phone-numbers/index.ts';
import { storedMobile } from './mobile-lookup.ts';
import { sessionIsLive, sessionLacksCode } from './sessions.ts';
import type { Tables } from './store.ts';

interface UserEntry {
  readonly mobile: string;
  readonly name: string | null;
  readonly secondFactor: boolean;
  readonly sessions: number;
}

export async function listUsers({ query, table }: Tables): Promise<UserEntry[]> {
  const rows = await query<{ identity: Identity; secondFactor: boolean; sessions: number }>(
    `SELECT ${identityJson} AS identity,
       EXISTS (SELECT FROM ${table('second_factors')} WHERE identity_id = i.id) AS "secondFactor",
       (SELECT count(*)::integer FROM ${table('grants')} g JOIN ${table('sessions')} s ON s.grant_id = g.id
        WHERE g.identity_id = i.id AND ${sessionIsLive} AND NOT ${sessionLacksCode}) AS sessions
     FROM ${table('identities')} i ORDER BY mobile`,
  );
  return rows.map(({ identity, ...rest }) => ({
    mobile: identity.mobile,
    name: fullName(identity) ?? null,
    ...rest,
  }));
}

export async function findUser(
  tables: Tables,
  typed: string,
  countryCode: string | undefined,
): Promise<Identity> {
  const compact = compactMobile(typed);
  const mobile = compact && (await storedMobile(tables, compact, countryCode));
  const found = mobile && (await findCredentials(tables, mobile));
  if (found) return found.identity;
  throw new Failure(`No user has the number "${typed}".`, {
    remedy: 'Give it with its country code. "helium user list" shows them all.',
  });
}
