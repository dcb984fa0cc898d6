import type { Report } from '../diagnostics/index.ts';
import type { Span } from '../source.ts';
import type { Token } from './lexer.ts';
import type { Expression } from './tree.ts';

const escape = /\\(?:u+([\da-fA-F]{4})|([0-3][0-7]{2}|[0-7]{1,2})|(.))/gs;

const simpleEscapes = new Map(
  Object.entries({ b: '\b', t: '\t', n: '\n', f: '\f', r: '\r', '"': '"', "'": "'", '\\': '\\' }),
);

export function stringValue(token: Token, report: Report): string {
  if (token.kind === 'raw-string' || !token.text.includes('\\')) return token.text;
  return token.text.replace(
    escape,
    (whole, hex: string | undefined, octal: string | undefined, letter: string, offset: number) => {
      if (hex) return String.fromCharCode(parseInt(hex, 16));
      if (octal) return String.fromCharCode(parseInt(octal, 8));
      const character = simpleEscapes.get(letter);
      if (character !== undefined) return character;
      const start = token.start + 1 + offset;
      report({ start, end: start + whole.length }, 'unknown-escape', whole);
      return whole;
    },
  );
}

/** In a validator, `"\d"` and `"\\d"` both mean a digit, and `"\b"` is a word boundary. */
export function patternValue(token: Token): string {
  return token.kind === 'raw-string' ? token.text : token.text.replace(/\\([\\"'])/g, '$1');
}

/** The text includes any minus sign, because the smallest int has no positive counterpart. */
export function numberLiteral(text: string, { start, end }: Span, report: Report): Expression {
  const tooLarge = (): Expression => {
    report({ start, end }, 'number-too-large', text);
    return { kind: 'invalid', parts: [], start, end };
  };
  if (/[.eE]/.test(text)) {
    const value = Number(text);
    return Number.isFinite(value) ? { kind: 'decimal', value, start, end } : tooLarge();
  }
  const digits = text.replace(/[lL]$/, '');
  const small = Number(digits);
  if (digits === text && (small | 0) === small)
    return { kind: 'int', value: small | 0, start, end };
  if (Math.abs(small) > 2 ** 63) return tooLarge();
  const value = BigInt(digits);
  if (BigInt.asIntN(64, value) !== value) return tooLarge();
  if (digits === text) report({ start, end }, 'int-too-large', text);
  return { kind: 'bigint', value, start, end };
}
