import { textEnd, textStart } from './boundaries.ts';
import { Machine } from './machine.ts';
import { parsePattern } from './parser.ts';
import { PatternError } from './pattern-error.ts';
import { compileProgram, type Program } from './program.ts';
import { parseReplacement, type Replacement } from './replacement.ts';
import { expandedSize, sequence, type Pattern } from './tree.ts';

/**
 * Each method behaves like the Java method of that name, and throws a `PatternError` if the match
 * is too costly.
 */
export interface Matcher {
  /** Whether the pattern matches anywhere in the text. */
  find(text: string): boolean;
  /** A group of the first match, or null if there is no match or the group took no part in it. */
  findGroup(text: string, group: number): string | null;
  /** Whether the pattern matches the whole text. */
  matches(text: string): boolean;
  split(text: string): string[];
  replaceFirst(text: string, replacement: string): string;
  replaceAll(text: string, replacement: string): string;
}

const cache = new Map<string, Matcher>();
let cachedSize = 0;

/** In nodes and characters: thousands of ordinary patterns, or two of the largest. */
const cacheCapacity = 250_000;

/** Throws a `PatternError` for whatever `patternProblem` reports. */
export function compilePattern(source: string): Matcher {
  let matcher = cache.get(source);
  if (matcher) return matcher;
  const pattern = parsePattern(source);
  const size = expandedSize(pattern.root) + source.length;
  if (cachedSize + size > cacheCapacity) {
    cache.clear();
    cachedSize = 0;
  }
  matcher = createMatcher(pattern);
  cache.set(source, matcher);
  cachedSize += size;
  return matcher;
}

function createMatcher(pattern: Pattern): Matcher {
  let anywhere: Program | undefined;
  let whole: Program | undefined;
  const search = (text: string) => new Machine((anywhere ??= compileProgram(pattern)), text);

  function replace(text: string, replacement: string, limit: number): string {
    const machine = search(text);
    let parts: Replacement | undefined;
    let result = '';
    let copied = 0;
    for (let count = 0; count < limit && machine.find(); count++) {
      // Java reports an invalid replacement only once there is a match.
      parts ??= parseReplacement(replacement, pattern);
      result += text.slice(copied, machine.start);
      for (const part of parts) result += typeof part === 'string' ? part : machine.group(part);
      copied = machine.end;
    }
    return result + text.slice(copied);
  }

  return {
    find: (text) => search(text).find(),
    findGroup(text, group) {
      if (group < 0 || group > pattern.groupCount)
        throw new PatternError(`it has no group ${group}`);
      const machine = search(text);
      if (!machine.find()) return null;
      return machine.tookPart(group) ? machine.group(group) : null;
    },
    matches(text) {
      whole ??= compileProgram({ ...pattern, root: sequence([textStart, pattern.root, textEnd]) });
      return new Machine(whole, text).find();
    },
    split: (text) => split(search(text), text),
    replaceFirst: (text, replacement) => replace(text, replacement, 1),
    replaceAll: (text, replacement) => replace(text, replacement, Infinity),
  };
}

/** An empty match at the very start cuts nothing off, and empty parts at the end are dropped. */
function split(machine: Machine, text: string): string[] {
  const parts: string[] = [];
  let taken = 0;
  while (machine.find()) {
    if (machine.end === 0) continue;
    parts.push(text.slice(taken, machine.start));
    taken = machine.end;
  }
  if (taken === 0) return [text];
  parts.push(text.slice(taken));
  while (parts.at(-1) === '') parts.pop();
  return parts;
}
