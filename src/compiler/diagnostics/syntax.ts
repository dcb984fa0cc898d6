import { limits } from '../limits.ts';
import { error, warning } from './entry.ts';

export const syntaxDiagnostics = {
  'unexpected-character': error(
    'A character that is no part of the language stands outside a string or comment.',
    (character: string) => ({
      message: `Unexpected character ${describe(character)}`,
      hint: /['‘’“”`]/.test(character) ? 'strings take straight double quotes: "…"' : undefined,
    }),
  ),
  unterminated: error(
    'A string or a comment is opened and never closed.',
    (what: 'string' | 'multi-line string' | 'comment') => ({
      message: `This ${what} is never closed`,
      hint: {
        string: 'close it with " on the same line, or write /% … %/ for several lines',
        'multi-line string': 'close it with %/',
        comment: 'close it with */',
      }[what],
    }),
  ),
  'unknown-escape': warning(
    'A backslash in a string starts none of the escapes of Java, so it is kept as written.',
    (escape: string) => ({
      message: `"${escape}" is not an escape`,
      hint: `write "\\${escape}" for a backslash`,
    }),
  ),
  'unexpected-token': error(
    'The grammar needs something else at this point.',
    (wanted: string, found: string) => ({ message: `Expected ${wanted}, but found ${found}` }),
  ),
  'not-helium': error(
    'A construct of Java or JavaScript that Helium lacks, such as `!x`, `+=` or `while`. The hint shows how Helium spells it.',
    (construct: string, hint: string) => ({ message: `Helium has no ${construct}`, hint }),
  ),
  'number-too-large': error(
    'A number does not fit in 64 bits, or in a `decimal`.',
    (text: string) => ({
      message: `${text} is too large`,
      hint: 'a bigint holds up to 9223372036854775807; add ".0" to make it a decimal',
    }),
  ),
  'int-too-large': warning(
    'A whole number does not fit in an `int`, so it is read as a `bigint`.',
    (text: string) => ({
      message: `${text} does not fit in an int`,
      hint: `write ${text}l to make it a bigint`,
    }),
  ),
  'not-a-statement': error(
    'An expression stands alone, but is no call and so does nothing.',
    () => ({
      message: 'This expression does nothing by itself',
      hint: 'a statement is a declaration, an assignment, x++, x-- or a call',
    }),
  ),
  'variable-initialiser': error(
    'Unit variables and attributes cannot be given a value where they are declared.',
    (name: string) => ({
      message: `"${name}" cannot be given a value where it is declared`,
      hint: 'assign it in a function',
    }),
  ),
  'misplaced-declaration': error(
    'A file holds objects, enums and validators, then at most one unit with its variables and functions.',
    (what: 'second-unit' | 'outside-unit') =>
      what === 'second-unit'
        ? { message: 'A file can hold only one unit', hint: 'move this unit to a file of its own' }
        : {
            message: 'Functions and variables belong in a unit',
            hint: 'write "unit Name;" above them',
          },
  ),
  'nested-too-deeply': error(
    `Blocks and expressions may be nested ${limits.nesting} levels deep. Each operator in a chain counts as a level.`,
    () => ({
      message: `This is nested more than ${limits.nesting} levels deep`,
      hint: 'move a part of it into a variable or a function',
    }),
  ),
  'source-too-large': error(
    `A source file may hold ${limits.sourceLength / 1e6} million characters.`,
    () => ({
      message: `This file holds more than ${limits.sourceLength / 1e6} million characters`,
      hint: 'split it into several files',
    }),
  ),
  'too-many-errors': error(
    `After ${limits.syntaxErrorsPerFile} syntax errors, the rest of a file is not read.`,
    () => ({
      message: 'The rest of this file is not read, because of the errors above',
      hint: 'check that it is Helium source',
    }),
  ),
};

function describe(character: string): string {
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  return /[\p{L}\p{N}\p{P}\p{S}]/u.test(character) ? `${character} (U+${code})` : `U+${code}`;
}
