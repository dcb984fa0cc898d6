import { isPrimitive } from '../../model/index.ts';
import type { Cursor } from './cursor.ts';
import type { TokenKind } from './lexer.ts';
import { numberLiteral, stringValue } from './literals.ts';
import type { BinaryOperator, EnumList, Expression, Name } from './tree.ts';

const precedences = new Map<TokenKind, number>(
  (
    [
      ['||', '|'],
      ['&&', '&'],
      ['==', '!=', '===', '!==', '<>'],
      ['<', '<=', '>', '>='],
      ['+', '-'],
      ['*', '/', '%'],
    ] as const
  ).flatMap((operators, level) => operators.map((operator) => [operator, level + 1] as const)),
);

export function parseExpression(cursor: Cursor): Expression {
  const condition = parseBinary(cursor, 1);
  if (!cursor.at('?')) return condition;
  const depth = cursor.descend();
  cursor.notHelium(cursor.advance(), '"?:" operator', 'assign a variable in an if and an else');
  // The colon of `a ? b : c` reads as that of `Unit:name`, so the branches cannot be checked.
  parseExpression(cursor);
  if (cursor.accept(':')) parseExpression(cursor);
  cursor.ascend(depth);
  return invalid(cursor, condition.start, [condition]);
}

function parseBinary(cursor: Cursor, lowest: number): Expression {
  const depth = cursor.descend();
  let left = parseUnary(cursor);
  for (;;) {
    const precedence = precedences.get(cursor.token.kind) ?? 0;
    if (precedence < lowest) break;
    const operator = parseOperator(cursor);
    cursor.descend();
    const right = parseBinary(cursor, precedence + 1);
    left = { kind: 'binary', operator, left, right, start: left.start, end: cursor.end };
  }
  cursor.ascend(depth);
  return left;
}

const foreignOperators = new Map<TokenKind, BinaryOperator>([
  ['&', '&&'],
  ['|', '||'],
  ['===', '=='],
  ['!==', '!='],
  ['<>', '!='],
]);

function parseOperator(cursor: Cursor): BinaryOperator {
  const token = cursor.advance();
  const meant = foreignOperators.get(token.kind);
  if (meant) cursor.notHelium(token, `"${token.kind}" operator`, `write "${meant}"`);
  return meant ?? (token.kind as BinaryOperator);
}

function parseUnary(cursor: Cursor): Expression {
  const { kind, start } = cursor.token;
  if (kind !== '-' && kind !== '!') return parsePostfix(cursor);
  const operator = cursor.advance();
  if (kind === '-' && cursor.at('number')) {
    const { text, end } = cursor.advance();
    return numberLiteral(`-${text}`, { start, end }, cursor.report);
  }
  if (kind === '!') {
    cursor.notHelium(
      operator,
      '"!" operator',
      'write "x == false", or "x != true" to include null',
    );
  }
  cursor.descend();
  const operand = parseUnary(cursor);
  return kind === '-'
    ? { kind: 'negate', operand, start, end: cursor.end }
    : invalid(cursor, start, [operand]);
}

function parsePostfix(cursor: Cursor): Expression {
  const target = parseChain(cursor);
  const { kind } = cursor.token;
  if (kind !== '++' && kind !== '--') return target;
  const { end } = cursor.advance();
  return { kind: 'increment', target, operator: kind, start: target.start, end };
}

function parseChain(cursor: Cursor): Expression {
  let receiver = parsePrimary(cursor);
  const { start } = receiver;
  while (cursor.at('.') || cursor.at('[')) {
    const token = cursor.advance();
    cursor.descend();
    if (token.kind === '[') {
      cursor.notHelium(token, 'indexing with "[ ]"', 'write "collection.get(index)"');
      const index = parseExpression(cursor);
      cursor.expect(']');
      receiver = invalid(cursor, start, [receiver, index]);
      continue;
    }
    const name = cursor.name('the name of an attribute or function');
    receiver = cursor.at('(')
      ? {
          kind: 'method',
          receiver,
          name,
          arguments: parseArguments(cursor),
          start,
          end: cursor.end,
        }
      : { kind: 'member', receiver, name, start, end: cursor.end };
  }
  return receiver;
}

