import {
  anyCharacter,
  lastLineEnd,
  lineBreak,
  lineEnd,
  lineStart,
  textEnd,
  textStart,
  wordBoundary,
} from './boundaries.ts';
import { parseCharacter } from './class-parser.ts';
import { PatternError } from './pattern-error.ts';
import { Scanner } from './scanner.ts';
import {
  character,
  choice,
  expandedSize,
  look,
  sequence,
  type Node,
  type Pattern,
} from './tree.ts';

const sizeLimit = 100_000;
const greatestCount = 2 ** 31 - 1;

/** What is wrong with a pattern, and where: a clause to put after a colon. */
export function patternProblem(pattern: string): string | undefined {
  try {
    parsePattern(pattern);
    return undefined;
  } catch (error) {
    if (error instanceof PatternError) return error.message;
    throw error;
  }
}

export function parsePattern(source: string): Pattern {
  const pattern = source.length <= sizeLimit && new Parser(new Scanner(source)).pattern();
  if (pattern && expandedSize(pattern.root) <= sizeLimit) return pattern;
  throw new PatternError(`it has more than ${sizeLimit} parts once its counts are multiplied out`);
}

class Parser {
  private groupCount = 0;
  private readonly groupNames = new Map<string, number>();
  private lookingBehind = false;

  constructor(private readonly scanner: Scanner) {}

  pattern(): Pattern {
    const { scanner } = this;
    const root = this.choice();
    if (!scanner.atEnd()) throw scanner.problem('this ")" has no opening "("', scanner.at);
    return { root, groupCount: this.groupCount, groupNames: this.groupNames };
  }

  private choice(): Node {
    const options = [this.sequence()];
    while (this.scanner.take('|')) options.push(this.sequence());
    return choice(options);
  }

  private sequence(): Node {
    const { scanner } = this;
    const items: Node[] = [];
    while (!scanner.atEnd() && !scanner.lookingAt('|') && !scanner.lookingAt(')')) {
      if (!this.takeFlags(/\(\?([idmsuxUc]*)(?:-([idmsuxUc]*))?\)/y)) {
        items.push(this.repeated(this.atom()));
      }
    }
    return sequence(items);
  }

  private takeFlags(token: RegExp): boolean {
    const found = this.scanner.match(token);
    if (!found) return false;
    const [, on = '', off = ''] = found.map((letters?: string) => letters?.replace('U', 'Uu'));
    const flags = new Set([...this.scanner.flags, ...on.split('')]);
    for (const letter of off) flags.delete(letter);
    this.scanner.flags = flags;
    return true;
  }

  private atom(): Node {
    const { scanner } = this;
    const { at, flags } = scanner;
    if (scanner.take('(')) return scanner.nested(() => this.group(at));
    if (scanner.take('.')) return anyCharacter(flags);
    if (scanner.take('^')) return lineStart(flags);
    if (scanner.take('$')) return lineEnd(flags);
    if (scanner.take('\\A')) return textStart;
    if (scanner.take('\\z')) return textEnd;
    if (scanner.take('\\Z')) return lastLineEnd(flags);
    if (scanner.take('\\G')) return { kind: 'anchor', at: 'previousMatch' };
    if (scanner.lookingAt('\\b{g}')) throw scanner.problem('"\\b{g}" is not supported', at);
    if (scanner.take('\\b')) return wordBoundary(flags, false);
    if (scanner.take('\\B')) return wordBoundary(flags, true);
    if (scanner.take('\\R')) return lineBreak();
    // Java lets a count follow nothing, so the second one in a{2}{3} has no effect.
    if (scanner.lookingAt('{')) return sequence([]);
    const stray = scanner.match(/[*+?]/y)?.[0];
    if (stray) {
      throw scanner.problem(`"${stray}" has nothing to repeat; a plain one is "[${stray}]"`, at);
    }
    const group = this.referredGroup(at);
    if (group === undefined) return character(parseCharacter(scanner));
    this.refuseBehind('a back-reference', at);
    return { kind: 'backReference', group, folding: scanner.folding };
  }

