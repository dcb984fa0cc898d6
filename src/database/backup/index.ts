/** Dumps an app's schemas to a file and restores them, with none of PostgreSQL's own programs. */
export { dumpDatabase } from './dump.ts';
export { standardStream } from './files.ts';
export type { BackupProgress, BackupReport } from './report.ts';
export { restoreDatabase } from './restore.ts';
