import type { Folding } from './character-set.ts';
import { PatternError } from './pattern-error.ts';

/** The letters of the inline flags in force, as in `(?im)`. */
export type Flags = ReadonlySet<string>;

const nestingLimit = 100;

/** A position in a pattern, with the flags in force there. It deals with `\Q…\E` and `(?x)`. */
export class Scanner {
  flags: Flags = new Set();
  at = 0;
  private quoting = false;
  private depth = 0;

  constructor(private readonly source: string) {}

  get folding(): Folding {
    if (!this.flags.has('i')) return 'none';
    return this.flags.has('u') ? 'unicode' : 'ascii';
  }

  atEnd(): boolean {
    this.skipIgnored();
    return this.at >= this.source.length;
  }

  /** Whether this syntax comes next. Quoted characters are never syntax. */
  lookingAt(syntax: string): boolean {
    this.skipIgnored();
    return !this.quoting && this.source.startsWith(syntax, this.at);
  }

  take(syntax: string): boolean {
    if (!this.lookingAt(syntax)) return false;
    this.at += syntax.length;
    return true;
  }

  /** Takes what a sticky expression matches at this very place. */
  match(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.at;
    const found = this.quoting ? null : token.exec(this.source);
    if (found) this.at = token.lastIndex;
    return found;
  }

  /** Takes the code point at this very place, whatever it is. */
  next(): number {
    const point = this.source.codePointAt(this.at);
    if (point === undefined) throw this.problem('the pattern ends too soon', this.at - 1);
    this.at += point > 0xffff ? 2 : 1;
    return point;
  }

  /** Reads the inside of a group or a class. Flags set there end with it. */
  nested<Result>(read: () => Result): Result {
    if (++this.depth > nestingLimit) {
      throw this.problem(
        `groups and classes are nested more than ${nestingLimit} deep`,
        this.at - 1,
      );
    }
    const { flags } = this;
    const result = read();
    this.flags = flags;
    this.depth--;
    return result;
  }

  problem(reason: string, at: number): PatternError {
    return new PatternError(`${reason} (at character ${at + 1})`);
  }

  private skipIgnored(): void {
    for (;;) {
      if (this.source.startsWith(this.quoting ? '\\E' : '\\Q', this.at)) {
        this.quoting = !this.quoting;
        this.at += 2;
      } else if (!this.flags.has('x') || !this.match(/[ \t-\r]+|#[^\n\r]*/y)) return;
    }
  }
}
