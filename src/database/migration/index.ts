/** Brings a database up to date: schema changes, scripts and our own stores, in one transaction. */
export {
  canServe,
  isUpToDate,
  scriptStatuses,
  type Deployment,
  type ScriptStatus,
} from './deployment.ts';
export { defaultLockTimeoutSeconds } from './lock.ts';
export { migrate } from './migrate.ts';
export type { MigrationOptions, MigrationStep } from './options.ts';
export * from './preview.ts';
export type { MigrationReport } from './report.ts';
export { migrateStores, type Store } from './stores.ts';
export { checkViewColumns } from './view-columns.ts';
