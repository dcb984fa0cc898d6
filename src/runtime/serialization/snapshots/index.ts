/** Turns the values of a running program into data and back, so that they outlive a request. */
export { takeSnapshot, filesOf } from './take.ts';
export { restoreSnapshot } from './restore.ts';
export { type Snapshot, snapshotFormats } from './format.ts';
