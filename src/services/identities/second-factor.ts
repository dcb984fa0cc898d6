/**
 * A user's second factor: an authenticator app, and recovery codes for when it is not available.
 */
import { createHash } from 'node:crypto';
import { Failure } from '../../model/index.ts';
import {
  type KeySource,
  keyVariable,
  readKeys,
  seal,
  sealingKey,
  unseal,
} from '../credentials/index.ts';
import type { Identity } from './identity.ts';
import { recoveryCode } from './passwords.ts';
import { endSessions } from './sessions.ts';
import type { Tables } from './store.ts';
import { clearAttempts } from './throttle.ts';
import { periodOf } from './totp.ts';

const recoveryCodeCount = 10;

const labelOf = ({ id }: Identity) => `second factor of ${id}`;

export function sealSecret(secret: string, identity: Identity, keys: KeySource): string {
  return seal(secret, labelOf(identity), sealingKey(keys));
}

export function openSecret(sealed: string, identity: Identity, keys: KeySource): string {
  const secret = unseal(sealed, labelOf(identity), readKeys(keys));
  if (secret !== undefined) return secret;
  throw new Failure(
    `The second factor of ${identity.mobile} was encrypted with a key that is not in ${keyVariable}. Add that key, or run "helium user clear-second-factor ${identity.mobile}".`,
  );
}

/** A code as people type it: in groups, in capitals, or with a keyboard's wide digits. */
export function plainCode(typed: string): string {
  return typed
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^a-z\d]/g, '');
}

/** A recovery code is too long to be guessed, so it needs no slow hash. */
const digestOf = (code: string) => createHash('sha256').update(plainCode(code)).digest();

/** Replaces any that the user had, and ends their sessions. Returns the new recovery codes. */
export async function storeSecondFactor(
  tables: Tables,
  identity: Identity,
  sealed: string,
  usedPeriod: number,
): Promise<string[]> {
  await removeSecondFactor(tables, identity);
  const codes = Array.from({ length: recoveryCodeCount }, recoveryCode);
  await tables.query(
    `INSERT INTO ${tables.table('second_factors')} (identity_id, sealed_secret, used_period, recovery_hashes)
     VALUES ($1, $2, $3, $4)`,
    [identity.id, sealed, usedPeriod, codes.map(digestOf)],
  );
  return codes;
}

/** Ends the user's sessions too. False if they had no second factor. */
export async function removeSecondFactor(
  tables: Tables,
  { id, mobile }: Identity,
): Promise<boolean> {
  const removed = await tables.query(
    `DELETE FROM ${tables.table('second_factors')} WHERE identity_id = $1 RETURNING identity_id`,
    [id],
  );
  await endSessions(tables, { identityId: id });
  await clearAttempts(tables, { kind: 'second-factor', mobile });
  return removed.length > 0;
}

/** Undefined for a user who has no second factor. */
export async function recoveryCodesLeft(
  { query, table }: Tables,
  { id }: Identity,
): Promise<number | undefined> {
  const [found] = await query<{ count: number }>(
    `SELECT cardinality(recovery_hashes) AS count FROM ${table('second_factors')} WHERE identity_id = $1`,
    [id],
  );
  return found?.count;
}

export type CodeKind = 'app' | 'recovery';

/** Uses a code up, and returns its kind. Undefined if it is wrong or has been used before. */
export async function spendCode(
  { query, table }: Tables,
  identity: Identity,
  typed: string,
  keys: KeySource,
): Promise<CodeKind | undefined> {
  const code = plainCode(typed);
  if (!/^\d{6}$/.test(code)) {
    const spent = await query(
      `UPDATE ${table('second_factors')} SET recovery_hashes = array_remove(recovery_hashes, $2)
       WHERE identity_id = $1 AND $2 = ANY (recovery_hashes) RETURNING identity_id`,
      [identity.id, digestOf(code)],
    );
    return spent.length > 0 ? 'recovery' : undefined;
  }

  const [found] = await query<{ sealed: string }>(
    `SELECT sealed_secret AS sealed FROM ${table('second_factors')} WHERE identity_id = $1`,
    [identity.id],
  );
  if (!found) return undefined;
  const secret = openSecret(found.sealed, identity, keys);
  const period = await periodOf(code, secret);
  if (period === undefined) return undefined;
  // Sealing it afresh moves it to the newest key.
  const spent = await query(
    `UPDATE ${table('second_factors')} SET used_period = $2, sealed_secret = $3
     WHERE identity_id = $1 AND used_period < $2 RETURNING identity_id`,
    [identity.id, period, sealSecret(secret, identity, keys)],
  );
  return spent.length > 0 ? 'app' : undefined;
}
