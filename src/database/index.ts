/** PostgreSQL: the embedded server, connections, the schema and the sql-scripts. */
export { isReadOnly, isUnavailable, readOnlyFailure, Unavailable } from './availability.ts';
export * from './connection.ts';
export { deletionsStore, sweepDeletions } from './deletions.ts';
export { errorCode } from './error-code.ts';
export * from './target.ts';
export { startHealthCheck, type HealthCheck } from './health-check.ts';
export { stopEmbedded } from './embedded/index.ts';
export { processStartTime, pidNamespace } from './embedded/processes.ts';
export { Blocked } from './lock-waits.ts';
export { checkPrivileges } from './privileges.ts';
export * from './project-database.ts';
export {
  lacksIndexes,
  updateIndexes,
  withDerivedNeeds,
  type IndexReport,
} from './indexes/index.ts';
export * from './migration/index.ts';
export * from './schema/index.ts';
export type { Script } from './scripts/index.ts';
export { resetDatabase } from './reset.ts';
export * from './run-sql.ts';
export { sqlRecords } from './sql-records.ts';
