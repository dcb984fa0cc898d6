import type { Report } from '../diagnostics/index.ts';
import { limits } from '../limits.ts';
import type { Span } from '../source.ts';
import { lexer, type Token, type TokenKind } from './lexer.ts';
import type { Name } from './tree.ts';

/**
 * The parser's position among the tokens. It never throws: what is missing is reported and assumed.
 * After an error it reports nothing more until the parser has recovered, so that one mistake gives
 * one message.
 */
export class Cursor {
  token: Token;
  /** Where the last consumed token ended. */
  end = 0;
  errors = 0;
  /** Whether an error has been reported that the parser has not yet recovered from. */
  recovering = false;
  private ahead: Token[] = [];
  private nextToken: () => Token;
  private depth = 0;
  private abandoned = false;

  constructor(
    text: string,
    private readonly reportToFile: Report,
  ) {
    this.nextToken = lexer(text, this.report);
    this.token = this.nextToken();
  }

  readonly report: Report = (span, code, ...details) => {
    if (!this.abandoned) this.reportToFile(span, code, ...details);
  };

  at(kind: TokenKind): boolean {
    return this.token.kind === kind;
  }

  atWord(word: string): boolean {
    return this.token.kind === 'name' && this.token.text === word;
  }

  peek(distance: number): Token {
    while (this.ahead.length < distance) this.ahead.push(this.nextToken());
    return this.ahead[distance - 1] ?? this.token;
  }

  advance(): Token {
    const { token } = this;
    this.end = token.end;
    this.token = this.ahead.shift() ?? this.nextToken();
    if (token.kind === 'invalid') this.startRecovery();
    return token;
  }

  accept(kind: TokenKind): boolean {
    if (!this.at(kind)) return false;
    this.advance();
    return true;
  }

  acceptWord(word: string): boolean {
    return this.atWord(word) && this.accept('name');
  }

  expect(kind: TokenKind): boolean {
    if (this.accept(kind)) return true;
    this.unexpected(`"${kind}"`);
    return false;
  }

  name(what = 'a name'): Name {
    if (this.at('name')) return this.advance();
    this.unexpected(what);
    return { text: '', start: this.end, end: this.end };
  }

  unexpected(wanted: string): void {
    const { token } = this;
    if (!this.recovering && token.kind !== 'invalid') {
      // What is missing from the end of a line is shown there, not on the next line.
      const missing = (token.startsLine || token.kind === 'end') && this.end > 0;
      const closing = wanted.startsWith('"') || token.kind === 'end';
      const span = missing && closing ? { start: this.end - 1, end: this.end } : token;
      this.report(span, 'unexpected-token', wanted, describe(token));
    }
    this.startRecovery();
  }

  notHelium(span: Span, construct: string, hint: string): void {
    this.report(span, 'not-helium', construct, hint);
    this.countError();
  }

  /** Goes one level deeper. Returns the depth to give back to `ascend`. */
  descend(): number {
    if (this.depth === limits.nesting) {
      this.report(this.token, 'nested-too-deeply');
      this.abandon();
    }
    return this.depth++;
  }

  ascend(depth: number): void {
    this.depth = depth;
  }

  private startRecovery(): void {
    if (!this.recovering) this.countError();
    this.recovering = true;
  }

  private countError(): void {
    if (++this.errors < limits.syntaxErrorsPerFile) return;
    this.report(this.token, 'too-many-errors');
    this.abandon();
  }

  /** From here on the file seems to have ended, which unwinds the parser. */
  private abandon(): void {
    const end: Token = { kind: 'end', text: '', start: this.end, end: this.end, startsLine: true };
    this.abandoned = true;
    this.errors++;
    this.ahead = [];
    this.token = end;
    this.nextToken = () => end;
  }
}

function describe({ kind, text }: Token): string {
  if (kind === 'end') return 'the end of the file';
  return kind === 'string' || kind === 'raw-string' ? 'a string' : `"${text.slice(0, 60)}"`;
}
