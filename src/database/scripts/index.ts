/** The files under sql-scripts/: their order, their statements, and running them. */
export { parseScripts, type ParsedScript } from './parse.ts';
export { runScript } from './run.ts';
export { normalised, type Script } from './script.ts';
