/** The files under sql-scripts/: their order, their statements, and running them. */
export { parseScripts, statementsOf, type ParsedScript, type ScriptStatement } from './parse.ts';
export { indexStatement, restricted } from './rewrite.ts';
export { isRedundant, runScript, runStatement, scriptFailure } from './run.ts';
export { normalised, placeAt, type Script } from './script.ts';
