/** Proving who one is, by password or by a code. No outcome tells a known number from an unknown one. */
import { apiCaller, type Context, type Runtime } from '../../runtime/index.ts';
import { storePassword } from './changes.ts';
import { grantsOf } from './grants.ts';
import { type Credentials, findCredentials } from './identity.ts';
import { type Sender, tell } from './messages.ts';
import { hashSecret, matchesSecret, resetCode } from './passwords.ts';
import { type SessionLimits, startSession, type UserSession } from './sessions.ts';
import { recordsIn, recordsOf } from './store.ts';
import { type Attempt, countAttempt, forgiveAttempt, type Throttled } from './throttle.ts';

export const resetCodeMinutes = 10;

export type Claimant = Omit<Attempt, 'kind'>;

export type Refusal = Throttled | { readonly outcome: 'wrong' };

export interface Accepted<T> {
  readonly outcome: 'accepted';
  readonly result: T;
}

const hashes = { password: 'passwordHash', code: 'resetCodeHash' } as const;

/** Runs `work` if the secret is right, in a transaction during which it stays so. */
async function withSecret<T>(
  runtime: Runtime,
  attempt: Attempt & { readonly kind: keyof typeof hashes },
  secret: string,
  work: (x: Context, credentials: Credentials) => Promise<T>,
): Promise<Accepted<T> | Refusal> {
  const records = recordsOf(runtime);
  const throttled = await countAttempt(records, attempt);
  if (throttled) return throttled;
  const hash = (await findCredentials(records, attempt.mobile))?.[hashes[attempt.kind]];
  if (!(await matchesSecret(hash, secret))) return { outcome: 'wrong' };
  await forgiveAttempt(records, attempt);

  return runtime.transaction({ actor: apiCaller }, async (x) => {
    const locked = await findCredentials(recordsIn(x), attempt.mobile, { lock: true });
    // Checking a hash is slow enough for the secret to have been replaced meanwhile.
    if (!locked || locked[hashes[attempt.kind]] !== hash) return { outcome: 'wrong' };
    return { outcome: 'accepted', result: await work(x, locked) };
  });
}

export function withPassword<T>(
  runtime: Runtime,
  claimant: Claimant,
  password: string,
  work: (x: Context, credentials: Credentials) => Promise<T>,
): Promise<Accepted<T> | Refusal> {
  return withSecret(runtime, { kind: 'password', ...claimant }, password, work);
}

/** The result is a session in the role last used, or nothing for someone who has no role left. */
export function signIn(
  runtime: Runtime,
  claimant: Claimant,
  password: string,
  limits: SessionLimits,
) {
  return withPassword(runtime, claimant, password, async (x, { identity, mustResetPassword }) => {
    const [grant] = await grantsOf(recordsIn(x), identity.id);
    const token = grant && (await startSession(recordsIn(x), grant.id, limits, mustResetPassword));
    return token === undefined ? undefined : { token, mustResetPassword };
  });
}

/** Ends all the user's sessions, and returns the token of a new one in place of this. */
export async function changePassword(
  x: Context,
  { identity, grant }: UserSession,
  password: string,
  limits: SessionLimits,
): Promise<string | undefined> {
  await storePassword(x, identity, await hashSecret(password), 'chosen');
  return startSession(recordsIn(x), grant.id, limits);
}

export async function isPresentPassword(
  runtime: Runtime,
  mobile: string,
  password: string,
): Promise<boolean> {
  return matchesSecret((await findCredentials(recordsOf(runtime), mobile))?.passwordHash, password);
}

/** The password stays good until the code is used, so asking for one locks nobody out. */
export async function sendResetCode(
  runtime: Runtime,
  sender: Sender,
  claimant: Claimant,
): Promise<Throttled | undefined> {
  const throttled = await countAttempt(recordsOf(runtime), { kind: 'send-code', ...claimant });
  if (throttled) return throttled;
  const code = resetCode();
  const hash = await hashSecret(code);
  await runtime.transaction({ actor: apiCaller }, async (x) => {
    const records = recordsIn(x);
    const identity = (await findCredentials(records, claimant.mobile))?.identity;
    if (!identity || (await grantsOf(records, identity.id)).length === 0) return;
    await records.query(
      `UPDATE ${records.table('identities')}
       SET reset_code_hash = $2, reset_code_expires_at = now() + make_interval(mins => $3) WHERE id = $1`,
      [identity.id, hash, resetCodeMinutes],
    );
    await tell(x, sender, identity, 'reset_code', { code, minutes: resetCodeMinutes });
  });
  return undefined;
}

export function resetPassword(
  runtime: Runtime,
  claimant: Claimant,
  code: string,
  password: string,
) {
  return withSecret(
    runtime,
    { kind: 'code', ...claimant },
    code.replace(/\D/g, ''),
    async (x, { identity }) => storePassword(x, identity, await hashSecret(password), 'chosen'),
  );
}
