/** Reads `.vxml` files, checks them against the table of elements and the app, and builds views. */
export { buildViews } from './build/index.ts';
export { type CheckedViews, checkViews } from './check.ts';
export { parseViewFile, type ViewFile } from './parse.ts';
