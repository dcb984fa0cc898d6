/** Brings a database up to date: schema changes, scripts and our own stores. */
export { isUpToDate, scriptStatuses, type Deployment, type ScriptStatus } from './deployment.ts';
export { canServe, reasonNotToStart } from './fit.ts';
export { readHistory, type HistoryEntry } from './history.ts';
export { migrate, migrateStores } from './migrate.ts';
export { defaultLockTimeoutSeconds, type MigrationOptions, type MigrationStep } from './options.ts';
export * from './preview.ts';
export type { MigrationReport, ReportedChange } from './report.ts';
export type { Store } from './stores.ts';
export { describeSize } from './table-sizes.ts';
export { checkViewColumns } from './view-columns.ts';