  private group(start: number): Node {
    const node = this.groupContents(start);
    if (this.scanner.take(')')) return node;
    throw this.scanner.problem('this "(" has no closing ")"', start);
  }

  private groupContents(start: number): Node {
    const { scanner } = this;
    if (!scanner.take('?')) return this.capture();
    if (this.takeFlags(/([idmsuxUc]*)(?:-([idmsuxUc]*))?:/y)) return this.choice();
    if (scanner.take('>')) return this.atomic(this.choice(), start);
    for (const operator of ['=', '!', '<=', '<!'] as const) {
      if (!scanner.take(operator)) continue;
      const { lookingBehind } = this;
      this.lookingBehind = operator.startsWith('<');
      const body = this.choice();
      this.lookingBehind = lookingBehind;
      return look(operator, body);
    }
    const name = scanner.match(/<([a-z][a-z\d]*)>/iy)?.[1];
    if (name === undefined) {
      throw scanner.problem('"(?" starts no known kind of group, flag or group name', start);
    }
    if (this.groupNames.has(name)) throw scanner.problem(`two groups are named "${name}"`, start);
    this.groupNames.set(name, this.groupCount + 1);
    return this.capture();
  }

  private capture(): Node {
    const group = ++this.groupCount;
    return { kind: 'capture', group, body: this.choice() };
  }

  private atomic(body: Node, at: number): Node {
    this.refuseBehind('an atomic group or a possessive repeat', at);
    return { kind: 'atomic', body };
  }

  /** A look-behind is matched from right to left, which would change what these mean. */
  private refuseBehind(what: string, at: number): void {
    if (this.lookingBehind) throw this.scanner.problem(`a look-behind cannot hold ${what}`, at);
  }

  private referredGroup(at: number): number | undefined {
    const { scanner } = this;
    const name = scanner.match(/\\k<([^>]*)>/y)?.[1];
    if (name !== undefined) {
      if (this.groupNames.has(name)) return this.groupNames.get(name);
      throw scanner.problem(`no earlier group is named "${name}"`, at);
    }
    const digits = scanner.match(/\\([1-9]\d{0,5})/y)?.[1];
    if (digits === undefined) return undefined;
    const number = leadingGroupNumber(digits, this.groupCount);
    scanner.at -= digits.length - number.length;
    return Number(number);
  }

  private repeated(body: Node): Node {
    const { scanner } = this;
    const counts = this.counts();
    if (!counts) return body;
    const [min, max] = counts;
    const lazy = scanner.take('?');
    if (lazy || !scanner.take('+')) return { kind: 'repeat', body, min, max, lazy };
    // Java does not backtrack into an earlier iteration of a possessive repeat, even to reach its
    // count.
    const iteration: Node = body.kind === 'character' ? body : { kind: 'atomic', body };
    return this.atomic({ kind: 'repeat', body: iteration, min, max, lazy }, scanner.at - 1);
  }

  private counts(): [min: number, max: number] | undefined {
    const { scanner } = this;
    if (scanner.take('*')) return [0, Infinity];
    if (scanner.take('+')) return [1, Infinity];
    if (scanner.take('?')) return [0, 1];
    if (!scanner.lookingAt('{')) return undefined;
    const { at } = scanner;
    const token = scanner.flags.has('x')
      ? /\{(\d+)\s*(?:,\s*(\d*)\s*)?\}/y
      : /\{(\d+)(?:,(\d*))?\}/y;
    const [, least, most = least] = scanner.match(token) ?? [];
    if (least === undefined) {
      throw scanner.problem('"{" starts a count such as {2} or {2,5}; a plain one is "[{]"', at);
    }
    const [min, max] = [Number(least), most === '' ? greatestCount : Number(most)];
    if (min > max || max > greatestCount) throw scanner.problem('this count is out of range', at);
    return [min, max === greatestCount ? Infinity : max];
  }
}

/** In `\12` and `$12`, a digit after the first belongs to the number only if that group exists. */
export function leadingGroupNumber(digits: string, groupCount: number): string {
  let length = 1;
  while (length < digits.length && Number(digits.slice(0, length + 1)) <= groupCount) length++;
  return digits.slice(0, length);
}
