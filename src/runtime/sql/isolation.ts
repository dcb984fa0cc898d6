/** How a transaction is kept apart from others. docs/saving.md says what each gives a program. */
export type Isolation =
  /** One read and nothing else. A statement has a snapshot of its own, so this needs no `BEGIN`. */
  | 'single-read'
  /** Reads that all see one moment, and no write to the app's tables. */
  | 'snapshot'
  | 'serializable'
  /**
   * For work that cannot be run again, and so cannot risk a serialization failure. `BEGIN` waits
   * for the first write, and a row's `xmin` shows whether someone else has changed it.
   */
  | 'read-committed';

export const isolationLevels: Readonly<Record<Isolation, string>> = {
  'single-read': 'READ COMMITTED',
  snapshot: 'REPEATABLE READ',
  serializable: 'SERIALIZABLE',
  'read-committed': 'READ COMMITTED',
};

/** The transaction has turned out to need another isolation than it began with, and is run again. */
export class IsolationChange extends Error {
  constructor(readonly isolation: Isolation) {
    super(`The transaction must be run again as ${isolation}`);
  }
}

/** Tables that nobody else may write to, from before the transaction takes its snapshot. */
export interface TableLocks {
  /** Qualified and quoted, in one order everywhere. */
  readonly tables: readonly string[];
  /** Other writers queue behind a lock that is waited for, so the wait is short. */
  readonly waitMilliseconds: number;
}
