/** Which session a user gets, once they have proved who they are. */
import { expected } from '../../model/index.ts';
import type { Context, Runtime } from '../../runtime/index.ts';
import { type Grant, grantsOf } from './grants.ts';
import { findCredentials, type Identity } from './identity.ts';
import { requiresSecondFactor, type SignInPolicy } from './policy.ts';
import { recoveryCodesLeft } from './second-factor.ts';
import {
  type Device,
  moveSession,
  type NewSession,
  type SessionLimits,
  startSession,
  type Step,
  type UserSession,
} from './sessions.ts';
import { type IdentityDatabase, identityDatabaseIn, identityDatabaseOf } from './store.ts';

/** What a session is started under: the app's settings, and the device that asks for it. */
export interface SessionOptions {
  readonly sessions: SessionLimits;
  readonly signIn: SignInPolicy;
  readonly device: Device;
}

async function mustEnrol(
  records: IdentityDatabase,
  policy: SignInPolicy,
  identity: Identity,
  grants: readonly Grant[],
): Promise<boolean> {
  return (
    requiresSecondFactor(records.runtime, policy, grants) &&
    (await recoveryCodesLeft(records, identity)) === undefined
  );
}

/** For someone who has given every factor that they have. */
export async function startAuthenticatedSession(
  context: Context,
  identity: Identity,
  { sessions, signIn, device }: SessionOptions,
  grant: Grant,
): Promise<NewSession | undefined> {
  const records = identityDatabaseIn(context);
  const start = (awaits: Step | null) => startSession(records, grant.id, sessions, device, awaits);
  const credentials = expected(await findCredentials(records, identity.mobile), 'the identity');
  if (credentials.mustResetPassword) return start('new-password');
  const grants = await grantsOf(records, identity.id);
  return start((await mustEnrol(records, signIn, identity, grants)) ? 'enrolment' : null);
}

/** For someone who has given their password: a session in the role last used, if they have one left. */
export async function startSessionAfterPassword(
  context: Context,
  identity: Identity,
  sessionOptions: SessionOptions,
): Promise<NewSession | undefined> {
  const records = identityDatabaseIn(context);
  const [grant] = await grantsOf(records, identity.id);
  if (!grant) return undefined;
  return (await recoveryCodesLeft(records, identity)) === undefined
    ? startAuthenticatedSession(context, identity, sessionOptions, grant)
    : startSession(
        records,
        grant.id,
        sessionOptions.sessions,
        sessionOptions.device,
        'second-factor',
      );
}

/** The role may be one that was gained since signing in, and that calls for a second factor. */
export async function changeRole(
  runtime: Runtime,
  user: UserSession,
  grant: Grant,
  policy: SignInPolicy,
): Promise<NewSession | undefined> {
  const records = identityDatabaseOf(runtime);
  const awaits = (await mustEnrol(records, policy, user.identity, [grant])) ? 'enrolment' : null;
  return moveSession(records, user, grant.id, awaits);
}
