import type { Report } from '../diagnostics/index.ts';
import type { Span } from '../source.ts';

/** Every other word, `unit` and `object` among them, is special only where the grammar says so. */
export const keywords = [
  ...['if', 'else', 'for', 'foreach', 'return', 'try', 'catch', 'finally', 'throw'],
  ...['true', 'false', 'null'],
] as const;

/** Includes the operators of Java that Helium lacks, so that the parser can explain them. */
const symbols = [
  ...['==', '!=', '<=', '>=', '&&', '||', '++', '--', '+=', '-=', '*=', '/=', '%='],
  ...['===', '!==', '<>'],
  ...['(', ')', '{', '}', '[', ']', ',', ';', ':', '.', '@', '=', '<', '>'],
  ...['+', '-', '*', '/', '%', '!', '?', '&', '|'],
] as const;

export type TokenKind =
  | (typeof keywords)[number]
  | (typeof symbols)[number]
  | 'name'
  | 'number'
  | 'string'
  | 'raw-string'
  /** Already reported. */
  | 'invalid'
  | 'end';

export interface Token extends Span {
  readonly kind: TokenKind;
  /** For a string, what is between its delimiters. */
  readonly text: string;
  readonly startsLine: boolean;
}

const keywordKinds = new Map<string, TokenKind>(keywords.map((word) => [word, word]));
const symbolKinds = new Map<string, TokenKind>(symbols.map((symbol) => [symbol, symbol]));

const number = /\d+(?:[lL]|(?:\.\d+)?(?:[eE][+-]?\d+)?)/y;
const restOfLine = /[^\r\n]*/y;
/** The rest of a string that goes on over several lines: the only quote on its line ends a value. */
const lateClosing = /[^"]{0,10000}"(?=[ \t]*[;,)+][^"\r\n]*$)/my;
/** Text in the wrong kind of quotes is one mistake, not one for each quote and word. */
const stray = /['‘`][^'’`\r\n]*['’`]|“[^”"\r\n]*[”"]|./suy;

const isDigit = (code: number) => code >= 0x30 && code <= 0x39;
const isLetter = (code: number) =>
  ((code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a) || code === 0x5f;
const isLineEnd = (code: number) => code === 0x0a || code === 0x0d;
/** No-break spaces come along when code is copied from a web page. */
const isSpace = (code: number) =>
  code === 0x20 || code === 0x09 || code === 0x0c || code === 0xa0 || code === 0xfeff;

/** Gives the next token on each call, and `end` for ever after the last. */
export function lexer(text: string, report: Report): () => Token {
  let position = 0;
  let startsLine = true;

  function token(kind: TokenKind, end: number, value = text.slice(position, end)): Token {
    const result = { kind, text: value, start: position, end, startsLine };
    position = end;
    startsLine = false;
    return result;
  }

  function endOf(pattern: RegExp): number {
    pattern.lastIndex = position;
    pattern.test(text);
    return pattern.lastIndex;
  }

  function skipTrivia(): void {
    for (;;) {
      const code = text.charCodeAt(position);
      if (isSpace(code)) {
        position++;
      } else if (isLineEnd(code)) {
        position++;
        startsLine = true;
      } else if (code === 0x2f && text[position + 1] === '/') {
        position = endOf(restOfLine);
      } else if (code === 0x2f && text[position + 1] === '*') {
        const close = text.indexOf('*/', position + 2);
        if (close < 0) report({ start: position, end: position + 2 }, 'unterminated', 'comment');
        position = close < 0 ? text.length : close + 2;
      } else {
        return;
      }
    }
  }

  function word(): Token {
    let end = position + 1;
    while (isLetter(text.charCodeAt(end)) || isDigit(text.charCodeAt(end))) end++;
    const value = text.slice(position, end);
    return token(keywordKinds.get(value) ?? 'name', end, value);
  }

  function string(): Token {
    let end = position + 1;
    for (; end < text.length && !isLineEnd(text.charCodeAt(end)); end++) {
      if (text[end] === '"') return token('string', end + 1, text.slice(position + 1, end));
      if (text[end] === '\\' && !isLineEnd(text.charCodeAt(end + 1))) end++;
    }
    end = Math.min(end, text.length);
    report({ start: position, end }, 'unterminated', 'string');
    lateClosing.lastIndex = end;
    return token('invalid', lateClosing.test(text) ? lateClosing.lastIndex : end);
  }

  function rawString(): Token {
    const close = text.indexOf('%/', position + 2);
    if (close < 0) {
      report({ start: position, end: position + 2 }, 'unterminated', 'multi-line string');
      return token('invalid', text.length);
    }
    // The same program on every checkout, whichever line ends it has.
    return token('raw-string', close + 2, text.slice(position + 2, close).replace(/\r\n?/g, '\n'));
  }

  function symbol(): Token {
    const pair = text.slice(position, position + 2);
    if (pair === '/%') return rawString();
    const triple = text.slice(position, position + 3);
    const kind =
      symbolKinds.get(triple) ?? symbolKinds.get(pair) ?? symbolKinds.get(pair.charAt(0));
    if (kind) return token(kind, position + kind.length, kind);
    const invalid = token('invalid', endOf(stray));
    report(invalid, 'unexpected-character', String.fromCodePoint(invalid.text.codePointAt(0) ?? 0));
    return invalid;
  }

  return () => {
    skipTrivia();
    if (position >= text.length) return token('end', text.length);
    const code = text.charCodeAt(position);
    if (isLetter(code)) return word();
    if (isDigit(code)) return token('number', endOf(number));
    return code === 0x22 ? string() : symbol();
  };
}
