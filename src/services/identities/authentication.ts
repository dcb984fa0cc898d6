/**
 * Authentication by password, reset code or second factor. No outcome reveals whether a number is
 * known.
 */
import { apiCaller, type Context, type Runtime } from '../../runtime/index.ts';
import type { KeySource } from '../credentials/index.ts';
import { storePassword } from './identity-updates.ts';
import {
  startAuthenticatedSession,
  startSessionAfterPassword,
  type SessionOptions,
} from './session-start.ts';
import { grantsOf } from './grants.ts';
import { type Credentials, findCredentials } from './identity.ts';
import { type Sender, notifyUser } from './messages.ts';
import { hashSecret, matchesSecret, resetCode } from './passwords.ts';
import { type CodeKind, spendCode } from './second-factor.ts';
import type { NewSession, UserSession } from './sessions.ts';
import { identityDatabaseIn, identityDatabaseOf } from './store.ts';
import { type Attempt, countAttempt, recordSuccessfulAttempt, type Throttled } from './throttle.ts';

export const resetCodeMinutes = 10;

type Claimant = Omit<Attempt, 'kind'>;

export type Refusal = Throttled | { readonly outcome: 'wrong' };

export interface Accepted<T> {
  readonly outcome: 'accepted';
  readonly result: T;
}

const hashes = { password: 'passwordHash', code: 'resetCodeHash' } as const;

/** Runs `work` if the secret is right, in a transaction that keeps the secret from changing. */
async function withSecret<T>(
  runtime: Runtime,
  attempt: Attempt & { readonly kind: keyof typeof hashes },
  secret: string,
  work: (context: Context, credentials: Credentials) => Promise<T>,
): Promise<Accepted<T> | Refusal> {
  const records = identityDatabaseOf(runtime);
  const throttled = await countAttempt(records, attempt);
  if (throttled) return throttled;
  const hash = (await findCredentials(records, attempt.mobile))?.[hashes[attempt.kind]];
  if (!(await matchesSecret(hash, secret))) return { outcome: 'wrong' };
  await recordSuccessfulAttempt(records, attempt);

  return runtime.transaction({ actor: apiCaller }, async (context) => {
    const locked = await findCredentials(identityDatabaseIn(context), attempt.mobile, {
      lock: true,
    });
    // Checking a hash is slow enough for the secret to have been replaced meanwhile.
    if (!locked || locked[hashes[attempt.kind]] !== hash) return { outcome: 'wrong' };
    return { outcome: 'accepted', result: await work(context, locked) };
  });
}

export function withPassword<T>(
  runtime: Runtime,
  claimant: Claimant,
  password: string,
  work: (context: Context, credentials: Credentials) => Promise<T>,
): Promise<Accepted<T> | Refusal> {
  return withSecret(runtime, { kind: 'password', ...claimant }, password, work);
}

/** The result is undefined for someone who has no role left. */
export function signIn(
  runtime: Runtime,
  mobile: string,
  password: string,
  sessionOptions: SessionOptions,
) {
  const claimant = { mobile, address: sessionOptions.device.address };
  return withPassword(runtime, claimant, password, (context, { identity }) =>
    startSessionAfterPassword(context, identity, sessionOptions),
  );
}

/** Runs `work` while nobody else can change the user's factors, unless such a change has ended the session. */
export function inSession<T>(
  runtime: Runtime,
  { identity, sessionId }: UserSession,
  work: (context: Context) => Promise<T>,
): Promise<T | undefined> {
  return runtime.transaction({ actor: apiCaller }, async (context) => {
    const { query, table } = identityDatabaseIn(context);
    await findCredentials(identityDatabaseIn(context), identity.mobile, { lock: true });
    const sessions = await query(`SELECT FROM ${table('sessions')} WHERE id = $1`, [sessionId]);
    return sessions.length > 0 ? work(context) : undefined;
  });
}

interface GivenCode {
  /** From the user's app, or one of their recovery codes. */
  readonly code: string;
  readonly address: string;
  readonly keys: KeySource;
}

/** Runs `work` if the code is right, in the transaction that spends it. */
export async function withSecondFactor<T>(
  runtime: Runtime,
  user: UserSession,
  { code, address, keys }: GivenCode,
  work: (context: Context) => Promise<T>,
): Promise<(Accepted<T> & { readonly kind: CodeKind }) | Refusal> {
  const attempt = { kind: 'second-factor', mobile: user.identity.mobile, address } as const;
  const throttled = await countAttempt(identityDatabaseOf(runtime), attempt);
  if (throttled) return throttled;
  const accepted = await inSession(runtime, user, async (context) => {
    const kind = await spendCode(identityDatabaseIn(context), user.identity, code, keys);
    return kind && ({ outcome: 'accepted', kind, result: await work(context) } as const);
  });
  if (accepted) await recordSuccessfulAttempt(identityDatabaseOf(runtime), attempt);
  return accepted ?? { outcome: 'wrong' };
}

/** Ends all the user's sessions, and returns a new one in place of this. */
export async function changePassword(
  context: Context,
  { identity, grant }: UserSession,
  password: string,
  sessionOptions: SessionOptions,
): Promise<NewSession | undefined> {
  await storePassword(context, identity, await hashSecret(password));
  return startAuthenticatedSession(context, identity, sessionOptions, grant);
}

export async function isCurrentPassword(
  runtime: Runtime,
  mobile: string,
  password: string,
): Promise<boolean> {
  return matchesSecret(
    (await findCredentials(identityDatabaseOf(runtime), mobile))?.passwordHash,
    password,
  );
}

/** The password stays good until the code is used, so asking for one locks nobody out. */
export async function sendResetCode(
  runtime: Runtime,
  sender: Sender,
  claimant: Claimant,
): Promise<Throttled | undefined> {
  const throttled = await countAttempt(identityDatabaseOf(runtime), {
    kind: 'send-code',
    ...claimant,
  });
  if (throttled) return throttled;
  const code = resetCode();
  const hash = await hashSecret(code);
  await runtime.transaction({ actor: apiCaller }, async (context) => {
    const records = identityDatabaseIn(context);
    const identity = (await findCredentials(records, claimant.mobile))?.identity;
    if (!identity || (await grantsOf(records, identity.id)).length === 0) return;
    await records.query(
      `UPDATE ${records.table('identities')}
       SET reset_code_hash = $2, reset_code_expires_at = now() + make_interval(mins => $3) WHERE id = $1`,
      [identity.id, hash, resetCodeMinutes],
    );
    await notifyUser(context, sender, identity, 'reset_code', { code, minutes: resetCodeMinutes });
  });
  return undefined;
}

/** It starts no session, so a second factor is still asked for at the next sign-in. */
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
    async (context, { identity }) => storePassword(context, identity, await hashSecret(password)),
  );
}
