/** Turns the values of a running program into data and back, so that they outlive a request. */
export { capture, filesOf } from './capture.ts';
export { restore } from './restore.ts';
export { type Snapshot, snapshotFormat } from './snapshot.ts';
