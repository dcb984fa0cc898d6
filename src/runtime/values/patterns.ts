import { PatternError } from '../../pattern/index.ts';
import { compilePattern, type Matcher } from '../../pattern/matcher.ts';
import { ProgramError } from '../program-error.ts';
import { excerpt } from './text.ts';

/** Uses a pattern for a program, which can catch whatever goes wrong with it. */
export function withPattern<Result>(pattern: string, use: (matcher: Matcher) => Result): Result {
  try {
    return use(compilePattern(pattern));
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    throw new ProgramError(`Cannot use the pattern "${excerpt(pattern)}": ${error.message}.`);
  }
}
