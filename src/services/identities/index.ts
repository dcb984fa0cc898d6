/** Who may sign in and as what: identities, their roles, passwords, second factors and sessions. */
export * from './authentication.ts';
export { storeEmail, storeProfile } from './identity-updates.ts';
export { identityOf, roleObjectId } from './contacts.ts';
export * from './enrolment.ts';
export { startAuthenticatedSession, changeRole, type SessionOptions } from './session-start.ts';
export * from './external-invitations.ts';
export { actorOf, type Holder, listGrants, type UserActor } from './grants.ts';
export { fullName, type Profile } from './identity.ts';
export { storedMobile } from './mobile-lookup.ts';
export { addCountryCode, nationalUsersWarning } from './national-numbers.ts';
export { passwordLengths, weaknessOf } from './passwords.ts';
export { checkPolicy, requiresSecondFactor } from './policy.ts';
export { roleNameOf } from './role-names.ts';
export { recoveryCodesLeft, removeSecondFactor } from './second-factor.ts';
export { findSession, findSessionById } from './session-lookup.ts';
export {
  type Device,
  endSession,
  endSessions,
  listSessions,
  type NewSession,
  type SessionEntry,
  startSession,
  type Step,
  type UserSession,
} from './sessions.ts';
export {
  identityStore,
  installationId,
  identityDatabaseIn,
  identityDatabaseOf,
  tablesOf,
} from './store.ts';
export type { Throttled } from './throttle.ts';
export { totpAddress } from './totp.ts';
export { addTrialUser } from './trial-users.ts';
export { findUser, listUsers } from './users.ts';
