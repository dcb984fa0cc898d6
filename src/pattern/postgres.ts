import { complement, lastPoint, rangesOf, type CharacterSet, type Range } from './character-set.ts';
import { parsePattern, patternProblem } from './parser.ts';
import {
  canBeEmpty,
  character,
  choice,
  contains,
  expandedSize,
  look,
  sequence,
  type Node,
  type Repeat,
} from './tree.ts';

/** PostgreSQL refuses a greater count. */
const greatestCount = 255;

/** PostgreSQL takes seconds to compile a much larger pattern, or refuses it as too complex. */
const sizeLimit = 1200;

class Untranslatable extends Error {}

/**
 * An expression for PostgreSQL's `~` that accepts exactly the texts in which the pattern is found,
 * if there is one. It is plain ASCII and spells out every class, so no locale affects it.
 */
export function toPostgres(pattern: string): string | undefined {
  if (patternProblem(pattern) !== undefined) return undefined;
  const { root } = parsePattern(pattern);
  if (expandedSize(root) > sizeLimit || contains(root, isCostlyRepeat)) return undefined;
  try {
    return write(root);
  } catch (error) {
    if (error instanceof Untranslatable) return undefined;
    throw error;
  }
}

/**
 * PostgreSQL expands every path through iterations that match nothing. That is quadratic in their
 * number, and exponential once they hold assertions: `(a|\b){20}` would stall a migration.
 */
function isCostlyRepeat(node: Node): boolean {
  if (node.kind !== 'repeat' || node.max <= 1 || !canBeEmpty(node.body)) return false;
  const iterations = node.max === Infinity ? node.min : node.max;
  return iterations > 20 || contains(node.body, ({ kind }) => kind === 'look' || kind === 'anchor');
}

function write(node: Node): string {
  switch (node.kind) {
    case 'character':
      return writeSet(node.set);
    case 'sequence':
      return node.items.map(write).join('');
    case 'choice':
      return `(?:${node.items.map(write).join('|')})`;
    case 'capture':
      return write(node.body);
    case 'repeat':
      return writeRepeat(node);
    case 'look':
      return `(?${node.behind ? '<' : ''}${node.negated ? '!' : '='}${write(node.body)})`;
    case 'atomic':
      return write(withoutAtomic(node.body));
    case 'anchor':
      return node.at === 'end' ? '$' : '^';
    case 'backReference':
      // PostgreSQL fills its groups by other rules than Java, so these would refer to other text.
      throw new Untranslatable();
  }
}

/** Laziness changes which match is found, but never whether there is one. */
function writeRepeat({ body, min, max }: Repeat): string {
  const isAtom = body.kind === 'character' || body.kind === 'choice';
  const atom = isAtom ? write(body) : `(?:${write(body)})`;
  let text = '';
  while (min > greatestCount || (max > greatestCount && max !== Infinity)) {
    const least = Math.min(min, greatestCount);
    text += atom + writeCount(least, greatestCount);
    min -= least;
    max -= greatestCount;
  }
  return text + atom + writeCount(min, max);
}

function writeCount(min: number, max: number): string {
  if (max === Infinity) return ['*', '+'][min] ?? `{${min},}`;
  if (min === max) return `{${min}}`;
  return max === 1 ? '?' : `{${min},${max}}`;
}

/**
 * Rewrites a possessive repeat of one class, which ends at its greatest count or at the first
 * character outside the class.
 */
function withoutAtomic(node: Node): Node {
  if (node.kind !== 'repeat' || node.lazy || node.body.kind !== 'character') {
    throw new Untranslatable();
  }
  const stopped = sequence([node, look('!', character(node.body.set))]);
  return node.max === Infinity ? stopped : choice([{ ...node, min: node.max }, stopped]);
}

function writeSet(set: CharacterSet): string {
  const ranges = rangesOf(set);
  const [first, last] = ranges[0] ?? [];
  if (first === undefined) return `[^${writeRange([0, lastPoint])}]`;
  if (first === 0 && last === lastPoint) return '.';
  if (first === last && ranges.length === 1) return writePoint(first);
  if (first === 0) return `[^${rangesOf(complement(set)).map(writeRange).join('')}]`;
  return `[${ranges.map(writeRange).join('')}]`;
}

function writeRange([first, last]: Range): string {
  if (first === last) return writePoint(first);
  return writePoint(first) + (last > first + 1 ? '-' : '') + writePoint(last);
}

function writePoint(point: number): string {
  const text = String.fromCodePoint(point);
  if ('$()*+-.?[\\]^{|}'.includes(text)) return `\\${text}`;
  if (/[ -~]/.test(text)) return text;
  const code = point.toString(16);
  return point > 0xffff ? `\\U${code.padStart(8, '0')}` : `\\u${code.padStart(4, '0')}`;
}
