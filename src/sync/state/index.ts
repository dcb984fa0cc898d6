/** What the engine remembers, kept in PostgreSQL and changed in the same transactions as the data. */
export * from './connection.ts';
export * from './isolate.ts';
export * from './position.ts';
export * from './records.ts';
export * from './requests.ts';
export type { OwnTables } from './store.ts';
