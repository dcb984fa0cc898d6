export const limits = {
  /** Elements that a program can put in one collection. */
  collectionLength: 2_000_000,
  /** Calls inside one another, of functions that use the database and of triggers. */
  depth: 5_000,
  /** What the objects and lists in unit variables may take, as they are kept between pages. */
  variableMegabytes: 64,
  /** Log entries of one transaction. */
  logEntries: 10_000,
  /** Runs of one transaction that keeps meeting conflicts. It gets more until its time is up. */
  attempts: 25,
  /** How long a function may keep other requests waiting. */
  blockingMilliseconds: 250,
} as const;
