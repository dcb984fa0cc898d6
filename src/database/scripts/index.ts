/** The files under sql-scripts/: their order, their statements, and running them. */
export { readsOwnTable } from './forbidden.ts';
export {
  parseScripts,
  statementsOf,
  unseenCharacterWarnings,
  type ParsedScript,
  type ScriptStatement,
} from './parse.ts';
export { indexStatement, inSchema, restricted } from './rewrite.ts';
export { isRedundant, runScript, runStatement, scriptFailure } from './run.ts';
export { normalised, placeAt, type Script } from './script.ts';
