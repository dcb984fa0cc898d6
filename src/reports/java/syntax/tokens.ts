import { Decimal } from '../decimal.ts';
import { ExpressionProblem } from '../errors.ts';
import type { Language, Node } from './tree.ts';

export interface Token {
  /** An operand is a literal or a reference. */
  readonly kind: 'operand' | 'word' | 'sign' | 'end';
  readonly text: string;
  readonly offset: number;
  readonly node?: Node;
}

const shape = new RegExp(
  [
    String.raw`(?<space>\s+|//.*|/\*[^]*?\*/)`,
    String.raw`\$(?<letter>[FPVR])\{(?<name>[^}]*)\}`,
    String.raw`(?<number>0[xX][\da-fA-F_]+[lL]?|0[bB][01_]+[lL]?|(?:\d[\d_]*(?:\.(?![A-Za-z]{2})[\d_]*)?|\.\d[\d_]*)(?:[eE][+-]?\d+)?[lLfFdD]?)`,
    String.raw`(?<quoted>"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')`,
    String.raw`(?<word>[\p{L}_$][\p{L}\d_$]*)`,
    String.raw`>>>|<<|>>|<=>|[<>=!]=|&&|\|\||\+\+|--|->|::|\*\*|\?\.(?!\d)|\?:|[^]`,
  ].join('|'),
  'gu',
);

const referenceKinds = { F: 'field', P: 'parameter', V: 'variable', R: 'resource' } as const;

export function tokenize(source: string, language: Language): Token[] {
  const tokens: Token[] = [];
  for (const { 0: text, index: offset, groups = {} } of source.matchAll(shape)) {
    const { space, letter, name = '', number, quoted, word } = groups;
    if (space !== undefined) continue;
    let node: Node | undefined;
    if (letter === 'F' || letter === 'P' || letter === 'V' || letter === 'R') {
      node = {
        kind: 'reference',
        offset,
        reference: { kind: referenceKinds[letter], name, offset },
      };
    } else if (number !== undefined) {
      node = numberLiteral(number, offset, language, tokens.at(-1)?.text === '-');
    } else if (quoted !== undefined) {
      node = textLiteral(quoted, offset, language);
    } else if (word === 'true' || word === 'false') {
      node = { kind: 'literal', offset, type: 'boolean', value: word === 'true' };
    } else if (word === 'null') {
      node = { kind: 'literal', offset, type: 'null', value: null };
    }
    tokens.push({ kind: node ? 'operand' : word ? 'word' : 'sign', text, offset, node });
  }
  return tokens;
}

function numberLiteral(text: string, offset: number, language: Language, negated: boolean): Node {
  const literal = { kind: 'literal', offset } as const;
  const plain = text.replaceAll('_', '').toLowerCase();
  const wrong = () => new ExpressionProblem('wrong', `${text} is not a valid number`, offset);
  if (text.length > 400 || /e[+-]?\d{4}/.test(plain.replace(/^0x.*/, ''))) throw wrong();
  if (!plain.startsWith('0x') && /[.efd]/.test(plain)) {
    if (plain.endsWith('l')) throw wrong();
    if (language === 'groovy' && !/[fd]$/.test(plain)) {
      const value = { type: 'BigDecimal', value: Decimal.parse(plain) } as const;
      return { ...literal, type: 'BigDecimal', value };
    }
    const isFloat = plain.endsWith('f');
    const value = isFloat ? Math.fround(parseFloat(plain)) : parseFloat(plain);
    if (!Number.isFinite(value)) throw wrong();
    return isFloat
      ? { ...literal, type: 'float', value: { type: 'Float', value } }
      : { ...literal, type: 'double', value: { type: 'Double', value } };
  }
  const digits = plain.replace(/l$/, '').replace(/^0(?=\d)/, '0o');
  if (/^0o.*[89]|^0[xb]$/.test(digits)) throw wrong();
  const value = BigInt(digits);
  // Only a literal in another base may use the sign bit.
  const fits = (bits: bigint) =>
    /^0[xob]/.test(digits) ? value < 2n ** bits : value < 2n ** (bits - 1n) + (negated ? 1n : 0n);
  if (!plain.endsWith('l') && fits(32n))
    return { ...literal, type: 'int', value: Number(value) | 0 };
  if ((plain.endsWith('l') || language === 'groovy') && fits(64n)) {
    return { ...literal, type: 'long', value: BigInt.asIntN(64, value) };
  }
  throw new ExpressionProblem('wrong', `the number ${text} is too large for its type`, offset);
}

const escapes: Partial<Record<string, string>> = {
  b: '\b',
  t: '\t',
  n: '\n',
  f: '\f',
  r: '\r',
  s: ' ',
  '"': '"',
  "'": "'",
  '\\': '\\',
};

function textLiteral(text: string, offset: number, language: Language): Node {
  const isGroovy = language === 'groovy';
  const special = /\\(?:u+([\da-fA-F]{4})|([0-3][0-7]{2}|[0-7]{1,2})|(.))|\$(?=[\w{])/g;
  const value = text
    .slice(1, -1)
    .replace(special, (found, hex?: string, octal?: string, letter?: string) => {
      if (hex !== undefined) return String.fromCharCode(parseInt(hex, 16));
      if (octal !== undefined) return String.fromCharCode(parseInt(octal, 8));
      if (letter === undefined) {
        if (!isGroovy || text.startsWith("'")) return found;
        const message = 'a "$" in a Groovy text is not supported. Join the parts with +';
        throw new ExpressionProblem('unsupported', message, offset);
      }
      const escaped = isGroovy && letter === '$' ? letter : escapes[letter];
      if (escaped !== undefined) return escaped;
      throw new ExpressionProblem('wrong', `${found} is not an escape`, offset);
    });
  if (isGroovy || text.startsWith('"')) return { kind: 'literal', offset, type: 'String', value };
  if (value.length !== 1) {
    const message = 'single quotes hold one character in Java. Put a text in double quotes';
    throw new ExpressionProblem('wrong', message, offset);
  }
  const character = { type: 'Character', value: value.charCodeAt(0) } as const;
  return { kind: 'literal', offset, type: 'char', value: character };
}
