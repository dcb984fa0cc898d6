import { leadingGroupNumber } from './parser.ts';
import { PatternError } from './pattern-error.ts';
import type { Pattern } from './tree.ts';

/** Plain texts, and the numbers of the groups to put between them. */
export type Replacement = readonly (string | number)[];

/** Reads `$1` and `${name}`. A backslash makes the next character plain. */
export function parseReplacement(text: string, { groupCount, groupNames }: Pattern): Replacement {
  const parts: (string | number)[] = [];
  for (const found of text.matchAll(/([^\\$]+)|\\(.)|\$(\d+)|\$\{(\w+)\}|./gs)) {
    const [written, plain, escaped, digits, name] = found;
    if (digits !== undefined) {
      const number = leadingGroupNumber(digits, groupCount);
      if (Number(number) > groupCount) throw noSuchGroup(`$${number}`);
      parts.push(Number(number), digits.slice(number.length));
    } else if (name !== undefined) {
      const group = groupNames.get(name);
      if (group === undefined) throw noSuchGroup(written);
      parts.push(group);
    } else {
      const literal = plain ?? escaped;
      if (literal === undefined) {
        throw new PatternError(
          `a plain "${written}" in the replacement needs a backslash before it`,
        );
      }
      parts.push(literal);
    }
  }
  return parts;
}

function noSuchGroup(reference: string): PatternError {
  return new PatternError(`it has no group for the "${reference}" in the replacement`);
}
