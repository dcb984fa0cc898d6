import { ExpressionProblem, limits } from '../errors.ts';
import { isPrimitive } from '../types.ts';
import { type Token, tokenize } from './tokens.ts';
import type { Language, Node } from './tree.ts';

/** From the loosest to the tightest. */
const precedence = new Map(
  ['||', '&&', '|', '^', '&', '== !=', '< > <= >= instanceof', '<< >> >>>', '+ -', '* / %'].flatMap(
    (operators, level) => operators.split(' ').map((operator) => [operator, level] as const),
  ),
);

/** Java has these, for lambdas, assignments and the like. */
const unsupportedSigns = new Set(['->', '::', '{', '=', '++', '--', 'switch']);

export function parse(source: string, language: Language): Node {
  return new Parser(source, language).whole();
}

export function tooDeep(offset: number): ExpressionProblem {
  const message = `the expression is nested more than ${limits.nesting} deep`;
  return new ExpressionProblem('unsupported', message, offset);
}

class Parser {
  private readonly tokens: Token[];
  private readonly end: Token;
  private at = 0;
  private depth = 0;

  constructor(
    source: string,
    private readonly language: Language,
  ) {
    this.tokens = tokenize(source, language);
    this.end = { kind: 'end', text: '', offset: source.length };
  }

  whole(): Node {
    const node = this.expression();
    if (this.language === 'groovy') this.accept(';');
    if (this.peek() !== this.end) throw this.unexpected('an operator');
    return node;
  }

  private expression(): Node {
    return this.nested(() => {
      const test = this.binary(0);
      const { offset } = this.peek();
      if (this.language === 'groovy' && this.accept('?:')) {
        return { kind: 'binary', offset, operator: '?:', left: test, right: this.expression() };
      }
      if (!this.accept('?')) return test;
      const yes = this.expression();
      this.expect(':');
      return { kind: 'conditional', offset, test, yes, no: this.expression() };
    });
  }

  private binary(loosest: number): Node {
    let left = this.unary();
    for (;;) {
      const { text: operator, offset } = this.peek();
      const level = precedence.get(operator) ?? -1;
      if (level < loosest) return left;
      this.at++;
      left =
        operator === 'instanceof'
          ? { kind: operator, offset, operand: left, className: this.className() }
          : { kind: 'binary', offset, operator, left, right: this.binary(level + 1) };
    }
  }

  private unary(): Node {
    const { text: operator, offset } = this.peek();
    const operand = () => this.nested(() => this.unary());
    if (['+', '-', '!', '~'].some((sign) => this.accept(sign))) {
      return { kind: 'unary', offset, operator, operand: operand() };
    }
    const className = this.cast();
    if (className === undefined) return this.postfix(this.primary());
    return { kind: 'cast', offset, className, operand: operand() };
  }

  /** A name in parentheses is a cast if it is a primitive, or if an operand follows it. */
  private cast(): string | undefined {
    const start = this.at;
    if (this.accept('(') && this.peek().kind === 'word' && this.peek().text !== 'new') {
      const name = this.className();
      if (this.accept(')')) {
        const { kind, text } = this.peek();
        const startsOperand = kind === 'sign' ? '(!~'.includes(text) : kind !== 'end';
        if (isPrimitive(name) || (startsOperand && text !== 'instanceof')) return name;
      }
    }
    this.at = start;
    return undefined;
  }

  private primary(): Node {
    const { kind, text: name, offset, node } = this.peek();
    if (node) {
      this.at++;
      return node;
    }
    if (this.accept('(')) {
      const inner = this.expression();
      this.expect(')');
      return inner;
    }
    if (this.accept('new')) {
      const className = this.className();
      if (className.endsWith(']') || this.peek().text === '[') {
        throw new ExpressionProblem('unsupported', 'making an array is not supported', offset);
      }
      this.expect('(');
      return { kind: 'new', offset, className, args: this.args() };
    }
    if (kind !== 'word' || name === 'switch') throw this.unexpected('a value');
    this.at++;
    return this.accept('(')
      ? { kind: 'member', offset, name, args: this.args() }
      : { kind: 'name', offset, name };
  }

  private postfix(target: Node): Node {
    for (;;) {
      const isNullSafe = this.language === 'groovy' && this.accept('?.');
      if (isNullSafe || this.accept('.')) {
        const { offset } = this.peek();
        const name = this.word();
        const args = this.accept('(') ? this.args() : undefined;
        target = { kind: 'member', offset, target, name, args, isNullSafe };
      } else if (this.accept('[')) {
        const { offset } = this.peek();
        target = { kind: 'member', offset, target, name: '[]', args: [this.expression()] };
        this.expect(']');
      } else {
        return target;
      }
    }
  }

  /** What follows an opening parenthesis. */
  private args(): Node[] {
    const args: Node[] = [];
    if (this.accept(')')) return args;
    do args.push(this.expression());
    while (this.accept(','));
    this.expect(')');
    return args;
  }

  /** Type arguments are read and dropped. */
  private className(): string {
    let name = this.word();
    while (this.accept('.')) name += `.${this.word()}`;
    if (this.peek().text === '<') {
      let length = 1;
      while (/^[\w.,?]+$/.test(this.peek(length).text)) length++;
      if (this.peek(length).text === '>') this.at += length + 1;
    }
    for (; this.peek().text === '[' && this.peek(1).text === ']'; this.at += 2) name += '[]';
    return name;
  }

  private nested(read: () => Node): Node {
    if (++this.depth > limits.nesting) throw tooDeep(this.peek().offset);
    const node = read();
    this.depth--;
    return node;
  }

  private word(): string {
    const { kind, text } = this.peek();
    if (kind !== 'word') throw this.unexpected('a name');
    this.at++;
    return text;
  }

  private peek(ahead = 0): Token {
    return this.tokens[this.at + ahead] ?? this.end;
  }

  private accept(text: string): boolean {
    if (this.peek().text !== text) return false;
    this.at++;
    return true;
  }

  private expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(`"${text}"`);
  }

  private unexpected(wanted: string): ExpressionProblem {
    const { kind, text, offset } = this.peek();
    const sign = this.peek(1).text === '->' ? '->' : text;
    if (kind !== 'end' && (this.language === 'groovy' || unsupportedSigns.has(sign))) {
      return new ExpressionProblem('unsupported', `"${sign}" is not supported here`, offset);
    }
    if (text === '"') return new ExpressionProblem('wrong', 'this text is not closed', offset);
    const found = kind === 'end' ? 'the expression ends' : `found "${text}"`;
    return new ExpressionProblem('wrong', `expected ${wanted}, but ${found}`, offset);
  }
}
