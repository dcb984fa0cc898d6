/**
 * Sets up an authenticator app. Its secret is kept in the session until a code proves that the app
 * has it.
 */
import type { Runtime } from '../../runtime/index.ts';
import type { KeySource } from '../credentials/index.ts';
import { inSession } from './authentication.ts';
import { startAuthenticatedSession, type SessionOptions } from './session-start.ts';
import { openSecret, plainCode, sealSecret, storeSecondFactor } from './second-factor.ts';
import type { UserSession } from './sessions.ts';
import { identityDatabaseIn, type Tables } from './store.ts';
import { newTotpSecret, periodOf } from './totp.ts';

/** Long enough to install an app over a slow network. */
const enrolmentMinutes = 30;

/** Returns the secret. */
export async function beginEnrolment(
  { query, table }: Tables,
  { sessionId, identity }: UserSession,
  keys: KeySource,
): Promise<string> {
  const secret = await newTotpSecret();
  await query(
    `UPDATE ${table('sessions')}
     SET enrolment_secret = $2, enrolment_expires_at = now() + make_interval(mins => $3) WHERE id = $1`,
    [sessionId, sealSecret(secret, identity, keys), enrolmentMinutes],
  );
  return secret;
}

/** Undefined unless an enrolment has begun in this session and has not expired. */
export async function enrolmentSecret(
  { query, table }: Tables,
  { sessionId, identity }: UserSession,
  keys: KeySource,
): Promise<string | undefined> {
  const [found] = await query<{ sealed: string }>(
    `SELECT enrolment_secret AS sealed FROM ${table('sessions')}
     WHERE id = $1 AND enrolment_expires_at > now()`,
    [sessionId],
  );
  return found && openSecret(found.sealed, identity, keys);
}

/** Undefined for a wrong code. With a right one, a new session replaces all the user's sessions. */
export function finishEnrolment(
  runtime: Runtime,
  user: UserSession,
  code: string,
  keys: KeySource,
  sessionOptions: SessionOptions,
) {
  const { identity, grant } = user;
  return inSession(runtime, user, async (context) => {
    const records = identityDatabaseIn(context);
    const secret = await enrolmentSecret(records, user, keys);
    if (secret === undefined) return undefined;
    const period = await periodOf(plainCode(code), secret);
    if (period === undefined) return undefined;
    const sealed = sealSecret(secret, identity, keys);
    const recoveryCodes = await storeSecondFactor(records, identity, sealed, period);
    return {
      recoveryCodes,
      session: await startAuthenticatedSession(context, identity, sessionOptions, grant),
    };
  });
}
