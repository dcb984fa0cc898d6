/** Who may sign in and as what: identities, their roles, passwords and sessions. */
export { identityOf, roleObjectId } from './contacts.ts';
export { actorOf, type Grant, type Holder, listGrants, roleShapes } from './grants.ts';
export { fullName, type Identity, isEmailAddress, parseMobile, type Profile } from './identity.ts';
export { roleNameOf } from './role-names.ts';
export * from './sessions.ts';
export { identityStore, installationId, recordsOf } from './store.ts';
