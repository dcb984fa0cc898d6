/** The encrypted names and passwords with which an app calls other systems. */
export { type KeySource, keyVariable, localKeyFile, usesLocalKey } from './keys.ts';
export * from './store.ts';