function parsePrimary(cursor: Cursor): Expression {
  const { token } = cursor;
  const { start, end } = token;
  switch (token.kind) {
    case 'name':
      return parseNamed(cursor);
    case 'number':
      return numberLiteral(cursor.advance().text, token, cursor.report);
    case 'string':
    case 'raw-string':
      return { kind: 'string', value: stringValue(cursor.advance(), cursor.report), start, end };
    case 'true':
    case 'false':
      return { kind: 'bool', value: cursor.advance().kind === 'true', start, end };
    case 'null':
      cursor.advance();
      return { kind: 'null', start, end };
    case '(': {
      cursor.advance();
      const inner = parseExpression(cursor);
      cursor.expect(')');
      if (inner.kind === 'reference' && isPrimitive(inner.name.text) && atOperand(cursor)) {
        const hint = `assign the value to a variable of type ${inner.name.text}, which converts it`;
        cursor.notHelium({ start, end: cursor.end }, 'casts', hint);
        cursor.descend();
        return invalid(cursor, start, [parseChain(cursor)]);
      }
      return { ...inner, start, end: cursor.end };
    }
    case 'invalid':
      cursor.advance();
      return invalid(cursor, start, []);
    default:
      cursor.unexpected('an expression');
      return invalid(cursor, cursor.end, []);
  }
}

function atOperand(cursor: Cursor): boolean {
  return cursor.at('name') || cursor.at('number') || cursor.at('(');
}

function parseNamed(cursor: Cursor): Expression {
  const first = cursor.advance();
  const { start } = first;
  if (first.text === 'new' && cursor.at('name') && cursor.peek(1).kind === '(') {
    const type = cursor.advance().text;
    const hint = /(Exception|Error)$/.test(type)
      ? 'throw the message itself'
      : `write "${type}:new()"`;
    cursor.notHelium(first, '"new" operator', hint);
    return invalid(cursor, start, parseArguments(cursor));
  }
  if (atEnumList(cursor, first)) return parseEnumList(cursor, first);
  const owner = cursor.accept(':') ? first : undefined;
  const name = owner ? cursor.name('the name of a function or variable') : first;
  return cursor.at('(')
    ? { kind: 'call', owner, name, arguments: parseArguments(cursor), start, end: cursor.end }
    : { kind: 'reference', owner, name, start, end: cursor.end };
}

/** A brace may also open the body of an `if` whose condition lacks its closing parenthesis. */
function atEnumList(cursor: Cursor, type: Name): boolean {
  if (!cursor.at('{') || /[a-z]/.test(type.text)) return false;
  const first = cursor.peek(1).kind;
  return first === '}' || (first === 'name' && [',', '}'].includes(cursor.peek(2).kind));
}

function parseEnumList(cursor: Cursor, type: Name): EnumList {
  const members: Name[] = [];
  cursor.advance();
  if (!cursor.at('}')) {
    do members.push(cursor.name('the name of a member'));
    while (cursor.accept(','));
  }
  cursor.expect('}');
  return { kind: 'enum-list', type, members, start: type.start, end: cursor.end };
}

export function parseArguments(cursor: Cursor, parseOne = parseArgument): Expression[] {
  const list: Expression[] = [];
  cursor.expect('(');
  if (cursor.accept(')')) return list;
  do list.push(parseOne(cursor));
  while (cursor.accept(','));
  // The invalid argument tells the checker that the list may be incomplete.
  if (!cursor.expect(')')) list.push(invalid(cursor, cursor.end, []));
  return list;
}

function parseArgument(cursor: Cursor): Expression {
  const { start } = cursor.token;
  if (!cursor.accept('{')) {
    return parseExpression(cursor);
  }
  const report = parseExpression(cursor);
  cursor.expect(',');
  const fileName = parseExpression(cursor);
  cursor.expect('}');
  return { kind: 'attachment', report, fileName, start, end: cursor.end };
}

export function invalid(cursor: Cursor, start: number, parts: readonly Expression[]): Expression {
  return { kind: 'invalid', parts, start, end: Math.max(start, cursor.end) };
}
