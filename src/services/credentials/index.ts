/** The encrypted names and passwords with which an app calls other systems. */
export * from './keys.ts';
export { seal, unseal } from './encryption.ts';
export * from './store.ts';
