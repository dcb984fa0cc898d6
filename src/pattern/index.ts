/**
 * Java's regular expressions: checked, run, and translated for PostgreSQL. To run one, import
 * matcher.ts, which the compiler then need not load.
 */
export { PatternError } from './pattern-error.ts';
export { patternProblem } from './parser.ts';
export { toPostgres } from './postgres.ts';
