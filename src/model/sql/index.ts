/** Reads a program's SQL, as far as both the compiler and the runtime need to understand it. */
export * from './comparisons.ts';
export * from './result-columns.ts';
export { resultNames } from './select-list.ts';
export * from './statements.ts';
export * from './time-columns.ts';
export * from './unseen.ts';
