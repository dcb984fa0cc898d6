/** Who may sign in and as what: identities, their roles, passwords and sessions. */
export * from './authentication.ts';
export { identityPort } from './built-ins.ts';
export { storeEmail, storeProfile, temporaryPasswordDays } from './changes.ts';
export { identityOf, roleObjectId } from './contacts.ts';
export * from './first-users.ts';
export { actorOf, type Grant, type Holder, listGrants, type UserActor } from './grants.ts';
export { fullName, type Identity, isEmailAddress, parseMobile, type Profile } from './identity.ts';

export { passwordLengths, type Weakness, weaknessOf } from './passwords.ts';
export { roleNameOf } from './role-names.ts';
export * from './sessions.ts';
export { identityStore, installationId, recordsOf } from './store.ts';
export type { Throttled } from './throttle.ts';
export { addTrialUser } from './trial-users.ts';
