/** Brings a database up to date: schema changes, scripts and our own stores, in one transaction. */
export { isUpToDate, scriptStatuses, type Deployment, type ScriptStatus } from './deployment.ts';
export { defaultLockTimeoutSeconds } from './lock.ts';
export * from './migrate.ts';
export { migrateStores, type Store } from './stores.ts';
